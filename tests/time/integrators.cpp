#include <doctest/doctest.h>

#include <cmath>
#include <limits>

#include "coapt/time/history.hpp"
#include "support/approx.hpp"

using namespace coapt;

namespace {

/// Its first two steps are of lower order.
struct Bdf3 {
  double size = 0;

  [[nodiscard]] stepping::Step step(int taken, double now) const {
    stepping::Step result = stepping::Bdf2(size).step(taken, now);
    if (taken > 1) {
      result.rate = 11 / (6 * size);
      result.memory = {18.0 / 11, -9.0 / 11, 2.0 / 11};
      result.extrapolation = {3, -3, 1};
    }
    return result;
  }
};

/// y' + y = sin t + cos t - 1 - t, whose solution sin t - t starts flat enough to hide a first-order start.
struct Relaxation {
  stepping::Clock clock;
  stepping::History<double> y{0};

  template <stepping::TimeIntegrator Integrator>
  void advance(const Integrator& integrator, int steps) {
    for (int k = 0; k < steps; ++k) {
      const stepping::Step step = clock.next(integrator);
      const double source = std::sin(step.time) + std::cos(step.time) - 1 - step.time;
      y.push((step.rate * y.combine(step.memory) + source) / (step.rate + 1));
      clock.tick(step);
    }
  }

  [[nodiscard]] double error() const { return std::abs(y.last() - std::sin(clock.now()) + clock.now()); }
};

template <stepping::TimeIntegrator Integrator>
double observed_order() {
  const auto error = [](int steps) {
    Relaxation problem;
    problem.advance(Integrator{1.0 / steps}, steps);
    return problem.error();
  };
  return std::log2(error(200) / error(400));
}

}  // namespace

TEST_CASE("BDF1 and BDF2 have orders one and two") {
  CHECK(std::abs(observed_order<stepping::Bdf1>() - 1) < 0.05);
  CHECK(std::abs(observed_order<stepping::Bdf2>() - 2) < 0.05);
}

TEST_CASE("an integrator of one's own has its order") { CHECK(std::abs(observed_order<Bdf3>() - 3) < 0.05); }

TEST_CASE("BDF2 stays second order across a change of step size") {
  const auto error = [](int steps) {
    Relaxation problem;
    problem.advance(stepping::Bdf2(1.0 / steps), steps);
    const stepping::Bdf2 finer(0.25 / steps);
    CHECK(problem.clock.next(finer).memory == stepping::HistoryWeights{1});
    problem.advance(finer, 2 * steps);
    CHECK(problem.clock.now() == approx(1.5).epsilon(1e-15));
    return problem.error();
  };
  CHECK(std::abs(std::log2(error(200) / error(400)) - 2) < 0.05);
}

TEST_CASE("BDF2 extrapolates a straight line exactly") {
  stepping::History<double> line(1);
  line.push(3);
  line.push(5);
  CHECK(line.combine(stepping::Bdf2(0.1).step(2, 0.2).extrapolation) == 7);
}

TEST_CASE("the clock gathers no round-off, and a restart keeps its time") {
  const stepping::Bdf2 integrator(0.1);
  stepping::Clock clock;
  for (int k = 0; k < 1000; ++k) {
    clock.tick(clock.next(integrator));
  }
  CHECK(clock.now() == 100);
  clock.restart();
  CHECK(clock.now() == 100);
  CHECK(clock.next(integrator).rate == 10);
}

TEST_CASE("a time step must be positive and finite") {
  CHECK_THROWS_AS(stepping::Bdf1{0}, InputError);
  CHECK_THROWS_AS(stepping::Bdf2{-1}, InputError);
  CHECK_THROWS_AS(stepping::Bdf2{std::numeric_limits<double>::quiet_NaN()}, InputError);
}

TEST_CASE("what an integrator leaves out of its step is named") {
  struct Given {
    stepping::Step given;
    [[nodiscard]] stepping::Step step(int /*taken*/, double /*now*/) const { return given; }
  };
  const auto next = [](const stepping::Step& step) { static_cast<void>(stepping::Clock{}.next(Given{step})); };
  CHECK_THROWS_WITH_AS(next({.time = 1, .size = 1}), doctest::Contains("rate"), InputError);
  CHECK_THROWS_WITH_AS(next({.size = 1, .rate = 1}), doctest::Contains("time of its end"), InputError);
  CHECK_THROWS_WITH_AS(next({.time = 1, .size = 1, .rate = 1, .memory = {2, 1}}), doctest::Contains("memory"),
                       InputError);
  CHECK_THROWS_AS(stepping::Bdf(1, 3), InputError);
  CHECK(stepping::Bdf(1, 1).step(5, 5).rate == 1);
  CHECK(stepping::Bdf(1, 2).step(5, 5).rate == 1.5);
}
