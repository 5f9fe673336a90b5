// Valves in flows in 3D.
#include <array>
#include <cstdlib>
#include <set>
#include <span>

#include "aortic/study.hpp"
#include "cases/launcher.hpp"
#include "coapt/contact.hpp"
#include "coapt/formats.hpp"
#include "coapt/solid/solvers/dynamics.hpp"
#include "support/programs.hpp"
#include "support/space.hpp"
#include "validation/figures.hpp"

namespace aortic_validation {

using namespace coapt;

/// A run of aortic_valve with a frame every 20 steps. The long ones are kept in the folder that COAPT_TEST_RESULTS
/// names, if it is set, and are taken up again from there.
class Beats {
 public:
  explicit Beats(std::vector<std::string> settings) {
    const char* kept = std::getenv("COAPT_TEST_RESULTS");  // NOLINT(concurrency-mt-unsafe)
    folder_ = kept != nullptr ? std::filesystem::path(kept) / coapt::detail::join(settings, ",")
                              : std::filesystem::path(scratch_ / "out");
    std::vector<std::string> words{"--quiet", "--out", folder_, "--set", "output.every=20"};
    words.emplace_back(std::filesystem::exists(folder_ / "checkpoint.coapt") ? "--restart" : "--overwrite");
    for (std::string& setting : settings) {
      words.insert(words.end(), {"--set", std::move(setting)});
    }
    status = support::Process("aortic_valve", words, scratch_).wait();
    summary = nlohmann::json::parse(io::detail::read_text(folder_ / "summary.json"));
  }

  int status = 0;
  nlohmann::json summary;

  [[nodiscard]] double result(const std::string& name) const { return summary.at("results").at(name); }
  [[nodiscard]] post::Table history() const { return io::read_csv(folder_ / "history.csv"); }

  /// Without the output.
  [[nodiscard]] double seconds() const {
    double sum = 0;
    for (const char* phase : {"assembly", "interface", "linear_solve", "preconditioner", "structure"}) {
      sum += summary.at("seconds").at(phase).get<double>();
    }
    return sum;
  }

  [[nodiscard]] mesh::Surface<Triangle> leaflets(int frame) const {
    return io::to_surface(io::read_mesh(folder_ / fmt::format("solid_{:06}.vtu", frame))).triangles;
  }

