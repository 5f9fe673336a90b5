// Resistive valves in the tube and in the left heart, and the elastic valve in that heart.
#include <numbers>

#include "coapt/post/histories/heartbeat.hpp"
#include "support/programs.hpp"
#include "validation/figures.hpp"

namespace heart_validation {

using namespace coapt;
using support::Execution;

TEST_CASE("the isovolumetric phases") {
  for (const std::string motion : {"none", "iso", "not_iso"}) {
    const auto error = [&](const std::string& correction, const std::string& against) {
      return 100 * Execution("isovolumetric", {"motion=" + motion, "correction=" + correction})
                       .result("error_against_" + against);
    };
    validation::at_most(motion + ", uncorrected: % from the estimate", error("none", "estimate"), 2);
    if (motion == "not_iso") {
      validation::figure(motion + ", partly corrected: % from the target", error("partial", "target"));
    }
    validation::at_most(motion + ", corrected: % from the target",
                        error(motion == "not_iso" ? "full" : "partial", "target"), motion == "none" ? 0.1 : 2);
  }
  const auto inflow = [](const Execution& run) { return run.history().column("inflow")[169]; };
  const double open = inflow(Execution("isovolumetric", {"motion=none", "correction=none", "resistance=1e-9"}));
  for (const int power : {0, 2, 4, 5, 6, 7, 8, 10, 12}) {
    const std::string resistance = fmt::format("resistance=1e{}", power);
    const Execution still("isovolumetric", {"motion=none", "correction=partial", resistance});
    const Execution moving("isovolumetric", {resistance});
    const double passed = 100 * inflow(still) / open;
    const auto judge = [&](const std::string& name, double value, double limit) {
      power >= 5 ? validation::at_most(resistance + name, value, limit) : validation::figure(resistance + name, value);
    };
    judge(": % of the open flow", passed, 1);
    judge(": % from the target at rest", 100 * still.result("error_against_target"), 2);
    judge(": and with motion", 100 * moving.result("error_against_target"), 2);
  }
}

/// The rows up to a time.
post::Table until(const post::Table& history, double end) {
  post::Table part(history.names());
  const auto values = history.array();
  for (int row = 0; row < history.rows() && values(row, 0) < end + 1e-9; ++row) {
    part.append(std::vector(&values(row, 0), &values(row, 0) + history.names().size()));
  }
  return part;
}

TEST_CASE("three beats of the left heart in a closed loop") {
  std::vector<double> least;
  for (const std::string radius : {"0", "0.3"}) {
    const Execution run("left_heart", {"loop=closed", "time.end=2.55", "regurgitation.radius=" + radius});
    REQUIRE(run.status() == 0);
    const auto [low, high] = std::ranges::minmax(run.history().column("total_volume"));
    validation::at_most("hole of radius " + radius + ": change of the blood's volume", high / low - 1, 1e-4);
    for (const char* figure : {"stroke_volume", "ejected_volume", "regurgitant_volume"}) {
      validation::figure(fmt::format("hole of radius {}: {}, mL", radius, figure), run.result(figure));
    }
    least.push_back(std::ranges::min(run.history().column("volume")));
  }
  validation::at_least("what the leak takes from the end-systolic volume, mL", least[0] - least[1], 1);
}

TEST_CASE("three beats of the left heart with each mitral valve") {
  for (const std::string valve : {"native", "trileaflet", "monoleaflet"}) {
    const Execution run("left_heart", {"valve=" + valve, "time.end=2.55"});
    REQUIRE(run.status() == 0);
    for (int beat = 1; beat <= 3; ++beat) {
      auto figures = post::heartbeat_figures(until(run.history(), 0.85 * beat), 0.85);
      const std::string name = fmt::format("{}, beat {}: ", valve, beat);
      for (const char* count : {"mitral_openings", "mitral_closings", "aortic_openings", "aortic_closings"}) {
        validation::near(name + count, figures[count], 1, 0);
      }
      for (const char* flow : {"filling_volume", "ejected_volume"}) {
        validation::near(name + flow + " over stroke volume", figures[flow] / figures["stroke_volume"], 1, 0.01);
      }
      validation::at_most(name + "volume_imbalance", figures["volume_imbalance"], 0.01);
    }
  }
}

TEST_CASE("mitral regurgitation") {
  double last = 0;
  for (const double radius : {0.0, 0.05, 0.1, 0.2, 0.3, 0.4}) {
    const double lost =
        Execution("left_heart", {fmt::format("regurgitation.radius={}", radius)}).result("regurgitant_volume");
    validation::show(fmt::format("a leak of radius {}: mL", radius), lost, fmt::format("above {:.3g}", last),
                     lost > last);
    last = lost;
  }
}

TEST_CASE("the elastic monoleaflet valve") {
  const Execution run("left_heart", {"model=fsi"});
  REQUIRE(run.status() == 0);
  const auto mean = [history = run.history()](const char* column, double from, double to) {
    return post::mean(history, column, from, to);
  };
  validation::at_least("monoleaflet: orifice as the heart fills, cm2", mean("orifice_area", 0.63, 0.67), 2);
  validation::at_least("monoleaflet: nodes on the stent after that", mean("touching_nodes", 1.15, 1.19), 10);
  validation::at_most("monoleaflet: leak in late systole, mL/s", std::abs(mean("mitral_flow", 0.4, 0.47)), 1);
  validation::at_most("monoleaflet: crossings", run.result("crossings"), 0);
  validation::at_most("monoleaflet: volume_imbalance", run.result("volume_imbalance"), 0.01);
}

TEST_CASE("the elastic monoleaflet valve at level 2") {
  const Execution run("left_heart", {"model=fsi", "level=2", "time.step=2e-3", "time.end=0.48"});
  REQUIRE(run.status() == 0);
  validation::at_most("monoleaflet, level 2: leak in late systole, mL/s",
                      std::abs(post::mean(run.history(), "mitral_flow", 0.4, 0.47)), 1);
}

}  // namespace heart_validation
