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
    validation::at_least(name + "least gap of sealed", sealed.result("least_gap"), 0);
    validation::at_least(name + "least gap of nxfem", cut.result("least_gap"), 0);
    const double difference = 100 * coapt::post::relative_error(sealed.history(), cut.history(), {"dx", "dy"}, 0);
    validation::at_most(name + "sealed against nxfem, %", difference, last);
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
    const double limit = method == "fd_stab" ? 100 : 1;  // only shown: it has no way to close the gap
    validation::at_least(name + "least gap", run.result("least_gap"), 0);
    validation::at_most(name + "mean flow in the last second, % of peak", 100 * std::abs(run.result("leak")) / peak,
                        limit);
    validation::at_most(name + "largest then, % of peak", 100 * std::max(-*least, *most) / peak, limit);
  }
}

}  // namespace
