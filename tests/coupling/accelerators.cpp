// The accelerators on maps whose fixed points are known.
#include <doctest/doctest.h>

#include "coapt/coupling.hpp"
#include "coapt/coupling/fixed_point.hpp"
#include "support/approx.hpp"

namespace accelerators {

using namespace coapt;

/// x -> 1 - gains x, like a wall whose modes carry from a tenth to a thousand times their mass in fluid.
struct Modes {
  Vector gains = Vector::LinSpaced(12, std::log(0.1), std::log(1000)).array().exp();
  Vector load = Vector::Ones(12);

  Vector operator()(const Vector& x) const { return load - gains.cwiseProduct(x); }
  [[nodiscard]] Vector exact() const { return load.array() / (1 + gains.array()); }

  /// With each gain wrong by up to that share.
  [[nodiscard]] coupling::Derivative derivative(double error) const {
    const Vector rough = gains.array() * (1 + error * Vector::LinSpaced(12, 0, 50).array().sin());
    return [rough](const Vector& change) -> Vector { return -rough.cwiseProduct(change); };
  }

  template <coupling::Accelerator A>
  int solve(A& accelerator, const coupling::Derivative& slope = {}) const {
    Vector x = Vector::Zero(12);
    const int calls = coupling::fixed_point(*this, x, accelerator, {.absolute = 1e-8, .iteration_limit = 5000}, slope);
    CHECK((x - exact()).lpNorm<Eigen::Infinity>() < 1e-8);
    return calls;
  }
};

TEST_CASE("Aitken's relaxation solves a linear equation in two steps, where plain iteration diverges") {
  const auto respond = [](const Vector& x) -> Vector { return 22 - 10 * x.array(); };
  coupling::Aitken aitken;
  Vector x = Vector::Zero(3);
  CHECK(coupling::fixed_point(respond, x, aitken, {.absolute = 1e-12}) == 3);
  CHECK(x.isApproxToConstant(2));

  struct Plain {
    void start() {}
    static Vector next(const Vector& /*x*/, const Vector& response, const coupling::Derivative& /*slope*/) {
      return response;
    }
  } plain;
  x.setZero();
  CHECK_THROWS_WITH_AS(coupling::fixed_point(respond, x, plain, {.absolute = 1e-12, .iteration_limit = 3}),
                       doctest::Contains("in 3 exchanges, where they differed by 2.20e+01, 2.20e+02, 2.20e+03"),
                       SolveError);
}

TEST_CASE("IQN-ILS learns a linear map in about as many exchanges as it has modes, and then remembers it") {
  Modes modes;
  coupling::IqnIls remembering({.filter = 1e-4});
  coupling::IqnIls forgetting({.reuse = 0, .filter = 1e-4});
  CHECK(modes.solve(remembering) <= 16);
  CHECK(modes.solve(forgetting) <= 16);
  modes.load = Vector::LinSpaced(12, 2, -1);
  CHECK(modes.solve(remembering) <= 3);
  CHECK(modes.solve(forgetting) >= 12);
  remembering.forget();
  CHECK(modes.solve(remembering) >= 12);
}

TEST_CASE("the filter keeps secants that repeat from spoiling the least squares") {
  Modes modes;
  coupling::IqnIls accelerator({.reuse = 50});
  for (int step = 0; step < 30; ++step) {
    modes.load.setConstant(1 + step % 3);
    CHECK(modes.solve(accelerator) <= (step == 0 ? 20 : 2));
  }
}

TEST_CASE("Newton's method takes one step with the true derivative, and secants make up for a rough one") {
  const Modes modes;
  coupling::NewtonKrylov exact({.forcing = 1e-11});
  CHECK(modes.solve(exact, modes.derivative(0)) == 2);
  coupling::NewtonKrylov plain({.secants = {.capacity = 0}});
  coupling::NewtonKrylov corrected;
  CHECK(modes.solve(corrected, modes.derivative(0.4)) < 0.6 * modes.solve(plain, modes.derivative(0.4)));
  CHECK_THROWS_WITH_AS(modes.solve(plain), doctest::Contains("needs the derivatives"), InputError);
}

TEST_CASE("the line search brings Newton's method home from where it would diverge") {
  Vector x = Vector::Constant(1, 10);
  const auto respond = [](const Vector& guess) -> Vector { return guess.array() - guess.array().atan(); };
  const auto slope = [&](const Vector& change) -> Vector { return change * (1 - 1 / (1 + x[0] * x[0])); };
  coupling::NewtonKrylov newton({.secants = {.capacity = 0}});
  coupling::fixed_point(respond, x, newton, {.absolute = 1e-6, .iteration_limit = 60}, slope);
  CHECK(std::abs(x[0]) < 1e-6);
}

TEST_CASE("Newton's method gets past a step along which the residual only rises") {
  // What the derivative misses of the second mode shows thirtyfold in the first, as under a large added mass.
  const auto respond = [](const Vector& x) -> Vector { return Vec<2>{-30 * x[1], 1}; };
  const auto slope = [](const Vector& change) -> Vector { return Vector::Zero(change.size()); };
  coupling::NewtonKrylov newton;
  Vector x = Vector::Zero(2);
  CHECK(coupling::fixed_point(respond, x, newton, {.absolute = 1e-9}, slope) <= 10);
  CHECK(x.isApprox(Vec<2>{-30, 1}));
}

TEST_CASE("GMRES needs no product for what its Krylov spaces hold, and gets past a stagnation") {
  int products = 0;
  const auto shift = [&](const Vector& x) {  // on which GMRES makes no progress until its last step
    ++products;
    Vector y(8);
    y << x[7], x.head(7);
    return y;
  };
  linalg::detail::RecyclingGmres gmres;
  CHECK(gmres.solve(shift, Vector::Unit(8, 0), 1e-12, 20).isApprox(Vector::Unit(8, 7)));
  CHECK(std::exchange(products, 0) == 8);
  const Vector load = Vector::LinSpaced(8, 1, 3);
  const Vector x = gmres.solve(shift, load, 1e-12, 20);
  CHECK(products == 0);
  CHECK(shift(x).isApprox(load));
}

TEST_CASE("the accelerators refuse options out of range") {
  CHECK_THROWS_AS(coupling::IqnIls({.reuse = -1}), InputError);
  CHECK_THROWS_AS(coupling::IqnIls({.capacity = 0}), InputError);
  CHECK_THROWS_AS(coupling::IqnIls({.filter = 1}), InputError);
  CHECK_THROWS_AS(coupling::NewtonKrylov({.forcing = 0}), InputError);
}

}  // namespace accelerators
