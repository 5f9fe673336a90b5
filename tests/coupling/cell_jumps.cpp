// The sealed method on structures that nothing holds: the cut, and the pressure jumps in its cells.
#include <doctest/doctest.h>

#include <numbers>
#include <random>

#include "coapt/contact/skin.hpp"
#include "coapt/core/state.hpp"
#include "coapt/interface/layers/cut_surface.hpp"
#include "coupling/rigs.hpp"
#include "coupling/sheets.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

namespace cell_jumps {

using namespace coapt;
using Sealed = interfaces::SealedFictitiousDomain;
using sheets::across, sheets::blood;

/// Hexahedra keep their facets flat, as those of an extruded mesh are.
template <CellType Cell>
Mesh<Cell> uneven(const Mesh<Cell>& grid, unsigned seed) {
  if constexpr (std::same_as<Cell, Hexahedron>) {
    auto points = grid.points();
    for (Vec<3>& x : points) {
      x.template head<2>() +=
          x.x() * (1 - x.x()) * x.y() * (1 - x.y()) * Vec<2>(std::sin(seed + 9 * x.y()), std::cos(7 * x.x()));
    }
    Mesh<Cell> moved = grid;
    moved.move_to(points);
    return moved;
  } else {
    return support::irregular(grid, seed);
  }
}

template <CellType Cell>
auto cut(const Mesh<Cell>& grid, const auto& surface) {
  const contact::detail::Skin<Cell::dim> skin(surface);
  const mesh::Locator locator(grid);
  std::map<int, std::vector<interfaces::detail::Layer<Cell>>> result;
  interfaces::detail::cut(locator,
                          interfaces::detail::CutSurface<Cell::dim>(skin.faces()).placed(locator, skin.rest(), 1e-3),
                          [&](int cell, const auto& layers) { result.emplace(cell, layers); });
  return result;
}

TEST_CASE_TEMPLATE("the shadows of a surface give the side of each node and the volume in front", Cell, Triangle,
                   Quadrilateral, Tetrahedron, Hexahedron) {
  const auto grid = uneven(support::cube<Cell>(4), 1);
  std::mt19937 random(1);  // NOLINT(*-msc*, *-random-generator-seed)
  std::uniform_real_distribution<double> some(-0.2, 0.2);
  for (int trial = 0; trial < 10; ++trial) {
    const Vec<3> tilt(0.5 + some(random), some(random), Cell::dim == 3 ? some(random) : 0);
    const auto plane = [&](double y, double z) { return tilt.dot(Vec<3>(1, y - 0.5, z - 0.5)); };
    const auto ahead = [&](const auto& x) { return x.x() > plane(x.y(), Cell::dim == 3 ? x[Cell::dim - 1] : 0); };
    const auto layers = cut(grid, across<Cell::dim>(plane, 1 + trial));
    double front = 0;
    double area = 0;
    for (int cell = 0; cell < grid.cell_count(); ++cell) {
      const auto map = grid.map(cell);
      Vec<Cell::nodes> means = Vec<Cell::nodes>::NullaryExpr([&](Eigen::Index a) { return ahead(map.corners[a]); });
      if (layers.contains(cell)) {
        for (const auto& layer : layers.at(cell)) {
          means += layer.shadows;
          area += layer.fluid.row(0).sum();
        }
      }
      CHECK(means.maxCoeff() - means.minCoeff() < 1e-8);
      front += means[0] * interfaces::detail::volume_of(map);
    }
    CHECK(front == approx(1 - tilt[0]).epsilon(1e-7));
    CHECK(area == approx(1).epsilon(1e-10));
  }
}

struct Held {
  double leak = 0;   ///< over what would pass with no structure
  double force = 0;  ///< on the structure, over the pressure times the section
};

/// Blood in a duct is pushed for a while against surfaces that are too heavy to move, and that nothing holds.
template <CellType Cell>
Held push_against(const Mesh<Cell>& grid, const auto& surface) {
  constexpr double pressure = 1e4;
  constexpr int steps = 5;
  auto flow = sheets::duct(grid, pressure);
  auto sheet = sheets::heavy(surface);
  coupling::Implicit fsi{flow, sheet, Sealed{}, stepping::Bdf1{1e-3}};
  rigs::march(fsi, steps);
  REQUIRE(fsi.jumps().size() == 0);
  const Vector momentum = sheet.mass().cwiseProduct(sheet.motion().velocity().last());
  const double impulse = pressure * flow.time();
  return {.leak = std::abs(post::outflow(flow, "right")) * blood.density / impulse,
          .force = momentum.reshaped(sheet.block, surface.node_count()).row(0).sum() / impulse};
}

TEST_CASE_TEMPLATE("a sheet that nothing holds is tight and bears the whole pressure, however it lies", Cell, Triangle,
                   Quadrilateral, Tetrahedron, Hexahedron) {
  constexpr int dim = Cell::dim;
  const auto grid = support::cube<Cell>(dim == 2 ? 8 : 4);
  const auto check = [&](const std::string& name, const Mesh<Cell>& duct, const auto& surface) {
    CAPTURE(name);
    const auto [leak, force] = push_against(duct, surface);
    CHECK(leak < 1e-3);
    CHECK(force == approx(1).epsilon(1e-3));
  };
  const auto tilted = [](double x, double slope) { return [=](double y, double /*z*/) { return x + slope * y; }; };
  check("along facets", grid, across<dim>(tilted(0.5, 0), 4));
  check("through nodes", grid, across<dim>(tilted(0.25, 0.5), 4));
  check("coarser than the fluid", grid, across<dim>(tilted(0.4, 0.13), 1));
  check("two in a cell", grid, mesh::join(across<dim>(tilted(0.53, 0), 5), across<dim>(tilted(0.57, 0.01), 7)));
  check("folded", grid,
        across<dim>([](double y, double /*z*/) { return 0.5 + 0.1 * std::cos(16 * std::numbers::pi * y); }, 16));
  std::mt19937 random(2);  // NOLINT(*-msc*, *-random-generator-seed)
  std::uniform_real_distribution<double> some(-0.15, 0.15);
  for (unsigned seed = 1; seed <= 3; ++seed) {
    const Vec<3> shape(some(random), some(random), some(random));
    const auto bowed = [&](double y, double z) { return 0.5 + shape.dot(Vec<3>(y, z, std::sin(4 * y + z))); };
    check("bowed", uneven(grid, seed), across<dim>(bowed, 9));
  }
}

TEST_CASE_TEMPLATE("a sheet that lies on a wall lets the flow pass", Cell, Triangle, Tetrahedron) {
  constexpr int dim = Cell::dim;
  for (const double wall : {0.0, 1.0}) {
    auto surface = across<dim>([&](double /*y*/, double /*z*/) { return wall; }, 5, 0.6);
    auto points = surface.points();
    std::ranges::for_each(points, [](Vec<dim>& x) { x.template head<2>() = Vec<2>(0.2 + x.y(), x.x()); });
    surface.move_to(points);
    CHECK(push_against(support::cube<Cell>(dim == 2 ? 8 : 4), surface).leak == approx(1).epsilon(0.2));
  }
}

// Their mean planes do not quite meet, which docs/immersed.md has as a limit.
TEST_CASE("among hexahedra with badly warped facets, a sheet still bears most of the pressure") {
  const auto [leak, force] = push_against(support::irregular(support::cube<Hexahedron>(4)),
                                          across<3>([](double y, double /*z*/) { return 0.4 + 0.13 * y; }, 8));
  CHECK(force > 0.85);
  CHECK(force + leak == approx(1).epsilon(0.01));
}

/// A flap in blood, in a duct whose flow has been steady for a while.
struct Flap {
  fluid::NavierStokes<Triangle> flow{mesh::rectangle<Triangle>({0, 0}, {3, 1}, {24, 8}), {1.06, 0.2}};
  rigs::Beam leaflet{mesh::segment({1.03, 0}, {1.03, 0.6}, 10), {.young = 2e7, .poisson = 0.3}, {0.03, 1.1}};

