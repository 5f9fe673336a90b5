// Units in the headers of tables, and in reports.
#include <doctest/doctest.h>

#include "coapt/driver/report/scales.hpp"
#include "coapt/driver/units/headers.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"

namespace units {

using namespace coapt;

/// What one in a column of that name is in the unit.
double one(const std::string& header, const char* unit) {
  return driver::column_in(post::Table({header}, {{1}}), header, unit)[0];
}

TEST_CASE("a header's unit is read however it is spelt") {
  for (const std::string header :
       {"flow_L/min", "flow_L_min", "flow_lpm", "flow in L per min", "FLOW_L_MIN", "flowLpm", "Q (l/min)", "Q [LPM]",
        "flow rate in litres per minute", "Q_l_per_min", "flow L min-1", "Q [L/min] mean", "flow_lmin", "Q_in_L_min",
        "Q (mean) (L/min)", "flow/(L/min)", "flow_L_min (mean)"}) {
    CAPTURE(header);
    CHECK(one(header, "mL/s") == approx(1000.0 / 60));
  }
  for (const std::string header :
       {"flow_ml_s", "Q_mlps", "QmL/s", "flow_cm3_s", "flow cc/sec", "Q (cm\u00b3\u00b7s\u207b\u00b9)", "flow_ml_per_s",
        "flow in cubic centimetres per second", "Q_L_ml_s"}) {
    CAPTURE(header);
    CHECK(one(header, "m^3/s") == approx(1e-6));
  }
  for (const std::string header : {"t_ms", "Time in ms", "t/ms", "TIME_MSEC", "timeMs", "time (milliseconds)"}) {
    CAPTURE(header);
    CHECK(one(header, "s") == approx(1e-3));
  }
  for (const std::string header : {"p_mmhg", "P (mm Hg)", "Pressure_MMHG", "pressuremmHg", "p in torr", "p_mmHg_min"}) {
    CAPTURE(header);
    CHECK(one(header, "Pa") == approx(133.3224));
  }
  CHECK(one("p_MPa", "Pa") == approx(1e6));
  CHECK(one("u_m_s", "cm/s") == approx(100));
}

TEST_CASE("a header without a unit changes nothing, and one that is unclear is refused") {
  for (const std::string header : {"flow", "Q_in", "flow_min", "Q_L", "flow_lms", "column 2", "inlet flow", "Q/Qmax"}) {
    CAPTURE(header);
    CHECK(one(header, "mL/s") == 1);
  }
  for (const std::string header : {"flow_ml", "flow_mmHg", "Q (0.1 L/min)", "flow ml/min/kg", "Q x1e-6 m3/s",
                                   "flow per beat", "flow_L_min [mL/s]", "Q (pints)"}) {
    CAPTURE(header);
    CHECK(testing::has_text(testing::refusal([&] { one(header, "mL/s"); }), "not a unit"));
  }
}

TEST_CASE("a report shows each quantity in its own unit") {
  const auto shown = [](const driver::Units& units, const char* name) {
    return driver::detail::scale_of(units, name).text(1, 4);
  };
  const driver::Units heart{.system = "cgs", .clinical = true};
  CHECK(shown(heart, "net_mean_pressure_drop") == "0.0007501\u00a0mmHg");
  CHECK(shown(heart, "peak_leaflet_stress") == "0.0001\u00a0kPa");
  CHECK(shown(heart, "outflow_pressure_port") == "1\u00a0mL/s");
  CHECK(shown(heart, "regurgitant_fraction") == "100\u00a0%");
  CHECK(shown(heart, "flux_imbalance") == "1");
  CHECK(shown({.system = "si", .clinical = true}, "stroke_volume") == "1e+06\u00a0mL");
  CHECK(shown({.system = "si", .dim = 2}, "drag") == "1\u00a0N/m");
  CHECK(shown({.system = "si"}, "dy_frequency") == "1\u00a0Hz");
  for (const char* name : {"time", "vorticity", "x", "gap", "area", "speed", "tawss", "volume", "flow", "force", "work",
                           "power", "momentum", "angular"}) {
    for (const auto& [system, dim] : {std::pair{"si", 2}, {"si", 3}, {"cgs", 2}, {"cgs", 3}}) {
      CHECK(driver::detail::scale_of({.system = system, .dim = dim}, name).factor == approx(1));
      CHECK(!driver::detail::scale_of({.system = system, .dim = dim, .clinical = true}, name).unit.empty());
    }
  }
}

}  // namespace units
