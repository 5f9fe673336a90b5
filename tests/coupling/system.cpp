// A system with compliant walls, and with structures that are attached to what moves.
#include <doctest/doctest.h>

#include "coapt/contact.hpp"
#include "coupling/rigs.hpp"
#include "support/approx.hpp"

namespace systems {

using namespace rigs;

/// A column of unit section and density between planes.
Flow column(double length = 1) {
  Flow flow{
      mesh::rectangle<Triangle>({0, 0}, {length, 1}, {12, 5}), fluid::Newtonian{1, 0.01}, {}, {.tolerance = 1e-10}};
  flow.set("bottom", fluid::Symmetry{});
  flow.set("top", fluid::Symmetry{});
  return flow;
}

/// At x, with a mass of 0.02 and a spring of 50. It is stiff, and its nodes do not match the column's.
Beam piston(double x = 1) {
  Beam wall{mesh::segment({x, 0}, {x, 1}, 3), {1e6, 0}, {.thickness = 0.1, .density = 0.2}};
  wall.set("start", solid::Symmetry<2>{Vec<2>::UnitY()});
  wall.set("end", solid::Symmetry<2>{Vec<2>::UnitY()});
  wall.set(solid::TissueSupport{.stiffness = 50});
  return wall;
}

/// Of the piston under a small pressure at t = 0.3, over its exact place.
template <class Strategy>
double swing(const Strategy& strategy, int steps, int order) {
  Flow flow = column();
  flow.set("left", fluid::Pressure{0.005});
  Beam wall = piston();
  coupling::System system{flow, stepping::Bdf{0.3 / steps, order}, strategy};
  system.add(wall, interfaces::Boundary{"right"});
  march(system, steps);
  return wall.displacement().row(0).mean() / (1e-4 * (1 - std::cos(0.3 * std::sqrt(50 / 1.02))));
}

TEST_CASE("a light wall swings with the mass of the column that it holds, under every strategy") {
  namespace strategies = coupling::strategies;
  const double coarse = swing(strategies::Implicit{}, 20, 2);
  const double fine = swing(strategies::Implicit{}, 40, 2);
  CHECK(fine == approx(1).epsilon(2e-3));
  CHECK((coarse - 1) / (fine - 1) == approx(4).epsilon(0.15));
  CHECK(swing(strategies::Partitioned{coupling::IqnIls{}, coupling::IterationOptions{.tolerance = 1e-12}}, 20, 2) ==
        approx(coarse).epsilon(1e-6));
  CHECK(swing(strategies::SemiImplicit{}, 300, 1) == approx(1).epsilon(0.01));
  CHECK(swing(strategies::Explicit{}, 300, 1) == approx(1).epsilon(0.01));
}

TEST_CASE("a wall takes in what is pumped into a closed vessel, and sets its pressure") {
  Flow flow = column();
  flow.set("left", fluid::FlowRate{0.1, fluid::Profile::plug});
  Beam wall = piston();
  coupling::System system{flow, stepping::Bdf2(0.1)};
  system.add(wall, interfaces::Boundary{"right"});
  march(system, 10);
  CHECK(wall.displacement().row(0).mean() == approx(0.1).epsilon(1e-5));
  CHECK(fem::enclosed_volume(flow.mesh(), flow.mesh().boundary()) == approx(1.1).epsilon(1e-8));
  CHECK(flow.pressure().mean() == approx(5).epsilon(1e-5));
  CHECK_THROWS_WITH_AS(flow.advance(stepping::Bdf1(0.1)), doctest::Contains("only through the system"), InputError);
}

/// A channel under a beam on a bed, with a leaflet that hangs from that beam.
struct Vessel {
  Flow flow{mesh::rectangle<Triangle>({0, 0}, {3, 0.5}, {36, 8}), fluid::Newtonian{1, 0.04}, {}, {.tolerance = 1e-9}};
  Beam wall{mesh::segment({0, 0.5}, {3, 0.5}, 17), {1e6, 0.3}, {.thickness = 0.05, .density = 1.2}};
  Beam leaflet{mesh::segment({1.4, 0.5}, {1.4, 0.2}, 12), {1e6, 0.3}, {.thickness = 0.03, .density = 1.2}};

  Vessel() {
    flow.set("bottom", fluid::Symmetry{});
    flow.set("left", fluid::Pressure{[](double t) { return 1e4 + 2e3 * std::pow(std::sin(50 * t), 2); }});
    flow.set("right", fluid::Windkessel{50, 1e-4, 1e3, 1e4});
    wall.set("start", solid::Clamped{});
    wall.set("end", solid::Clamped{});
    wall.set(solid::TissueSupport{.stiffness = 1e5});
    coupling::prestress(wall, flow, {"top"}, 1e4);
    leaflet.set("start", solid::AttachedTo{wall});
  }

