// Cutting a mesh along a curve: the pieces must add up, however the curve lies.
#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <numbers>
#include <random>
#include <set>
#include <vector>

#include "coapt/interface/cut/cut.hpp"
#include "coapt/interface/cut/linear.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

namespace {

using namespace coapt;
using interfaces::detail::Cut;
using interfaces::detail::Cutter;
using interfaces::detail::Linear;
using Corners = std::vector<Vec<2>>;

/// Ends within `reach` cells of the boundary are led out through it.
Cut cut_along(const Cutter& cutter, const mesh::Curve& curve, double reach = 1e-6) {
  const Eigen::Map<const Nodal<2>> points(curve.points().front().data(), 2, curve.node_count());
  return {cutter, cutter.segments(curve, points, [=](int /*node*/, double size) { return reach * size; })};
}

/// The area of each part of the mesh that shares no unknown with the rest, the smallest first.
std::vector<double> parted_areas(const Mesh<Triangle>& mesh, const Cut& cut) {
  std::vector<interfaces::detail::Piece> pieces = cut.pieces;
  std::vector<bool> listed(mesh.cell_count());
  std::ranges::for_each(pieces, [&](const auto& piece) { listed[piece.cell] = true; });
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!listed[cell]) {
      pieces.push_back({cell, mesh.cells()[cell], {}});
    }
  }
  std::vector<int> parents(mesh.node_count() + cut.ghosts.size(), -1);
  const auto root = [&](int node) {
    while (parents[node] >= 0) {
      node = parents[node];
    }
    return node;
  };
  for (const auto& piece : pieces) {
    for (const int node : piece.nodes) {
      if (root(node) != root(piece.nodes[0])) {
        parents[root(node)] = root(piece.nodes[0]);
      }
    }
  }
  std::map<int, double> sums;
  for (const auto& piece : pieces) {
    sums[root(piece.nodes[0])] += Linear(mesh, piece.cell).moments(piece.outline).sum();
  }
  std::vector<double> areas;
  std::ranges::transform(sums, std::back_inserter(areas), [](const auto& entry) { return entry.second; });
  std::ranges::sort(areas);
  return areas;
}

/// The pieces of each cell make up its moments, the chords make up the curve, and the mesh falls into these areas.
void check_cut(const Mesh<Triangle>& mesh, const mesh::Curve& curve, std::vector<double> areas) {
  const Cut cut = cut_along(Cutter(mesh), curve);
  std::map<int, Mat<3>> missing;
  double least = 0;
  for (const auto& piece : cut.pieces) {
    const Linear shape(mesh, piece.cell);
    missing.try_emplace(piece.cell, shape.moments({})).first->second -= shape.moments(piece.outline);
    least = std::min(least, geometry::signed_area(piece.outline));
  }
  CHECK(least > -1e-14);
  CHECK(std::ranges::all_of(missing, [](const auto& entry) { return entry.second.norm() < 1e-14; }));

  double length = 0;
  for (int cell = 0; cell < curve.cell_count(); ++cell) {
    length += curve.map(cell).size();
  }
  for (const auto& chord : cut.chords) {
    length -= cut.length(chord);
  }
  CHECK(std::abs(length) < 1e-12);

  const std::vector<double> found = parted_areas(mesh, cut);
  std::ranges::sort(areas);
  REQUIRE(found.size() == areas.size());
  for (std::size_t k = 0; k < areas.size(); ++k) {
    CHECK(std::abs(found[k] - areas[k]) < 1e-12);
  }
}

void check_ring(const Mesh<Triangle>& mesh, Corners corners) {
  const double area = std::abs(geometry::signed_area(corners));
  check_cut(mesh, mesh::polygon(corners), {area, 1 - area});
  std::ranges::reverse(corners);
  check_cut(mesh, mesh::polygon(corners), {area, 1 - area});
}

/// A jagged ring in the unit square, each of whose corners is seen from the middle.
Corners random_star(std::mt19937& random) {
  std::uniform_real_distribution<double> any(0, 1);
  const int count = 5 + static_cast<int>(random() % 60);
  Corners corners;
  for (int k = 0; k < count; ++k) {
    const double angle = 2 * std::numbers::pi * (k + 0.9 * any(random)) / count;
    corners.emplace_back(Vec<2>{0.5, 0.5} + (0.2 + 0.24 * any(random)) * Vec<2>{std::cos(angle), std::sin(angle)});
  }
  return corners;
}