 private:
  testing::Scratch scratch_;
  std::filesystem::path folder_;
};

Nodal<3> places(const mesh::Surface<Triangle>& surface) {
  return Eigen::Map<const Nodal<3>>(surface.points()[0].data(), 3, surface.node_count());
}

TEST_CASE("the closed valve extruded to 3D") {
  const space::Rest sealed = space::closed_valve("sealed", 6, 26, 120);
  const space::Rest plain = space::closed_valve("fd", 6, 26, 120);
  validation::near("extruded valve: rest deflection", sealed.deflection, 0.21467, 0.0021467);
  validation::figure("extruded valve: leak of fd", plain.leak);
  validation::at_most("extruded valve: leak over that of fd", std::abs(sealed.leak / plain.leak), 1e-3);
}

/// The worst node of the shut valve against the dry one under the same pressure, in % of the largest displacement. And
/// the same for the mean of each with its mirror image, which takes out any twist about the axis.
std::array<double, 2> against_dry(const Beats& run, int step) {
  driver::Parameters keys;
  const aortic::Load load = aortic::physiological(keys, false);
  const double pressure = run.history().column("pressure_drop")[step - 1];
  space::Sheet dry{mesh::aortic_leaflets({}, run.summary.at("parameters").at("mesh").at("rows")), load.tissue,
                   load.section};
  dry.set("attachment", solid::Clamped{});
  dry.set(solid::Pressure{[&](double t) { return pressure * std::pow(std::min(1.0, t / 0.1), 4); }});
  dry.add(contact::Barrier{.friction = run.summary.at("parameters").at("contact_friction")});
  while (dry.time() < 0.15) {
    solid::advance(dry, stepping::Bdf1{4e-3});
  }
  const Nodal<3> apart = places(run.leaflets(step / 20)) - solid::positions(dry);
  const Eigen::DiagonalMatrix<double, 3> mirror(1, -1, 1);
  double untwisted = 0;
  for (int node = 0; node < apart.cols(); ++node) {
    const int image = dry.mesh().node_at(mirror * dry.mesh().points()[node]);
    untwisted = std::max(untwisted, (apart.col(node) + mirror * apart.col(image)).norm() / 2);
  }
  const double scale = 100 / dry.displacement().colwise().norm().maxCoeff();
  return {scale * apart.colwise().norm().maxCoeff(), scale * untwisted};
}

TEST_CASE("aortic_valve at blood pressure") {
  std::map<std::string, double> before;
  for (const int level : {1, 2, 3}) {
    const int beats = level < 3 ? 2 : 1;
    const Beats run({fmt::format("level={}", level), fmt::format("time.end={}", beats * aortic::beat)});
    REQUIRE(run.status == 0);
    const auto name = fmt::format("physiological, level {}: ", level);
    const int shut = 500 + 860 * (beats - 1);  // the ventricle's pressure is then zero
    validation::at_most(name + "crossings", run.result("crossings"), 0);
    validation::at_most(name + "leak, mL/s", std::abs(run.result("leak_rate")), 2);
    const auto flows = run.history().column("outflow");
    const auto [least, most] = std::minmax_element(flows.begin() + shut, flows.begin() + shut + 50);
    validation::at_most(name + "largest flow in the 50 ms at 80 mmHg, mL/s", std::max(-*least, *most), 2);
    const auto [whole, untwisted] = against_dry(run, shut);
    validation::at_most(name + "shut shape against the dry valve, %", whole, 5);
    validation::figure(name + "the same without the twist, %", untwisted);
    for (const std::string figure : {"stroke_volume", "geometric_orifice_area"}) {
      if (level == 3) {
        validation::at_most(name + figure + " against level 2, %",
                            100 * std::abs(before[figure] / run.result(figure) - 1), 10);
      }
      before[figure] = run.result(figure);
    }
  }
}

TEST_CASE("aortic_valve with friction against the dry valve") {
  for (const int level : {1, 2, 3}) {
    const Beats run({fmt::format("level={}", level), "time.end=0.5", "contact_friction=0.1"});
    REQUIRE(run.status == 0);
    validation::at_most(fmt::format("level {}: crossings", level), run.result("crossings"), 0);
    validation::at_most(fmt::format("level {}: shut shape against the dry valve, %", level), against_dry(run, 500)[0],
                        5);
  }
}

/// Over two beats.
void check_elastic_root(const std::string& name, const post::Table& history, const std::vector<double>& inflow) {
  const auto outflow = history.column("outflow");
  const auto volume = history.column("fluid_volume");
  std::array<double, 2> entered{volume[0], volume[1]};  // summed by the formula in time
  double error = 0;
  for (int row = 2; row < history.rows(); ++row) {
    entered = {entered[1], (4 * entered[1] - entered[0] + 2e-3 * (inflow[row] - outflow[row])) / 3};
    error = std::max(error, std::abs(entered[1] - volume[row]));
  }
  const auto through = history.column("valve_flow");
  const auto [least, most] = std::ranges::minmax(std::span(through).subspan(860 + 400, 400));
  const auto crossings = history.column(history.has("crossings") ? "crossings" : "crossings_valve");
  validation::at_most(name + "crossings", std::ranges::max(crossings), 0);
  validation::at_most(name + "largest flow through the shut valve, mL/s", std::max(-least, most), 1);
  validation::at_most(name + "net inflow against the volume, % of its swing",
                      100 * error / (std::ranges::max(volume) - std::ranges::min(volume)), 0.1);
}

TEST_CASE("aortic_valve in an elastic root") {
  for (const int level : {1, 2}) {
    const Beats run({"root.wall=elastic", fmt::format("level={}", level)});
    REQUIRE(run.status == 0);
    check_elastic_root(fmt::format("level {}: ", level), run.history(), run.history().column("inflow"));
  }
  const Beats rigid({"outlet.model=windkessel"});
  const Beats stiff({"root.wall=elastic", "root.young=1e10"});
  for (const std::string figure : {"stroke_volume", "peak_flow", "geometric_orifice_area", "mean_pressure_drop",
                                   "peak_pressure_drop", "closing_volume", "peak_leaflet_stress"}) {
    validation::at_most("stiff against rigid, %: " + figure,
                        100 * std::abs(stiff.result(figure) / rigid.result(figure) - 1), 2);
  }
}

TEST_CASE("the water hammer in a rigid root and an elastic one") {
  const auto peak = [](const std::string& name, const std::string& start, const std::string& setting) {
    const auto run = support::Start(start).run({"time.end=0.4", "output.probes.sinus=[0, 0, 1.7]", setting});
    REQUIRE(run.status() == 0);
    const auto pressure = run.history().column("pressure_sinus");
    validation::figure(name + ": peak after the closing, mmHg",
                       std::ranges::max(std::span(pressure).subspan(310)) / aortic::mmHg);
    validation::figure(name + ": at t = 0.4, mmHg", pressure.back() / aortic::mmHg);
    return std::ranges::max(std::span(pressure).subspan(310));
  };
  const double rigid = peak("rigid", "aortic", R"(fluid.boundaries.outlet={"type": "windkessel", "compliance": 1e-3,
      "proximal_resistance": 70, "distal_resistance": 1500, "initial_pressure": "80 mmHg"})");
  validation::near("stiff over rigid", peak("stiff", "elastic_root", "solids.root.material.young=1 GPa") / rigid, 1,
                   0.02);
  validation::at_most("elastic over rigid", peak("elastic", "elastic_root", "solids.root.material.young=1 MPa") / rigid,
                      1);
}

