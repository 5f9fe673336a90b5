// Checkpoints, signals and retries in the time loop.
#include <doctest/doctest.h>
#include <sys/resource.h>

#include <csignal>
#include <fstream>
#include <thread>

#include "coapt/core/interrupt.hpp"
#include "coapt/io/csv_reader.hpp"
#include "driver/launch.hpp"
#include "driver/vortex.hpp"
#include "support/approx.hpp"

using namespace coapt;
using namespace coapt::testing;

namespace {

/// Decays in steps of 1/8. `hook(time, size)` is called before each step or part of one.
Outcome decay(
    const Scratch& scratch, const std::vector<const char*>& words,
    const std::function<void(double, double)>& hook = [](double, double) {}) {
  return launch_body(scratch, words, [&](driver::Program& program) {
    driver::Parameters& keys = program.parameters();
    const driver::Schedule schedule{keys.number("time.step", 0.125), keys.number("time.end", 1), 2};
    const double rate = keys.number("rate", 1);
    driver::Run run = program.start();
    std::array<double, 2> state{0, 1};
    const auto step = [&](double size) {
      hook(state[0], size);
      state = {state[0] + size, state[1] / (1 + rate * size)};
    };
    run.march(schedule, {.advance = [&] { step(schedule.step); },
                         .advance_by = step,
                         .time = [&] { return state[0]; },
                         .columns = {"amount"},
                         .row = [&] { return std::vector{state[1]}; },
                         .solid = [&] { return spoke(state[0]); },
                         .archive = [&](Archive& archive) { archive("state", state); }});
    run.result("rows", run.history().rows());
  });
}

std::string text_of(const Scratch& scratch, const std::string& name) {
  return io::detail::read_bytes(scratch / ("out/" + name));
}

void check_unbroken(const Scratch& scratch) {
  const Scratch whole;
  REQUIRE(decay(whole, {}).status == 0);
  CHECK(scratch.files("out") == whole.files("out"));
  for (const char* name : {"history.csv", "solid.pvd", "solid_000004.vtu"}) {
    CHECK(text_of(scratch, name) == text_of(whole, name));
  }
  CHECK(summary_in(scratch)["results"]["rows"] == 8);
}

TEST_CASE("SIGINT and SIGTERM end the step and write a checkpoint, from which the run goes on") {
  for (const int signal : {SIGINT, SIGTERM}) {
    const Scratch scratch;
    const Outcome stopped =
        decay(scratch, {}, [&](double time, double /*size*/) { CHECK((time != 0.25 || std::raise(signal) == 0)); });
    CHECK(stopped.status == 128 + signal);
    CHECK(has_text(stopped.err, "after step 3; --restart"));
    CHECK(summary_in(scratch)["status"] == "interrupted");
    int steps = 0;
    CHECK(decay(scratch, {"--restart"}, [&](double /*time*/, double /*size*/) { ++steps; }).status == 0);
    CHECK(steps == 5);
    check_unbroken(scratch);
  }
}

TEST_CASE("a solve that does not end is abandoned after a signal, and the run goes on from the step before") {
  const Scratch scratch;
  const Outcome stopped = decay(scratch, {}, [&](double time, double /*size*/) {
    REQUIRE((time != 0.25 || std::raise(SIGTERM) == 0));
    for (int turn = 0; time == 0.25 && turn < 300; ++turn) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
      coapt::detail::stop_if_interrupted();
    }
  });
  CHECK((stopped.status == 128 + SIGTERM && has_text(stopped.err, "after step 2; --restart")));
  CHECK(decay(scratch, {"--restart"}).status == 0);
  check_unbroken(scratch);
}

TEST_CASE("a restart drops the rows and frames that came after its checkpoint") {
  const Scratch scratch;
  REQUIRE(decay(scratch, {"--set", "time.end=0.25"}).status == 0);
  const std::string early = text_of(scratch, "checkpoint.coapt");
  REQUIRE(decay(scratch, {"--restart", "--set", "time.end=3"}).status == 0);
  scratch.put("out/checkpoint.coapt", early);
  scratch.put("out/checkpoint.coapt.coapt-draft", "half");
  std::ofstream(scratch / "out/history.csv", std::ios::app) << "3.125,0.0";
  CHECK(decay(scratch, {"--restart"}).status == 0);
  check_unbroken(scratch);
  CHECK(decay(scratch, {"--restart"}).status == 0);  // at its end already
  check_unbroken(scratch);
}

