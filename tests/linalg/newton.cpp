#include "coapt/linalg/newton.hpp"

#include <doctest/doctest.h>

#include <cmath>

using namespace coapt;

namespace {

/// atan x = 0, from which plain Newton steps run away if |x| > 1.4.
struct Arctangent {
  double sign = 1;  ///< -1 spoils the step

  static linalg::Merit merit(const Vector& x) {
    const double residual = std::abs(std::atan(x[0]));
    return {.value = residual, .solved = residual < 1e-12};
  }
  [[nodiscard]] linalg::NewtonStep step(const Vector& x) const {
    return {.change = Vector::Constant(1, -sign * std::atan(x[0]) * (1 + x[0] * x[0])), .slope = -merit(x).value};
  }
};

/// The least of x - log x, at 1. A full step from beyond 2 leaves the domain.
struct Barrier {
  static linalg::Merit merit(const Vector& x) { return {.value = x[0] - std::log(x[0]), .noise = 1e-15}; }
  static linalg::NewtonStep step(const Vector& x) {
    const double change = x[0] * (1 - x[0]);
    return {.change = Vector::Constant(1, change), .slope = change * (1 - 1 / x[0]), .last = std::abs(change) < 1e-7};
  }
};

/// The least of x^2/2 + |x|, rounded off within 1e-3. Newton's steps lead from 1 to -1 and back, within the noise.
struct Valley {
  static constexpr double width = 1e-3;

  static linalg::Merit merit(const Vector& x) {
    return {.value = x[0] * x[0] / 2 + std::hypot(x[0], width), .noise = 1e-3};
  }
  static linalg::NewtonStep step(const Vector& x) {
    const double size = std::hypot(x[0], width);
    const double slope = x[0] + x[0] / size;
    const double change = -slope / (1 + width * width / (size * size * size));
    return {.change = Vector::Constant(1, change), .slope = change * slope, .last = std::abs(change) < 1e-9};
  }
};

}  // namespace

TEST_CASE("the line search converges where plain Newton steps diverge") {
  Arctangent problem;
  Vector x = Vector::Constant(1, 10);
  CHECK(std::abs((x + problem.step(x).change)[0]) > 100);
  linalg::newton(problem, x);
  CHECK(std::abs(x[0]) < 1e-12);
  CHECK(linalg::newton(problem, x) == 0);
}

TEST_CASE("the line search backs out of where the merit is not finite") {
  Barrier problem;
  Vector x = Vector::Constant(1, 30);
  linalg::newton(problem, x);
  CHECK(std::abs(x[0] - 1) < 1e-13);
}

TEST_CASE("the line search does not circle round a sharp valley") {
  Valley problem;
  Vector x = Vector::Ones(1);
  CHECK(linalg::newton(problem, x) < 25);
  CHECK(std::abs(x[0]) < 1e-12);
}

TEST_CASE("Newton's method names its subject and why it failed") {
  Arctangent problem;
  Vector x = Vector::Constant(1, 10);
  CHECK_THROWS_WITH_AS(linalg::newton(problem, x, {.subject = "the valve", .iteration_limit = 2}),
                       doctest::Contains("the valve did not converge: 2 iterations"), SolveError);
  x[0] = 1;
  problem.sign = -1;
  CHECK_THROWS_WITH_AS(linalg::newton(problem, x), doctest::Contains("no descent"), SolveError);
  Barrier barrier;
  x[0] = -1;
  CHECK_THROWS_WITH_AS(linalg::newton(barrier, x), doctest::Contains("not finite"), SolveError);
}
