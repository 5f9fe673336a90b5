// Three leaflets that are frozen open in the aortic root: immersed, and on meshes that fit them.
#include <numbers>

#include "coapt/formats.hpp"
#include "coapt/formats/gmsh/program.hpp"
#include "support/space.hpp"
#include "validation/figures.hpp"

namespace frozen_valve {

using namespace coapt;
constexpr mesh::AorticRoot root{.sinus_depth = 0};
constexpr double top = 1.44;  // of the leaflets, which lie in planes before the cylinder is given the root's shape

constexpr const char* script = R"geo(
  SetFactory("OpenCASCADE");
  Cylinder(1) = {0, 0, low, 0, 0, length, 1};
  Rotate {{0, 0, 1}, {0, 0, 0}, Pi} { Volume{1}; }
  leaflets() = {};
  For k In {0:2}
    s = news; Rectangle(s) = {-0.1, -2, 0, 0.1 + top * Sqrt(10) / 3, 4};
    Rotate {{0, 1, 0}, {0, 0, 0}, Atan(3) - Pi} { Surface{s}; }
    Translate {1, 0, 0} { Surface{s}; }
    Rotate {{0, 0, 1}, {0, 0, 0}, 2 * Pi * k / 3} { Surface{s}; }
    leaflets() += BooleanIntersection { Surface{s}; Delete; }{ Volume{1}; };
  EndFor
  BooleanFragments { Volume{1}; Delete; }{ Surface{leaflets()}; Delete; }
  Field[1] = MathEval;
  Field[1].F = Sprintf("%g * (1 + min(1, 2 * abs(z - %g)))", size, top);
  Background Field = 1;
  Mesh.MeshSizeExtendFromBoundary = 0;
  Physical Volume(1) = Volume{:};
)geo";

/// With cells of this size at the free edges, and twice that elsewhere.
Mesh<Tetrahedron> fitted(double size) {
  const double end = root.height + root.outflow;
  const std::string settings =
      fmt::format("NewModel; size = {}; top = {}; low = {}; length = {};", size, top, -root.inflow, root.inflow + end);
  auto blood = io::to_mesh<Tetrahedron>(
      io::detail::run_gmsh("gmsh", io::mesh_data(support::cube<Tetrahedron>(1)), settings + script));
  std::vector<mesh::Facet> leaflets;
  for (const auto [one, other] : mesh::interior_facets<Tetrahedron>(blood.cells())) {
    for (const double angle : {0.0, 2 * std::numbers::pi / 3, -2 * std::numbers::pi / 3}) {
      const Vec<3> normal(std::cos(angle), std::sin(angle), 1.0 / 3);
      const auto on_it = [&](const Vec<3>& x) { return std::abs(normal.dot(x) - 1) < 1e-5 && x.z() < top + 1e-5; };
      if (std::ranges::all_of(blood.map(one).corners, on_it)) {
        leaflets.push_back(blood.map(one).normal().dot(normal) > 0 ? one : other);
      }
    }
  }
  std::map<std::string, std::vector<mesh::Facet>> tags{{"leaflets", leaflets}};
  for (const auto facet : blood.boundary()) {
    const double z = blood.map(facet).centre().z();
    tags[z < 1e-6 - root.inflow ? "inlet" : z > end - 1e-6 ? "outlet" : "wall"].push_back(facet);
  }
  auto points = blood.points();
  std::ranges::transform(points, points.begin(), [](const Vec<3>& x) { return root.tapered(x); });
  Mesh<Tetrahedron> result{points, blood.cells()};
  for (const auto& [name, facets] : tags) {
    result.tag(name, facets);
  }
  return result;
}

space::Flow ejection(Mesh<Tetrahedron> blood) {
  space::Flow flow = space::flow(std::move(blood), 1.06, 0.035, 1e-5);
  flow.set("wall", fluid::NoSlip{});
  flow.set("inlet", fluid::FlowRate{[](double t) { return 400 * std::tanh(100 * t); }});
  return flow;
}

/// From 0.06 to 0.12 s, in mmHg.
double mean_drop(const space::Flow& flow, const std::function<void()>& advance) {
  double sum = 0;
  for (int step = 0; step < 120; ++step) {
    advance();
    const Nodal<1> pressure = flow.pressure();
    const double drop = post::mean_on(flow.mesh(), "inlet", pressure) - post::mean_on(flow.mesh(), "outlet", pressure);
    sum += step < 60 ? 0 : drop / 60 / 1333.22;
  }
  return sum;
}

double immersed_drop(int rings, int layers) {
  const Mesh<Tetrahedron> source = fitted(0.06);
  mesh::Connectivity<Triangle> cells;
  std::vector<Vec<3>> points;
  for (const auto facet : source.facets("leaflets")) {
    const int first = static_cast<int>(points.size());
    cells.push_back({first, first + 1, first + 2});
    std::ranges::copy(source.map(facet).corners, std::back_inserter(points));
  }
  space::Sheet valve{mesh::welded(mesh::Surface<Triangle>{points, cells}, 1e-9),
                     {solid::SaintVenantKirchhoff{1e9, 0.3}},
                     {.thickness = 0.01, .density = 1e10}};
  space::Flow flow = ejection(mesh::aortic_root(root, rings, layers));
  return mean_drop(flow, space::couple(flow, valve, 1e-3).model.advance);
}

TEST_CASE("in blood: a valve frozen open") {
  const double immersed = immersed_drop(12, 31);
  validation::figure("immersed, level 1: drop, mmHg", immersed_drop(7, 20));
  validation::figure("immersed, level 2: drop, mmHg", immersed);
  validation::figure("immersed, level 3: drop, mmHg", immersed_drop(19, 52));
  double finest = 0;
  for (const double size : {0.08, 0.04, 0.02}) {
    space::Flow flow = ejection(fitted(size));
    flow.set("leaflets", fluid::PressureJump{});
    flow.set("leaflets", fluid::NoSlip{});
    finest = mean_drop(flow, [&] { flow.advance(stepping::Bdf2{1e-3}); });
    validation::figure(fmt::format("fitted, {} cells: drop, mmHg", flow.mesh().cell_count()), finest);
  }
  validation::at_most("level 2 against the finest that fits, %", 100 * std::abs(immersed / finest - 1), 10);
}

}  // namespace frozen_valve
