// Every pair of models in one small channel of blood, from a case file. The manual's table comes from it.
#include <doctest/doctest.h>

#include <optional>

#include "cases/launcher.hpp"
#include "coapt/formats.hpp"
#include "coapt/mesh.hpp"

namespace pair_cases {

using namespace coapt;
using support::Execution;
using support::Start;
using support::Words;

struct Model {
  std::string name;
  Words settings;
  Words in_continuum = settings;
};

std::string shell(const char* mesh, const char* rest) {
  return fmt::format(R"({{"mesh": "{}", "thickness": 0.05, "density": 1.1, {},
                         "material": {{"model": "saint_venant_kirchhoff", "young": 1e6, "poisson": 0.3}}}})",
                     mesh, rest);
}

std::string tissue(const char* where) {
  return fmt::format(R"({{"where": "{}", "type": "solid", "density": 1.1,
                         "material": {{"model": "neo_hookean", "shear": 3e5}}}})",
                     where);
}

/// FLOW stands for `fluid` or `continuum`. The last two are the thick solid and MPI.
std::vector<Model> models() {
  const char* const lift = R"("0.05 * sin(pi * x / 4)^2 * sin(40 * t)^2")";
  return {
      {"Immersed shell",
       {"solids.leaflet=" + shell("leaflet.msh", R"("boundaries": {"start": {"type": "attached", "to": "fluid"}})")}},
      {"Resistive valve", {R"(FLOW.valves.gate={"resistance": 1e3, "schedule": [0.01, 1]})", "FLOW.inlet=left"}},
      {"Given motion",
       {fmt::format(R"(fluid.motion={{"tags": "bottom", "displacement": [0, {}]}})", lift)},
       {fmt::format("continuum.motion=[0, {}]", lift)}},
      {"Windkessel", {R"(FLOW.boundaries.right={"type": "windkessel", "proximal_resistance": 100, "compliance": 1e-4,
                                  "distal_resistance": 1e3})"}},
      {"Network",
       {R"(network={"nodes": {"heart": {"elastance": "1e3 + 1e5 * t", "initial_pressure": 500}, "root": {}},
                    "branches": {"valve": {"from": "heart", "to": "root", "resistance": 10, "diode": true}}})",
        R"(FLOW.boundaries.left={"type": "network", "node": "root"})"}},
      {"Compliant wall",
       {"solids.wall=" + shell("wall.msh", R"("tissue_support": {"stiffness": 1e5},
                                              "boundaries": {"ends": {"tag": ["start", "end"], "type": "clamped"}})"),
        R"(fluid.boundaries.top={"type": "compliant", "solid": "wall"})"},
       {"continuum.regions.wall=" + tissue("y > 0.85 && 0.5 < x < 1.5"),
        R"(continuum.boundaries.outside={"where": "y > 0.99 && 0.49 < x < 1.51", "type": "solid_pressure",
                                         "value": 0})"}},
      {"Thick solid", {"continuum.regions.flap=" + tissue("y < 0.5 && 2 < x < 2.25")}},
      {"MPI", {}}};
}

constexpr int thick = 6;
constexpr int ranks = 7;

class Channel {
 public:
  Channel() {
    auto fluid = mesh::rectangle<Triangle>({0, 0}, {4, 1}, {16, 8});
    io::write_mesh(start_.file("plain.msh"), io::mesh_data(fluid));
    fluid.tag("gate", mesh::facets_between(fluid, [](const Vec<2>& x) { return x[0] < 3; }));
    io::write_mesh(start_.file("gated.msh"), io::mesh_data(fluid));
    io::write_mesh(start_.file("leaflet.msh"), io::mesh_data(mesh::segment({2.06, 0}, {2.06, 0.6}, 10)));
    io::write_mesh(start_.file("wall.msh"), io::mesh_data(mesh::segment({0, 1}, {4, 1}, 13)));
    io::detail::write_file(start_.file(), R"({"time": {"step": 0.002, "end": 0.02}, "solver": {"tolerance": 1e-10}})");
  }

