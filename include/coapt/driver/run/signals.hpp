// Lets a run end its step and save itself when it is asked to stop.
#pragma once

#include <array>
#include <atomic>
#include <csignal>
#include <ctime>

namespace coapt::driver::detail {

/// Leaves the program's body after a signal. It is no std::exception, so that the body's own handlers let it pass.
struct Interrupted {
  int signal = 0;
};

/// Catches SIGINT and SIGTERM while it lives. One that comes seconds after the first ends the program at once; one that
/// comes sooner does not, since `timeout` and some schedulers send two.
class StopRequest {
 public:
  StopRequest() {
    caught() = 0;
    struct sigaction action{};
    action.sa_handler = &handle;
    action.sa_flags = SA_RESTART;
    for (std::size_t k = 0; k < signals.size(); ++k) {
      sigaction(signals[k], &action, &earlier_[k]);
    }
  }
  StopRequest(const StopRequest&) = delete;
  StopRequest(StopRequest&&) = delete;
  StopRequest& operator=(const StopRequest&) = delete;
  StopRequest& operator=(StopRequest&&) = delete;
  ~StopRequest() {
    for (std::size_t k = 0; k < signals.size(); ++k) {
      sigaction(signals[k], &earlier_[k], nullptr);
    }
  }

  /// The number of the signal, or zero.
  [[nodiscard]] static int signal() { return caught(); }

 private:
  static constexpr std::array signals{SIGINT, SIGTERM};

  static std::atomic<int>& caught() {
    static constinit std::atomic<int> number = 0;
    return number;
  }

  static void handle(int number) {
    static constinit std::atomic<std::time_t> first = 0;
    if (caught() == 0) {
      first = std::time(nullptr);
      caught() = number;
    } else if (std::time(nullptr) - first >= 2) {
      static_cast<void>(std::signal(number, SIG_DFL));
      static_cast<void>(std::raise(number));
    }
  }

  std::array<struct sigaction, signals.size()> earlier_{};
};

}  // namespace coapt::driver::detail
