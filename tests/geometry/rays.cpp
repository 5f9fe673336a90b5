// Rays through triangles.
#include <doctest/doctest.h>

#include "coapt/geometry/triangle_tree.hpp"
#include "support/approx.hpp"

namespace rays {

using namespace coapt;

TEST_CASE("a ray leaves by the first triangle that faces its way") {
  using Triangle = geometry::TriangleTree::Triangle;
  const auto facing_up = [](double z) { return Triangle{Vec<3>{0, 0, z}, {4, 0, z}, {0, 4, z}}; };
  const geometry::TriangleTree tree(
      {facing_up(-1), facing_up(3), facing_up(2), Triangle{Vec<3>{0, 0, 1}, {0, 4, 1}, {4, 0, 1}}});
  const auto hit = tree.exit({1, 1, 0}, {0.6, 0, 0.8});
  REQUIRE(hit);
  CHECK(hit->face == 2);
  CHECK(hit->distance == approx(2.5));
  CHECK((hit->point - Vec<3>{2.5, 1, 2}).norm() < 1e-12);
  CHECK(tree.exit({1, 1, -100}, {0, 0, 1}).value().face == 0);
  CHECK(!tree.exit({1, 1, 0}, {0, 0, -1}));
  CHECK(!tree.exit({3, 3, 0}, {0, 0, 1}));
}

}  // namespace rays
