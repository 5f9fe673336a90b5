#include "coapt/geometry/box_tree.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <vector>

using namespace coapt;

TEST_CASE("a box tree finds what a search of every box finds") {
  using Tree = geometry::BoxTree<3>;
  std::mt19937 random(1);
  // On a lattice, many boxes touch, coincide or have no volume.
  const auto draw = [&](unsigned range) -> Vec<3> {
    return Vec<3>::NullaryExpr([&] { return static_cast<double>(random() % range); });
  };
  const auto any_box = [&] {
    const Vec<3> low = draw(10);
    return Tree::Box(low, low + draw(4));
  };
  for (const int count : {0, 1, 2, 501}) {
    std::vector<Tree::Box> boxes(count);
    std::ranges::generate(boxes, any_box);
    const Tree tree(boxes);
    for (int trial = 0; trial < 100; ++trial) {
      const Tree::Box query = any_box();
      std::vector<int> expected;
      for (int item = 0; item < count; ++item) {
        if (boxes[item].intersects(query)) {
          expected.push_back(item);
        }
      }
      std::vector<int> found;
      tree.search(query, [&](int item) { found.push_back(item); });
      std::ranges::sort(found);
      CHECK(found == expected);
    }
  }
}
