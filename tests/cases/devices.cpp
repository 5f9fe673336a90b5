// Case files with rigid bodies, sutures and contact with the fluid's walls.
#include <doctest/doctest.h>

#include "cases/start.hpp"
#include "support/approx.hpp"

namespace devices {

using coapt::testing::has_text;
using support::Start;

/// The template's leaflet as a rigid door, hinged at its foot.
std::vector<std::string> door(const std::string& hinge, const std::string& more = "time.end=0.6") {
  return {R"(solid={"mesh": "leaflet.msh", "thickness": 0.02, "density": 100, "rigid": {"hinge": {"point": [2, 0])" +
              hinge + "}}}",
          "output.every=1000", more};
}

TEST_CASE("a flow swings a rigid door to its stop, and the run restarts exactly") {
  const Start leaflet("leaflet");
  const auto settings = door(R"(, "stops": ["-20 deg", 0])", "time.end=0.3");
  const auto run = leaflet.run(settings);
  REQUIRE(run.status() == 0);
  CHECK(run.history().column("angle").back() == approx(-std::numbers::pi / 9).epsilon(0.01));
  CHECK(support::resumes_exactly("coapt", {settings[0]}, {0.05, 0.2}, leaflet.words()));
}

TEST_CASE("what a rigid body cannot take is refused") {
  const Start leaflet("leaflet");
  CHECK(has_text(leaflet.refusal(door("", "solid.damping.mass=1")), "damping"));
  CHECK(has_text(leaflet.refusal(door(R"(, "axis": [0, 1])")), "axis"));
  CHECK(has_text(leaflet.refusal(door("", "scheme=semi_implicit")), "rigid"));
  CHECK(has_text(leaflet.refusal({"solid.rigid=true"}), "material"));
}

TEST_CASE("a leaflet that is pressed down lies on the floor, unless that contact is off") {
  const Start leaflet("leaflet");
  std::vector<std::string> pressed{"solid.surface_force=[2000, -4000]", "fluid.density=1.06", "fluid.viscosity=0.04",
                                   R"(fluid.boundaries.left={"type": "pressure", "value": 0})", "time.end=0.2"};
  const double lowest = 0.7 + std::ranges::min(leaflet.run(pressed).history().column("displacement_y_tip"));
  CHECK((lowest > 0 && lowest < 0.0106));
  pressed.emplace_back("wall_contact=false");
  CHECK(has_text(leaflet.run(pressed).errors(), "left the fluid"));
}

}  // namespace devices
