// Surfaces of triangles turned into quadrilaterals.
#include "coapt/mesh/quads/quadrangulate.hpp"

#include <doctest/doctest.h>

#include <numbers>
#include <random>

#include "io/scratch.hpp"
#include "support/approx.hpp"

namespace quadrangulation {

using namespace coapt;
using testing::has_text;
using testing::refusal;
using Triangles = Mesh<Triangle, 3>;
using Quads = Mesh<Quadrilateral, 3>;

/// The image of a grid on the unit square, each of whose cells is halved along a random diagonal.
Triangles sheet(int count, const std::function<Vec<3>(double, double)>& at) {
  std::mt19937 random(1);
  std::vector<Vec<3>> points;
  mesh::Connectivity<Triangle> cells;
  for (int j = 0; j <= count; ++j) {
    for (int i = 0; i <= count; ++i) {
      const int node = static_cast<int>(points.size());
      points.push_back(at(1.0 * i / count, 1.0 * j / count));
      if (i < count && j < count) {
        std::array corners{node, node + 1, node + count + 2, node + count + 1};
        std::rotate(corners.begin(), corners.begin() + random() % 2, corners.end());
        cells.push_back({corners[0], corners[1], corners[2]});
        cells.push_back({corners[0], corners[2], corners[3]});
      }
    }
  }
  return {points, cells};
}

double least_quality(const Quads& quads, const Mat<3>& metric = Mat<3>::Identity()) {
  double least = 1;
  for (int cell = 0; cell < quads.cell_count(); ++cell) {
    least = std::min(least, mesh::angle_quality(quads.map(cell).corners, metric));
  }
  return least;
}

/// Makes the vectors (1, 0, 0) and (1, 1, 0) orthogonal and equally long.
Mat<3> unshearing() { return Mat<3>{{1, -1, 0}, {-1, 2, 0}, {0, 0, 1}}; }

TEST_CASE("a quadrilateral's quality is that of its worst angle, in the metric") {
  const auto quality = [](const Vec<3>& c, const Vec<3>& d, const Mat<3>& metric = Mat<3>::Identity()) {
    return mesh::angle_quality({Vec<3>{0, 0, 0}, {1, 0, 0}, c, d}, metric);
  };
  CHECK(quality({1, 5, 0}, {0, 5, 0}) == approx(1));
  CHECK(quality({2, 1, 0}, {1, 1, 0}) == approx(0.5));
  CHECK(quality({2, 1, 0}, {1, 1, 0}, unshearing()) == approx(1));
  CHECK(quality({0.3, 0.3, 0}, {0, 1, 0}) == 0);
  CHECK(quality({0, 1, 0}, {1, 1, 0}) == 0);
  CHECK(mesh::warp({Vec<3>{0, -1, 0}, {1, 0, 0}, {0, 1, 0}, {-1, 0, 1}}) > std::numbers::pi / 4);
  CHECK(mesh::warp({Vec<3>{0, -9, 0}, {1, 0, 0}, {0, 9, 0}, {-1, 0, 1}}) == approx(std::numbers::pi / 4));
}

TEST_CASE("the halves of squares are paired again, and the rim keeps its tags") {
  Triangles square = sheet(5, [](double s, double t) { return Vec<3>{s, t, 0}; });
  square.tag("part", [](const Vec<3>& x) { return x.y() == 0 && x.x() < 0.5; });
  const Quads quads = mesh::quadrangulate(square, square);
  CHECK(quads.cell_count() == 100);
  CHECK(least_quality(quads) == approx(1));
  CHECK(quads.map(0).normal().z() > 0);
  Vec<3> way = Vec<3>::Zero();
  for (const mesh::Facet facet : quads.facets("part")) {
    way += quads.map(facet).corners[1] - quads.map(facet).corners[0];
  }
  CHECK(quads.facets("part").size() == 4);
  CHECK((way - Vec<3>{0.4, 0, 0}).norm() < 1e-12);
}

TEST_CASE("triangles are paired into the squares of the metric") {
  const Triangles sheared = sheet(4, [](double s, double t) { return Vec<3>{s + t, t, 0}; });
  const Quads quads = mesh::quadrangulate(sheared, sheared, {.metric = [](const Vec<3>&) { return unshearing(); }});
  CHECK(quads.cell_count() == 64);
  CHECK(least_quality(quads, unshearing()) == approx(1));
  CHECK(least_quality(mesh::quadrangulate(sheared, sheared), unshearing()) < 0.7);
}

TEST_CASE("a lone triangle gives three cells, and two across a fold stay apart") {
  const Triangles roof{{{0, -1, 0}, {1, 0, 0}, {0, 1, 0}, {-0.5, 0, 0.8}}, {{0, 1, 2}, {0, 2, 3}}};
  CHECK(mesh::quadrangulate(roof, roof, {.sweeps = 0}).cell_count() == 6);
  CHECK(mesh::quadrangulate(roof, roof, {.greatest_fold = 1.5, .sweeps = 0}).cell_count() == 4);
  CHECK(has_text(refusal([&] { mesh::quadrangulate(roof, roof, {.least_quality = 2}); }), "least_quality"));
  const Triangles opposed{roof.points(), {{0, 1, 2}, {0, 3, 2}}};
  CHECK(has_text(refusal([&] { mesh::quadrangulate(opposed, roof); }), "(0, 0, 0) face against each other"));
}

TEST_CASE("nodes lie on the true surface, and smoothing squares the cells") {
  const auto cylinder = [](double s, double t) { return Vec<3>{std::cos(2 * s), std::sin(2 * s), 2 * t}; };
  const Triangles coarse = sheet(6, [&](double s, double t) {
    const double inside = 16 * s * (1 - s) * t * (1 - t);
    return cylinder(s + 0.04 * inside * std::sin(17 * t), t + 0.04 * inside * std::cos(23 * s));
  });
  const Triangles truth = sheet(40, cylinder);
  const Quads quads = mesh::quadrangulate(coarse, truth);
  double gap = 0;
  for (const Vec<3>& x : quads.points()) {
    gap = std::max(gap, std::abs(x.head<2>().norm() - 1));
  }
  CHECK(gap <= 1 - std::cos(1.0 / 40) + 1e-12);  // the coarse triangles are 44 times as far from the cylinder
  CHECK(least_quality(mesh::quadrangulate(coarse, truth, {.sweeps = 0})) < 0.8);
  CHECK(least_quality(quads) > 0.95);
}

}  // namespace quadrangulation
