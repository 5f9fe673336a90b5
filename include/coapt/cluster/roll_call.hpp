// How a failure on one rank reaches the others, so that none waits for it for ever.
#pragma once

#include <array>
#include <chrono>
#include <exception>
#include <functional>
#include <iostream>
#include <new>
#include <optional>
#include <string>
#include <thread>

#include "coapt/cluster/channel.hpp"
#include "coapt/core/error.hpp"

namespace coapt::cluster::detail {

/// Before anything that they do together, the ranks tell each other where they are. A rank that has failed answers from
/// the end of the work that it was in, until the others have thrown their way there too.
class RollCall {
 public:
  /// What the ranks are about to do. The end of some work is known by how deep that is nested, which is less.
  enum class Next : std::uint16_t { gather = 1000, divide, solve };

  explicit RollCall(MPI_Comm parent) : channel_(parent) {}

  void meet(Next next) {
    if (const Roll roll = call(static_cast<int>(next), nullptr, {}); troubled(roll)) {
      std::rethrow_exception(share(roll, nullptr));
    }
  }

  /// Work that talks to other ranks by itself may leave them where they cannot be told. A rank that has failed in such
  /// work waits so many seconds for them, and then gives its message and ends them all.
  void together(const std::function<void()>& work, std::optional<double> patience = {}) {
    std::exception_ptr failure;
    const int depth = ++depth_;
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    --depth_;
    if (const std::exception_ptr agreed = settle(depth, failure, patience)) {
      std::rethrow_exception(agreed);
    }
  }

  /// The last call. Ranks that are still at work learn that this one is not.
  void leave() { static_cast<void>(settle(0, nullptr, {})); }

 private:
  struct Roll {
    int shallowest = 0;
    int deepest = 0;
    int failed = 0;  // the first rank that has, or the number of ranks
  };

  [[nodiscard]] bool troubled(const Roll& roll) const {
    return roll.failed < channel_.size() || roll.shallowest != roll.deepest;
  }

  [[nodiscard]] std::exception_ptr settle(int depth, std::exception_ptr failure, std::optional<double> patience) const {
    for (;;) {
      const Roll roll = call(depth, failure, patience);
      if (!troubled(roll)) {
        return nullptr;
      }
      failure = share(roll, failure);
      if (roll.deepest == depth || roll.shallowest < depth) {
        return failure;
      }
    }
  }

  [[nodiscard]] Roll call(int place, const std::exception_ptr& failure, std::optional<double> patience) const {
    std::array values{place, -place, failure ? channel_.rank() : channel_.size()};
    MPI_Request request{};
    MPI_Iallreduce(MPI_IN_PLACE, values.data(), values.size(), MPI_INT, MPI_MIN, channel_.comm(), &request);
    if (failure && patience) {
      // Later ranks wait longer, so that only the first of several speaks.
      const double deadline = MPI_Wtime() + *patience * (1 + static_cast<double>(channel_.rank()) / channel_.size());
      for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;) {
        if (MPI_Wtime() > deadline) {
          std::cerr << fmt::format("error on rank {}: {}\n", channel_.rank(), describe(failure).substr(1));
          MPI_Abort(channel_.comm(), 1);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
    }
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    return {values[0], -values[1], values[2]};
  }

  /// A letter for its kind, and its message.
  static std::string describe(const std::exception_ptr& failure) {
    try {
      std::rethrow_exception(failure);
    } catch (const InputError& error) {
      return fmt::format("I{}", error.what());
    } catch (const SolveError& error) {
      return fmt::format("S{}", error.what());
    } catch (const std::bad_alloc&) {
      return "Eout of memory";
    } catch (const std::exception& error) {
      return fmt::format("E{}", error.what());
    } catch (...) {
      return "Ethe work was left early";
    }
  }

  /// The failure of the first rank that has one. It names that rank, unless the first of all has it.
  [[nodiscard]] std::exception_ptr share(const Roll& roll, const std::exception_ptr& own) const {
    if (roll.failed == channel_.size()) {
      return std::make_exception_ptr(
          Error(roll.shallowest == 0 ? "another rank has stopped"
                                     : "the ranks have come to different results; give them all the same program, "
                                       "files, number of threads and kind of processor"));
    }
    std::string text = channel_.rank() == roll.failed ? describe(own) : "";
    channel_.broadcast(text, roll.failed);
    if (roll.failed > 0 && text.find("on rank ") == std::string::npos) {
      text.insert(1, fmt::format("on rank {}: ", roll.failed));
    }
    if (own && describe(own) == text) {
      return own;
    }
    if (text[0] == 'E') {
      return std::make_exception_ptr(Error(text.substr(1)));
    }
    return text[0] == 'I' ? std::make_exception_ptr(InputError(text.substr(1)))
                          : std::make_exception_ptr(SolveError(text.substr(1)));
  }

  Channel channel_;
  int depth_ = 0;
};

}  // namespace coapt::cluster::detail