TEST_CASE("the elastic root from its case file") {
  const support::Start root("elastic_root");
  for (const auto& [level, rings, layers, rows, around, along] :
       {std::array{1, 7, 20, 15, 36, 16}, std::array{2, 12, 31, 23, 48, 22}}) {
    io::write_mesh(root.file("root.msh"), io::mesh_data(mesh::aortic_root({}, rings, layers)));
    io::write_mesh(root.file("leaflets.msh"), io::mesh_data(mesh::aortic_leaflets({}, rows)));
    io::write_mesh(root.file("wall.msh"), io::mesh_data(mesh::aortic_wall({}, around, along)));
    const bool alone = support::mpiexec.empty();
    const support::Words two_beats{"time.end=1.72"};
    const support::Execution run =
        alone ? root.run(two_beats) : support::Execution("/usr/bin/env", two_beats, support::on_ranks(2, root, 7200));
    REQUIRE(run.status() == 0);
    auto inflow = run.history().column("outflow_inlet");
    std::ranges::transform(inflow, inflow.begin(), std::negate{});
    check_elastic_root(fmt::format("level {} on {}: ", level, alone ? "one rank" : "two ranks"), run.history(), inflow);
  }
}

/// How many of the three pairs of leaflets are within the gap of each other.
int pairs_in_contact(const mesh::Surface<Triangle>& rest, const Nodal<3>& x, double gap) {
  const auto leaflet = [&](int node) {
    const Vec<3>& at = rest.points()[node];
    return (std::lround(std::atan2(at.y(), at.x()) * 1.5 / std::numbers::pi) + 3) % 3;
  };
  const auto near_commissure = [&](int node) {
    return rest.points()[node].head<2>().norm() > 0.7 * rest.bounds().max().x();
  };
  std::set<std::int64_t> pairs;
  for (const auto& pair : contact::detail::find_pairs(contact::detail::Skin<3>(rest), x, gap)) {
    if (leaflet(pair.nodes.front()) != leaflet(pair.nodes.back()) &&
        std::ranges::none_of(pair.nodes, near_commissure)) {
      pairs.insert(leaflet(pair.nodes.front()) + leaflet(pair.nodes.back()));
    }
  }
  return static_cast<int>(pairs.size());
}