  /// The outflow at each step, or nothing if the case is refused.
  [[nodiscard]] std::optional<Vector> run(const std::vector<int>& chosen) const {
    const auto has = [&](int model) { return std::ranges::count(chosen, model) > 0; };
    Words settings = has(thick) ? Words{R"(continuum={"mesh": "plain.msh", "regions": {"blood":
                                             {"tag": "*", "type": "fluid", "density": 1.06, "viscosity": 0.035}}})"}
                                : Words{R"(fluid={"mesh": "gated.msh", "density": 1.06, "viscosity": 0.035})"};
    for (const int model : chosen) {
      std::ranges::copy(has(thick) ? all_[model].in_continuum : all_[model].settings, std::back_inserter(settings));
    }
    for (const std::string usual : {R"(FLOW.boundaries.left={"type": "pressure", "value": "2e3 * sin(40 * t)^2"})",
                                    R"(FLOW.boundaries.right={"type": "pressure", "value": 0})",
                                    R"(FLOW.boundaries.rest={"tag": "*", "type": "no_slip"})"}) {
      const std::string key = usual.substr(0, usual.find('='));
      if (std::ranges::none_of(settings, [&](const std::string& given) { return given.starts_with(key); })) {
        settings.push_back(usual);
      }
    }
    for (std::string& setting : settings) {
      if (setting.starts_with("FLOW")) {
        setting.replace(0, 4, has(thick) ? "continuum" : "fluid");
      }
    }
    const Execution done =
        has(ranks) ? Execution("/usr/bin/env", settings, support::on_ranks(2, start_)) : start_.run(settings);
    INFO(done.errors());
    if (done.status() == 2 && has(thick)) {
      return std::nullopt;
    }
    REQUIRE(done.status() == 0);
    CHECK((has(thick) || done.result("flux_imbalance") < 1e-3));
    const std::vector<double> outflow = done.history().column("outflow_right");
    return Vector::Map(outflow.data(), std::ssize(outflow));
  }

 private:
  Start start_{"channel"};
  std::vector<Model> all_ = models();
};

TEST_CASE("each model changes the flow beside each other one, as the manual's table says" *
          doctest::skip(support::mpiexec.empty())) {
  const Channel channel;
  const std::vector<Model> all = models();
  std::vector<Vector> alone;
  std::string table = "| |";
  for (int model = 0; model <= ranks; ++model) {
    alone.push_back(channel.run({model}).value_or(Vector()));
    REQUIRE(alone.back().size() > 0);
    table += model > 0 ? fmt::format(" {} |", all[model].name) : "";
  }
  table += "\n|---|---|---|---|---|---|---|---|\n";
  for (int first = 0; first < ranks; ++first) {
    table += fmt::format("| {} |", all[first].name);
    for (int second = 1; second <= ranks; ++second) {
      if (second <= first) {
        table += " |";
        continue;
      }
      INFO(all[first].name, " with ", all[second].name);
      const auto both = channel.run({first, second});
      table += both ? " yes |" : " no |";
      if (both) {
        const auto change = [&](int from) { return (*both - alone[from]).norm() / both->norm(); };
        CHECK((second == ranks ? change(first) < 1e-6 : change(first) > 1e-3));
        CHECK(change(second) > 1e-3);
      }
    }
    table += "\n";
  }
  INFO(table);
  CHECK(testing::has_text(io::detail::read_text(COAPT_SOURCE_DIR "/docs/system.md"), table));
}

TEST_CASE("all the models of thin structures run at once, on one rank or two" *
          doctest::skip(support::mpiexec.empty())) {
  const Channel channel;
  const Vector one = channel.run({0, 1, 2, 3, 4, 5}).value_or(Vector());
  const Vector two = channel.run({0, 1, 2, 3, 4, 5, ranks}).value_or(Vector());
  CHECK((one - two).norm() < 1e-6 * one.norm());
}

}  // namespace pair_cases
