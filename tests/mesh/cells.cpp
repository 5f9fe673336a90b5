#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "coapt/fem/quadrature.hpp"
#include "coapt/mesh/search/locator.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

using namespace coapt;

TYPE_TO_STRING(Triangle);
TYPE_TO_STRING(Quadrilateral);
TYPE_TO_STRING(Tetrahedron);
TYPE_TO_STRING(Hexahedron);

namespace {

template <CellType Cell>
double volume(const Mesh<Cell>& mesh) {
  double sum = 0;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const auto& [xi, weight] : fem::quadrature<Cell, 2>) {
      sum += weight * mesh.map(cell).jacobian(xi).determinant();
    }
  }
  return sum;
}

/// Checks that the mesh fills the cube from -1 to 2, and that each side has its name and faces outward.
template <CellType Cell>
void check_cube(const Mesh<Cell>& mesh) {
  constexpr int dim = Cell::dim;
  constexpr std::array names{"left", "right", "bottom", "top", "back", "front"};
  CHECK(volume(mesh) == approx(std::pow(3, dim)).epsilon(1e-12));
  std::vector<mesh::Facet> tagged;
  for (int side = 0; side < 2 * dim; ++side) {
    Vec<dim> area = Vec<dim>::Zero();
    for (const auto facet : mesh.facets(names[side])) {
      tagged.push_back(facet);
      area += mesh.map(facet).normal() / (Cell::simplex ? dim - 1 : 1);
    }
    CHECK((area - (side % 2 == 0 ? -1 : 1) * std::pow(3, dim - 1) * Vec<dim>::Unit(side / 2)).norm() < 1e-12);
    for (const int node : mesh.nodes(names[side])) {
      CHECK(mesh.points()[node][side / 2] == (side % 2 == 0 ? -1 : 2));
    }
  }
  std::ranges::sort(tagged);
  CHECK(tagged == mesh.boundary());
}

template <CellType Cell>
int bandwidth(const Mesh<Cell>& mesh) {
  int widest = 0;
  for (const auto& cell : mesh.cells()) {
    widest = std::max(widest, std::ranges::max(cell) - std::ranges::min(cell));
  }
  return widest;
}

template <CellType Cell>
Mesh<Cell> shuffled(const Mesh<Cell>& mesh) {
  std::vector<int> place(mesh.node_count());
  std::iota(place.begin(), place.end(), 0);
  std::ranges::shuffle(place, std::mt19937(1));
  auto points = mesh.points();
  auto cells = mesh.cells();
  for (int node = 0; node < mesh.node_count(); ++node) {
    points[place[node]] = mesh.points()[node];
  }
  for (auto& cell : cells) {
    std::ranges::transform(cell, cell.begin(), [&](int node) { return place[node]; });
  }
  Mesh<Cell> result{std::move(points), std::move(cells)};
  for (const auto& [name, facets] : mesh.tags()) {
    result.tag(name, facets);
  }
  return result;
}

template <CellType Cell>
Vec<Cell::dim> place_of(const Mesh<Cell>& mesh, const mesh::Location<Cell>& location) {
  Vec<Cell::dim> x = Vec<Cell::dim>::Zero();
  for (int a = 0; a < Cell::nodes; ++a) {
    x += location.weights[a] * mesh.points()[mesh.cells()[location.cell][a]];
  }
  return x;
}

}  // namespace

TEST_CASE_TEMPLATE("grids fill their box, with named sides that face outward", Cell, Triangle, Quadrilateral,
                   Tetrahedron, Hexahedron) {
  const auto grid = support::cube<Cell>(4, -1, 2);
  check_cube(grid);
  CHECK(grid.map(0).size() == approx(0.75));
  const auto mesh = support::irregular(grid);
  check_cube(mesh);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int side = 0; side < std::ssize(Cell::facets); ++side) {
      const auto facet = mesh.map(mesh::Facet{cell, side});
      CHECK(facet.normal().dot(facet.centre() - mesh.map(cell).centre()) > 0);
    }
  }
}

TEST_CASE_TEMPLATE("renumbering keeps geometry and tags, and narrows the band", Cell, Triangle, Quadrilateral,
                   Tetrahedron, Hexahedron) {
  const auto grid = support::cube<Cell>(8, -1, 2);
  const auto scattered = shuffled(grid);
  const auto ordered = mesh::renumbered(scattered);
  check_cube(ordered);
  CHECK(ordered.node_count() == grid.node_count());
  CHECK(ordered.cell_count() == grid.cell_count());
  // A front that spreads from a corner covers at most dim sides of the cube.
  CHECK(bandwidth(ordered) <= Cell::dim * bandwidth(grid));
  CHECK(bandwidth(scattered) > Cell::dim * bandwidth(grid));
}

TEST_CASE_TEMPLATE("points are located in an irregular mesh", Cell, Triangle, Quadrilateral, Tetrahedron, Hexahedron) {
  using Point = Vec<Cell::dim>;
  const auto mesh = support::irregular(support::cube<Cell>(5));
  const mesh::Locator locator(mesh);
  std::mt19937 random(2);
  std::uniform_real_distribution<double> inside(0, 1);
  std::vector<Point> points = mesh.points();
  for (int k = 0; k < 500; ++k) {
    points.emplace_back(Point::NullaryExpr([&] { return inside(random); }));
  }
  for (const Point& x : points) {
    const auto found = locator.find(x);
    REQUIRE(found.has_value());
    CHECK(std::ranges::min(found->weights) >= 0);
    CHECK((place_of(mesh, *found) - x).norm() < 1e-12);
  }

  Point outside = Point::Constant(0.43);
  outside[0] = 1.001;
  CHECK(!locator.find(outside).has_value());
  const auto moved = locator.find(outside, 0.1);
  REQUIRE(moved.has_value());
  CHECK(place_of(mesh, *moved)[0] == approx(1).epsilon(1e-12));
  CHECK(!locator.find(Point::Constant(9), std::numeric_limits<double>::infinity()).has_value());
  CHECK(!locator.find(Point::Constant(std::numeric_limits<double>::quiet_NaN())).has_value());
}

TEST_CASE("points are located in small cells far from the origin") {
  const auto mesh = support::irregular(support::cube<Quadrilateral>(10, 1e7, 1e7 + 0.01));
  const mesh::Locator locator(mesh);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto found = locator.find(mesh.map(cell)({0.3, 0.6}));
    REQUIRE(found.has_value());
    CHECK(found->cell == cell);
  }
}
