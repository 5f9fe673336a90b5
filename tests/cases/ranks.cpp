// `coapt run` under mpirun, against the same run without it.
#include <doctest/doctest.h>

#include <set>

#include "cases/launcher.hpp"
#include "coapt/formats/data/points.hpp"
#include "coapt/formats/read.hpp"

namespace ranks_cases {

using coapt::testing::has_text;
using support::Execution;
using support::launcher;
using support::mpiexec;
using support::on_ranks;
using support::Start;
using support::Words;

double difference(const Execution& one, const Execution& other, const std::string& left_out = "") {
  REQUIRE(one.history().rows() == other.history().rows());
  return support::difference(one.history(), other.history(),
                             [&](const std::string& name) { return name == left_out ? 0.0 : 1.0; });
}

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) {
    ++count;
  }
  return count;
}

/// How many ranks have cells among the nearest to the nodes of the structure, in the first frame.
std::size_t ranks_at_structure(const Execution& run, int ranks) {
  std::vector<coapt::io::MeshData> pieces;
  for (int rank = 0; rank < ranks; ++rank) {
    pieces.push_back(coapt::io::read_mesh(run.path(fmt::format("fluid_000000_{}.vtu", rank))));
  }
  std::set<int> met;
  for (const auto& node : coapt::io::read_mesh(run.path("solid_000000.vtu")).points) {
    std::pair nearest{HUGE_VAL, 0};
    for (int rank = 0; rank < ranks; ++rank) {
      for (const auto& point : pieces[rank].points) {
        nearest = std::min(nearest, {coapt::io::detail::distance(node, point), rank});
      }
    }
    met.insert(nearest.second);
  }
  return met.size();
}

/// Gives the history of the run without mpirun.
coapt::post::Table check_agreement(const Start& start, const Words& settings, double tolerance) {
  const Execution alone = start.run(settings);
  REQUIRE(alone.status() == 0);
  for (const int ranks : {1, 2, 4}) {
    CAPTURE(ranks);
    const Execution run("/usr/bin/env", settings, on_ranks(ranks, start));
    REQUIRE_MESSAGE(run.status() == 0, run.errors());
    CHECK(run.summary().at("ranks") == ranks);
    // The least gap is that of one node, which slides without friction and which the fluid hardly feels.
    CHECK(difference(run, alone, "min_gap") < tolerance);
    CHECK(difference(run, alone) < 100 * tolerance);
    if (ranks > 1 && run.wrote("solid_000000.vtu")) {
      CHECK(ranks_at_structure(run, ranks) > 1);
    }
  }
  return alone.history();
}

/// Without the energy supplied, a small difference of the work of large pressures: at this tolerance two serial runs
/// already differ in it by 1e-4.
Words artery_to(double end) {
  return {fmt::format("time.end={}", end), "solver.tolerance=1e-10", "output.every=1",
          "output.wall_shear=true",        "output.particles=false", "output.energy=false"};
}

TEST_CASE("ranks agree on an artery with a Windkessel" * doctest::skip(mpiexec.empty())) {
  check_agreement(Start("artery"), artery_to(0.04), 1e-6);
}

TEST_CASE("ranks agree on a heart with resistive valves" * doctest::skip(mpiexec.empty())) {
  check_agreement(Start("heart"), {"time.end=0.008", "solver.tolerance=1e-10"}, 1e-6);
}

TEST_CASE("ranks agree on an aortic valve in contact, which lies across them" * doctest::skip(mpiexec.empty())) {
  const Start valve("aortic");
  Words settings{"time.end=0.004", "solver.tolerance=1e-10", "fluid.boundaries.inlet.value=60 mmHg"};
  const double touching = check_agreement(valve, settings, 1e-5).column("orifice_area").back();
  settings.emplace_back("solid.contact=false");
  CHECK(valve.run(settings).history().column("orifice_area").back() < 0.98 * touching);
}

TEST_CASE("ranks agree on a prestressed vessel with a Windkessel" * doctest::skip(mpiexec.empty())) {
  const Start vessel("vessel");
  const Words settings{"time.step=2e-3",
                       "time.end=0.01",
                       "solver.tolerance=1e-10",
                       "coupling.tolerance=1e-8",
                       "solid.prestress=5e4",
                       "fluid.boundaries.inlet.value=6e4",
                       "fluid.boundaries.outlet.initial_pressure=5e4"};
  const Execution alone = vessel.run(settings);
  const Execution run("/usr/bin/env", settings, on_ranks(3, vessel));
  REQUIRE_MESSAGE(run.status() == 0, run.errors());
  CHECK(ranks_at_structure(run, 3) == 3);
  CHECK(difference(run, alone, "fluid_solves") < 1e-6);
}

TEST_CASE("ranks agree on a leaflet in 2D" * doctest::skip(mpiexec.empty())) {
  const Start leaflet("leaflet");
  for (const std::string scheme : {"implicit", "explicit", "partitioned"}) {
    const Words settings{"time.end=0.05", "solver.tolerance=1e-10", "scheme=" + scheme};
    CHECK(difference(Execution("/usr/bin/env", settings, on_ranks(4, leaflet)), leaflet.run(settings)) < 1e-6);
  }
}

/// In the folder of an earlier run. Zero ranks is without mpirun.
int go_on(const Execution& run, const Start& start, int ranks, double end) {
  Words words = ranks > 0 ? on_ranks(ranks, start) : start.words();
  words.insert(words.end(), {"--restart", "--quiet", "--out", run.path("")});
  std::ranges::for_each(artery_to(end), [&](const auto& setting) { words.push_back("--set=" + setting); });
  return support::Process(ranks > 0 ? "/usr/bin/env" : "coapt", words, start.scratch).wait();
}

