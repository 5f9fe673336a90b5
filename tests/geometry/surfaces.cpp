// Surfaces across loops, and searches among triangles.
#include <doctest/doctest.h>

#include <numbers>

#include "coapt/geometry/span.hpp"
#include "coapt/geometry/triangle_tree.hpp"
#include "support/approx.hpp"

namespace surfaces {

using namespace coapt;

TEST_CASE("a plane loop with deep bays is spanned by its own area, however many its corners") {
  for (const int count : {3, 12, 90, 600}) {
    std::vector<Vec<3>> loop;
    double area = 0;
    for (int k = 0; k < count; ++k) {
      const double angle = 2 * std::numbers::pi * k / count;
      loop.emplace_back((1 + 0.8 * std::cos(3 * angle)) * Vec<3>{std::cos(angle), std::sin(angle), 0});
    }
    for (int k = 0; k < count; ++k) {
      area += loop[k].cross(loop[(k + 1) % count]).z() / 2;
    }
    const auto triangles = geometry::detail::span(loop);
    Vec<2> sums = Vec<2>::Zero();
    for (const auto [a, b, c] : triangles) {
      const double part = (loop[b] - loop[a]).cross(loop[c] - loop[a]).z() / 2;
      sums += Vec<2>{part, std::abs(part)};
    }
    CHECK(std::ssize(triangles) == count - 2);
    CHECK(sums[0] == approx(area).epsilon(1e-12));
    CHECK(sums[1] == approx(area).epsilon(5e-3));
  }
}

TEST_CASE("a tree of triangles finds the nearest point, and counts passages with their signs") {
  const auto at = [](double z) { return geometry::TriangleTree::Triangle{Vec<3>{0, 0, z}, {1, 0, z}, {0, 1, z}}; };
  const geometry::TriangleTree tree({at(0), at(1)});
  CHECK(tree.nearest({0.2, 0.3, 0.6}).point.isApprox(Vec<3>{0.2, 0.3, 1}));
  CHECK(tree.nearest({-30, -40, 0}).distance == approx(50));
  CHECK(!tree.nearest({0.2, 0.3, 0.6}, 0.5, [](int triangle) { return triangle == 0; }));
  CHECK(tree.passages({0.2, 0.3, -1}, {0.3, 0.2, 2}) == 2);
  CHECK(tree.passages({0.2, 0.3, 0.5}, {0.3, 0.2, -2}) == -1);
  CHECK(tree.passages({0.6, 0.6, -1}, {0.6, 0.6, 2}) == 0);
}

}  // namespace surfaces
