// Subscales that keep their past: a steady flow does not depend on the step, and a short step is stable.
#include <doctest/doctest.h>

#include "coapt/core/state.hpp"
#include "coapt/fluid.hpp"
#include "coapt/post/measures.hpp"
#include "support/meshes.hpp"

namespace subscales {

using namespace coapt;

/// A jet in a thin fluid on a coarse mesh, where the stabilisation matters.
template <CellType Cell>
fluid::NavierStokes<Cell> jet(fluid::SupgPspg terms = {}) {
  constexpr int dim = Cell::dim;
  const auto mesh = support::irregular(support::cube<Cell>(dim == 2 ? 8 : 4));
  fluid::NavierStokes<Cell> flow{mesh, {.density = 1.06, .viscosity = 0.035}, terms, {.tolerance = 1e-11}};
  for (const auto& [tag, facets] : mesh.tags()) {
    if (tag != "right" && tag != "left") {
      flow.set(tag, fluid::NoSlip{});
    }
  }
  flow.set("left", fluid::Velocity{[](const Vec<dim>& x) -> Vec<dim> { return 3 * x.y() * Vec<dim>::UnitX(); }});
  return flow;
}

void march(auto& flow, double step, int steps) {
  for (int k = 0; k < steps; ++k) {
    flow.advance(stepping::Bdf2{step});
  }
}

TEST_CASE_TEMPLATE("a steady flow stays as it is at any step", Cell, Triangle, Quadrilateral, Tetrahedron, Hexahedron) {
  auto flow = jet<Cell>();
  flow.solve_steady();
  const Vector steady = flow.state();
  for (const double step : {1.0, 1e-2, 1e-4}) {
    CAPTURE(step);
    march(flow, step, 3);
    CHECK((flow.state() - steady).norm() < 1e-6 * steady.norm());
  }
}

TEST_CASE("a flow from rest settles on the steady one, where that of the Thesis depends on its step") {
  const auto miss = [](fluid::SupgPspg terms, double step) {
    auto flow = jet<Triangle>(terms);
    auto steady = jet<Triangle>(terms);
    steady.solve_steady();
    march(flow, step, static_cast<int>(5 / step));
    return (flow.state() - steady.state()).norm() / steady.state().norm();
  };
  CHECK(miss({}, 0.05) < 1e-5);
  CHECK(miss({}, 0.005) < 1e-5);
  CHECK(miss(fluid::SupgPspg::thesis(), 0.005) > 0.01);
}

TEST_CASE_TEMPLATE("an eddy in blood converges as the step vanishes, and loses energy", Cell, Triangle, Tetrahedron) {
  constexpr int dim = Cell::dim;
  const auto mesh = support::irregular(support::cube<Cell>(dim == 2 ? 8 : 4));
  const auto after = [&](int steps) {
    fluid::NavierStokes<Cell> flow{mesh, {.density = 1.06, .viscosity = 0.035}, {}, {.tolerance = 1e-11}};
    for (const auto& [tag, facets] : mesh.tags()) {
      flow.set(tag, fluid::NoSlip{});
    }
    const auto stir = [](const Vec<dim>& x, double t) -> Vec<dim> {
      return std::max(0.0, 1e4 * t * (0.04 - t)) * 400 * x.y() * Vec<dim>::UnitX();
    };
    flow.set(fluid::BodyForce{stir});
    march(flow, 0.04 / steps, steps);
    for (int k = 0; k < 4; ++k) {
      const double before = post::kinetic_energy(flow);
      march(flow, 0.04 / steps, steps / 4);
      CHECK(post::kinetic_energy(flow) < before);
    }
    return flow.state();
  };
  const Vector middle = after(80);
  const Vector fine = after(320);
  CHECK((middle - fine).norm() < (after(20) - middle).norm() / 3);
  CHECK((middle - fine).norm() < 0.01 * fine.norm());
}

TEST_CASE("a saved flow goes on with its subscales") {
  auto flow = jet<Tetrahedron>();
  march(flow, 0.01, 5);
  auto copy = jet<Tetrahedron>();
  load_state(copy, save_state(flow));
  CHECK(copy.nodal_forces() == flow.nodal_forces());
  march(flow, 0.01, 2);
  march(copy, 0.01, 2);
  CHECK(copy.state() == flow.state());
}

}  // namespace subscales
