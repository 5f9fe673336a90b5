#include "coapt/mesh/generators/curves.hpp"

#include <doctest/doctest.h>

#include <limits>
#include <vector>

#include "io/scratch.hpp"
#include "support/approx.hpp"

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

TEST_CASE("a tapered segment keeps its ends, and its lengths change evenly") {
  const Vec<2> from{2, 1};
  const Vec<2> to{5, 5};
  for (const double taper : {0.01, 0.2, 1.0, 3.0}) {
    CAPTURE(taper);
    CHECK(mesh::segment(from, to, 1, taper).points() == std::vector{from, to});
    const int count = 10;
    const auto line = mesh::segment(from, to, count, taper);
    CHECK(line.points().front() == from);
    CHECK(line.points().back() == to);
    // The taper is that of the spacing at the very ends, and each segment has the spacing at its middle.
    const Vec<2> first = 2 / (1 + taper) * (to - from) / count;
    for (int k = 0; k < count; ++k) {
      const Vec<2> expected = (1 + (taper - 1) * (k + 0.5) / count) * first;
      CHECK((line.points()[k + 1] - line.points()[k] - expected).norm() < 1e-14);
    }
  }
}

TEST_CASE("a path is traced in equal lengths, however it is parametrised") {
  const auto arc = mesh::trace([](double s) { return Vec<2>{std::cos(s * s), std::sin(s * s)}; }, 0, 1.5, 9);
  for (int k = 0; k <= 9; ++k) {
    CHECK((arc.points()[k] - Vec<2>{std::cos(0.25 * k), std::sin(0.25 * k)}).norm() < 1e-5);
  }
  CHECK(has_text(refusal([] { mesh::trace([](double) { return Vec<2>{1, 1}; }, 0, 1, 3); }), "length of the path"));
}

TEST_CASE("a circle is closed, starts at its lowest point and faces outward") {
  const Vec<2> centre{1, 2};
  const auto ring = mesh::circle(centre, 0.5, 12);
  CHECK(ring.boundary().empty());
  CHECK(ring.points()[0] == Vec<2>{1, 1.5});
  for (int cell = 0; cell < ring.cell_count(); ++cell) {
    CHECK((ring.points()[cell] - centre).norm() == approx(0.5));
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
  for (const double taper : {0.0, -1.0, std::numeric_limits<double>::infinity()}) {
    CHECK(has_text(refusal([=] { mesh::segment({0, 0}, {1, 0}, 3, taper); }), "the taper"));
  }
  CHECK(has_text(refusal([] { mesh::circle({0, 0}, -1, 8); }), "the radius"));
}
