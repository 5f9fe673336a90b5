// Has a run save itself and stop within seconds when it is asked to.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <functional>
#include <string>
#include <utility>

#include "coapt/core/interrupt.hpp"
#include "coapt/io/file.hpp"

namespace coapt::driver::detail {

/// Catches SIGINT and SIGTERM while it lives. The step under way has a second to end. Its solve is then abandoned, and
/// if that takes four more, as in one long factorisation, the program ends with the checkpoint that it has. A signal
/// that comes seconds after the first ends it at once; one that comes sooner does not, since `timeout` and some
/// schedulers send two.
class StopRequest {
 public:
  /// Ranks that work together cannot `abandon` a solve, since they would not do so in the same iteration.
  explicit StopRequest(bool abandon) : abandon_(abandon) {
    active() = this;
    for (std::size_t k = 0; k < signals.size(); ++k) {
      sigaction(signals[k], nullptr, &earlier_[k]);
    }
    listen(SIGINT);
    listen(SIGTERM);
  }

  StopRequest(const StopRequest&) = delete;
  StopRequest(StopRequest&&) = delete;
  StopRequest& operator=(const StopRequest&) = delete;
  StopRequest& operator=(StopRequest&&) = delete;

  ~StopRequest() {
    if (caught_ != 0) {
      alarm(0);
    }
    for (std::size_t k = 0; k < signals.size(); ++k) {
      sigaction(signals[k], &earlier_[k], nullptr);
    }
  }

  /// The number of the signal, or zero.
  [[nodiscard]] int signal() const { return caught_; }

  /// What a program that has to end within a step leaves in a file, and says.
  void leave(const std::string& path, std::string content, std::string message) {
    path_ = path;
    draft_ = path + std::string(io::detail::draft_extension);
    content_ = std::move(content);
    message_ = std::move(message);
  }

  /// Takes a step, which may throw Interrupted.
  void take(const std::function<void()>& step) {
    const auto end = [&] {
      stepping_ = false;
      coapt::detail::interruption() = 0;
    };
    stepping_ = true;
    try {
      step();
    } catch (...) {
      end();
      throw;
    }
    end();
  }

 private:
  static constexpr std::array signals{SIGINT, SIGTERM, SIGALRM};

  static std::atomic<StopRequest*>& active() {
    static constinit std::atomic<StopRequest*> request = nullptr;  // NOLINT(*-avoid-non-const-global-variables)
    return request;
  }

  static void listen(int number) {
    struct sigaction action{};
    action.sa_handler = [](int caught) { active().load()->handle(caught); };
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, nullptr);
  }

  /// This and `end_now` call only what POSIX allows in a handler.
  void handle(int number) {
    if (caught_ == 0) {
      first_ = std::time(nullptr);
      caught_ = number;
      listen(SIGALRM);
      alarm(1);
    } else if (number != SIGALRM && std::time(nullptr) - first_ >= 2) {
      static_cast<void>(std::signal(number, SIG_DFL));
      static_cast<void>(std::raise(number));
    } else if (number == SIGALRM && stepping_ && overdue_.exchange(true)) {
      end_now();
    } else if (number == SIGALRM && stepping_) {
      coapt::detail::interruption() = abandon_ ? caught_.load() : 0;
      alarm(4);
    }
  }

  [[noreturn]] void end_now() const {
    const auto put = [](int file, const std::string& text) {
      return write(file, text.data(), text.size()) == std::ssize(text);
    };
    // NOLINTNEXTLINE(*-vararg): POSIX has no other way to open one.
    if (!content_.empty() && put(open(draft_.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666), content_)) {
      static_cast<void>(std::rename(draft_.c_str(), path_.c_str()));
    }
    put(STDERR_FILENO, message_);
    _exit(128 + caught_);
  }

  bool abandon_;
  std::atomic<int> caught_ = 0;
  std::atomic<std::time_t> first_ = 0;
  std::atomic<bool> stepping_ = false;
  std::atomic<bool> overdue_ = false;
  std::string path_;
  std::string draft_;
  std::string content_;
  std::string message_;
  std::array<struct sigaction, signals.size()> earlier_{};
};

}  // namespace coapt::driver::detail
