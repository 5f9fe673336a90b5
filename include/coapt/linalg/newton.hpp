// Newton's method with a backtracking line search.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <string_view>

#include "coapt/core/error.hpp"
#include "coapt/core/interrupt.hpp"
#include "coapt/core/types.hpp"

namespace coapt::linalg {

/// How good a point is.
struct Merit {
  double value = 0;     ///< an energy or the norm of a residual: what each step must lower
  double noise = 0;     ///< its round-off, below which a rise means nothing
  bool solved = false;  ///< whether the point will do as the solution
};

struct NewtonStep {
  Vector change;
  double slope = 0;   ///< of the merit along the change; negative
  bool last = false;  ///< whether the change is so small that the solution is reached by taking it
};

/// `step(x)` is only asked for at the x of the latest `merit(x)`.
template <class P>
concept NewtonProblem = requires(P& problem, const Vector& x) {
  { problem.merit(x) } -> std::same_as<Merit>;
  { problem.step(x) } -> std::same_as<NewtonStep>;
};

struct NewtonOptions {
  std::string_view subject = "Newton's method";  ///< names the problem in errors
  int iteration_limit = 50;
  std::string_view remedy = "try a smaller step";  ///< ends an error
};

/// Moves x to a solution and returns the number of steps taken.
/// A step has to improve on the worst of the last few points, not on the last (Grippo, Lampariello and Lucidi).
/// That lets it cut across the narrow curved valleys in the energy of a slender structure. It can also let it circle
/// round a sharp one, so once ten steps in a row have found nothing better, each has to improve well on the last.
template <NewtonProblem Problem>
int newton(Problem& problem, Vector& x, const NewtonOptions& options = {}) {
  constexpr double shortest = 1e-10;
  constexpr int patience = 10;
  const auto fail = [&](std::string_view why) {
    return SolveError(fmt::format("{} did not converge: {}; {}", options.subject, why, options.remedy));
  };
  Merit merit = problem.merit(x);
  if (!std::isfinite(merit.value)) {
    throw fail("its equations are not finite at the first guess");
  }
  std::array<double, 5> recent{};
  recent.fill(merit.value);
  double best = merit.value;
  int idle = 0;  // steps since that was found
  int steps = 0;
  for (; !merit.solved; ++steps) {
    if (steps >= options.iteration_limit) {
      throw fail(fmt::format("{} iterations were not enough", steps));
    }
    coapt::detail::stop_if_interrupted();
    const NewtonStep step = problem.step(x);
    if (step.last) {
      x += step.change;
      return steps + 1;
    }
    const double bound = (idle < patience ? std::ranges::max(recent) : merit.value) + merit.noise;
    const double sufficient = idle < patience ? 1e-4 : 0.1;
    double length = 1;
    Vector trial = x + step.change;
    while (merit = problem.merit(trial), !(merit.solved || merit.value <= bound + sufficient * length * step.slope)) {
      length /= 2;
      if (length < shortest) {
        throw fail(fmt::format("the line search found no descent in iteration {}", steps + 1));
      }
      trial = x + length * step.change;
    }
    x = trial;
    recent[steps % recent.size()] = merit.value;
    idle = merit.value < best - merit.noise && idle < patience ? 0 : idle + 1;
    best = std::min(best, merit.value);
  }
  return steps;
}

}  // namespace coapt::linalg
