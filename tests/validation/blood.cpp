// Flows and leaflets with the density and the viscosity of blood, at long steps and short ones.
#include <algorithm>
#include <array>
#include <numbers>

#include "coapt/coupling.hpp"
#include "coapt/interface.hpp"
#include "support/programs.hpp"
#include "support/space.hpp"
#include "validation/figures.hpp"

namespace in_blood {

using namespace coapt;

post::Table open_valve(const std::string& method, int level, double step, const std::string& change = "drive=1") {
  const support::Execution run(
      "open_valve", {"fluid.density=1.06", "fluid.viscosity=0.035", "solid.density=1.1", "time.end=0.5",
                     "method=" + method, fmt::format("level={}", level), fmt::format("time.step={}", step), change});
  REQUIRE(run.status() == 0);
  return run.history();
}

double percent_off(const post::Table& history, const post::Table& fitted) {
  return 100 * post::relative_error(history, fitted, {"dx", "dy"}, 0.1);
}

TEST_CASE("in blood: the open valve") {
  constexpr std::array limits{7.0, 5.0, 3.0};
  const post::Table fitted = open_valve("ale", 2, 2.5e-3);
  for (const int level : {1, 2, 3}) {
    for (const double step : {1e-2 / (1 << level), 5e-4 / (1 << level)}) {
      validation::at_most(fmt::format("level {}, step {:g}: error, %", level, step),
                          percent_off(open_valve("sealed", level, step), fitted), limits[level - 1]);
    }
  }
}

TEST_CASE("in blood: other leaflets and flows") {
  for (const std::string change : {"solid.young=1.4e7", "solid.young=2.24e8", "drive=0.3", "drive=2"}) {
    const post::Table fitted = open_valve("ale", 1, 2.5e-3, change);
    validation::at_most(change + ", level 1: error, %", percent_off(open_valve("sealed", 1, 5e-3, change), fitted), 7);
    validation::at_most(change + ", level 2: error, %", percent_off(open_valve("sealed", 2, 2.5e-3, change), fitted),
                        5);
  }
}

TEST_CASE("in blood: the open valve drawn out to 3D") {
  constexpr double depth = 0.15;
  auto flow = space::flow(mesh::box<Tetrahedron>({0, 0, 0}, {8, 0.805, depth}, {128, 16, 3}), 1.06, 0.035);
  flow.set("left", fluid::Velocity{[](const Vec<3>& x, double t) {
             return Vec<3>(5 * (std::sin(2 * std::numbers::pi * t) + 1.1) * x.y() * (1.61 - x.y()), 0, 0);
           }});
  flow.set("bottom", fluid::NoSlip{});
  for (const char* plane : {"top", "back", "front"}) {
    flow.set(plane, fluid::Symmetry{});
  }
  space::Sheet leaflet{
      mesh::patch<Triangle>({32, 6}, [&](double y, double z) { return Vec<3>(2, 0.7 * y, depth * z); }),
      {solid::SaintVenantKirchhoff{5.6e7, 0.4}},
      {.thickness = 0.0212, .density = 1.1}};
  leaflet.set("left", solid::Clamped{});
  leaflet.set("bottom", solid::Symmetry<3>{Vec<3>::UnitZ()});
  leaflet.set("top", solid::Symmetry<3>{Vec<3>::UnitZ()});
  const auto coupled = space::couple(flow, leaflet, 5e-3);
  post::Table history({"time", "dx", "dy"});
  for (int k = 0; k < 100; ++k) {
    coupled.model.advance();
    const Vec<3> tip = leaflet.displacement().col(leaflet.mesh().node_at({2, 0.7, depth / 2}));
    history.append({flow.time(), tip.x(), tip.y()});
  }
  validation::at_most("error, %", percent_off(history, open_valve("ale", 2, 2.5e-3)), 10);
}

/// Draws a coordinate towards the nearest of some marks, where cells shrink by the share `grading`.
double drawn(double x, const std::vector<double>& marks, double grading) {
  const auto above = std::upper_bound(marks.begin() + 1, marks.end() - 1, x);
  const double period = (*above - above[-1]) / (2 * std::numbers::pi);
  return x - grading * period * std::sin((x - above[-1]) / period);
}

/// The steady drop past a plate that stands on the floor of a duct, and is free on its other three sides.
double baffle(bool fitted, int cells, double step, double grading = 0) {
  const auto on_plate = [](const Vec<3>& x) {
    return std::abs(x.x() - 1) < 1e-9 && x.y() < 0.75 + 1e-9 && std::abs(x.z() - 0.5) < 0.375 + 1e-9;
  };
  auto duct = mesh::box<Tetrahedron>({0, 0, 0}, {3, 1, 1}, {3 * cells, cells, cells});
  auto points = duct.points();
  for (Vec<3>& x : points) {
    x = {drawn(x.x(), {0, 1, 3}, grading), drawn(x.y(), {0, 0.75, 1}, grading),
         drawn(x.z(), {0, 0.125, 0.875, 1}, grading)};
  }
  duct.move_to(points);
  std::vector<mesh::Facet> facets;
  for (const auto [facet, other] : mesh::interior_facets<Tetrahedron>(duct.cells())) {
    facets.insert(facets.end(), std::ranges::all_of(duct.map(facet).corners, on_plate) ? 1 : 0, facet);
  }
  duct.tag("plate", facets);
  auto flow = space::flow(duct, 1.06, 0.2);
  for (const char* wall : {"bottom", "top", "back", "front"}) {
    flow.set(wall, fluid::NoSlip{});
  }
  flow.set("left", fluid::FlowRate{[](double t) { return 10 * std::tanh(30 * t); }});
  const auto steps = static_cast<int>(std::lround(0.4 / step));
  if (fitted) {
    flow.set("plate", fluid::PressureJump{});
    flow.set("plate", fluid::NoSlip{});
    for (int k = 0; k < steps; ++k) {
      flow.advance(stepping::Bdf2{step});
    }
  } else {
    const auto at = [](double y, double z) { return Vec<3>(1.037, 0.75 * y, 0.125 + 0.75 * z); };
    space::Sheet plate{mesh::patch<Triangle>({12, 12}, at),
                       {solid::SaintVenantKirchhoff{1e11, 0.3}},
                       {.thickness = 0.03, .density = 1.1}};
    plate.set("left", solid::Clamped{});
    space::march(space::couple(flow, plate, step), steps);
  }
  return post::mean_on(flow.mesh(), "left", flow.pressure()) - post::mean_on(flow.mesh(), "right", flow.pressure());
}

TEST_CASE("in blood: the baffle") {
  for (const bool fitted : {true, false}) {
    const std::string name = fitted ? "fitted" : "immersed";
    const double drop = baffle(fitted, 8, 0.02);
    validation::figure(name + ", 8 cells across: drop", drop);
    validation::at_most(name + ": change from a step of 0.02 to 1e-4, %",
                        100 * std::abs(baffle(fitted, 8, 1e-4) / drop - 1), 2);
  }
  // The pressure is singular at the rim, which a fitted mesh only resolves if it is graded.
  constexpr double grading = 0.8;
  for (const auto& [cells, limit] : {std::pair{16, 10}, {32, 5}}) {
    const auto name = fmt::format("{} cells across: ", cells);
    const double fitted = baffle(true, cells, 0.02, grading);
    const double immersed = baffle(false, cells, 0.02);
    validation::figure(name + "fitted and uniform", baffle(true, cells, 0.02));
    validation::figure(name + "fitted and graded", fitted);
    validation::figure(name + "immersed and uniform", immersed);
    validation::at_most(name + "difference of the last two, %", 100 * std::abs(immersed / fitted - 1), limit);
  }
  validation::figure("48 cells across: fitted and graded", baffle(true, 48, 0.02, grading));
}

}  // namespace in_blood