  coupling::System<Triangle> system(double step) {
    coupling::System both{flow, stepping::Bdf2(step)};
    both.add(leaflet);
    both.add(wall, interfaces::Boundary{"top"});
    both.add(contact::Barrier{});
    return both;
  }
};

TEST_CASE("a wall in a system converges to the wall that is solved in turn with its flow") {
  const auto difference = [](int steps) {
    Vessel one;
    Vessel other;
    coupling::System system{one.flow, stepping::Bdf2(0.02 / steps)};
    system.add(one.wall, interfaces::Boundary{"top"});
    march(system, steps);
    march(coupling::DirichletNeumann{coupling::Lumen{other.flow, {{"top"}}},
                                     coupling::ElasticWall{other.wall, coupling::WallRule::multistep},
                                     stepping::Bdf2(0.02 / steps)},
          steps);
    return (one.wall.displacement() - other.wall.displacement()).norm() / other.wall.displacement().norm();
  };
  const double coarse = difference(10);
  CHECK(coarse < 5e-4);
  CHECK(difference(20) < coarse / 2);
}

TEST_CASE("a leaflet on a wall moves with it, keeps the volume, and restarts bit for bit") {
  Vessel whole;
  auto system = whole.system(1e-3);
  march(system, 8);
  const std::string state = save_state(system);
  march(system, 22);
  CHECK(whole.leaflet.displacement()(1, 0) > 1e-3);
  CHECK((whole.leaflet.displacement().col(0) - post::displacement_at(whole.wall, {1.4, 0.5})).norm() < 1e-7);
  const double growth = fem::flux(whole.flow.mesh(), whole.flow.mesh().facets("top"), whole.flow.velocity());
  CHECK(post::outflow(whole.flow, "left") + post::outflow(whole.flow, "right") == approx(-growth).epsilon(1e-4));
  Vessel again;
  auto resumed = again.system(1e-3);
  load_state(resumed, state);
  march(resumed, 22);
  CHECK(again.flow.state() == whole.flow.state());
  CHECK(again.leaflet.displacement() == whole.leaflet.displacement());
}

TEST_CASE("under a tie a leaflet rises with its wall too, and bends less since it leaks") {
  const auto tip = [](const auto& method) {
    Vessel vessel;
    coupling::System system{vessel.flow, stepping::Bdf2(1e-3)};
    system.add(vessel.wall, interfaces::Boundary{"top"});
    system.add(vessel.leaflet, method);
    march(system, 15);
    return Vec<2>(vessel.leaflet.displacement().col(12));
  };
  const Vec<2> sealed = tip(interfaces::SealedFictitiousDomain{});
  const Vec<2> tied = tip(interfaces::FictitiousDomain{});
  CHECK(tied.y() == approx(sealed.y()).epsilon(0.1));
  CHECK((tied.x() > sealed.x() / 2 && tied.x() < sealed.x()));
}

/// A participant that adds nothing, and refuses one step.
struct Critic {
  static constexpr bool on_boundary = true;
  bool objects = false;
  int accepted = 0;
  int reverted = 0;