TEST_CASE("a checkpoint goes from any number of ranks to any other" * doctest::skip(mpiexec.empty())) {
  const Start artery("artery");
  const Execution run = artery.run(artery_to(0.008));
  REQUIRE(go_on(run, artery, 3, 0.016) == 0);
  REQUIRE(go_on(run, artery, 2, 0.024) == 0);
  REQUIRE(go_on(run, artery, 0, 0.032) == 0);
  CHECK(difference(run, artery.run(artery_to(0.032))) < 1e-6);
  for (const char* frame : {"fluid_000001.vtu", "fluid_000002.pvtu", "fluid_000003.pvtu", "fluid_000004.vtu"}) {
    CHECK(has_text(run.bytes("fluid.pvd"), frame));
  }
  int cells = 0;
  for (int rank = 0; rank < 3; ++rank) {
    const std::string piece = fmt::format("fluid_000002_{}.vtu", rank);
    CHECK(has_text(run.bytes("fluid_000002.pvtu"), piece));
    cells += coapt::io::read_mesh(run.path(piece)).cells.size();
  }
  CHECK(cells == coapt::io::read_mesh(run.path("fluid_000001.vtu")).cells.size());
}

TEST_CASE("a rank that cannot write stops all with one message, and the checkpoint stays whole" *
          doctest::skip(mpiexec.empty())) {
  const Start artery("artery");
  const Execution run = artery.run(artery_to(0.008));
  const std::string checkpoint = run.bytes("checkpoint.coapt");
  std::filesystem::create_directories(run.path("fluid_000002_1.vtu.coapt-draft/in the way"));
  CHECK(go_on(run, artery, 3, 0.024) == 1);
  const std::string errors = coapt::io::detail::read_text(artery.scratch / "errors");
  CHECK(occurrences(errors, "coapt: error") == 1);
  CHECK(has_text(errors, "on rank 1: cannot write"));
  CHECK(run.summary().at("status") == "failed");
  CHECK(run.bytes("checkpoint.coapt") == checkpoint);
  CHECK_FALSE(has_text(run.bytes("fluid.pvd"), "fluid_000002"));
}

TEST_CASE("PETSc takes its options, and a wrong one is an error" * doctest::skip(mpiexec.empty())) {
  const Start artery("artery");
  auto run = Execution::prepared("/usr/bin/env", on_ranks(2, artery));
  REQUIRE(run.run(artery_to(0.016),
                  {"-ksp_type", "gmres", "-ksp_pc_side", "right", "-pc_type", "asm", "-sub_pc_type", "lu"}) == 0);
  CHECK(difference(run, artery.run(artery_to(0.016))) < 1e-6);
  coapt::io::detail::write_file(artery.file("options"),
                                "-ksp_type bcgs\n-ksp_converged_reason\n-log_view\n-options_left 0\n");
  REQUIRE(run.run(artery_to(0.016), {"--overwrite", "-options_file", artery.file("options")}) == 0);
  CHECK(difference(run, artery.run(artery_to(0.016))) < 1e-6);
  for (const auto& [option, value, status, text] : {std::tuple{"-ksp_typo", "gmres", 2, "'-ksp_typo'"},
                                                    {"-pc_type", "nonsense", 2, "nonsense"},
                                                    {"-ksp_max_it", "1", 1, "DIVERGED_ITS"}}) {
    CHECK(run.run(artery_to(0.016), {"--overwrite", option, value}) == status);
    CHECK(occurrences(run.errors(), text) == 1);
  }
  CHECK(artery.command({"run", artery.file(), "-ksp_type", "gmres"}) == 2);
}

TEST_CASE("a model that ranks do not cover says so at the start" * doctest::skip(mpiexec.empty())) {
  for (const auto& [name, settings] :
       {std::pair{"thick", Words{}}, {"valve", Words{}}, {"leaflet", Words{"method=nxfem"}}}) {
    const Start start(name);
    const Execution run("/usr/bin/env", settings, on_ranks(2, start));
    CHECK(run.status() == 2);
    CHECK(occurrences(run.errors(), "does not run under mpirun") == 1);
    CHECK_FALSE(run.wrote("summary.json"));
  }
}

TEST_CASE("a program for one process refuses to be one of several") {
  const coapt::testing::Scratch scratch;
  for (const char* program : {COAPT_EXAMPLES_DIR "/open_valve", COAPT_EXAMPLES_DIR "/coapt"}) {
    CHECK(support::Process("/usr/bin/env", {"PMI_RANK=0", "PMI_SIZE=2", program}, scratch).wait() == 2);
    CHECK(has_text(coapt::io::detail::read_text(scratch / "errors"), "started on 2 ranks"));
  }
}

TEST_CASE("a failure on one rank reaches all, wherever they are" * doctest::skip(mpiexec.empty())) {
  const coapt::testing::Scratch scratch;
  const auto play = [&](const std::string& scene) {
    Words words = launcher(3);
    words.insert(words.end(), {COAPT_EXAMPLES_DIR "/../tests/roll_call", scene});
    return support::Process("/usr/bin/env", words, scratch).wait();
  };
  for (const auto& [scene, line] : {std::pair{"before_a_gather", "SolveError: on rank 1: it broke\n"},
                                    {"nested", "SolveError: on rank 2: it broke\n"},
                                    {"everywhere", "SolveError: it broke\n"},
                                    {"parted", "Error: the ranks have come to different results"}}) {
    CHECK(play(scene) == 0);
    CHECK(occurrences(coapt::io::detail::read_text(scratch / "output"), line) == 3);
  }
  CHECK(play("unreachable") == 1);
  CHECK(occurrences(coapt::io::detail::read_text(scratch / "errors"), "error on rank 1: it broke") == 1);
}

}  // namespace ranks_cases