int pieces_in(const Cut& cut, int cell) {
  return static_cast<int>(std::ranges::count(cut.pieces, cell, &interfaces::detail::Piece::cell));
}

TEST_CASE("the moments of a cell, and of a part of it that is not convex, are exact") {
  const Mesh<Triangle> mesh{{{0, 0}, {4, 0}, {0, 4}}, {{0, 1, 2}}};
  const Linear shape(mesh, 0);
  CHECK(shape.height() == approx(std::sqrt(8.0)));
  CHECK((shape.values({1, 2}) - Vec<3>{0.25, 0.25, 0.5}).norm() < 1e-15);
  CHECK((shape.moments({}) - 8.0 / 12 * (Mat<3>::Identity() + Mat<3>::Ones())).norm() < 1e-14);
  // Three unit squares, from a corner that does not see them all.
  const Mat<3> moments = shape.moments(Corners{{2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 0}, {2, 0}});
  CHECK(moments.sum() == approx(3));
  CHECK(16 * moments(1, 1) == approx(3));     // of x^2
  CHECK(16 * moments(1, 2) == approx(1.75));  // of x y
}

TEST_CASE("a random ring parts the mesh into its inside and the rest") {
  std::mt19937 random(1);
  for (unsigned trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    check_ring(support::irregular(support::cube<Triangle>(3 + static_cast<int>(trial % 12)), trial),
               random_star(random));
  }
}

TEST_CASE("a random curve from wall to wall parts the mesh, through vertices and along edges") {
  // Sixteenths are exact and fall on vertices and edges. Twelfths and twentieths miss them by round-off.
  std::mt19937 random(2);
  for (const int divisions : {8, 6, 10}) {
    const auto mesh = support::cube<Triangle>(divisions);
    const int places = 2 * divisions;
    for (int trial = 0; trial < 100; ++trial) {
      CAPTURE(divisions);
      CAPTURE(trial);
      Corners corners;
      for (int row = 0; row <= places; row += 1 + static_cast<int>(row + 1 < places ? random() % 2 : 0)) {
        corners.emplace_back((divisions - 2 + static_cast<int>(random() % 5)) * (1.0 / places), 1.0 * row / places);
      }
      Corners left = corners;
      left.insert(left.end(), {{0, 1}, {0, 0}});
      const double area = geometry::signed_area(left);
      if (trial % 2 == 1) {
        std::ranges::for_each(corners, [](Vec<2>& x) { x.reverseInPlace(); });
      }
      if (trial % 4 >= 2) {
        std::ranges::reverse(corners);
      }
      check_cut(mesh, mesh::polyline(corners), {area, 1 - area});
    }
  }
}

TEST_CASE("a curve made of the mesh's own edges and vertices parts it") {
  const auto mesh = support::cube<Triangle>(8);
  check_ring(mesh, {{0.25, 0.25}, {0.75, 0.25}, {0.75, 0.75}, {0.25, 0.75}});
  check_ring(mesh, {{0.5, 0.25}, {0.75, 0.5}, {0.5, 0.75}, {0.25, 0.5}});
  for (const int segments : {1, 3, 8, 16}) {
    CAPTURE(segments);
    check_cut(mesh, mesh::segment({0.25, 0}, {0.25, 1}, segments), {0.25, 0.75});
    check_cut(mesh, mesh::segment({1, 0.25}, {0, 0.25}, segments), {0.25, 0.75});
    check_cut(mesh, mesh::segment({0, 0.5}, {0.5, 1}, segments), {0.125, 0.875});
    check_cut(mesh, mesh::segment({0.5, 0}, {0, 0.5}, segments), {0.125, 0.875});
  }
}

TEST_CASE("a curve from corner to corner parts the mesh") {
  const auto mesh = support::cube<Triangle>(8);
  check_cut(mesh, mesh::segment({0, 0}, {1, 1}, 5), {0.5, 0.5});
  check_cut(mesh, mesh::segment({1, 0}, {0, 1}, 5), {0.5, 0.5});
}

