#include "coapt/geometry/polygon.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <vector>

using namespace coapt;

TEST_CASE("area and winding number follow the direction of a concave polygon") {
  std::vector<Vec<2>> notched{{0, 0}, {4, 0}, {4, 3}, {2, 1}, {0, 3}};
  for (const int sign : {1, -1}) {
    CHECK(geometry::signed_area(notched) == 8 * sign);
    CHECK(geometry::winding_number(notched, {2, 0.5}) == sign);
    CHECK(geometry::winding_number(notched, {2, 2}) == 0);
    // These are level with corners.
    CHECK(geometry::winding_number(notched, {1, 1}) == sign);
    CHECK(geometry::winding_number(notched, {-1, 1}) == 0);
    CHECK(geometry::winding_number(notched, {-1, 3}) == 0);
    CHECK(geometry::winding_number(notched, {-1, 0}) == 0);
    std::ranges::reverse(notched);
  }
}

TEST_CASE("a polygon may wind twice, or be empty") {
  const std::vector<Vec<2>> star{{0, 5}, {-3, -4}, {5, 2}, {-5, 2}, {3, -4}};
  CHECK(geometry::winding_number(star, {0, 0}) == 2);
  CHECK(geometry::winding_number(star, {0, 4}) == 1);
  CHECK(geometry::winding_number({}, {0, 0}) == 0);
  CHECK(geometry::signed_area({}) == 0);
}

TEST_CASE("the nearest point stays on its segment, even one of no length") {
  CHECK(geometry::nearest_fraction({1, 1}, {5, 1}, {2, 7}) == 0.25);
  CHECK(geometry::nearest_fraction({1, 1}, {5, 1}, {-2, 0}) == 0);
  CHECK(geometry::nearest_fraction({1, 1}, {5, 1}, {9, 0}) == 1);
  CHECK(geometry::nearest_fraction({1, 1}, {1, 1}, {9, 0}) == 0);
}