TEST_CASE("a restart that cannot be is refused and changes nothing") {
  const Scratch scratch;
  REQUIRE(decay(scratch, {"--set", "time.end=0.5"}).status == 0);
  const auto refused = [&](const std::vector<const char*>& words, const char* cause) {
    const std::string before = text_of(scratch, "summary.json") + text_of(scratch, "history.csv");
    const Outcome outcome = decay(scratch, words);
    CHECK(outcome.status == 2);
    CHECK_MESSAGE(has_text(outcome.err, cause), outcome.err);
    CHECK(text_of(scratch, "summary.json") + text_of(scratch, "history.csv") == before);
  };
  refused({"--restart", "--set", "rate=2"}, "had 'rate' = 1, but now it is 2");
  refused({"--restart", "--set", "time.end=0.25"}, "after the checkpoint at 0.5");
  scratch.put("out/checkpoint.coapt", text_of(scratch, "checkpoint.coapt").substr(0, 100));
  refused({"--restart"}, "cut short");
  std::filesystem::remove(scratch / "out/checkpoint.coapt");
  refused({"--restart"}, "has none");
}

TEST_CASE("a restart may shorten the step") {
  const Scratch scratch;
  REQUIRE(decay(scratch, {"--set", "time.end=0.25"}).status == 0);
  REQUIRE(decay(scratch, {"--restart", "--set", "time.step=0.0625", "--set", "time.end=0.375"}).status == 0);
  CHECK(io::read_csv(scratch / "out/history.csv").column("time") == std::vector{0.125, 0.25, 0.3125, 0.375});
}

TEST_CASE("a step that fails is taken in parts, and one that fails even so leaves the state before it") {
  const auto fail_above = [](double longest) {
    return [longest](double time, double size) {
      if (time < 0.45 && time + size > 0.45 && size > longest) {
        throw SolveError("too long");
      }
    };
  };
  const Scratch scratch;
  const Outcome eased = decay(scratch, {}, fail_above(0.04));
  CHECK((eased.status == 0 && has_text(eased.err, "from t = 0.375 was taken in parts, because too long")));
  CHECK(summary_in(scratch)["counts"]["retried_steps"] == 1);
  const auto amounts = io::read_csv(scratch / "out/history.csv").column("amount");
  CHECK(amounts.at(2) / amounts.at(3) == approx(1.0625 * 1.03125 * 1.03125));

  const Scratch failed;
  CHECK(has_text(decay(failed, {}, fail_above(0)).err, "from t = 0.375: even with a step 16 times shorter, too long"));
  CHECK(decay(failed, {"--restart"}).status == 0);
  CHECK(io::read_csv(failed / "out/history.csv").column("amount").back() == approx(std::pow(1.125, -8)));
}

TEST_CASE("a disk that fills up is an error that leaves the last checkpoint whole") {
  const Scratch scratch;
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const Outcome full = decay(scratch, {"--checkpoint", "0"}, [&](double time, double /*size*/) {
    const rlimit small{time < 0.5 ? usual.rlim_cur : 500, usual.rlim_max};
    setrlimit(RLIMIT_FSIZE, &small);
  });
  setrlimit(RLIMIT_FSIZE, &usual);
  CHECK((full.status == 1 && has_text(full.err, "cannot write")));
  CHECK(decay(scratch, {"--restart"}).status == 0);
  check_unbroken(scratch);
}

TEST_CASE("two runs cannot share a folder") {
  const Scratch scratch;
  Outcome second;
  decay(scratch, {"--set", "time.end=0.125"},
        [&](double /*time*/, double /*size*/) { second = decay(scratch, {"--overwrite"}); });
  CHECK((second.status == 2 && has_text(second.err, "another run is at work")));
}

TEST_CASE("the slice of a cube has its area, and a linear field's values") {
  post::Snapshot cube{.dim = 3, .shape = mesh::Shape::hexahedron, .nodes_per_cell = 8, .fields = {{.name = "sum"}}};
  for (int a = 0; a < 8; ++a) {
    const int bits = a ^ ((a >> 1) & 1);
    const auto& x = cube.points.emplace_back(std::array{2.0 * (bits & 1), 1.0 * (bits >> 1 & 1), 3.0 * (bits >> 2)});
    cube.connectivity.push_back(a);
    cube.fields[0].values.push_back(x[0] + x[1] + x[2]);
  }
  const auto slice = driver::detail::sliced(cube, driver::detail::longest_section(cube));
  CHECK(driver::detail::area_of(slice) == approx(6));
  CHECK(std::ranges::max(slice.fields[0].values) == approx(5.5));
}

}  // namespace