TEST_CASE("a cell that is cut twice has three pieces, and the film between has unknowns of its own") {
  const auto mesh = support::cube<Triangle>(4);
  for (const double width : {0.1, 1e-6, 1e-15}) {
    CAPTURE(width);
    const auto walls = mesh::join(mesh::segment({0.3, 0}, {0.3, 1}, 7),  //
                                  mesh::segment({0.3 + width, 1}, {0.3 + width, 0}, 5));
    check_cut(mesh, walls, {0.3, width, 0.7 - width});
    const Cut cut = cut_along(Cutter(mesh), walls);
    CHECK(std::ranges::all_of(
        cut.chords, [&](const auto& chord) { return pieces_in(cut, cut.pieces[chord.pieces[0]].cell) == 3; }));
    CHECK(cut.ghosts.size() == 2 * 10);
  }
}

TEST_CASE("each chord has its first piece on its left") {
  const auto mesh = support::irregular(support::cube<Triangle>(7));
  const Cut cut = cut_along(Cutter(mesh), mesh::circle({0.5, 0.5}, 0.3, 17));
  REQUIRE(cut.chords.size() > 17);
  for (const auto& chord : cut.chords) {
    const auto& segment = cut.segments[chord.segment];
    const Vec<2> middle = segment.at((chord.span[0] + chord.span[1]) / 2);
    const Vec<2> inward = 1e-9 * (Vec<2>{0.5, 0.5} - middle);
    CHECK(geometry::winding_number(cut.pieces[chord.pieces[0]].outline, middle + inward) == 1);
    CHECK(geometry::winding_number(cut.pieces[chord.pieces[1]].outline, middle - inward) == 1);
  }
}

TEST_CASE("the jump closes in the cell of a free tip") {
  const auto mesh = support::cube<Triangle>(4);
  const Cutter cutter(mesh);
  for (const Vec<2>& tip : Corners{{0.3, 0.6}, {0.3, 0.5}, {0.25, 0.6}, {0.25, 0.5}, {0.375, 0.625}}) {
    CAPTURE(to_text(tip));
    const auto leaflet = mesh::segment({0.3, 0}, tip, 9);
    check_cut(mesh, leaflet, {1});
    const Cut cut = cut_along(cutter, leaflet);
    const auto last = std::ranges::find_if(cut.chords, [](const auto& c) { return c.segment == 8 && c.sides[1] < 0; });
    REQUIRE(last != cut.chords.end());
    CHECK(last->pieces[0] == last->pieces[1]);
    CHECK(pieces_in(cut, cut.pieces[last->pieces[0]].cell) == 1);
    // At the foot the two sides share nothing along the wall.
    CHECK(std::ranges::count(cut.ghosts, true, &interfaces::detail::Ghost::on_boundary) == 2);
  }
}

TEST_CASE("a random curve with two free tips parts nothing") {
  std::mt19937 random(3);
  for (unsigned trial = 0; trial < 60; ++trial) {
    CAPTURE(trial);
    Corners corners = random_star(random);
    corners.resize(std::max<std::size_t>(2, corners.size() / 2));
    check_cut(support::irregular(support::cube<Triangle>(3 + static_cast<int>(trial % 12)), trial),
              mesh::polyline(corners), {1});
  }
}

TEST_CASE("an end within reach of a wall is led out through it") {
  const auto mesh = support::cube<Triangle>(8);
  const Cutter cutter(mesh);
  for (const double gap : {-0.01, 0.0, 0.01, 0.1}) {
    CAPTURE(gap);
    const auto areas = parted_areas(mesh, cut_along(cutter, mesh::segment({0.3, gap}, {0.3, 1 - gap}, 9), 0.25));
    CHECK(areas.front() == approx(gap < 0.1 ? 0.3 : 1));
  }
}

TEST_CASE("a curve that crosses or touches itself is refused") {
  const auto mesh = support::cube<Triangle>(4);
  const Cutter cutter(mesh);
  const auto crossing = doctest::Contains("crosses itself");
  CHECK_THROWS_WITH_AS(cut_along(cutter, mesh::polygon({{0.1, 0.2}, {0.9, 0.7}, {0.8, 0.1}, {0.2, 0.9}})), crossing,
                       SolveError);
  // Here the crossing is a vertex of the mesh.
  CHECK_THROWS_WITH_AS(cut_along(cutter, mesh::polygon({{0.25, 0.25}, {0.75, 0.75}, {0.75, 0.25}, {0.25, 0.75}})),
                       crossing, SolveError);
  CHECK_THROWS_WITH_AS(cut_along(cutter, mesh::polyline({{0.3, 0.1}, {0.3, 0.9}, {0.6, 0.6}, {0.3, 0.4}})), crossing,
                       SolveError);
}

}  // namespace
