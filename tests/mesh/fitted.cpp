// Meshes that fit curves, and meshes that are slit along surfaces.
#include "coapt/mesh/fitted/fitted.hpp"

#include <doctest/doctest.h>

#include <numbers>
#include <random>

#include "coapt/mesh/editing/slit.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

namespace {

using namespace coapt;

/// Checks what `fitted` promises of the rectangle from (0, 0) to (2, 1), and returns the least sine of an angle.
template <CellType Cell>
double check_fit(const mesh::Curve& curve, const mesh::FittedOptions& options, double hollow = 0) {
  const auto mesh = mesh::fitted<Cell>({0, 0}, {2, 1}, curve, options);
  const auto& facets = mesh.facets(options.tag);
  REQUIRE(std::ssize(facets) == curve.cell_count());
  int fitting = 0;
  for (int k = 0; k < curve.cell_count(); ++k) {
    const auto [a, b] = curve.map(k).corners;
    fitting += static_cast<int>(mesh.map(facets[k]).corners == (options.holes ? std::array{b, a} : std::array{a, b}));
  }
  CHECK(fitting == curve.cell_count());
  CHECK(mesh.boundary().size() == mesh.facets("left").size() + mesh.facets("right").size() + mesh.facets("top").size() +
                                      mesh.facets("bottom").size() + (options.holes ? facets.size() : 0));
  double area = 0;
  double least = 1;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    auto x = mesh.map(cell).corners;
    area += geometry::signed_area(x);
    for (int a = 0; a < Cell::nodes; ++a, std::ranges::rotate(x, x.begin() + 1)) {
      least = std::min(least, geometry::orientation(x[0], x[1], x[2]) / (x[1] - x[0]).norm() / (x[2] - x[1]).norm());
    }
  }
  CHECK(area == approx(2 - hollow).epsilon(1e-12));
  return least;
}

TEST_CASE_TEMPLATE("a fitted mesh has the curve for edges and no poor angle", Cell, Triangle, Quadrilateral) {
  const auto ring = mesh::circle({1.4, 0.5}, 0.3, 30);
  const mesh::Curve fork{{{1, 0.5}, {0.9, 0.5}, {1.05, 0.58}, {1.05, 0.42}}, {{1, 0}, {0, 2}, {0, 3}}};
  for (const auto& curve : {mesh::segment({1, 0}, {1, 0.7}, 16), mesh::segment({0.5, 0}, {0.6, 1}, 25),
                            mesh::segment({0.3, 0.3}, {1, 0.6}, 9), mesh::segment({0, 0}, {0.6, 0.6}, 12),
                            mesh::join(mesh::segment({0.5, 1}, {0.5, 0.4}, 7), ring), ring, fork}) {
    CHECK(check_fit<Cell>(curve, {.size = 0.12}) > 0.45);
    CHECK(check_fit<Cell>(curve, {.size = 0.03}) > 0.45);
  }
  const auto odd = mesh::circle({0.5, 0.5}, 0.2, 21);
  CHECK(check_fit<Cell>(odd, {.size = 0.1, .holes = true, .tag = "post"}, geometry::signed_area(odd.points())) > 0.45);
}

TEST_CASE_TEMPLATE("jagged curves are fitted too", Cell, Triangle, Quadrilateral) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> unit(0, 1);
  for (int trial = 0; trial < 40; ++trial) {
    CAPTURE(trial);
    const int count = 4 + 2 * static_cast<int>(random() % 20);
    const double roughness = unit(random);
    std::vector<Vec<2>> star;
    std::vector<Vec<2>> graph;
    for (int k = 0; k < count; ++k) {
      const Eigen::Rotation2Dd turn(2 * std::numbers::pi * (k + roughness * unit(random)) / count);
      star.emplace_back(Vec<2>{0.5, 0.5} + turn * Vec<2>{0.49 * (1 - 0.9 * roughness * unit(random)), 0});
      graph.emplace_back(1.01 + 0.9 * roughness * unit(random), k / (count - 1.0));
    }
    const auto curve = mesh::join(mesh::polygon(star), mesh::polyline(graph));
    CHECK_NOTHROW(check_fit<Cell>(curve, {.size = 0.04 + 0.3 * unit(random)}));
  }
}

TEST_CASE("a fitted mesh is the same in other units") {
  const auto in_units = [](double unit) {
    return mesh::fitted<Quadrilateral>({0, 0}, {unit, unit}, mesh::circle({0.6 * unit, 0.5 * unit}, 0.2 * unit, 20));
  };
  CHECK(in_units(1).cells() == in_units(1024).cells());
}

TEST_CASE("curves that cannot be fitted are refused") {
  const auto refuses = [](const mesh::Curve& curve, const mesh::FittedOptions& options, const char* text) {
    return testing::has_text(testing::refusal([&] { mesh::fitted<Quadrilateral>({0, 0}, {1, 1}, curve, options); }),
                             text);
  };
  const auto ring = mesh::circle({0.5, 0.5}, 0.3, 12);
  const auto stick = mesh::segment({0.4, 0.5}, {0.6, 0.5}, 2);
  CHECK(refuses(mesh::segment({0.5, 0.5}, {0.5, 1.1}, 4), {}, "(0.5, 1.1) lies outside"));
  CHECK(refuses(mesh::segment({0, 0.2}, {0, 0.5}, 4), {}, "along the boundary"));
  CHECK(refuses(mesh::join(ring, mesh::segment({0.1, 0.45}, {0.5, 0.45}, 3)), {}, "cross or touch"));
  CHECK(refuses(mesh::polyline({{0.25, 0.5}, {0.75, 0.5}, {0.5, 0.5}}), {}, "cross or touch"));
  CHECK(refuses(mesh::circle({0.5, 0.5}, 0.3, 13), {}, "odd number"));
  CHECK(refuses(mesh::join(ring, stick), {.holes = true}, "within a hole"));
  CHECK(refuses(stick, {.holes = true}, "no loop"));
  CHECK(refuses(stick, {.size = 0}, "size"));
  CHECK(refuses(stick, {.size = 1e-6}, "too large"));
  CHECK(refuses(stick, {.grading = 0}, "grading"));
}

TEST_CASE_TEMPLATE("a slit copies a node once for each further side", Cell, Triangle, Quadrilateral, Tetrahedron,
                   Hexahedron) {
  const auto whole = support::cube<Cell>(4);
  const int layers = Cell::dim == 2 ? 1 : 5;
  const auto low = [](const auto& x) { return x.y() <= 0.5; };
  auto facets = mesh::facets_between(whole, [](const auto& x) { return x.x() < 0.5; }, low);
  CHECK(std::ssize(mesh::slit(whole, facets).twins) == 2 * layers);  // the rim stays single

  std::ranges::copy(mesh::facets_between(whole, low), std::back_inserter(facets));
  const auto [opened, twins] = mesh::slit(whole, facets);
  CHECK(std::ssize(twins) == (3 + 5) * layers);
  CHECK(opened.boundary().size() == whole.boundary().size() + 2 * facets.size());
  CHECK(opened.tags() == whole.tags());
  for (const auto [original, twin] : twins) {
    CHECK(opened.points()[twin] == whole.points()[original]);
  }
}

}  // namespace
