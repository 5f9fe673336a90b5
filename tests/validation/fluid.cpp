// The fluid alone: orders of convergence, the driven cavity, and the cost of the solver as the mesh is refined.
#include <array>

#include "coapt/post/measures.hpp"
#include "support/flows.hpp"
#include "validation/figures.hpp"

namespace {

using namespace coapt;

TEST_CASE_TEMPLATE("order in space", Cell, Triangle, Quadrilateral, Tetrahedron, Hexahedron) {
  const int n = Cell::dim == 2 ? 64 : 24;
  for (const bool jumbled : {false, true}) {
    const auto orders =
        support::spatial_errors<Cell>(2 * n, jumbled).orders_from(support::spatial_errors<Cell>(n, jumbled));
    const auto name = fmt::format("{}, {}, {} to {}", Cell::name, jumbled ? "irregular" : "grid", n, 2 * n);
    validation::near(name + ": order of velocity", orders.velocity, 2, 0.15);
    validation::at_least(name + ": order of pressure", orders.pressure, 1);
  }
}

TEST_CASE_TEMPLATE("order in time", Cell, Triangle, Quadrilateral, Tetrahedron, Hexahedron) {
  const int n = Cell::dim == 2 ? 32 : 8;
  validation::near(fmt::format("{}: order of BDF1", Cell::name), support::order_in_time<Cell, stepping::Bdf1>(n, 64), 1,
                   0.15);
  validation::near(fmt::format("{}: order of BDF2", Cell::name), support::order_in_time<Cell, stepping::Bdf2>(n, 64), 2,
                   0.15);
}

// Ghia, Ghia and Shin (1982), J. Comput. Phys. 48, 387-411: a place on a centre line, and the velocity across that line
// at Re 100 and at Re 1000.
constexpr std::array<std::array<double, 3>, 15> ghia_vertical{{{0.0547, -0.03717, -0.18109},
                                                               {0.0625, -0.04192, -0.20196},
                                                               {0.0703, -0.04775, -0.22220},
                                                               {0.1016, -0.06434, -0.29730},
                                                               {0.1719, -0.10150, -0.38289},
                                                               {0.2813, -0.15662, -0.27805},
                                                               {0.4531, -0.21090, -0.10648},
                                                               {0.5000, -0.20581, -0.06080},
                                                               {0.6172, -0.13641, 0.05702},
                                                               {0.7344, 0.00332, 0.18719},
                                                               {0.8516, 0.23151, 0.33304},
                                                               {0.9531, 0.68717, 0.46604},
                                                               {0.9609, 0.73722, 0.51117},
                                                               {0.9688, 0.78871, 0.57492},
                                                               {0.9766, 0.84123, 0.65928}}};
constexpr std::array<std::array<double, 3>, 15> ghia_horizontal{{{0.0625, 0.09233, 0.27485},
                                                                 {0.0703, 0.10091, 0.29012},
                                                                 {0.0781, 0.10890, 0.30353},
                                                                 {0.0938, 0.12317, 0.32627},
                                                                 {0.1563, 0.16077, 0.37095},
                                                                 {0.2266, 0.17507, 0.33075},
                                                                 {0.2344, 0.17527, 0.32235},
                                                                 {0.5000, 0.05454, 0.02526},
                                                                 {0.8047, -0.24533, -0.31966},
                                                                 {0.8594, -0.22445, -0.42665},
                                                                 {0.9063, -0.16914, -0.51550},
                                                                 {0.9453, -0.10313, -0.39188},
                                                                 {0.9531, -0.08864, -0.33714},
                                                                 {0.9609, -0.07391, -0.27669},
                                                                 {0.9688, -0.05906, -0.21388}}};

TEST_CASE_TEMPLATE("cavity of Ghia", Cell, Triangle, Quadrilateral) {
  const auto square = support::cube<Cell>(256);
  const mesh::Locator locator(square);
  for (const int column : {1, 2}) {
    const double reynolds = column == 1 ? 100 : 1000;
    fluid::NavierStokes flow{square, fluid::Newtonian{.density = 1, .viscosity = 1 / reynolds}};
    flow.set("top", fluid::Velocity{Vec<2>{1, 0}});
    for (const char* wall : {"left", "right", "bottom"}) {
      flow.set(wall, fluid::NoSlip{});
    }
    flow.solve_steady();
    double worst = 0;
    for (std::size_t k = 0; k < ghia_vertical.size(); ++k) {
      const double u = post::value_at(locator, flow.velocity(), {0.5, ghia_vertical[k][0]}).x();
      const double v = post::value_at(locator, flow.velocity(), {ghia_horizontal[k][0], 0.5}).y();
      worst = std::max({worst, std::abs(u - ghia_vertical[k][column]), std::abs(v - ghia_horizontal[k][column])});
    }
    validation::at_most(fmt::format("{}, Re {}: worst difference from Ghia", Cell::name, reynolds), worst, 0.02);
  }
}

TEST_CASE_TEMPLATE("solver iterations", Cell, Triangle, Tetrahedron) {
  for (const double viscosity : {1.0, 1e-3}) {
    const int coarsest = Cell::dim == 2 ? 32 : 8;
    const double first = support::iterations_per_step<Cell>(coarsest, viscosity);
    for (int n = coarsest; n <= (Cell::dim == 2 ? 256 : 32); n *= 2) {
      validation::at_most(fmt::format("{}, irregular, {}, viscosity {}: iterations a step", Cell::name, n, viscosity),
                          support::iterations_per_step<Cell>(n, viscosity), 1.5 * first);
    }
  }
}

}  // namespace
