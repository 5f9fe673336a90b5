// Exact solutions on small meshes. `./run validate order` goes on to the meshes where the orders settle.
#include <doctest/doctest.h>

#include "support/flows.hpp"

namespace {

using namespace coapt;

TEST_CASE_TEMPLATE("errors fall with the mesh size", Cell, Triangle, Quadrilateral, Tetrahedron, Hexahedron) {
  const int n = Cell::dim == 2 ? 32 : 6;
  const auto orders = support::spatial_errors<Cell>(2 * n, true).orders_from(support::spatial_errors<Cell>(n, true));
  CHECK(orders.velocity > 1.5);  // what theory gives SUPG while convection dominates
  CHECK(orders.pressure > 1);
}

TEST_CASE("a stabilisation of one's own shows the orders of BDF1 and BDF2") {
  CHECK(std::abs(support::order_in_time<Triangle, stepping::Bdf1>(16, 64) - 1) < 0.15);
  CHECK(std::abs(support::order_in_time<Triangle, stepping::Bdf2>(16, 64) - 2) < 0.15);
}

TEST_CASE("multigrid iterations stay flat on irregular meshes") {
  for (const double viscosity : {1.0, 1e-3}) {
    CHECK(support::iterations_per_step<Triangle>(96, viscosity) <
          1.5 * support::iterations_per_step<Triangle>(24, viscosity));
  }
}

TEST_CASE("multigrid holds on deep hierarchies when viscosity is all there is") {
  CHECK(support::iterations_per_step<Quadrilateral>(256, 1, 1e5) <
        1.5 * support::iterations_per_step<Quadrilateral>(32, 1, 1e5));
}

}  // namespace