  auto couple(double step) {
    flow.set("bottom", fluid::NoSlip{});
    flow.set("top", fluid::NoSlip{});
    flow.set("left", fluid::FlowRate{[](double t) { return 10 * std::tanh(20 * t); }});
    leaflet.set("start", solid::Clamped{});
    return coupling::Implicit{flow, leaflet, Sealed{}, stepping::Bdf2{step}};
  }
};

TEST_CASE("the rest of a flap in blood does not depend on the step") {
  const auto rest = [](double step) {
    Flap flap;
    rigs::march(flap.couple(step), static_cast<int>(std::lround(0.6 / step)));
    return flap.leaflet.displacement().row(0).maxCoeff();
  };
  // A step of 0.02 ends on a second steady state of this coarse mesh, 4 % away, which docs/immersed.md has as a limit.
  const double coarse = rest(4e-3);
  CHECK(coarse > 0.05);
  CHECK(rest(4e-4) == approx(coarse).epsilon(1e-3));
  CHECK(rest(0.02) == approx(coarse).epsilon(0.05));
}

TEST_CASE("a saved flap goes on with the subscales of its cut cells") {
  Flap first;
  Flap second;
  auto one = first.couple(0.01);
  auto other = second.couple(0.01);
  rigs::march(one, 5);
  load_state(other, save_state(one));
  rigs::march(one, 2);
  rigs::march(other, 2);
  CHECK(first.flow.state() == second.flow.state());
}

}  // namespace cell_jumps
