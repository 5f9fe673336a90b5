// Whole programs: their statuses, and what they leave on disk and on the terminal.
#include <doctest/doctest.h>

#include <cmath>
#include <filesystem>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "coapt/driver.hpp"
#include "coapt/io/csv_reader.hpp"
#include "driver/launch.hpp"
#include "driver/vortex.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"

using namespace coapt;
using namespace coapt::testing;

namespace {

/// Four steps, of which the third goes wrong in the way that `fault` says.
void spin(driver::Program& program) {
  driver::Parameters& p = program.parameters();
  const double end = p.number("time.end", 1, driver::positive);
  const int every = p.integer("output.every", 3, {.low = 0});
  const std::string fault = p.choice("fault", "none", {"none", "solve", "row", "field", "clock"});
  driver::Run run = program.start();
  run.compare({.reference = post::Table({"time", "dx"}, {{0.25, 0.25}, {1, 1}}), .columns = {"dx"}, .from = 0.5});
  double time = 0;
  const auto strikes = [&](const char* kind) { return fault == kind && time > 0.6; };
  const auto advance = [&] {
    time += fault == "clock" ? 0.2 : 0.25;
    if (strikes("solve")) {
      throw SolveError("no <convergence>");
    }
  };
  const auto fluid = [&] {
    auto flow = vortex();
    flow.fields[1].values[0] = strikes("field") ? NAN : 0;
    return flow;
  };
  run.march({.step = 0.25, .end = end, .output_every = every},
            {.advance = advance,
             .time = [&] { return time; },
             .columns = {"dx"},
             .row = [&] { return std::vector{strikes("row") ? NAN : 1.5 * time}; },
             .fluid = fluid,
             .solid = [&] { return spoke(time); },
             .statistics = [] { return Statistics{.sizes = {{"unknowns", 12}}, .warnings = {{"mesh", "coarse"}}}; }});
  run.result("mean", post::mean(run.history(), "dx", 0, 2));
}

Outcome launch(const Scratch& scratch, const std::vector<const char*>& words, void (*body)(driver::Program&) = spin) {
  return launch_body(scratch, words, body);
}

}  // namespace

TEST_CASE("a run writes its history, frames, summary and report") {
  const Scratch scratch;
  const Outcome outcome = launch(scratch, {});
  REQUIRE(outcome.status == 0);
  CHECK(has_text(outcome.out, "error against the reference: 50 %"));
  CHECK(outcome.err == "spin: warning: coarse\n");
  CHECK(io::detail::read_text(scratch / "out/history.csv") == "time,dx\n0.25,0.375\n0.5,0.75\n0.75,1.125\n1,1.5\n");
  CHECK(has_text(io::detail::read_text(scratch / "out/solid.pvd"), R"(timestep="1" file="solid_000002.vtu")"));

  const auto summary = summary_in(scratch);
  CHECK(summary["status"] == "ok");
  CHECK(summary["parameters"]["output"]["every"] == 3);
  CHECK(summary["sizes"]["unknowns"] == 12);
  CHECK(summary["warnings"]["mesh"] == "coarse");
  CHECK(summary["results"]["mean"] == 0.9375);
  CHECK(summary["peak_memory_bytes"] > 100000);
  CHECK(summary["comparisons"][0]["relative_error"].get<double>() == approx(0.5));

  const std::string report = io::detail::read_text(scratch / "out/report.html");
  for (const char* part : {"Spin &amp; turn", "50 %", "coarse", "data:image/png;base64,", "The structure"}) {
    CHECK(has_text(report, part));
  }
  CHECK_FALSE(has_text(report, "http"));
}

TEST_CASE("bad parameters, --help and --print-config leave the folder alone") {
  const Scratch scratch;
  const Outcome refused = launch(scratch, {"--set", "time.ed=1"});
  CHECK(refused.status == 2);
  CHECK(has_text(refused.err, "'time.end'"));
  CHECK(launch(scratch, {"--restart"}).status == 2);
  const Outcome help = launch(scratch, {"--help"});
  CHECK(help.status == 0);
  CHECK(has_text(help.out, "output.every"));
  CHECK(launch(scratch, {"--print-config"}).status == 0);
  CHECK(scratch.files().empty());
}

