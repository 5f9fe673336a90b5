// The three immersed benchmarks at three levels, through their programs.
#include <array>
#include <tuple>

#include "support/programs.hpp"
#include "validation/figures.hpp"

namespace {

using support::Execution;

std::string at_level(int level) { return fmt::format("level={}", level); }

TEST_CASE("open_valve") {
  constexpr std::array limits{5.0, 3.0, 1.5};
  for (const int level : {1, 2, 3}) {
    const Execution run("open_valve", {at_level(level)});
    REQUIRE(run.status() == 0);
    validation::at_most(fmt::format("open valve, level {}: error, %", level), run.error(), limits[level - 1]);
  }
  const Execution split("open_valve", {at_level(2), "scheme=explicit", "time.step=1e-3"});
  REQUIRE(split.status() == 0);
  validation::at_most("open valve, level 2, explicit at 1e-3: error, %", split.error(), 3);
}

TEST_CASE("closed_valve") {
  for (const int level : {1, 2, 3}) {
    const Execution sealed("closed_valve", {at_level(level)});
    const Execution leaky("closed_valve", {at_level(level), "method=fd"});
    REQUIRE((sealed.status() == 0 && leaky.status() == 0));
    const auto name = fmt::format("closed valve, level {}: ", level);
    validation::near(name + "rest deflection", sealed.result("rest_deflection"), 0.21467, 0.005 * 0.21467);
    validation::at_most(fmt::format("{}leak over that of fd ({:.3g})", name, leaky.result("leak")),
                        std::abs(sealed.result("leak")) / leaky.result("leak"), 1e-4);
    if (level >= 2) {
      validation::at_most(name + "error of the transient, %", sealed.error(), 4);
    }
  }
}

TEST_CASE("vesicle") {
  for (const int level : {1, 2, 3}) {
    const Execution run("vesicle", {at_level(level)});
    REQUIRE(run.status() == 0);
    const auto name = fmt::format("vesicle, level {}: ", level);
    validation::near(name + "time reached", run.history().column("time").back(), 10, 1e-9);
    validation::at_most(name + "worst area error, %", 100 * run.result("worst_area_error"), level == 1 ? 0.2 : 0.05);
    if (level >= 2) {
      validation::at_most(name + "path error, %", run.error(), level == 2 ? 6 : 3);
    }
  }
}

TEST_CASE("ale and nxfem at level 2") {
  for (const auto& [method, cells] :
       {std::pair{"ale", "triangles"}, {"ale", "quadrilaterals"}, {"nxfem", "triangles"}}) {
    for (const auto& [program, end, limit] :
         {std::tuple{"open_valve", 2.0, 1.5}, {"closed_valve", 0.5, 3.0}, {"vesicle", 2.4, 6.0}}) {
      const Execution run(program, {at_level(2), fmt::format("method={}", method), fmt::format("mesh.cells={}", cells),
                                    fmt::format("time.end={}", end)});
      REQUIRE(run.status() == 0);
      validation::at_most(fmt::format("{}, {} on {}: error, %", program, method, cells), run.error(), limit);
    }
  }
}

TEST_CASE("what nxfem and fd_p0 keep in") {
  for (const int level : {1, 2}) {
    const Execution cut("vesicle", {at_level(level), "method=nxfem"});
    const Execution constant("closed_valve", {at_level(level), "method=fd_p0"});
    const Execution leaky("closed_valve", {at_level(level), "method=fd"});
    REQUIRE((cut.status() == 0 && constant.status() == 0 && leaky.status() == 0));
    validation::at_most(fmt::format("vesicle, level {}, nxfem: worst area error up to t = 10, %", level),
                        100 * cut.result("worst_area_error"), 0.5);
    validation::at_most(fmt::format("closed valve, level {}, fd_p0: leak over that of fd, %", level),
                        100 * std::abs(constant.result("leak")) / leaky.result("leak"), 1);
  }
}

// No reference exists for these cases, so level 2 is held to the limits above against level 3.
TEST_CASE("other materials") {
  struct Case {
    std::string program;
    double young, from, end, limit;
  };
  for (const auto& [program, young, from, end, limit] :
       {Case{"open_valve", 5.6e7, 0.5, 1.5, 3}, Case{"closed_valve", 5.6e7, 0, 0.5, 4},
        Case{"vesicle", 5.6e3, 0, 2.4, 6}}) {
    for (const std::string& change :
         {fmt::format("solid.young={:g}", young / 4), fmt::format("solid.young={:g}", young * 4),
          std::string("fluid.viscosity=2.5"), std::string("fluid.viscosity=40")}) {
      const Execution middle(program, {at_level(2), change, fmt::format("time.end={}", end)});
      const Execution fine(program, {at_level(3), change, fmt::format("time.end={}", end)});
      REQUIRE((middle.status() == 0 && fine.status() == 0));
      validation::at_most(fmt::format("{}, {}: level 2 against 3, %", program, change),
                          100 * coapt::post::relative_error(middle.history(), fine.history(), {"dx", "dy"}, from),
                          limit);
    }
  }
}

}  // namespace
