// The programs with resistive valves. The heart's mesh is far coarser than its first level.
#include <doctest/doctest.h>

#include "support/approx.hpp"
#include "support/restarts.hpp"

namespace hearts {

using support::Execution;

std::vector<std::string> coarse(std::vector<std::string> settings, const std::string& step = "5e-3") {
  settings.insert(settings.begin(), {"mesh.size=0.55", "time.step=" + step});
  return settings;
}

TEST_CASE("the cavity of the tube follows its estimate, and with the full correction its target") {
  const auto error = [](const std::string& correction, const std::string& against) {
    const Execution run("isovolumetric", {"correction=" + correction, "time.end=0.05"});
    REQUIRE(run.status() == 0);
    return run.result("error_against_" + against);
  };
  CHECK(error("none", "estimate") < 0.02);
  CHECK(error("partial", "target") > 0.5);
  CHECK(error("full", "target") < 0.02);
}

TEST_CASE("each valve of the heart opens and shuts once a beat, and a report compares two hearts") {
  const Execution native("left_heart", coarse({}));
  const Execution other("left_heart", coarse({"valve=trileaflet", "output.compare=" + native.path("")}));
  for (const Execution* run : {&native, &other}) {
    REQUIRE(run->status() == 0);
    for (const char* name : {"mitral_openings", "mitral_closings", "aortic_openings", "aortic_closings"}) {
      CHECK(run->result(name) == 1);
    }
    CHECK(run->result("volume_imbalance") < 0.01);
    CHECK(run->result("ejected_volume") == approx(run->result("stroke_volume")).epsilon(0.01));
    CHECK(run->summary().at("counts").at("factorizations") == 0);
    const auto history = run->history();
    CHECK(history.column("volume")[0] == approx(87).epsilon(1e-3));
    CHECK(history.column("cavity_pressure")[37] == approx(history.column("target_pressure")[37]).epsilon(0.01));
  }
  CHECK(other.bytes("report.html")
            .find(fmt::format("<td>{:.5g}</td><td>{:.5g}</td>", native.result("peak_vorticity"),
                              other.result("peak_vorticity"))) != std::string::npos);
}

TEST_CASE("the heart's regurgitant volume grows with the leak") {
  const auto lost = [](const std::string& radius) {
    return Execution("left_heart", coarse({"time.end=0.3", "regurgitation.radius=" + radius}))
        .result("regurgitant_volume");
  };
  const double small = lost("0.1");
  CHECK(small > 0.5);
  CHECK(lost("0.15") > 1.5 * small);
}

TEST_CASE("in a closed loop the ventricle empties further through a leak, and no blood is lost") {
  const auto emptied = [](const std::string& radius) {
    const Execution run("left_heart", coarse({"loop=closed", "time.end=0.3", "regurgitation.radius=" + radius}));
    REQUIRE(run.status() == 0);
    const auto [least, most] = std::ranges::minmax(run.history().column("total_volume"));
    CHECK(most / least - 1 < 1e-4);
    return run.history().column("volume").back();
  };
  CHECK(emptied("0.3") < emptied("0") - 5);
}

TEST_CASE("the elastic leaflet opens as the heart fills, and seals against its stent") {
  const Execution run("left_heart", coarse({"model=fsi", "time.end=0.4"}, "2.5e-3"));
  REQUIRE(run.status() == 0);
  const auto history = run.history();
  CHECK(run.result("greatest_orifice_area") > 1.5);
  CHECK(run.result("crossings") == 0);
  CHECK(history.column("touching_nodes").back() > 0);
  CHECK(history.column("cavity_pressure").back() > 100 * 1333.0);
  CHECK(std::abs(history.column("mitral_flow").back()) < 0.03 * history.column("aortic_flow").back());
}

TEST_CASE("the hearts restart exactly") {
  CHECK(support::resumes_exactly("isovolumetric", {}, {0.025, 0.03}));
  CHECK(support::resumes_exactly("left_heart", coarse({"regurgitation.radius=0.2"}), {0.105, 0.125, 0.14}));
  CHECK(support::resumes_exactly("left_heart", coarse({"loop=closed"}), {0.02, 0.03}));
  CHECK(support::resumes_exactly("left_heart", coarse({"model=fsi"}), {0.02, 0.03}));
}

TEST_CASE("the heart refuses what it cannot use") {
  for (const auto& [settings, cause] : {std::pair{std::vector<std::string>{"model=fsi", "valve=native"}, "monoleaflet"},
                                        {{"model=fsi", "regurgitation.radius=0.2"}, "regurgitation.radius"},
                                        {{"model=fsi", "method=fd_p0"}, "moving wall"},
                                        {{"solid.young=1e6"}, "solid.young"},
                                        {{"heart.ventricle_volume=10"}, "must lie between"},
                                        {{"output.compare=nowhere"}, "holds no run"}}) {
    const Execution run("left_heart", settings);
    CHECK(run.status() == 2);
    CHECK(run.errors().find(cause) != std::string::npos);
  }
}

}  // namespace hearts