TEST_CASE("a printed configuration reads back unchanged") {
  const Scratch scratch;
  const std::string printed = launch(scratch, {"--print-config", "--set", "time.end=0.30000000000000004"}).out;
  CHECK(has_text(printed, "0.30000000000000004"));
  CHECK(launch(scratch, {scratch.put("a.json", printed).c_str(), "--print-config"}).out == printed);
}

TEST_CASE("a failed run has status 1 and leaves all that came before readable") {
  for (const std::string fault : {"solve", "row", "field"}) {
    CAPTURE(fault);
    const Scratch scratch;
    const Outcome outcome = launch(scratch, {"--set", ("fault=" + fault).c_str()});
    CHECK(outcome.status == 1);
    CHECK(has_text(outcome.err, "in step 3"));
    CHECK(io::read_csv(scratch / "out/history.csv").rows() == (fault == "field" ? 3 : 2));
    CHECK_FALSE(scratch.files("out").contains("fluid_000001.vtu"));
    CHECK(summary_in(scratch)["status"] == "failed");
    CHECK(summary_in(scratch)["sizes"]["unknowns"] == 12);
    const std::string report = io::detail::read_text(scratch / "out/report.html");
    CHECK(has_text(report, "The run failed"));
    CHECK_FALSE(has_text(report, "<convergence>"));
  }
}

TEST_CASE("a model that does not keep to the schedule is stopped") {
  const Scratch scratch;
  CHECK(has_text(launch(scratch, {"--set", "fault=clock"}).err, "advanced by 0.2"));
}

TEST_CASE("an end between two steps is passed, with a warning") {
  const Scratch scratch;
  CHECK(has_text(launch(scratch, {"--set", "time.end=0.3"}).err, "the run ends at 0.5"));
  CHECK(summary_in(scratch)["steps"] == 2);
  CHECK(launch(scratch, {"--set", "time.end=1e30"}).status == 2);
}

TEST_CASE("a run too short to compare succeeds, and --quiet prints nothing") {
  const Scratch scratch;
  const Outcome outcome = launch(scratch, {"--set", "time.end=0.25", "--quiet"});
  CHECK(outcome.status == 0);
  CHECK(outcome.out.empty());
  CHECK(summary_in(scratch)["comparisons"][0]["relative_error"].is_null());
}

TEST_CASE("a run is replaced only with --overwrite, which leaves nothing of it and all that is the user's") {
  const Scratch scratch;
  REQUIRE(launch(scratch, {"--set", "output.every=1"}).status == 0);
  scratch.put("out/notes.txt", "mine");
  const auto without_fields = [](driver::Program& program) {
    double time = 0;
    program.start().march({.step = 1, .end = 2}, {.advance = [&] { ++time; }, .time = [&] { return time; }});
  };
  const auto before = scratch.files("out");
  const Outcome refused = launch(scratch, {}, without_fields);
  CHECK((refused.status == 2 && has_text(refused.err, "--overwrite") && scratch.files("out") == before));
  CHECK(summary_in(scratch)["steps"] == 4);
  CHECK(launch(scratch, {"--overwrite"}, without_fields).status == 0);
  CHECK(scratch.files("out") == std::set<std::string>{"history.csv", "notes.txt", "report.html", "summary.json"});
}

TEST_CASE("a run replaces no file that no earlier run has recorded, even with --overwrite") {
  for (const char* name :
       {"history.csv", "summary.json", "report.html", "checkpoint.coapt", "fluid.pvd", "solid_000001.vtu"}) {
    const Scratch scratch;
    std::filesystem::create_directory(scratch / "out");
    const std::string mine = std::string(io::detail::vtk_prologue) + "mine";
    const std::string path = scratch.put(std::string("out/") + name, mine);
    const Outcome refused = launch(scratch, {"--overwrite"});
    CHECK((refused.status == 2 && has_text(refused.err, name) && io::detail::read_bytes(path) == mine));
  }
}

