#include "coapt/mesh/curves.hpp"

#include <doctest/doctest.h>

#include <vector>

#include "io/scratch.hpp"

using namespace coapt;
using testing::has_text;
using testing::refusal;

TEST_CASE("a segment runs from its start to its end, with its normal to the right") {
  const auto line = mesh::segment({2, 0}, {2, 1}, 4);
  CHECK(line.nodes("start") == std::vector{0});
  CHECK(line.nodes("end") == std::vector{4});
  CHECK(line.points()[4] == Vec<2>{2, 1});
  CHECK(line.boundary().size() == 2);
  CHECK(line.map(1).normal() == Vec<2>{0.25, 0});
}

TEST_CASE("a circle is closed, starts at its lowest point and faces outward") {
  const Vec<2> centre{1, 2};
  const auto ring = mesh::circle(centre, 0.5, 12);
  CHECK(ring.boundary().empty());
  CHECK(ring.points()[0] == Vec<2>{1, 1.5});
  for (int cell = 0; cell < ring.cell_count(); ++cell) {
    CHECK((ring.points()[cell] - centre).norm() == doctest::Approx(0.5));
    CHECK(ring.map(cell).normal().dot(ring.map(cell).centre() - centre) > 0);
  }
  CHECK(has_text(refusal([&] { return ring.nodes("start"); }), "no tags"));
}

TEST_CASE("bad curves are refused") {
  CHECK(has_text(refusal([] { mesh::polyline({}); }), "at least two points"));
  CHECK(has_text(refusal([] { mesh::polygon({{0, 0}, {1, 0}}); }), "at least three points"));
  CHECK(has_text(refusal([] { mesh::polygon({{0, 0}, {1, 0}, {0, 1}, {0, 0}}); }), "line 3 at (0, 0) is degenerate"));
  CHECK(has_text(refusal([] { mesh::segment({0, 0}, {1, 0}, 0); }), "at least one segment"));
  CHECK(has_text(refusal([] { mesh::segment({1, 1}, {1, 1}, 3); }), "degenerate"));
  CHECK(has_text(refusal([] { mesh::circle({0, 0}, -1, 8); }), "the radius"));
}