TEST_CASE("aortic_valve of the Thesis") {
  const Beats run({"load=thesis", "level=3"});
  REQUIRE(run.status == 0);
  const auto areas = run.history().column("orifice_area");
  const double first = *std::max_element(areas.begin(), areas.begin() + 600);
  int pairs = 0;
  for (int frame = 20; frame <= 30; ++frame) {
    pairs = std::max(pairs, pairs_in_contact(run.leaflets(0), places(run.leaflets(frame)), 5e-3));
  }
  validation::at_least("thesis: first opening over that at rest", first / areas[0], 5);
  validation::at_least("thesis: pairs of leaflets in contact at once", pairs, 3);
  validation::at_least("thesis: second opening over that at rest",
                       *std::max_element(areas.begin() + 600, areas.end()) / areas[0], 5);
  validation::at_most("thesis: crossings", run.result("crossings"), 0);
  validation::figure("thesis: seconds a step", run.seconds() / 1000);
}

TEST_CASE("aortic_valve of the Thesis at shorter steps") {
  const auto run = [](const char* level, const char* step) {
    const Beats beats({"load=thesis", "time.end=0.3", level, step});
    REQUIRE(beats.status == 0);
    return beats.history();
  };
  const post::Table finer = run("level=2", "time.step=1e-3");
  const auto error = [&](const char* step) {
    return 100 * post::relative_error(run("level=1", step), finer, {"outflow"}, 0);
  };
  const double usual = error("time.step=1e-3");
  validation::figure("thesis, level 1: flow against level 2, %", usual);
  validation::at_most("the same at a step ten times shorter, %", error("time.step=1e-4"), usual);
}

TEST_CASE("aortic_valve: solver iterations") {
  double first = 0;
  for (const int level : {1, 2, 3}) {
    const Beats run({fmt::format("level={}", level), "time.end=0.04"});
    REQUIRE(run.status == 0);
    const double iterations = run.summary.at("counts").at("linear_iterations").get<double>() / 40;
    first = level == 1 ? iterations : first;
    validation::at_most(fmt::format("level {}: iterations a step as the valve opens", level), iterations, 2 * first);
  }
}

TEST_CASE("aortic_valve of Astorino") {
  const Beats barrier({"load=astorino"});
  const Beats loops({"load=astorino", "scheme=partitioned", "coupling.tolerance=5e-5"});
  const Beats free({"load=astorino", "contact=false"});
  REQUIRE((barrier.status == 0 && loops.status == 0 && free.status == 0));
  validation::at_most("astorino: crossings with the barrier", barrier.result("crossings"), 0);
  validation::at_most("astorino: crossings with the three loops", loops.result("crossings"), 0);
  validation::at_least("astorino: crossings without contact", free.result("crossings"), 1);
  validation::figure("astorino: flow of the three loops against implicit, %",
                     100 * post::relative_error(loops.history(), barrier.history(), {"outflow"}, 0));
  const auto counts = loops.summary.at("counts");
  validation::figure("astorino: exchanges a step", counts.at("coupling_iterations").get<double>() / 840);
  validation::figure("astorino: structure solves a step", counts.at("structure_solves").get<double>() / 840);
}

TEST_CASE("aortic_valve: soft leaflets meet alike under either contact") {
  const Beats barrier({"load=astorino", "time.end=0.28"});
  const Beats loops({"load=astorino", "time.end=0.28", "scheme=partitioned", "coupling.tolerance=5e-6"});
  REQUIRE((barrier.status == 0 && loops.status == 0));
  validation::at_most("astorino: flow of the three loops against implicit while they touch, %",
                      100 * post::relative_error(loops.history(), barrier.history(), {"outflow"}, 0.25), 2);
}

TEST_CASE("aortic_valve, explicit against implicit") {
  for (const auto& [load, end] : {std::pair{"load=thesis", "time.end=0.6"}, {"load=physiological", "time.end=0.45"}}) {
    for (const char* step : {"time.step=1e-3", "time.step=2.5e-4"}) {
      const Beats implicit({load, end, "scheme=implicit", step});
      const Beats split({load, end, "scheme=explicit", step});
      REQUIRE((implicit.status == 0 && split.status == 0));
      const auto name = fmt::format("{}, {}: ", load, step);
      for (const char* column : {"outflow", "orifice_area"}) {
        const double error = 100 * post::relative_error(split.history(), implicit.history(), {column}, 0);
        validation::figure(name + column + ", %", error);
      }
      validation::figure(name + "seconds of implicit", implicit.seconds());
      validation::figure(name + "seconds of explicit", split.seconds());
    }
  }
}

}  // namespace aortic_validation
