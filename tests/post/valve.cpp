// A valve's figures, from beats whose integrals are known.
#include <doctest/doctest.h>

#include <numbers>

#include "coapt/mesh/generators/patches.hpp"
#include "coapt/post/valve/figures.hpp"
#include "coapt/post/valve/orifice.hpp"
#include "coapt/solve.hpp"
#include "support/approx.hpp"

namespace valve {

using namespace coapt;
using std::numbers::pi;

/// Half a sine forward through an ideal orifice of area 2, a smaller one back, and then a steady leak. Each beat of
/// length 1 is stronger than the one before.
post::Table beats(double end) {
  post::Table history({"time", "outflow", "pressure_drop", "orifice_area", "leaflet_stress"});
  for (int k = 1; k <= std::lround(2000 * end); ++k) {
    const double t = (k - 1) % 2000 / 2000.0 + 1 / 4000.0;
    const int beat = 1 + (k - 1) / 2000;
    const double back = t < 0.5 ? std::max(1.0, 50 * std::sin(pi * (t - 0.4) / 0.1)) : 1;
    const double flow = t < 0.4 ? 200 * beat * std::sin(pi * t / 0.4) : -back;
    history.append({k / 2000.0, flow, t < 0.4 ? 1.06 / 2 * std::pow(flow / 2, 2) : -1e5, std::max(0.0, flow / 100), t});
  }
  return history;
}

TEST_CASE("a valve's figures are those of its last whole beat") {
  const auto [values, open, shut] = post::valve_figures(beats(2.5), 1.06, 1);
  const auto near = [](double value) { return approx(value).epsilon(0.01); };
  CHECK(values.at("stroke_volume") == near(400 * 0.8 / pi));
  CHECK(values.at("geometric_orifice_area") == near(4));
  CHECK(values.at("effective_orifice_area") == near(2));
  CHECK(values.at("peak_pressure_drop") == near(0.53 * 200 * 200));
  CHECK(values.at("mean_pressure_drop") == near(0.53 * 200 * 200 / 2));
  CHECK(values.at("closing_volume") == near(50 * 0.2 / pi));
  CHECK(values.at("leak_rate") == near(1));
  CHECK(values.at("leakage_volume") == near(0.5));
  CHECK(values.at("regurgitant_fraction") == near((10 / pi + 0.5) / (320 / pi)));
  CHECK(values.at("peak_leaflet_stress") == near(1));
  CHECK(open == near(1.2));
  CHECK(shut == near(1.7));
}

TEST_CASE("what a shut valve and its root give back as they are unloaded is neither a leak nor a loss") {
  const post::Table plain = beats(2);
  post::Table history({"time", "outflow", "pressure_drop", "valve_flow"});
  const auto rows = plain.array();
  for (int row = 0; row < plain.rows(); ++row) {
    history.append({rows(row, 0), rows(row, 1) + 3, rows(row, 2) - (row < 2010 ? 1e5 : 0), rows(row, 1) / 10});
  }
  CHECK(post::valve_figures(history, 1.06, 1).values.at("leak_rate") == approx(0.1));
  CHECK(post::forward_rows(history, 1).first == 2010);
}

TEST_CASE("a valve that has yet to shut has no leak to report") {
  const auto values = post::valve_figures(beats(0.3), 1.06, 1).values;
  CHECK(values.contains("effective_orifice_area"));
  CHECK(!values.contains("leak_rate"));
  CHECK(!values.contains("stroke_volume"));
  CHECK_THROWS_AS(post::valve_figures(beats(0.3), 1.06, 1e-5), InputError);
}

TEST_CASE("a beat whose period ends amid its forward flow is taken whole") {
  const post::Table whole = beats(2.2);
  post::Table late(whole.names());
  const auto numbers = whole.array();
  for (int row = 400; row < whole.rows(); ++row) {
    late.append(std::span(&numbers(row, 0), 5));
  }
  CHECK(post::valve_figures(late, 1.06, 1).values.at("stroke_volume") == approx(400 * 0.8 / pi).epsilon(0.01));
}

/// The point at a radius and an angle in a plane that is tilted about x.
Vec<3> tilted(double radius, double angle, double height = 0) {
  return Eigen::AngleAxisd(0.7, Vec<3>::UnitX()) * Vec<3>{radius * std::cos(angle), radius * std::sin(angle), height};
}

TEST_CASE("the orifice is what leaflets leave open, however they overlap and whichever way they face") {
  // Two sheets from an annulus of radius 1 to holes of radius 0.6 and 0.4, of which the second faces the other way.
  constexpr int around = 200;
  std::vector<Vec<3>> points;
  mesh::Connectivity<Triangle> cells;
  for (const auto& [hole, height] : {std::pair{0.6, 0.3}, {0.4, 0.5}}) {
    const int first = static_cast<int>(points.size());
    for (int k = 0; k < around; ++k) {
      const double angle = (hole > 0.5 ? 2 : -2) * pi * k / around;
      points.insert(points.end(), {tilted(1, angle, height - 0.3), tilted(hole, angle, height)});
      const int a = first + 2 * k;
      const int b = first + 2 * ((k + 1) % around);
      cells.insert(cells.end(), {{a, b, a + 1}, {b, b + 1, a + 1}});
    }
  }
  mesh::Surface<Triangle> surface{points, cells};
  const Vec<3> axis = tilted(0, 0, 1);
  surface.tag("annulus", [&](const Vec<3>& x) { return x.cross(axis).norm() > 0.99; });
  solid::Shell<Triangle> valve{surface, {1e6, 0.3}, {.thickness = 0.01, .density = 1}};
  valve.set("annulus", solid::Clamped{});
  CHECK(post::has_annulus(valve, axis));
  CHECK(post::orifice_area(valve, post::valve_axis(valve)) == approx(pi * 0.16).epsilon(1e-3));
  CHECK(post::orifice_area(valve, Vec<3>(-axis)) == approx(pi * 0.16).epsilon(1e-3));
}

TEST_CASE("a hinged plate has the lumen for its housing") {
  auto plate =
      mesh::patch<Triangle>({4, 4}, [](double u, double v) { return Vec<3>{0.1 + 0.3 * u, 0.1 + 0.8 * v, 1 + u}; });
  solid::Shell<Triangle> valve{plate, {1e6, 0.3}, {.thickness = 0.01, .density = 1}};
  valve.set("left", solid::Pinned{});
  const auto lumen = mesh::box<Tetrahedron>({0, 0, 0}, {1, 1, 3}, {2, 2, 3});
  CHECK(post::orifice_area(valve, Vec<3>::UnitZ(), lumen) == approx(1 - 0.3 * 0.8).epsilon(1e-3));
}

}  // namespace valve
