// Case files whose structure is the wall of their flow.
#include "coapt/cases/solid/compliant.hpp"

#include <doctest/doctest.h>

#include "cases/start.hpp"
#include "coapt/formats/read.hpp"
#include "support/approx.hpp"

namespace compliant_cases {

using coapt::testing::has_text;
using support::Start;

TEST_CASE("the vessel's case file gives the numbers of pressure_wave, and restarts exactly") {
  const Start vessel("vessel");
  const auto run = vessel.run({"time.end=1e-3", "time.integrator=midpoint", "output.wall_shear=true",
                               "output.solid_probes.middle=[0.5, 0, 1.25]", "output.every=100"});
  REQUIRE(run.status() == 0);
  const auto program = support::Execution("pressure_wave", {"time.end=1e-3", "outlet=absorbing"}).history();
  CHECK(run.history().column("displacement_x_middle").back() ==
        approx(program.column("upstream_displacement").back()).epsilon(1e-4));
  CHECK(run.result("flux_imbalance") < 1e-3);
  CHECK(support::resumes_exactly("coapt", {}, {2e-4, 4e-4}, vessel.words()));
}

TEST_CASE("a matched outlet lets a wave out, where a free one sends it back") {
  const auto echo = [](const std::string& outlet) {
    const auto run = Start("vessel").run({"fluid.boundaries.outlet=" + outlet, "time.step=1e-3", "time.end=0.04",
                                          "fluid.boundaries.inlet.value=1e3 * sin(pi * min(t / 0.02, 1))^2",
                                          "coupling.tolerance=1e-3", "output.every=100"});
    const auto [least, most] = std::ranges::minmax(run.history().column("displacement_x_middle"));
    return -least / most;
  };
  CHECK(echo(R"({"type": "resistance", "value": "matched"})") < 0.15);
  CHECK(echo(R"({"type": "pressure", "value": 0})") > 0.7);
}

TEST_CASE("a tube whose ends may widen takes the ends of its lumen along") {
  const auto run = Start("vessel").run({R"(solid.boundaries.ends={"type": "fixed", "axes": "z", "tag": "*"})",
                                        R"(fluid.boundaries.outlet={"type": "pressure", "value": 100})",
                                        "fluid.boundaries.inlet.value=100", "time.integrator=bdf1", "time.step=0.1",
                                        "time.end=0.3"});
  REQUIRE(run.status() == 0);
  constexpr double strain = 100 * 0.5 * (1 - 0.3 * 0.3) / (3e6 * 0.1);
  CHECK(run.history().column("displacement_x_middle").back() == approx(0.5 * strain).epsilon(0.015));
  double swelling = 0;  // the mean of the ring of 12 nodes half way out in the inlet
  for (const auto& [x, y, z] : coapt::io::read_mesh(run.path("fluid_000003.vtu")).points) {
    const double radius = std::hypot(x, y);
    swelling += std::abs(z) < 1e-9 && std::abs(radius - 0.25) < 0.01 ? (radius - 0.25) / 12 : 0;
  }
  CHECK(swelling == approx(0.25 * strain).epsilon(0.1));
}

TEST_CASE("a prestressed vessel in tissue swells only by what its pressure exceeds that of its image") {
  const auto swelling = [](const std::string& pressure) {
    const auto run = Start("vessel").run(
        {"solid.prestress=8 kPa", R"(solid.tissue_support={"stiffness": "10 MPa/m", "damping": 1e3})",
         R"(fluid.boundaries.outlet={"type": "resistance", "value": "matched", "distal_pressure": )" + pressure + "}",
         "fluid.boundaries.inlet.value=" + pressure, "time.integrator=bdf1", "time.step=0.1", "time.end=0.3"});
    REQUIRE_MESSAGE(run.status() == 0, run.errors());
    return run.history().column("displacement_x_middle").back();
  };
  CHECK(std::abs(swelling("8e4")) < 1e-7);
  CHECK(swelling("8.01e4") == approx(100 / (3e6 * 0.1 / (0.25 * (1 - 0.3 * 0.3)) + 1e6)).epsilon(0.02));
}

TEST_CASE("an outlet is matched to the stiffness that tissue has under its prestress") {
  const coapt::solid::LeeSacks material{.c0 = 7e5, .c1 = 1.3e5, .c2 = 38};
  const coapt::Dual<3> state = coapt::solid::detail::density<coapt::Dual<3>>(material, {0.06, 0.06, 0});
  const double young = state.hessian(0, 0) - state.hessian(0, 1) * state.hessian(0, 1) / state.hessian(0, 0);
  CHECK(coapt::cases::detail::young_under({{material}}, state.gradient[0]) == approx(young).epsilon(1e-3));
  CHECK(coapt::cases::detail::young_under({{coapt::solid::SaintVenantKirchhoff{3e6, 0.3}}}, 5e5) == approx(3e6));
}

TEST_CASE("what does not go with a compliant wall is refused") {
  const Start vessel("vessel");
  CHECK(has_text(vessel.refusal({"method=ale"}), "immersed structure"));
  CHECK(has_text(vessel.refusal({"fluid.boundaries.wall.type=no_slip"}), "matched only to a compliant wall"));
  CHECK(has_text(vessel.refusal({"solid.mesh.scale=mm"}), "is not on the"));
  CHECK(has_text(vessel.refusal({R"(fluid.motion={"displacement": [0, 0, "t"]})"}), "both move the node"));
  CHECK(has_text(Start("artery").refusal({"fluid.boundaries.wall.type=compliant"}), R"(needs a "solid")"));
  CHECK(has_text(Start("leaflet").refusal({"solid.prestress=100"}), "within a compliant wall"));
  CHECK(has_text(Start("leaflet").refusal({"coupling.tolerance=1e-3"}), "the scheme is 'implicit'"));
  CHECK(has_text(Start("leaflet").refusal({"scheme=partitioned", "accelerator=added_mass"}), "iqn_ils"));
}

TEST_CASE("an immersed leaflet takes IQN-ILS too, in fewer exchanges than Aitken's") {
  const auto run = [](const std::string& name) {
    return Start("leaflet").run({"scheme=partitioned", "accelerator=" + name, "time.end=0.05"});
  };
  const auto aitken = run("aitken");
  const auto secants = run("iqn_ils");
  CHECK(secants.history().column("displacement_x_tip").back() ==
        approx(aitken.history().column("displacement_x_tip").back()).epsilon(0.01));
  CHECK(secants.summary().at("counts").at("coupling_iterations") <
        aitken.summary().at("counts").at("coupling_iterations"));
}

}  // namespace compliant_cases
