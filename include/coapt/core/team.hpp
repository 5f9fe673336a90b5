// Processes that run one program on one problem, as the library sees them without knowing MPI.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace coapt {

/// Every rank makes the same calls in the same order.
class Team {
 public:
  Team() = default;
  Team(const Team&) = delete;
  Team(Team&&) = delete;
  Team& operator=(const Team&) = delete;
  Team& operator=(Team&&) = delete;
  virtual ~Team() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int size() const = 0;

  /// The values of all ranks, one rank after another.
  [[nodiscard]] virtual std::vector<double> gather(std::span<const double> own) const = 0;

  /// Does the work on every rank. If it throws on any, all throw what the first of those did, and none is left waiting.
  virtual void together(const std::function<void()>& work) const = 0;
};

}  // namespace coapt