TEST_CASE("files that look like results but are not the earlier run's outlast it") {
  const Scratch scratch;
  REQUIRE(launch(scratch, {}).status == 0);
  const std::string frame = io::detail::read_bytes(scratch / "out/solid_000000.vtu");
  const std::string list = io::detail::read_bytes(scratch / "out/solid.pvd");
  const std::vector kept{scratch.put("out/wall_000000.vtu", frame), scratch.put("out/solid_000099.vtu", frame),
                         scratch.put("out/wall.pvd", list), scratch.put("out/notes.csv", "mine")};
  REQUIRE(launch(scratch, {"--overwrite"}).status == 0);
  const auto writes = [](driver::Program& program) {
    io::detail::write_file(program.start().file("notes.csv"), "its own");
  };
  REQUIRE(launch(scratch, {"--overwrite"}, writes).status == 0);
  CHECK(std::ranges::all_of(kept, [](const std::string& path) { return std::filesystem::exists(path); }));
  CHECK(io::detail::read_bytes(kept.back()) == "mine");
  CHECK(io::detail::read_bytes(scratch / "out/notes_2.csv") == "its own");
}

TEST_CASE("a run that reads a result of the one that it would replace is refused") {
  const Scratch scratch;
  REQUIRE(launch(scratch, {}).status == 0);
  const auto before = scratch.files("out");
  const Outcome refused = launch_body(scratch, {"--overwrite"}, [&](driver::Program& program) {
    program.parameters().text("table", scratch / "out/../out/history.csv", "a table");
    static_cast<void>(program.start());
  });
  CHECK((refused.status == 2 && has_text(refused.err, "this run reads") && scratch.files("out") == before));
}

TEST_CASE("an InputError after the start has status 2 and is reported") {
  const Scratch scratch;
  const auto refuse = [](driver::Program& program) {
    static_cast<void>(program.start());
    throw InputError("no tag \xFF");
  };
  CHECK(launch(scratch, {}, refuse).status == 2);
  CHECK(summary_in(scratch)["message"] == "no tag \ufffd");
  CHECK(scratch.files("out").contains("report.html"));
}

TEST_CASE("a folder of results that cannot be made has status 2") {
  const Scratch scratch;
  scratch.put("out", "a file");
  const Outcome outcome = launch(scratch, {});
  CHECK(outcome.status == 2);
  CHECK(has_text(outcome.err, "--out"));
}

TEST_CASE("progress is a bar on a terminal and a few plain lines in a log") {
  std::ostringstream terminal;
  driver::detail::Progress(terminal, true, 0, 100).show(25, 0.5, 30);
  CHECK(terminal.str().starts_with("\r[#####  "));
  CHECK(has_text(terminal.str(), "1 min 30 s left"));

  std::ostringstream file;
  driver::detail::Progress progress(file, false, 0, 3600);
  for (int step = 1; step <= 3600; ++step) {
    progress.show(step, step, step);
  }
  CHECK(std::ranges::count(file.str(), '\n') == approx(25).epsilon(0.3));
  CHECK(file.str().find_first_of("\r\x1b") == std::string::npos);
}

TEST_CASE("a program cannot move its folder once started, nor retry what it cannot put back") {
  const testing::Scratch scratch;
  const auto late = [](driver::Program& program) {
    static_cast<void>(program.start());
    program.describe("other", "Other", "");
  };
  CHECK(testing::has_text(testing::launch_body(scratch, {}, late).err, "before it starts"));
  const auto forgetful = [](driver::Program& program) {
    program.start().march({.step = 1, .end = 1},
                          {.advance = [] {}, .advance_by = [](double /*size*/) {}, .time = [] { return 0.0; }});
  };
  CHECK(testing::has_text(testing::launch_body(scratch, {"--overwrite"}, forgetful).err, "needs `archive`"));
}
