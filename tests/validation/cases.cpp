// Vessels against exact solutions, and case files on a patient's geometry.
#include "cases/variations.hpp"
#include "coapt/formats/data/points.hpp"
#include "support/data.hpp"
#include "support/pipes.hpp"
#include "validation/figures.hpp"

namespace {

using coapt::testing::test_data;

/// Runs one of examples/cases beside the files that it names.
support::Execution run_on_anatomy(const std::string& name, const coapt::testing::Scratch& scratch) {
  for (const auto& entry : std::filesystem::directory_iterator(test_data().value_or("") / "anatomy")) {
    std::filesystem::create_symlink(std::filesystem::absolute(entry.path()),
                                    scratch / entry.path().filename().string());
  }
  std::filesystem::copy(fmt::format("{}/examples/cases/{}", COAPT_SOURCE_DIR, name), scratch / name);
  return {"coapt", {}, {"run", scratch / name}};
}

/// The radius of the least ball about a node of the first of three sheets that meets the other two at a node.
double junction_radius(const coapt::io::MeshData& data) {
  coapt::mesh::detail::Groups groups(data.points.size());
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    std::ranges::for_each(data.cells[cell], [&](int node) { groups.merge(data.cells[cell][0], node); });
  }
  double least = HUGE_VAL;
  for (int node = 0; groups.find(node) == 0; ++node) {
    std::map<int, double> nearest;
    for (int other = 0; other < std::ssize(data.points); ++other) {
      double& distance = nearest.try_emplace(groups.find(other), HUGE_VAL).first->second;
      distance = std::min(distance, coapt::io::detail::distance(data.points[node], data.points[other]));
    }
    least = std::min(least, std::ranges::max(nearest | std::views::values));
  }
  return least;
}

TEST_CASE("pipes: Poiseuille") {
  for (const auto& [name, pipe] :
       {std::pair{"regular", coapt::mesh::pipe(1, 4, 8, 16)}, {"rough", support::rough_pipe(4, 8, 16)}}) {
    for (const int reynolds : {10, 300}) {
      const auto errors = support::poiseuille_errors(pipe, reynolds);
      validation::at_most(fmt::format("{} pipe, Re {}: mean wall shear, %", name, reynolds), 100 * errors.shear, 3);
      validation::at_most(fmt::format("{} pipe, Re {}: worst node from the mean, %", name, reynolds),
                          100 * errors.scatter, 3);
    }
  }
}

TEST_CASE("pipes: Womersley") {
  for (const auto& [alpha, rings] : {std::pair{2, 8}, {4, 8}, {8, 8}, {8, 12}}) {
    for (const bool rough : {false, true}) {
      const auto pipe = rough ? support::rough_pipe(4, rings, 2 * rings) : coapt::mesh::pipe(1, 4, rings, 2 * rings);
      const auto errors = support::womersley_errors(pipe, alpha, 50);
      const auto name = fmt::format("{} pipe, alpha {}, {} rings: ", rough ? "rough" : "regular", alpha, rings);
      if (rings > alpha) {
        validation::at_most(name + "velocity, %", 100 * errors.velocity, 2);
        validation::at_most(name + "wall shear, %", 100 * errors.shear, 3);
      } else {
        validation::figure(name + "velocity, %", 100 * errors.velocity, "too coarse for 2");
        validation::figure(name + "wall shear, %", 100 * errors.shear, "too coarse for 3");
      }
    }
  }
}

TEST_CASE("windkessel from a case file") {
  const auto history = support::Start("artery")
                           .run({"fluid.boundaries.inlet.value=4*(1-cos(2*pi*t))", "time.end=2", "output={}"})
                           .history();
  const double omega = 2 * std::numbers::pi;
  const double lag = 26 * 0.04;
  const auto cycle = [&](double t) {
    return 26 * 4 * (1 - (std::cos(omega * t) + omega * lag * std::sin(omega * t)) / (1 + omega * omega * lag * lag));
  };
  const auto pressures = history.column("pressure_outlet");
  double worst = 0;
  for (std::size_t row = 0; const double t : history.column("time")) {
    const double exact = 12 * (1 - std::cos(omega * t)) + cycle(t) + (75 - cycle(0)) * std::exp(-t / lag);
    worst = std::max(worst, std::abs(pressures[row++] / 1333.22387415 / exact - 1));
  }
  validation::at_most("Windkessel: worst error of the outlet's pressure, %", 100 * worst, 1);
}

TEST_CASE("invariance of a case") {
  for (const char* name : {"artery", "valve", "leaflet"}) {
    for (const auto& [variation, difference] : support::variation_differences(name)) {
      validation::at_most(fmt::format("{}, {}: difference", name, variation), difference,
                          std::string_view(name) == "valve" ? support::structure_tolerance : 1e-6);
    }
  }
}

TEST_CASE("restart after SIGKILL") {
  for (const std::string method : {"sealed", "fd", "fd_stab", "fd_p0", "ale", "nxfem"}) {
    for (const std::string scheme : {"implicit", "semi_implicit", "explicit"}) {
      validation::at_least(
          fmt::format("{}, {}: kills, with the same bits at the end", method, scheme),
          support::stops_survived("open_valve", {"method=" + method, "scheme=" + scheme, "time.end=0.4"}, SIGKILL), 1);
    }
  }
  for (const char* name : {"artery", "flap"}) {
    const support::Start start(name);
    validation::at_least(fmt::format("{}: kills, with the same bits at the end", name),
                         support::stops_survived("coapt", {"time.end=0.16"}, SIGKILL, start.words()), 1);
  }
}

TEST_CASE("anatomy: the cusps" * doctest::skip(!test_data())) {
  const coapt::testing::Scratch scratch;
  const auto run = run_on_anatomy("cusps.json", scratch);
  REQUIRE(run.status() == 0);
  validation::at_most("cusps: crossings at any step", run.result("crossings"), 0);
  validation::figure("cusps: least gap, cm", run.result("least_gap"));
  validation::at_least("cusps: the three come within, at rest, cm",
                       junction_radius(coapt::io::read_mesh(run.path("solid_000000.vtu"))), 0.2);
  validation::at_most("cusps: and at 120 mmHg, cm", junction_radius(coapt::io::read_mesh(run.path("solid_000075.vtu"))),
                      0.1);
}

TEST_CASE("anatomy: the carotid" * doctest::skip(!test_data())) {
  const coapt::testing::Scratch scratch;
  const auto run = run_on_anatomy("carotid.json", scratch);
  REQUIRE(run.status() == 0);
  const auto history = run.history();
  const std::array flows{history.column("outflow_inlet"), history.column("outflow_large"),
                         history.column("outflow_small")};
  double worst = 0;
  for (int row = 0; row < history.rows(); ++row) {
    worst = std::max(worst, std::abs(1 + (flows[1][row] + flows[2][row]) / flows[0][row]));
  }
  validation::at_most("carotid: worst imbalance, % of the inflow at that step", 100 * worst, 0.1);
}

}  // namespace
