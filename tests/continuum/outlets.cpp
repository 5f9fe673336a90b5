// The lumped models of a flow, behind a continuum.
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

}  // namespace continuum_outlets
