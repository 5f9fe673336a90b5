// Fitted and moving meshes: the steady flow past a cylinder, and the orders of convergence on a mesh that sways.
#include "coapt/mesh/fitted/fitted.hpp"
#include "coapt/post/force.hpp"
#include "coapt/post/measures.hpp"
#include "support/flows.hpp"
#include "validation/figures.hpp"

namespace {

using namespace coapt;

// Case 2D-1 of Schaefer and Turek (1996), at Re 20, with the values of Nabh (1998).
TEST_CASE_TEMPLATE("cylinder in a channel", Cell, Triangle, Quadrilateral) {
  constexpr double height = 0.41;
  constexpr double diameter = 0.1;
  constexpr double speed = 0.2;  // the mean
  constexpr double drag = 5.57953523384;
  constexpr double lift = 0.010618948146;
  constexpr double drop = 0.11752016697;
  const auto cylinder = mesh::circle({0.2, 0.2}, diameter / 2, 256);
  fluid::NavierStokes<Cell> flow{
      mesh::fitted<Cell>({0, 0}, {2.2, height}, cylinder,
                         {.size = 0.0075, .grading = 0.05, .holes = true, .tag = "cylinder"}),
      {.density = 1, .viscosity = 1e-3}};
  flow.set("left", fluid::Velocity{[](const Vec<2>& x) {
             return Vec<2>{6 * speed * x.y() * (height - x.y()) / (height * height), 0};
           }});
  for (const char* wall : {"bottom", "top", "cylinder"}) {
    flow.set(wall, fluid::NoSlip{});
  }
  flow.solve_steady();

  const Vec<2> coefficients = 2 * post::force(flow, "cylinder") / (speed * speed * diameter);
  const mesh::Locator locator(flow.mesh());
  const auto pressure = [&](double x) { return post::value_at(locator, flow.pressure(), {x, 0.2})[0]; };
  const auto name = fmt::format("{} {}s: ", flow.mesh().cell_count(), Cell::name);
  validation::near(name + "drag coefficient", coefficients.x(), drag, 0.01 * drag);
  validation::near(name + "pressure difference", pressure(0.15) - pressure(0.25), drop, 0.01 * drop);
  validation::figure(name + "lift coefficient", coefficients.y(), fmt::format("published: {:g}", lift));
}

TEST_CASE_TEMPLATE("order on a moving mesh", Cell, Triangle, Quadrilateral, Tetrahedron, Hexahedron) {
  const int n = Cell::dim == 2 ? 64 : 20;
  const auto orders = support::moving_errors<Cell>(2 * n).orders_from(support::moving_errors<Cell>(n));
  const auto name = fmt::format("{}, moving, {} to {}", Cell::name, n, 2 * n);
  validation::near(name + ": order of velocity", orders.velocity, 2, 0.15);
  validation::at_least(name + ": order of pressure", orders.pressure, 1);
}

}  // namespace
