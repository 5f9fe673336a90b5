// The inlets and the lumped models of a flow, on a continuum.
#include "continuum/rigs.hpp"

namespace continuum_outlets {

using namespace continuum_rigs;

/// A column of unit density, length and section under a plane.
continuum::Model<2> column() {
  continuum::Model<2> model{
      mesh::Curved(bar<Quadrilateral>(1, 2, 2)), fem::Q2P1<Quadrilateral>{}, {{"all", fluid::Newtonian{1, 0.05}}}};
  model.set("top", fluid::Symmetry{});
  return model;
}

TEST_CASE("a column rings on a Windkessel with the order of its integrator, and its energy goes there") {
  const auto error = [](int steps) {
    continuum::Model<2> model = column();
    model.set("bottom", fluid::Symmetry{});
    model.set("right", fluid::Windkessel{0.2, 1, 1e12, 0, -1e-3});
    for (int k = 0; k < steps; ++k) {
      model.advance(stepping::Midpoint{2.0 / steps});
    }
    CHECK(continuum::totals(model).energy() == about(model.ledger().work, 1e-3));
    const double omega = std::sqrt(0.99);
    return continuum::outflow(model, "right") / (1e-3 * std::exp(-0.2) * std::sin(2 * omega) / omega) - 1;
  };
  const double fine = error(20);
  CHECK(std::abs(fine) < 2e-3);
  CHECK(error(10) / fine == about(4, 0.1));
}

TEST_CASE("a network's diode lets a continuum flow one way only") {
  for (const double pressure : {6.0, -6.0}) {
    continuum::Model<2> model = column();
    model.set("bottom", fluid::NoSlip{});  // half a channel, whose resistance is 3 viscosities
    model.set("left", fluid::Pressure{pressure, fluid::Opening::developed});
    model.set(fluid::Network{
        {{.name = "port", .tags = {"right"}}, {.name = "drain", .pressure = [](double /*time*/) { return 0.0; }}},
        {{"valve", "port", "drain", 2, 0, true}}});
    model.advance(stepping::Steady{});
    CHECK(continuum::outflow(model, "right") ==
          about(pressure / (0.15 + 2 * (pressure > 0 ? 1 : fluid::Branch::shut)), 1e-3));
  }
}

TEST_CASE("a flow rate enters as Poiseuille's parabola") {
  continuum::Model<2> model = column();
  model.set("left", fluid::FlowRate{2e-3});
  model.set("bottom", fluid::NoSlip{});
  model.set("right", fluid::Pressure{0.0, fluid::Opening::developed});
  model.advance(stepping::Steady{});
  const Eigen::ArrayXd y = model.points().row(1);
  CHECK((model.velocity().row(0).transpose().array() - 3e-3 * y * (2 - y)).abs().maxCoeff() < 1e-10);
}

TEST_CASE("a Womersley inlet has the profile of the rest of its duct, also on tetrahedra") {
  const auto box = mesh::box<Tetrahedron>({0, 0, 0}, {1, 1, 1}, {2, 3, 3});
  const auto change = [&](fluid::Profile profile) {
    continuum::Model<3> model{mesh::Curved(box), fem::TaylorHood<Tetrahedron>{}, {{"all", fluid::Newtonian{1, 0.05}}}};
    model.set("left", fluid::FlowRate{[](double t) { return 1e-3 * t; }, profile});
    for (const char* side : {"bottom", "top", "front", "back"}) {
      model.set(side, fluid::NoSlip{});
    }
    model.set("right", fluid::Pressure{0.0, fluid::Opening::developed});
    for (int k = 0; k < 3; ++k) {
      model.advance(stepping::Bdf1(0.1));
    }
    CHECK(continuum::outflow(model, "right") == about(3e-4, 1e-8));
    const auto speed = [&](double x) { return continuum::fluid_at(model, {x, 0.5, 0.5}).velocity.x(); };
    return std::abs(speed(0) / speed(1) - 1);
  };
  CHECK(change(fluid::Profile::womersley) < 0.03);
  CHECK(change(fluid::Profile::parabolic) > 0.3);
}

}  // namespace continuum_outlets
