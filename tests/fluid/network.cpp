// Lumped circulations, alone and with a flow, and a wall with an elastance.
#include <doctest/doctest.h>

#include <numbers>

#include "coapt/fluid.hpp"
#include "coapt/heart.hpp"
#include "coapt/mesh.hpp"
#include "coapt/post/measures.hpp"
#include "support/approx.hpp"

namespace networks {

using namespace coapt;
using Channel = fluid::NavierStokes<Triangle>;

/// A column of unit section and density between planes, whose inertance is its length.
Channel column(double length = 1) {
  Channel flow{mesh::rectangle<Triangle>({0, 0}, {length, 1}, {6, 4}), fluid::Newtonian{1, 0.01}};
  flow.set("bottom", fluid::Symmetry{});
  flow.set("top", fluid::Symmetry{});
  return flow;
}

TEST_CASE("a compliance rings through an inertance and a resistance, with order two") {
  const auto error = [](int steps) {
    fluid::Circuit circuit({{{.name = "tank", .compliance = 0.5, .initial_pressure = 1},
                             {.name = "drain", .pressure = [](double /*time*/) { return 0.0; }}},
                            {{"pipe", "tank", "drain", 0.4, 2}}});
    for (int k = 0; k < steps; ++k) {
      circuit.advance(stepping::Bdf2(3.0 / steps));
    }
    const double omega = std::sqrt(0.99);
    return circuit.pressure("tank") - std::exp(-0.3) * (std::cos(3 * omega) + 0.1 / omega * std::sin(3 * omega));
  };
  CHECK(std::abs(error(400)) < 1e-4);
  CHECK(error(200) / error(400) == approx(4).epsilon(0.05));
}

TEST_CASE("a network of a resistance and a compliance is a Windkessel") {
  std::vector<Vec<2>> ends;
  for (const bool network : {false, true}) {
    Channel flow = column();
    flow.set("left", fluid::FlowRate{[](double t) { return std::sin(5 * t); }, fluid::Profile::plug});
    if (network) {
      flow.set(fluid::Network{{{.name = "port", .tags = {"right"}},
                               {.name = "store", .compliance = 0.01, .initial_pressure = 7},
                               {.name = "veins", .pressure = [](double /*time*/) { return 2.0; }}},
                              {{"near", "port", "store", 3}, {"far", "store", "veins", 40}}});
      CHECK_THROWS_WITH_AS(flow.set("right", fluid::NoSlip{}), doctest::Contains("opens into a network"), InputError);
    } else {
      flow.set("right", fluid::Windkessel{3, 0.01, 40, 2, 7});
    }
    for (int k = 0; k < 20; ++k) {
      flow.advance(stepping::Bdf2(0.05));
    }
    ends.emplace_back(flow.outlet_pressure("right"), flow.pressure()[0]);
  }
  CHECK((ends[0] - ends[1]).norm() < 1e-7 * ends[0].norm());
}

TEST_CASE("the closed loop with a rigid pipe in it is the lumped one with that pipe's inertance") {
  const heart::ClosedLoop loop(heart::Circulation{});
  fluid::Network lumped = loop.lumped();
  lumped.branches[lumped.branch("proximal")].inertance = 1.06 * 4 / 4;
  fluid::Network rest = loop.lumped();
  rest.nodes[rest.node("aorta")].tags = {"back"};
  rest.nodes.push_back({.name = "end", .tags = {"front"}});
  rest.branches[rest.branch("proximal")].from = "end";
  fluid::NavierStokes pipe{mesh::box<Hexahedron>({0, 0, 0}, {2, 2, 4}, {2, 2, 4}), fluid::Newtonian{1.06, 0.04}};
  for (const char* side : {"left", "right", "bottom", "top"}) {
    pipe.set(side, fluid::Symmetry{});
  }
  pipe.set(rest, fluid::Backflow{0});
  fluid::Circuit alone(lumped);
  const double blood = alone.volume();
  Vec<3> worst = Vec<3>::Zero();
  Vec<3> most = Vec<3>::Zero();
  const auto read = [](const fluid::Circuit& one) {
    return Vec<3>{one.flow("aortic"), one.pressure("arteries"), one.volume("left_ventricle")};
  };
  for (int k = 0; k < 3 * 170; ++k) {
    pipe.advance(stepping::Bdf2(5e-3));
    alone.advance(stepping::Bdf2(5e-3));
    worst = worst.cwiseMax((read(pipe.circuit()) - read(alone)).cwiseAbs());
    most = most.cwiseMax(read(alone));
  }
  CHECK(most[0] > 200);
  CHECK(worst.cwiseQuotient(most).maxCoeff() < 1e-5);
  CHECK(pipe.circuit().volume() == approx(blood).epsilon(1e-9));
}

TEST_CASE("a steady flow opens the diode that it needs") {
  Channel flow = column();
  flow.set("left", fluid::Pressure{6.0});
  const auto level = [](double pressure) { return [pressure](double /*time*/) { return pressure; }; };
  flow.set(fluid::Network{{{.name = "port", .tags = {"right"}},
                           {.name = "low", .pressure = level(0)},
                           {.name = "high", .pressure = level(9)}},
                          {{"down", "port", "low", 2, 0, true}, {"up", "port", "high", 2, 0, true}}});
  flow.solve_steady();
  CHECK(post::outflow(flow, "right") == approx(3).epsilon(1e-5));
}

TEST_CASE("a wall with an elastance swings with the column that it holds, and keeps the volume of a closed loop") {
  Channel flow = column();
  flow.set(fluid::Network{{{.name = "tank", .tags = {"left"}, .compliance = 0.02, .initial_pressure = 0.15}}},
           fluid::Backflow{0});
  fluid::ElastanceWall wall{
      flow, {{"right"}, {"bottom", "top"}}, Vec<2>{3, 0}, {[](double /*time*/) { return 50.0; }, 1, 1}};
  flow.add(wall);
  for (int k = 0; k < 200; ++k) {
    flow.advance(stepping::Bdf2(1e-3));
  }
  CHECK(wall.volume() - 1 == approx(0.15 / 100 * (1 - std::cos(10 * 0.2))).epsilon(2e-3));
  CHECK(wall.volume() + flow.circuit().volume() == approx(1.003).epsilon(1e-10));
  CHECK(flow.mesh().bounds().max().x() == approx(wall.volume()).epsilon(1e-10));
  CHECK(post::mean_on(flow.mesh(), "right", flow.pressure()) == approx(wall.pressure()).epsilon(1e-6));
}

TEST_CASE("a flow rate and a resistance on a boundary that moves are relative to it") {
  Channel flow = column();
  flow.set("left", fluid::FlowRate{0.5, fluid::Profile::plug});
  flow.set("right", fluid::Resistance{8});
  flow.set(fluid::MeshMotion{[](double t) { return Vec<2>{2 * t, 0}; }});
  for (int k = 0; k < 3; ++k) {
    flow.advance(stepping::Bdf2(0.1));
  }
  CHECK(flow.velocity().row(0).mean() == approx(2.5).epsilon(1e-7));
  CHECK(post::outflow(flow, "right") == approx(0.5).epsilon(1e-7));
  CHECK(flow.pressure().mean() == approx(4).epsilon(1e-6));
}

TEST_CASE("a network that could not be solved is refused, and leaves the flow as it was") {
  const auto refusal = [](const fluid::Network& network) -> std::string {
    Channel flow = column();
    try {
      flow.set(network);
    } catch (const InputError& error) {
      flow.set("right", fluid::NoSlip{});
      return error.what();
    }
    return "";
  };
  const fluid::Node tank{.name = "tank", .tags = {"right"}, .compliance = 1};
  const std::vector<std::pair<fluid::Network, std::string>> faults{
      {{{tank}, {{"pipe", "tank", "tnak", 1}}}, "no node 'tnak'; it has tank"},
      {{{tank, {"end"}}, {{"pipe", "tank", "end"}}}, "needs a resistance or an inertance"},
      {{{tank, {"end"}}, {{"pipe", "tank", "end", 0, 1, true}}}, "as any diode does"},
      {{{tank, {"end"}}}, "nothing sets the pressure of the node 'end'"},
      {{{tank, {.name = "other", .tags = {"right"}, .compliance = 1}}}, "twice"},
      {{{tank, {.name = "other", .tags = {"nowhere"}, .compliance = 1}}}, "nowhere"},
      {{{{.name = "tank", .compliance = 1}}}, "would not meet"}};
  for (const auto& [network, cause] : faults) {
    CHECK_MESSAGE(refusal(network).find(cause) != std::string::npos, refusal(network));
  }
}

}  // namespace networks
