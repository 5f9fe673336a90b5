// The valve that closes on a wall, through its program.
#include <algorithm>
#include <limits>

#include "support/programs.hpp"
#include "validation/figures.hpp"

namespace {

TEST_CASE("valve_contact at three levels") {
  double last = std::numeric_limits<double>::infinity();
  for (const int level : {1, 2, 3}) {
    const auto name = fmt::format("valve with contact, level {}: ", level);
    const support::Execution cut("valve_contact", {fmt::format("level={}", level), "method=nxfem"});
    const support::Execution sealed("valve_contact", {fmt::format("level={}", level)});
    REQUIRE((cut.status() == 0 && sealed.status() == 0));
    validation::figure(name + "least gap of sealed", sealed.result("least_gap"));
    validation::figure(name + "least gap of nxfem", cut.result("least_gap"));
    const double difference = 100 * coapt::post::relative_error(sealed.history(), cut.history(), {"dx", "dy"}, 0);
    level == 1 ? validation::figure(name + "sealed against nxfem, %", difference)
               : validation::at_most(name + "sealed against nxfem, %", difference, last);
    last = difference / 1.5;
  }
}

TEST_CASE("valve_contact with the pressure held") {
  for (const std::string method : {"sealed", "nxfem", "fd_stab"}) {
    const support::Execution run("valve_contact", {"method=" + method, "pressure.turn=20", "time.end=14"});
    REQUIRE(run.status() == 0);
    const auto name = fmt::format("valve held shut, {}: ", method);
    const double peak = run.result("peak_backflow");
    const auto history = run.history();
    const auto flows = history.column("outflow");
    const auto [least, most] = std::minmax_element(flows.end() - 500, flows.end());
    const auto judge = [&](const std::string& what, double value) {
      method == "fd_stab" ? validation::figure(name + what, value, "it cannot close the gap")
                          : validation::at_most(name + what, value, 1);
    };
    validation::figure(name + "least gap", run.result("least_gap"));
    judge("mean flow in the last second, % of peak", 100 * std::abs(run.result("leak")) / peak);
    judge("largest then, % of peak", 100 * std::max(-*least, *most) / peak);
  }
}

}  // namespace
