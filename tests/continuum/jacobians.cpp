// The Jacobian of a step against differences of its residual, with every kind of term in it.
#include <random>

#include "coapt/continuum/step/equations.hpp"
#include "continuum/rigs.hpp"

namespace continuum_jacobians {

using namespace continuum_rigs;

template <CellType Cell, class Pair, int Dim = Cell::dim>
continuum::Model<Dim> everything(Pair pair, double bulk) {
  const auto axes = [](const Vec<Dim>& x) {
    return Mat<Dim>(Eigen::AngleAxisd(1 + x[1], Vec<3>::UnitZ()).toRotationMatrix().topLeftCorner<Dim, Dim>());
  };
  const solid::HolzapfelGasserOgden tissue{.shear = 20, .k1 = 10, .k2 = 2, .dispersion = 0.1, .angles = {0.4, -0.4}};
  continuum::Model<Dim> model{flap_in_channel<Cell>(),
                              pair,
                              {{"fluid", fluid::CarreauYasuda{1, 0.05, 0.002, 3, 0.4}},
                               {"flap", solid::Body<Dim>{solid::Tissue{tissue}, {1.5, bulk, axes}}}},
                              {.supg = true}};
  const Vec<Dim> down = -Vec<Dim>::UnitY();
  model.set("left", fluid::Pressure{3.0, fluid::Opening::developed}, fluid::Perpendicular{}, fluid::Backflow{});
  model.set("right", fluid::Traction{down});
  model.set("top", fluid::Symmetry{});
  model.set("bottom", fluid::NoSlip{}, solid::Symmetry<Dim>{down}, solid::Pressure{0.3});
  model.set("bottom", solid::Contact{solid::Sphere<Dim>{1.4 * Vec<Dim>::UnitX() + down, 1}, solid::Springs{2, 0.2}});
  model.set("fluid", fluid::BodyForce{down});
  model.set("flap", solid::BodyForce{down});
  model.advance(stepping::Bdf1(0.1));
  return model;
}

template <int Dim>
double jacobian_error(const continuum::Model<Dim>& model, const stepping::OneStep& rule) {
  using namespace continuum::detail;
  const auto workspace = make_workspace(model.problem());
  Equations<Dim> equations(model.problem(), model.state(), *workspace, rule);
  std::mt19937 random(3);
  const auto noise = [&](Vector x) {
    std::ranges::generate(x, [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); });
    equations.project(x);
    return x;
  };
  const auto residual = [&](const Vector& x) {
    REQUIRE(equations.move_to(x));
    return equations.residual();
  };
  Vector x = equations.held(equations.unknowns(model.velocity()));
  x += 0.02 * noise(x);
  const Vector direction = noise(x);
  const Vector difference = (residual(x + 1e-7 * direction) - residual(x - 1e-7 * direction)) / 2e-7;
  static_cast<void>(residual(x));
  equations.linearize();
  Vector product;
  equations.multiply(direction, product);
  return (product - difference).cwiseProduct(equations.weights()).norm() /
         product.cwiseProduct(equations.weights()).norm();
}

template <int Dim>
void check_rules(const continuum::Model<Dim>& model) {
  using namespace stepping;
  for (const OneStep& rule : {one_step(Midpoint{0.1}), one_step(Trapezoidal{0.1}), one_step(Bdf1(0.1)),
                              one_step(Staggered{0.1}), one_step(Steady{0.1})}) {
    CHECK(jacobian_error(model, rule) < 1e-7);
  }
  // All but the make-up, whose derivative is left out.
  CHECK(jacobian_error(model, one_step(Conserving{0.1})) < 1e-5);
  CHECK(jacobian_error(model, one_step(Conserving{0.1, 0.5})) < 1e-5);
}

TEST_CASE("the Jacobian is exact, with what the mesh does") {
  check_rules(everything<Quadrilateral>(fem::Q2P1<Quadrilateral>{}, HUGE_VAL));
  check_rules(everything<Triangle>(fem::TaylorHood<Triangle>{}, 100));
  check_rules(everything<Hexahedron>(fem::Q2P1<Hexahedron>{}, 100));
}

TEST_CASE("a divided difference does the work of the step, however long or short") {
  const coapt::detail::Smooth<3> wavy(
      [](const auto& x) { return exp(x[0] * x[1]) + log1p(x[2] * x[2]) * sin(x[0]) / sqrt(2.0 + x[1]); });
  std::mt19937 random(5);
  std::uniform_real_distribution<double> any(-1, 1);
  for (int k = 0; k < 280; ++k) {
    const Small<double, 3> from{any(random) / 2, any(random) / 2, any(random)};
    const Small<double, 3> step =
        scaled(std::pow(10, -k % 14), Small<double, 3>{any(random), any(random), any(random)});
    Small<double, 3> to = from;
    add_scaled(to, 1.0, step);
    const auto across = wavy.across(from, to);
    CHECK(std::abs(dot(across.gradient, step) - across.value + wavy(from).value) < 2e-14);
    CHECK(std::abs(across.gradient[0] - (wavy(from).gradient[0] + wavy(to).gradient[0]) / 2) <
          1e-9 + 3 * dot(step, step));
  }
  CHECK(wavy.across({0.1, 0.2, 0.3}, Small<double, 3>{0.1, 0.2, 0.3}).gradient == wavy({0.1, 0.2, 0.3}).gradient);
}

}  // namespace continuum_jacobians
