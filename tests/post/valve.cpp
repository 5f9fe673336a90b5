// A valve's figures, from beats whose integrals are known.
#include "coapt/post/histories/valve.hpp"

#include <doctest/doctest.h>

#include <numbers>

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
  const auto near = [](double value) { return doctest::Approx(value).epsilon(0.01).scale(0); };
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

TEST_CASE("a valve that has yet to shut has no leak to report") {
  const auto values = post::valve_figures(beats(0.3), 1.06, 1).values;
  CHECK(values.contains("effective_orifice_area"));
  CHECK(!values.contains("leak_rate"));
  CHECK_THROWS_AS(post::valve_figures(beats(0.3), 1.06, 1e-5), InputError);
}

}  // namespace valve
