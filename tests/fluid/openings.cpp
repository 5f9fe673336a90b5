// Inlets and outlets: static and total pressures, their level, and what cannot pass or runs away.
#include <doctest/doctest.h>

#include "coapt/solve.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"

namespace openings {

using namespace coapt;
using testing::has_text, testing::refusal;

/// Blood between walls at y = 0 and 1, from x = 0 to 4.
fluid::NavierStokes<Triangle> channel(fluid::Options options = {}) {
  fluid::NavierStokes<Triangle> flow{mesh::rectangle<Triangle>({0, 0}, {4, 1}, {32, 16}), {1.06, 0.04}, {}, options};
  flow.set("bottom", fluid::NoSlip{});
  flow.set("top", fluid::NoSlip{});
  return flow;
}

TEST_CASE("a pressure is static, and a total one pays for the inflow's energy") {
  const auto rate = [](const auto& inlet) {
    auto flow = channel();
    flow.set("left", inlet);
    flow.set("right", fluid::Pressure{0.0, fluid::Opening::developed});
    flow.solve_steady();
    return post::outflow(flow, "right");
  };
  CHECK(rate(fluid::Pressure{20.0, fluid::Opening::developed}) == approx(20 / (12 * 0.04 * 4)).epsilon(0.01));
  const double slower = rate(fluid::TotalPressure{20.0, fluid::Opening::developed});
  const double kinetic = (20 - 12 * 0.04 * 4 * slower) / (1.06 / 2 * slower * slower);
  CHECK((kinetic > 1 && kinetic < 2));  // between a plug's and twice that
}

TEST_CASE("the level of the pressure changes nothing") {
  const auto rates = [](double level) {
    auto flow = channel({.tolerance = 1e-6});
    flow.set("left", fluid::Pressure{level + 1});
    flow.set("right", fluid::Pressure{level});
    for (int k = 0; k < 4; ++k) {
      flow.advance(stepping::Bdf2(0.5));
    }
    const double stepped = post::outflow(flow, "right");
    flow.start_from(Vec<2>::Zero().eval());
    flow.solve_steady();
    return std::pair{stepped, post::outflow(flow, "left")};
  };
  const auto low = rates(0);
  const auto high = rates(133322);
  CHECK(high.first == approx(low.first).epsilon(1e-5));
  CHECK(high.second == approx(low.second).epsilon(1e-4));
}

TEST_CASE("a jet dies at a static inlet, and one that feeds itself is stopped and named") {
  const auto fastest = [](const auto&... inlet) {
    auto flow = channel();
    flow.set("left", inlet...);
    flow.set("right", fluid::Resistance{50});
    flow.start_from([](const Vec<2>& x) -> Vec<2> {
      return Vec<2>{20 * std::sin(6.283185307 * x.y()), 30 * x.y() * (1 - x.y())} * std::exp(-4 * x.x());
    });
    for (int k = 0; k < 250; ++k) {
      flow.advance(stepping::Bdf2(2e-3));
    }
    return flow.velocity().colwise().norm().maxCoeff();
  };
  CHECK(fastest(fluid::Pressure{5000.0}) < 1.5 * 5000 / 50);
  const std::string message =
      refusal<SolveError>([&] { fastest(fluid::Traction{Vec<2>{5000, 0}}, fluid::Backflow{0}); });
  CHECK((has_text(message, "diverges") && has_text(message, "'left'")));
}

TEST_CASE("fluxes that do not balance stop a step, and leave the flow as it was") {
  auto flow = channel({.tolerance = 0.9});
  flow.set("left", fluid::FlowRate{1.0});
  CHECK(has_text(refusal<SolveError>([&] { flow.advance(stepping::Bdf1(0.1)); }), "do not balance"));
  CHECK(flow.time() == 0);
}

TEST_CASE("each opening under one tag has its own direction") {
  auto mesh = mesh::rectangle<Triangle>({0, 0}, {2, 2}, {16, 16});
  mesh.tag("inlets", [](const Vec<2>& x) { return (x.x() == 0 && x.y() >= 1) || (x.y() == 0 && x.x() >= 1); });
  std::vector<mesh::Facet> walls;
  std::ranges::copy_if(mesh.boundary(), std::back_inserter(walls), [&](mesh::Facet facet) {
    return std::ranges::count(mesh.facets("inlets"), facet) == 0 && mesh.map(facet).centre().sum() < 3;
  });
  mesh.tag("walls", walls);
  fluid::NavierStokes<Triangle> flow{mesh, {1, 1}};
  flow.set("walls", fluid::NoSlip{});
  flow.set("inlets", fluid::FlowRate{2.0});
  flow.solve_steady();
  const double peak = 1.5 / (1 - 1.0 / 64);  // of a parabola that is linear between nine nodes
  CHECK((flow.velocity().col(mesh.node_at({0, 1.5})) - Vec<2>{peak, 0}).norm() < 1e-9);
  CHECK((flow.velocity().col(mesh.node_at({1.5, 0})) - Vec<2>{0, peak}).norm() < 1e-9);
}

TEST_CASE("a port whose nodes all lie on walls is refused by name, whatever its condition") {
  const auto error = [](const auto& condition) {
    fluid::NavierStokes<Triangle> flow{mesh::rectangle<Triangle>({0, 0}, {2, 1}, {4, 1}), {1, 1}};
    flow.set("bottom", fluid::NoSlip{});
    flow.set("top", fluid::NoSlip{});
    flow.set("right", condition);
    return refusal([&] { flow.solve_steady(); });
  };
  for (const std::string& message : {error(fluid::Pressure{0.0}), error(fluid::Resistance{1}),
                                     error(fluid::FlowRate{1.0}), error(fluid::Velocity{Vec<2>{1, 0}})}) {
    CHECK((has_text(message, "'right'") && has_text(message, "nothing can flow")));
  }
}

}  // namespace openings