  static void contribute(const stepping::Step& /*step*/, fluid::Contribution<2>& /*sum*/) {}
  [[nodiscard]] bool review(const Vector& /*x*/) const { return objects ? throw SolveError("no") : false; }
  void accept(const stepping::Step& /*step*/, const Vector& /*x*/) { ++accepted; }
  void revert() { ++reverted; }
};

TEST_CASE("a step that fails leaves every participant as it was") {
  Vessel vessel;
  Critic critic;
  auto system = vessel.system(1e-3);
  system.add(critic);
  march(system, 5);
  const auto look = [&] {
    return std::tuple{Vector(vessel.flow.state()),          vessel.flow.mesh_displacement(),
                      save_state(vessel.wall.motion()),     save_state(vessel.leaflet.motion()),
                      vessel.flow.outlet_pressure("right"), system.time()};
  };
  const auto before = look();
  critic.objects = true;
  CHECK_THROWS_AS(system.advance(), SolveError);
  CHECK((look() == before && critic.accepted == 5 && critic.reverted == 1));
  critic.objects = false;
  march(system, 3);
  Vessel other;
  march(other.system(1e-3), 8);
  CHECK((other.leaflet.displacement() - vessel.leaflet.displacement()).norm() <
        1e-6 * other.leaflet.displacement().norm());
}

TEST_CASE("a shut membrane hands its whole load to the walls that it is attached to") {
  Flow flow = column(2);
  flow.set("left", fluid::Pressure{[](double t) { return 0.3 * stepping::ramp(t); }});
  std::vector<Beam> walls;
  for (const double y : {0.0, 1.0}) {
    Beam& wall = walls.emplace_back(Beam{mesh::segment({0, y}, {2, y}, 7), {1e8, 0}, {.thickness = 0.1, .density = 1}});
    wall.set(solid::TissueSupport{.stiffness = 500, .damping = 100});
  }
  Beam membrane{mesh::segment({0.93, 0}, {0.93, 1}, 10), {1e6, 0}, {.thickness = 0.1, .density = 1}};
  membrane.set("start", solid::AttachedTo{walls[0]}, solid::Joint::hinged);
  membrane.set("end", solid::AttachedTo{walls[1]}, solid::Joint::hinged);
  coupling::System system{flow, stepping::Bdf2(0.2)};
  system.add(walls[0], interfaces::Boundary(fluid::OnTags{{"bottom"}}));
  system.add(membrane);
  system.add(walls[1], interfaces::Boundary(fluid::OnTags{{"top"}}));
  march(system, 30);
  CHECK(system.jumps()[0] == approx(0.3).epsilon(1e-3));
  CHECK(walls[0].displacement().row(0).mean() == approx(0.3 / (4 * 500)).epsilon(2e-3));
  CHECK(std::abs(system.valve_flows("right")[0]) < 1e-8);
}

TEST_CASE("a leaflet that is attached to a channel in steady motion bends as in one at rest") {
  std::vector<Vec<2>> tips;
  for (const Vec<2>& speed : {Vec<2>{0, 0}, Vec<2>{3, -2}}) {
    Flow flow = channel(mesh::rectangle<Triangle>({0, 0}, {3, 1}, {30, 10}));
    flow.set("left", fluid::FlowRate{[](double t) { return 20 * t; }});
    flow.set(fluid::MeshMotion{[=](double t) -> Vec<2> { return speed * t; }});
    flow.start_from(speed);
    Beam leaflet = beam(mesh::segment({1.03, 0}, {1.03, 0.6}, 12));
    leaflet.set("start", solid::AttachedTo{flow});
    Vector velocity = Vector::Zero(leaflet.mass().size());
    velocity.reshaped(3, 13).topRows(2).colwise() = speed;
    leaflet.motion().restart(0 * velocity, velocity);
    march(coupling::Implicit{flow, leaflet, interfaces::SealedFictitiousDomain{}, stepping::Bdf2(2e-3)}, 40);
    tips.emplace_back(leaflet.displacement().col(12) - 0.08 * speed);
  }
  CHECK(tips[0].x() > 0.03);
  CHECK((tips[1] - tips[0]).norm() < 2e-3 * tips[0].norm());
}

TEST_CASE("two leaflets that are added one by one are the two in one mesh") {
  std::vector<double> tips;
  for (const bool apart : {false, true}) {
    Flow flow = channel(mesh::rectangle<Triangle>({0, 0}, {3, 1}, {30, 10}));
    flow.set("left", fluid::Pressure{2e3});
    const std::array curves{mesh::segment({1.03, 0}, {1.03, 0.4}, 8), mesh::segment({1.03, 1}, {1.03, 0.65}, 8)};
    std::vector leaflets =
        apart ? std::vector{beam(curves[0]), beam(curves[1])} : std::vector{beam(mesh::join(curves[0], curves[1]))};
    coupling::System system{flow, stepping::Bdf2(0.01)};
    for (Beam& leaflet : leaflets) {
      leaflet.set("start", solid::Clamped{});
      system.add(leaflet);
    }
    march(system, 10);
    tips.push_back(post::displacement_at(leaflets.back(), {1.03, 0.65}).x());
  }
  CHECK(tips[0] > 0.01);
  CHECK(tips[1] == approx(tips[0]).epsilon(1e-8));
}

TEST_CASE("what does not combine is refused when it is added, in either order") {
  const auto refused = [](const char* cause, const auto& one, const auto& other) {
    for (const bool swapped : {false, true}) {
      Flow flow = column();
      flow.set("left", fluid::Pressure{1.0});
      Beam wall = piston();
      Beam sheet = clamped(mesh::segment({0.45, 0}, {0.45, 0.5}, 5));
      coupling::System system{flow, stepping::Bdf2(0.01)};
      const auto add = [&](bool first) { first ? one(system, flow, wall) : other(system, flow, sheet); };
      add(!swapped);
      CHECK_THROWS_WITH_AS(add(swapped), doctest::Contains(cause), InputError);
      CHECK_NOTHROW(system.advance());
    }
  };
  using System = coupling::System<Triangle>;
  const auto line = [](System& system, Flow& /*flow*/, Beam& wall) { system.add(wall, interfaces::Boundary{"right"}); };
  refused("both move the node", line, [](System& /*system*/, Flow& flow, Beam& /*sheet*/) {
    flow.set(fluid::MeshMotion{Vec<2>{0, 0}}, {{"top"}});
  });
  refused("compliant wall", line,
          [](System& system, Flow& /*flow*/, Beam& sheet) { system.add(sheet, interfaces::NitscheXfem{}); });
  refused("compliant wall", line, [](System& system, Flow& /*flow*/, Beam& sheet) {
    system.add(sheet, interfaces::StabilizedFictitiousDomain{});
  });
  refused(
      "only the sealed method", [](System& system, Flow& /*flow*/, Beam& wall) { system.add(wall); },
      [](System& system, Flow& /*flow*/, Beam& sheet) { system.add(sheet, interfaces::FictitiousDomain{}); });
}

}  // namespace systems
