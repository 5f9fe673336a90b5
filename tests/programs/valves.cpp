// The programs with chordae and with rigid bodies, on meshes far coarser than their first levels where they can be.
#include <doctest/doctest.h>

#include "formats/abaqus_models.hpp"
#include "support/approx.hpp"
#include "support/restarts.hpp"

namespace valve_programs {

using coapt::testing::has_text;
using support::Execution;

TEST_CASE("a sphere that is let go near the floor lands on it, and its run restarts exactly") {
  const std::vector<std::string> near{"mesh.size=0.005", "sphere.gap=0.004", "time.step=0.015625"};
  const Execution run("settling_sphere", {near[0], near[1], near[2], "time.end=0.5"});
  REQUIRE(run.status() == 0);
  const auto gaps = run.history().column("gap");
  CHECK(std::ranges::min(gaps) > 0);
  CHECK(gaps.back() < 5e-4);
  CHECK(std::abs(run.history().column("velocity").back()) < 0.05 * run.result("largest_speed"));
  CHECK(support::resumes_exactly("settling_sphere", near, {0.03125, 0.0625}));
}

TEST_CASE("the mechanical valve opens to its stops") {
  const Execution run("mechanical_valve", {"time.end=0.08", "time.step=2e-3"});
  REQUIRE(run.status() == 0);
  CHECK(run.result("greatest_angle") == approx(80).epsilon(0.005));
  CHECK(run.history().column("second_angle").back() == approx(80).epsilon(0.01));
}

TEST_CASE("the mitral valve seals on its chordae, and its run restarts exactly") {
  const Execution run("mitral_valve", {"mesh.size=0.55", "time.step=2e-3", "time.end=0.3"});
  REQUIRE(run.status() == 0);
  CHECK(run.result("crossings") == 0);
  CHECK(run.history().column("pressure_drop").back() < -80 * 1333.22);
  CHECK(std::abs(run.history().column("mitral_flow").back()) < 1);
  CHECK(run.wrote("chordae.pvd"));
  CHECK(support::resumes_exactly("mitral_valve", {"mesh.size=0.55", "configuration=clipped"}, {0.003, 0.006}));
}

TEST_CASE("tricuspid_valve solves the file that it is given, and asks for one") {
  const coapt::testing::Scratch scratch;
  const std::string file = "file=" + scratch.put("raft.inp", abaqus_models::raft);
  CHECK(Execution("tricuspid_valve", {file, "drive=2"}).result("mean_displacement") == approx(0.04).epsilon(1e-3));
  Execution broken("tricuspid_valve", {file, "time.end=0.6"});
  REQUIRE(broken.run({file}, {"--restart"}) == 0);
  CHECK(broken.result("mean_displacement") == approx(0.07).epsilon(1e-3));
  const Execution bare("tricuspid_valve", {});
  CHECK(bare.status() == 2);
  CHECK(has_text(bare.errors(), "file=PATH"));
}

}  // namespace valve_programs
