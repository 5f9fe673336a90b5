// Flow rates, outlets and thinning blood, on flows whose answer is known.
#include <doctest/doctest.h>

#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/pipes.hpp"

namespace {

using namespace coapt;

/// From x = 0 to 2 between walls at y = 0 and 1.
template <CellType Cell = Triangle, class Model = fluid::Newtonian>
fluid::NavierStokes<Cell, Model> straight_channel(Model model = {1, 0.1}, int divisions = 16) {
  fluid::NavierStokes<Cell, Model> flow{
      mesh::rectangle<Cell>({0, 0}, {2, 1}, {divisions, divisions}), model, {}, {.tolerance = 1e-8}};
  flow.set("bottom", fluid::NoSlip{});
  flow.set("top", fluid::NoSlip{});
  return flow;
}

TEST_CASE("a flow rate is met exactly, with the profile of the inlet's own shape") {
  auto duct = support::irregular(mesh::box<Tetrahedron>({0, 0, 0}, {0.2, 1, 1}, {2, 16, 16}));
  auto points = duct.points();
  const Eigen::AngleAxisd turn(0.7, Vec<3>{1, 2, 3}.normalized());
  std::ranges::for_each(points, [&](Vec<3>& x) { x = turn * x; });
  duct.move_to(points);
  for (const auto profile : {fluid::Profile::parabolic, fluid::Profile::womersley, fluid::Profile::plug}) {
    fluid::NavierStokes flow{duct, fluid::Newtonian{1, 1}};
    flow.set("left", fluid::FlowRate{3.0, profile});
    for (const char* wall : {"bottom", "top", "back", "front"}) {
      flow.set(wall, fluid::NoSlip{});
    }
    flow.solve_steady();
    CHECK(post::outflow(flow, "left") == approx(-3).epsilon(1e-12));
    const Vec<3> centre = post::value_at(mesh::Locator(flow.mesh()), flow.velocity(), turn * Vec<3>{1e-9, 0.5, 0.5});
    // In a square duct the greatest speed is 2.096 times the mean.
    CHECK((centre / 3 - (profile == fluid::Profile::plug ? 1.13 : 2.096) * (turn * Vec<3>::UnitX())).norm() < 0.03);
  }
}

TEST_CASE("a plane of symmetry halves the parabola") {
  auto flow = straight_channel();
  flow.set("top", fluid::Symmetry{});
  flow.set("left", fluid::FlowRate{2.0});
  flow.solve_steady();
  CHECK(flow.velocity()(0, flow.mesh().node_at({0, 1})) == approx(3).epsilon(2e-3));
}

TEST_CASE("Womersley's flow in a pipe") {
  const auto errors = support::womersley_errors(mesh::pipe(1, 2, 8, 8), 4, 40);
  CHECK(errors.velocity < 0.02);
  CHECK(errors.shear < 0.03);
}

TEST_CASE("Poiseuille's wall shear is right and uniform on a rough mesh") {
  const auto errors = support::poiseuille_errors(support::rough_pipe(3, 6, 12), 100);
  CHECK(errors.shear < 0.03);
  CHECK(errors.scatter < 0.03);
}

TEST_CASE("a developed outlet leaves Poiseuille's flow as it is") {
  auto flow = straight_channel<Quadrilateral>();
  flow.set("left", fluid::FlowRate{1.0});
  flow.set("right", fluid::Resistance{7, 2});
  flow.solve_steady();
  CHECK(flow.velocity().row(1).cwiseAbs().maxCoeff() < 0.01);
  CHECK(post::mean_on(flow.mesh(), "right", flow.pressure()) == approx(9).epsilon(0.01));
}

TEST_CASE("a Windkessel follows its exact solution") {
  const fluid::Windkessel law{.proximal_resistance = 20,
                              .compliance = 0.002,
                              .distal_resistance = 150,
                              .distal_pressure = 10,
                              .initial_pressure = 60};
  auto flow = straight_channel(fluid::Newtonian{1, 0.1}, 8);
  const double omega = 2 * std::numbers::pi;
  flow.set("left", fluid::FlowRate{[&](double t) { return 1 - std::cos(omega * t); }, fluid::Profile::womersley});
  flow.set("right", law);
  const double lag = law.compliance * law.distal_resistance;
  const auto cycle = [&](double t) {
    return 10 + 150 * (1 - (std::cos(omega * t) + omega * lag * std::sin(omega * t)) / (1 + omega * omega * lag * lag));
  };
  for (int step = 0; step < 150; ++step) {
    flow.advance(stepping::Bdf2(0.01));
    const double t = flow.time();
    const double exact = 20 * (1 - std::cos(omega * t)) + cycle(t) + (60 - cycle(0)) * std::exp(-t / lag);
    CHECK(post::mean_on(flow.mesh(), "right", flow.pressure()) == approx(exact).epsilon(0.01));
  }
}

TEST_CASE("resistances that dwarf the vessel's share the flow by their ratio, at any step") {
  for (const double step : {1e-4, 1.0}) {
    auto flow = straight_channel();
    flow.set("top", fluid::Resistance{3e6});
    flow.set("right", fluid::Resistance{1e6});
    flow.set("left", fluid::FlowRate{0.1});
    for (int k = 0; k < 5; ++k) {
      flow.advance(stepping::Bdf2(step));
    }
    CHECK(post::outflow(flow, "right") == approx(0.075).epsilon(1e-4));
    CHECK(post::outflow(flow, "top") == approx(0.025).epsilon(1e-4));
  }
}

TEST_CASE("thinning blood in a channel has the profile that its stress gives") {
  const fluid::CarreauYasuda blood{
      .density = 1, .zero_shear = 1, .infinite_shear = 0.06, .time = 2, .power = 0.22, .transition = 1.25};
  auto flow = straight_channel<Quadrilateral>(blood, 32);
  flow.set("left", fluid::Pressure{6.0, fluid::Opening::developed}, fluid::Backflow{0});
  flow.set("right", fluid::Pressure{0.0, fluid::Opening::developed});
  flow.solve_steady();
  double centre = 0;
  for (int k = 0; k < 500; ++k) {
    double rate = 0;
    for (int iteration = 0; iteration < 200; ++iteration) {
      rate = 3 * (k + 0.5) / 1000 / blood(rate);
    }
    centre += rate / 1000;
  }
  CHECK(flow.velocity()(0, flow.mesh().node_at({1, 0.5})) == approx(centre).epsilon(0.01));
}

TEST_CASE("inlets and outlets that make no sense are refused") {
  using testing::has_text, testing::refusal;
  auto flow = straight_channel(fluid::Newtonian{1, 1}, 1);
  CHECK(has_text(refusal([&] { flow.set("right", fluid::Resistance{}); }), "resistance must be positive"));
  CHECK(has_text(refusal([&] { flow.set("right", fluid::Windkessel{1, 1, 0}); }), "no effect"));
  flow.set("left", fluid::FlowRate{1.0});
  CHECK(has_text(refusal([&] { flow.solve_steady(); }), "every node of 'left' lies on a wall"));
}

TEST_CASE("the shear of a flow that swings about a mean has its time average and its index") {
  auto flow = straight_channel(fluid::Newtonian{1e-4, 1});
  flow.set("left", fluid::FlowRate{[](double t) { return 1 + 2 * std::sin(t); }});
  flow.set("right", fluid::Pressure{0.0, fluid::Opening::developed});
  post::WallShear shear(flow, {"bottom", "top"});
  for (int step = 0; step < 60; ++step) {
    flow.advance(stepping::Bdf2(std::numbers::pi / 30));
    shear.update(flow.nodal_forces(), std::numbers::pi / 30);
  }
  const double mean_size = 1.0 / 3 + 2 * std::numbers::sqrt3 / std::numbers::pi;  // of 1 + 2 sin t
  CHECK(shear.mean(shear.time_average()) == approx(6 * mean_size).epsilon(0.02));
  CHECK(shear.mean(shear.oscillatory_index()) == approx((1 - 1 / mean_size) / 2).epsilon(0.01));
}

TEST_CASE("the energy that a flow is given is stored or dissipated, the more exactly the finer the mesh") {
  const auto defect = [](int divisions) {
    auto flow = straight_channel(fluid::Newtonian{1, 0.05}, divisions);
    flow.set("left", fluid::FlowRate{[](double t) { return t * t; }});
    flow.set("right", fluid::Windkessel{1, 1, 1});
    flow.set(fluid::BodyForce{[](const Vec<2>& x) { return Vec<2>{x.y(), 0}; }});
    post::EnergyBalance balance(flow);
    for (int step = 0; step < 2 * divisions; ++step) {
      flow.advance(stepping::Bdf2(0.5 / divisions));
      balance.update(flow, flow.nodal_forces());
    }
    return std::abs(balance.defect() / balance.supplied());
  };
  const double fine = defect(24);
  CHECK(fine < 0.02);
  CHECK(fine < defect(12) / 2);
}

TEST_CASE_TEMPLATE("a rigid turn has twice its rate for vorticity, and its particles keep their circles", Cell,
                   Triangle, Tetrahedron) {
  constexpr int dim = Cell::dim;
  fluid::NavierStokes flow{support::irregular(support::cube<Cell>(6, -1, 1)), fluid::Newtonian{1e-6, 1}};
  const auto turn = [](const Vec<dim>& x) -> Vec<dim> { return x[0] * Vec<dim>::UnitY() - x[1] * Vec<dim>::UnitX(); };
  for (const auto& [tag, facets] : flow.mesh().tags()) {
    flow.set(tag, fluid::Velocity{turn});
  }
  flow.start_from(turn);
  CHECK((post::vorticity(flow).template bottomRows<1>().array() - 2).abs().maxCoeff() < 1e-12);
  post::Particles particles(flow, {});
  particles.release({0.7 * Vec<dim>::UnitX(), 0.9 * (Vec<dim>::UnitX() + Vec<dim>::UnitY())});
  for (int step = 0; step < 3; ++step) {
    flow.advance(stepping::Bdf1(std::numbers::pi / 3));
    particles.update();
  }
  const auto& all = particles.all();
  CHECK((!all[0].left && (all[0].position + 0.7 * Vec<dim>::UnitX()).norm() < 0.01 && all[0].path.size() > 5));
  CHECK(all[1].left);
  CHECK(std::abs(all[1].residence - (std::asin(1 / (0.9 * std::numbers::sqrt2)) - std::numbers::pi / 4)) < 1e-3);
}

TEST_CASE_TEMPLATE("the residence time in a channel is the way over the speed", Cell, Triangle, Quadrilateral) {
  auto flow = straight_channel<Cell>();
  flow.set("left", fluid::FlowRate{1.0});
  flow.set("right", fluid::Pressure{0.0, fluid::Opening::developed});
  flow.solve_steady();
  post::ResidenceTime ages(flow, {"bottom", "top"});
  ages.settle();
  const auto at = [&](double x, double y) { return ages.values()[flow.mesh().node_at({x, y})]; };
  CHECK(at(1.5, 0.5) == approx(1.5 / 1.5).epsilon(0.02));
  CHECK(at(1, 0.25) == approx(1 / 1.125).epsilon(0.02));
  CHECK(ages.leaving("right") == approx(2).epsilon(0.002));
  // The mean of min(T, x/u) over the channel, for a horizon T that is far above the time of 2 that it takes to pass.
  CHECK(ages.mean() == approx((std::log(6 * ages.horizon() / 2) + 1.5) / 3).epsilon(0.1));
}

TEST_CASE("the age that leaves a rough pipe is its volume over its flow") {
  fluid::NavierStokes<Tetrahedron> flow{support::rough_pipe(3, 4, 8), {1.06, 0.04}};
  flow.set("wall", fluid::NoSlip{});
  flow.set("inlet", fluid::FlowRate{5.0, fluid::Profile::plug});
  flow.solve_steady();
  post::ResidenceTime ages(flow, {"wall"});
  ages.settle();
  CHECK(ages.leaving("outlet") == approx(fem::enclosed_volume(flow.mesh(), flow.mesh().boundary()) / 5).epsilon(0.005));
}

TEST_CASE("fluid that is stirred in a box whose mesh moves is as old as the run") {
  auto flow = straight_channel(fluid::Newtonian{1, 0.1}, 8);
  flow.set("left", fluid::NoSlip{});
  flow.set("right", fluid::NoSlip{});
  flow.set(fluid::BodyForce{[](const Vec<2>& x) { return Vec<2>{10 * x.y(), 0}; }});
  flow.set(fluid::MeshMotion{
      [](const Vec<2>& x, double t) { return Vec<2>{t * x.x() * (2 - x.x()) * x.y() * (1 - x.y()), 0}; }});
  post::ResidenceTime ages(flow, {"bottom", "top", "left", "right"});
  for (int step = 0; step < 4; ++step) {
    flow.advance(stepping::Bdf2(0.1));
    ages.update();
  }
  CHECK(ages.values().minCoeff() == approx(0.4));
}

TEST_CASE("a flow on a moving mesh goes on from its saved state bit for bit") {
  const auto make = [] {
    auto flow = straight_channel(fluid::Newtonian{1, 0.01}, 24);
    flow.set("left", fluid::FlowRate{[](double t) { return t; }, fluid::Profile::womersley});
    flow.set("right", fluid::Windkessel{1, 0.1, 5});
    const auto bulge = [](const Vec<2>& x, double t) { return Vec<2>{0, 0.2 * x.x() * (2 - x.x()) * std::sin(3 * t)}; };
    flow.set(fluid::MeshMotion{bulge}, fluid::OnTags{{"top"}});
    return flow;
  };
  auto whole = make();
  std::string saved;
  for (int step = 0; step < 12; ++step) {
    whole.advance(stepping::Bdf2(0.02));
    saved = step == 4 ? save_state(whole) : saved;
  }
  auto resumed = make();
  load_state(resumed, saved);
  CHECK(resumed.nodal_forces().allFinite());
  for (int step = 5; step < 12; ++step) {
    resumed.advance(stepping::Bdf2(0.02));
  }
  CHECK(resumed.state() == whole.state());
  CHECK(resumed.mesh_displacement() == whole.mesh_displacement());
}

}  // namespace
