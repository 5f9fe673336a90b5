#include <doctest/doctest.h>

#include <limits>
#include <string>
#include <vector>

#include "coapt/mesh/grids.hpp"
#include "io/scratch.hpp"

using namespace coapt;
using testing::has_text;
using testing::refusal;

namespace {

template <CellType Cell>
std::string mesh_refusal(const std::vector<Vec<Cell::dim>>& points, const mesh::Connectivity<Cell>& cells) {
  return refusal([&] { return Mesh<Cell>(points, cells); });
}

}  // namespace

TEST_CASE("an inverted or degenerate cell is named with its place") {
  CHECK(has_text(mesh_refusal<Triangle>({{0, 0}, {3, 0}, {0, 3}}, {{0, 2, 1}}), "triangle 0 at (1, 1) is inverted"));
  CHECK(has_text(mesh_refusal<Triangle>({{0, 0}, {1, 1}, {2, 2}}, {{0, 1, 2}}), "at (1, 1) is degenerate"));
  CHECK(has_text(mesh_refusal<Quadrilateral>({{0, 0}, {4, 0}, {1, 1}, {0, 4}}, {{0, 1, 2, 3}}), "not convex"));
  CHECK(has_text(mesh_refusal<Tetrahedron>({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, -1}}, {{0, 1, 2, 3}}), "inverted"));
  CHECK(has_text(mesh_refusal<Tetrahedron>({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}}, {{0, 1, 2, 3}}), "lie flat"));
  const auto cube = mesh::box<Hexahedron>({0, 0, 0}, {1, 1, 1}, {1, 1, 1});
  auto twisted = cube.cells();
  std::swap(twisted[0][6], twisted[0][7]);
  CHECK(has_text(mesh_refusal<Hexahedron>(cube.points(), twisted), "hexahedron 0"));
}

TEST_CASE("a sound cell is accepted in any units") {
  for (const double size : {1e-9, 1e9}) {
    CHECK(mesh_refusal<Triangle>({{0, 0}, {size, 0}, {0, 1e-4 * size}}, {{0, 1, 2}}).empty());
  }
}

TEST_CASE("missing, unused and infinite points are refused") {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  CHECK(has_text(mesh_refusal<Triangle>({}, {}), "at least one cell"));
  CHECK(has_text(mesh_refusal<Triangle>({{0, 0}, {1, 0}, {0, 1}}, {{0, 1, 3}}), "names point 3"));
  CHECK(has_text(mesh_refusal<Triangle>({{0, 0}, {1, 0}, {0, 1}, {5, 5}}, {{0, 1, 2}}), "point 3 belongs to no cell"));
  CHECK(has_text(mesh_refusal<Triangle>({{0, 0}, {infinity, 0}, {0, 1}}, {{0, 1, 2}}), "not finite"));
}

TEST_CASE("an unknown tag lists the known ones, and a bad new one is refused") {
  auto square = mesh::rectangle<Triangle>({0, 0}, {1, 1}, {2, 2});
  CHECK(refusal([&] { return square.nodes("inlet"); }) ==
        "unknown tag 'inlet'; the mesh has: bottom, left, right, top");
  CHECK(has_text(refusal([&] { square.tag("left", square.boundary()); }), "already has a tag 'left'"));
  CHECK(has_text(refusal([&] { square.tag("far", [](const Vec<2>& x) { return x.x() > 2; }); }), "no facet"));
  CHECK(has_text(refusal([&] { square.tag("odd", {{.cell = 0, .side = 3}}); }), "does not exist"));
  CHECK(square.tags().size() == 4);
}

TEST_CASE("an empty, inside-out or enormous grid is refused") {
  CHECK(has_text(refusal([] { mesh::rectangle<Triangle>({0, 0}, {1, 1}, {2, 0}); }), "at least one division"));
  CHECK(has_text(refusal([] { mesh::rectangle<Triangle>({0, 1}, {1, 0}, {2, 2}); }), "must lie below"));
  CHECK(has_text(refusal([] { mesh::rectangle<Triangle>({0, 0}, {1, 1}, {99999, 99999}); }), "too large"));
}
