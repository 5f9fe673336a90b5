// Thick solids, alone and in their flows.
#include <doctest/doctest.h>

#include <numeric>

#include "continuum/rigs.hpp"
#include "support/programs.hpp"
#include "validation/figures.hpp"

namespace validation::continua {

using namespace continuum_rigs;
using support::Execution;

Execution quietly(const std::string& program, std::vector<std::string> settings) {
  settings.emplace_back("output.every=100000");
  return {program, settings};
}

void within(const std::string& name, double value, double reference, double share) {
  near(name, value, reference, share * std::abs(reference));
}

/// Of a vector's three columns, over the last rows.
double drift(const post::Table& history, const std::string& name, int rows) {
  Nodal<3> values(3, history.rows());
  for (int i = 0; i < 3; ++i) {
    values.row(i) = Vector::Map(history.column(name + "xyz"[i]).data(), history.rows()).transpose();
  }
  const Vec<3> last = values.rightCols<1>();
  return (values.rightCols(rows).colwise() - last).colwise().norm().maxCoeff() / last.norm();
}

TEST_CASE("thick solids: energy of the ball and the beam") {
  at_most("ball: drift of the energy", quietly("ball_impact", {}).result("energy_drift"), 1e-8);
  const Execution spun = quietly("ball_impact", {"wall.curvature=5", "ball.spin=3"});
  at_most("spinning, on a curved wall", spun.result("energy_drift"), 1e-8);
  at_most("its momentum in the last 0.5 s", drift(spun.history(), "momentum_", 250), 1e-8);
  at_most("its angular momentum", drift(spun.history(), "angular_", 250), 1e-8);
  at_most("beam: drift of the energy in 10,000 steps", quietly("oscillating_beam", {}).result("energy_drift"), 1e-8);
}

TEST_CASE("thick solids: Cook's membrane") {
  const solid::Body<2> linear{solid::SaintVenantKirchhoff{0.75 * (1 + 3750 / 7500.375), 3750 / 7500.375},
                              {.density = 1}};
  const solid::Body<2> rubber{solid::NeoHookean{80.1938}, {.density = 1, .bulk = 400942}};
  const auto check = [&](const std::string& name, auto pair) {
    within("linear, " + name, 1e6 * cook_rise(pair, 32, linear, 1e-6, 52), 16.4326, 0.01);
    within("neo-Hookean, " + name, cook_rise(pair, 32, rubber, 100, 60), 6.9083, 0.01);
  };
  check("Q2P1", fem::Q2P1<Quadrilateral>{});
  check("Taylor-Hood", fem::TaylorHood<Quadrilateral>{});
}

TEST_CASE("thick solids: Turek and Hron") {
  struct Figure {
    const char* name;
    double reference;
    double share = 0.01;
  };
  const std::map<std::string, std::vector<Figure>> references{
      {"csm1", {{"dx", -7.18767e-3}, {"dy", -66.1023e-3}}},
      {"csm2", {{"dx", -0.469e-3}, {"dy", -16.9739e-3}}},
      {"csm3",
       {{"dx", -14.305e-3},
        {"dx_amplitude", 14.305e-3},
        {"dy", -63.607e-3},
        {"dy_amplitude", 65.16e-3},
        {"dy_frequency", 1.0995}}},
      {"cfd1", {{"drag", 14.29}, {"lift", 1.119}}},
      {"cfd2", {{"drag", 136.7}, {"lift", 10.53}}},
      {"fsi1", {{"dx", 0.02270493e-3}, {"dy", 0.8208773e-3}, {"drag", 14.29426}, {"lift", 0.763746}}},
      {"fsi2", {{"dy_amplitude", 81.6e-3, 0.05}, {"dy_frequency", 1.93, 0.02}}},
      {"fsi3", {{"dy_amplitude", 34.99e-3, 0.05}, {"dy_frequency", 5.46, 0.02}}}};
  for (const auto& [name, figures] : references) {  // at level 1 the lift of cfd2 is 1.3 % high
    const Execution run = quietly("turek_hron", {"case=" + name, name == "cfd2" ? "level=2" : "level=1"});
    for (const Figure& figure : figures) {
      within(name + ", " + figure.name, run.result(figure.name), figure.reference, figure.share);
    }
  }
}

TEST_CASE("thick solids: tube") {
  const Execution run = quietly("thick_tube", {"time.end=0.009", "solver.tolerance=1e-10"});
  within("peak displacement, cm", run.result("peak_displacement"), 0.0157, 0.05);
  const auto imbalance = run.history().column("imbalance");
  const auto energy = run.history().column("energy");
  double worst = 0;
  for (std::size_t k = 0; k < energy.size(); ++k) {
    worst = std::max(worst, std::abs(imbalance[k] - (k > 0 ? imbalance[k - 1] : 0)) / energy[k]);
  }
  at_most("error of the balance of energy in one step", worst, 1e-8);
}

/// The volume that has passed by each step of 1/64.
Vector passed(const Execution& run, const std::string& column) {
  std::vector<double> sums = run.history().column(column);
  std::partial_sum(sums.begin(), sums.end(), sums.begin());
  const auto stride = std::lround(1 / (64 * run.history().column("time")[0]));
  return Vector::Map(sums.data(), std::ssize(sums))(Eigen::seq(stride - 1, Eigen::indexing::last, stride)) /
         (64.0 * stride);
}

TEST_CASE("venous valve: three leaflets") {
  double softer = HUGE_VAL;
  for (const std::string young : {"1.5e6", "4.5e6", "7.5e6"}) {
    const Execution run = quietly("venous_valve", {"solid.young=" + young});
    const Execution halved = quietly("venous_valve", {"solid.young=" + young, "time.step=0.0078125"});
    at_least(young + " Pa: least gap, m", run.result("least_gap"), 1e-6);
    at_least("  least ratio of volumes", run.result("least_volume"), 1e-3);
    at_most("  volume that came in, m^2", run.result("volume_in"), softer);
    softer = run.result("volume_in");
    const auto volume = run.history().column("volume");
    const Vector kept = passed(run, "inflow") - passed(run, "outflow");
    const Vector swelling = Vector::Map(volume.data(), kept.size()).array() - volume[0] + kept[0];
    at_most("  in less out, less the swelling, over it", (kept - swelling).cwiseAbs().maxCoeff() / softer, 0.01);
    for (const std::string column : {"inflow", "outflow"}) {
      const Vector fine = passed(halved, column);
      at_most("  steps of 1/64 from 1/128, summed " + column,
              (passed(run, column) - fine).cwiseAbs().maxCoeff() / fine.maxCoeff(), 0.02);
    }
  }
}

TEST_CASE("venous valve: iterations on three levels") {
  for (const std::string level : {"1", "2", "3"}) {
    const Execution run = quietly("venous_valve", {"level=" + level, "time.end=1"});
    at_most("level " + level + ": Newton iterations a step", run.result("newton_per_step"), 4.7);
    at_most("  linear iterations for each", run.result("linear_per_newton"), 18);
  }
}

}  // namespace validation::continua
