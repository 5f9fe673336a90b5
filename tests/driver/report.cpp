// The geometry and the statistics behind the pictures of a report.
#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "coapt/driver.hpp"
#include "coapt/driver/report/chart.hpp"
#include "coapt/driver/report/framing.hpp"
#include "coapt/driver/report/streamlines.hpp"
#include "driver/vortex.hpp"
#include "support/approx.hpp"

using namespace coapt;
using namespace coapt::testing;
namespace report = coapt::driver::detail;

TEST_CASE("ticks are round numbers with just enough digits") {
  const auto texts = [](double low, double high) {
    std::string all;
    for (const auto& tick : report::ticks({low, high}, 4)) {
      all += tick.text + " ";
    }
    return all;
  };
  CHECK(texts(0, 3) == "0 1 2 3 ");
  CHECK(texts(-0.21, 0.6) == "\u22120.2 0 0.2 0.4 0.6 ");
  CHECK(texts(0, 2e5) == "0 0.5e5 1.0e5 1.5e5 2.0e5 ");
  CHECK(texts(0.9999, 1.0002) == "0.9999 1.0000 1.0001 1.0002 ");
  CHECK(texts(1, 1).empty());
}

TEST_CASE("colour scales ignore outliers and keep zero grey") {
  std::vector<double> values{1e9};
  for (int i = -100; i <= 300; ++i) {
    values.push_back(i);
  }
  CHECK(report::magnitude_scale(values).high <= 300);
  const auto scale = report::signed_scale(values);
  CHECK(scale.high <= 300);
  CHECK(scale.css(scale.fraction(0)) == "#dddddd");
  CHECK(report::signed_scale({0, 0}).fraction(0) == 0.5);
}

TEST_CASE("a raster is exact for linear fields and empty outside the mesh") {
  auto flow = vortex();
  SUBCASE("on a quadrilateral") {}
  SUBCASE("on triangles of either orientation") {
    flow.nodes_per_cell = 3;
    flow.connectivity = {0, 1, 2, 0, 3, 2};
  }
  const report::View view{{0, 2}, {0, 1}, 80, 40};
  const report::Raster raster(flow, view);
  CHECK(raster.at(view.pixel(0.3, 0.8)).pressure == approx(1.9));
  CHECK(raster.at(view.pixel(0.6, 0.1)).u == approx(0.4));
  CHECK(std::ranges::count_if(raster.samples(), [](const auto& sample) { return sample.coverage > 0; }) == 40 * 40);
}

TEST_CASE("the streamlines of a rigid rotation are circles that run with it") {
  const report::Streamlines streamlines(report::Raster(vortex(), {{0, 1}, {0, 1}, 200, 200}), 15, 1e-3);
  CHECK(streamlines.lines().size() >= 5);
  for (const auto& line : streamlines.lines()) {
    const auto radius = [](const report::Point& point) { return std::hypot(point[0] - 100, point[1] - 100); };
    CHECK(radius(line.back()) == approx(radius(line.front())).epsilon(0.01));
    CHECK((line[0][0] - 100) * (line[1][1] - 100) < (line[0][1] - 100) * (line[1][0] - 100));
  }
}

TEST_CASE("a long domain is cropped around the structure and a square one is not") {
  const report::View structure{{2, 2.5}, {0, 0.7}};
  const auto view = report::cropped({{0, 8}, {0, 0.8}}, structure);
  CHECK(view.x.low < 2);
  CHECK(view.x.high > 2.5);
  CHECK(view.x.length() == approx(2.4));
  CHECK(report::cropped({{0, 3}, {0, 3}}, structure).x.length() == 3);
  CHECK(report::cropped({{0, 8}, {0, 0.8}}, {}).x.length() == 8);
}

TEST_CASE("an album stays small and evenly spaced and holds the latest frame") {
  report::Album album(8, 8);
  for (int step = 0; step <= 1001; ++step) {
    album.add({.step = step});
    REQUIRE(album.frames().size() <= 8);
    REQUIRE(album.frames().back().step == step);
  }
  std::vector<int> steps;
  for (const auto& frame : album.frames()) {
    steps.push_back(frame.step);
  }
  CHECK(steps == std::vector{0, 256, 512, 768, 1001});
}

TEST_CASE("the frames that are shown include a short transient and the end") {
  report::Album album(32, 32);
  post::Table history({"time", "dx"});
  for (int step = 1; step <= 20; ++step) {
    album.add({.step = step});
    history.append({0.1 * step, step == 7 ? 1.0 : 0.0});
  }
  const auto frames = report::distinct_frames(album, history, 2, {});
  REQUIRE(frames.size() == 2);
  CHECK(frames[0]->step == 7);
  CHECK(frames[1]->step == 20);
}

TEST_CASE("a long curve is thinned without losing its peak") {
  std::vector<report::Point> points;
  for (int i = 0; i < 100000; ++i) {
    points.push_back({1.0 * i, i == 54321 ? 9.0 : std::sin(i)});
  }
  const auto kept = report::thin_out(points, 100);
  CHECK(kept.size() <= 102);
  CHECK(std::ranges::is_sorted(kept));
  CHECK(std::ranges::count(kept, points[54321]) == 1);
}
