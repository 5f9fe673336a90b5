// The programs with thick solids, on short runs.
#include <doctest/doctest.h>

#include "support/approx.hpp"
#include "support/restarts.hpp"

namespace continuum_programs {

using support::Execution;

doctest::Approx within(double value, double share) { return approx(value).epsilon(share); }

TEST_CASE("the steady cases of Turek and Hron are within 1 %") {
  const Execution bent("turek_hron", {"case=csm1"});
  CHECK(bent.result("dx") == within(-7.18767e-3, 0.01));
  CHECK(bent.result("dy") == within(-66.1023e-3, 0.01));
  const Execution coupled("turek_hron", {"case=fsi1"});
  CHECK(coupled.result("dx") == within(0.02270493e-3, 0.01));
  CHECK(coupled.result("dy") == within(0.8208773e-3, 0.01));
  CHECK(coupled.result("drag") == within(14.29426, 0.01));
  CHECK(coupled.result("lift") == within(0.7637460, 0.01));
  CHECK(Execution("turek_hron", {"case=csm2", "fluid.density=1"}).status() == 2);
}

TEST_CASE("the ball keeps its energy as it meets a curved wall, and so does the beam as it swings") {
  const Execution ball("ball_impact", {"time.step=0.006", "time.end=0.072", "wall.curvature=5", "ball.spin=3"});
  CHECK(ball.result("least_gap") < 0);
  CHECK(ball.result("energy_drift") < 1e-10);
  const Execution beam("oscillating_beam", {"time.end=1"});
  CHECK(beam.result("greatest_swing") > 0.4);
  CHECK(beam.result("energy_drift") < 1e-10);
}

TEST_CASE("the venous valve shuts without touching the axis, and what flows in is what swells the vein") {
  const Execution run("venous_valve", {"level=0", "solver.type=direct", "time.end=1", "output.every=100"});
  REQUIRE(run.status() == 0);
  CHECK(run.result("least_gap") > 0);
  CHECK(run.result("least_gap") < 5e-5);
  CHECK(run.result("newton_per_step") < 4.7);
  const auto volume = run.history().column("volume");
  CHECK(std::abs(run.result("volume_in") - run.result("volume_out") - volume.back() + volume.front()) <
        0.01 * run.result("volume_in"));
}

TEST_CASE("a thick tube's energy is the work of the pulse less the dissipation") {
  const auto history = Execution("thick_tube", {"level=0", "time.end=5e-4", "solver.tolerance=1e-10"}).history();
  CHECK(std::abs(history.column("imbalance").back()) < 1e-8 * history.column("energy").back());
}

TEST_CASE("continua restart exactly") {
  CHECK(support::resumes_exactly("venous_valve", {}, {2.0 / 64, 4.0 / 64}));
  CHECK(support::resumes_exactly("oscillating_beam", {}, {0.05, 0.1}));
}

}  // namespace continuum_programs
