// Parameters, from the command line and from files.
#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "coapt/driver.hpp"
#include "io/scratch.hpp"

using namespace coapt;
using namespace coapt::testing;

namespace {

driver::Parameters declare_all(const std::vector<std::string>& words) {
  driver::Parameters p(driver::detail::parse_command_line(words).settings);
  const int level = p.integer("level", 1, {.low = 1, .high = 8});
  p.number("time.step", 0.1 / level, driver::positive);
  p.number("fluid.viscosity", 10, driver::non_negative);
  p.number("solid.poisson", 0.4, {.low = -1, .high = 0.5, .open_low = true});
  if (p.choice("method", "sealed", {"fd_stab", "sealed"}) == "fd_stab") {
    p.number("interface.epsilon", 1e-4);
  } else {
    p.inapplicable("interface.epsilon", "only fd_stab uses it");
  }
  p.close();
  return p;
}

std::string refusal_of(const std::vector<std::string>& words) {
  return refusal([&] { declare_all(words); });
}

}  // namespace

TEST_CASE("--set overrides the file, which overrides the defaults") {
  const Scratch scratch;
  const auto file = scratch.put("a.json", R"({"level": 2.0, /* note */ "fluid": {"viscosity": 3}, "time": {},
                                              "solid.poisson": 0.1})");
  const auto p = declare_all({"--set", "fluid.viscosity=4", file, "--set=method=fd_stab"});
  std::vector<driver::detail::Parameter::Value> values;
  for (const auto& parameter : p.declared()) {
    values.push_back(parameter.value);
  }
  CHECK(values == std::vector<driver::detail::Parameter::Value>{2, 0.05, 4.0, 0.1, "fd_stab", 1e-4});
}

TEST_CASE("a key has changed only if it differs from its default") {
  const auto p = declare_all({"--set", "fluid.viscosity=0", "--set", "solid.poisson=0.4"});
  CHECK(p.changed("fluid"));
  CHECK(p.changed("fluid.viscosity"));
  CHECK_FALSE(p.changed("flu"));
  CHECK_FALSE(p.changed("solid"));
}

TEST_CASE("an unknown key or choice is refused with the nearest valid one") {
  CHECK(has_text(refusal_of({"--set", "levle=2"}), "unknown key 'levle' (from --set); the nearest is 'level'"));
  CHECK(has_text(refusal_of({"--set", "viscosity=2"}), "the nearest is 'fluid.viscosity'"));
  CHECK(has_text(refusal_of({"--set", "method=seald"}), "the nearest is 'sealed'"));
  CHECK(has_text(refusal_of({"--set", "fluid=2"}), "such as 'fluid.viscosity'"));
  CHECK(has_text(refusal_of({"--set", "interface.epsilon=1"}), "would have no effect: only fd_stab uses it"));
  CHECK(has_text(refusal_of({"--set", "interface.epsilom=1"}), "only fd_stab uses it"));
}

TEST_CASE("an impossible value is refused by its key") {
  for (const std::string assignment : {"level=0", "level=1.5", "level=1e99", "level=two", "level=", "time.step=0",
                                       "time.step=nan", "time.step=inf", "time.step=1e999", "time.step=0,1",
                                       "fluid.viscosity=-1", "solid.poisson=0.51", "solid.poisson=-1", "method=3"}) {
    CAPTURE(assignment);
    const std::string key = assignment.substr(0, assignment.find('='));
    CHECK(has_text(refusal_of({"--set", assignment}), "'" + key + "' (from --set) must be"));
  }
  CHECK(refusal_of({"--set", "solid.poisson=0.5"}).empty());
}

TEST_CASE("nothing in a parameter file is ignored") {
  const Scratch scratch;
  const auto error = [&](const std::string& json) { return refusal_of({scratch.put("a.json", json)}); };
  CHECK(has_text(error(R"({"level": 1, "level": 2})"), "gives 'level' twice"));
  CHECK(has_text(error(R"({"time.step": 1, "time": {"step": 2}})"), "gives 'time.step' twice"));
  CHECK(has_text(error(R"({"level": "2"})"), "not the text '2'"));
  CHECK(has_text(error(R"({"level": true})"), "not true"));
  CHECK(has_text(error(R"({"level": null})"), "not null"));
  CHECK(has_text(error(R"({"level": [{"a": 1}, {}]})"), "not a list"));
  CHECK(has_text(error(R"({"level": {}})"), "not a group"));
  CHECK(has_text(error(R"({"fluids": {}})"), "unknown key 'fluids'"));
  CHECK(has_text(error(R"({"level": 1,})"), "line 1"));
  CHECK(has_text(error(R"({} {"level": 2})"), "not valid JSON"));
  CHECK(has_text(error("[]"), "must hold a JSON object"));
  CHECK(has_text(error(""), "not valid JSON"));
}

TEST_CASE("nothing on the command line is ignored") {
  CHECK(has_text(refusal_of({"--set", "level=1", "--set", "level=2"}), "twice"));
  CHECK(has_text(refusal_of({"--out", "a", "--out=b"}), "1 required but received 2"));
  CHECK(has_text(refusal_of({"--out", "--quiet"}), "--out: needs a value"));
  CHECK(has_text(refusal_of({"--set"}), "--set: 1 required"));
  CHECK(has_text(refusal_of({"--set", "level"}), "KEY=VALUE"));
  CHECK(has_text(refusal_of({"level=2"}), "write --set level=2"));
  CHECK(has_text(refusal_of({"--threads", "0"}), "--threads: Value 0 not in range"));
  CHECK(has_text(refusal_of({"--thread", "1"}), "the nearest is --threads"));
  CHECK(has_text(refusal_of({"--restart", "--overwrite"}), "--restart excludes --overwrite"));
  CHECK(has_text(refusal_of({"--checkpoint", "-1"}), "number of seconds"));
  CHECK(has_text(refusal_of({"a.json", "b.json"}), "keep one"));
  CHECK(has_text(refusal_of({"--checkpoint", "nan"}), "number of seconds"));
  CHECK(has_text(refusal_of({"a.json", "level=2"}), "write --set level=2"));
  CHECK(has_text(refusal_of({"--set", "level=1", "drive=2"}), "write --set drive=2"));
}

TEST_CASE("a program cannot ask for a parameter too late or with two defaults") {
  driver::Parameters p;
  CHECK(p.number("drive", 1) == p.number("drive", 1));
  CHECK_THROWS_AS(p.number("drive", 2), Error);
  p.close();
  CHECK_THROWS_AS(p.number("late", 1), Error);
}
