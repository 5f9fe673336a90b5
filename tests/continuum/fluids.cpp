// A fluid alone on elements of second order.
#include "continuum/rigs.hpp"

namespace continuum_fluids {

using namespace continuum_rigs;

template <CellType Cell, class Pair, int Dim = Cell::dim>
void check_poiseuille(Pair pair, bool supg) {
  continuum::Model<Dim> model{
      mesh::Curved(bar<Cell>(2, 3, 2)), pair, {{"all", fluid::Newtonian{3, 0.05}}}, {.supg = supg}};
  model.set("left", fluid::Pressure{0.6}, fluid::Perpendicular{});
  model.set("right", fluid::Pressure{0.0, fluid::Opening::developed});
  model.set("all", fluid::BodyForce{Vec<Dim>(0.1 * Vec<Dim>::UnitX())});
  model.set("bottom", fluid::NoSlip{});
  model.set("top", fluid::NoSlip{});
  if constexpr (Dim == 3) {
    model.set("back", fluid::Symmetry{});
    model.set("front", fluid::Symmetry{});
  }
  model.advance(stepping::Steady{});
  const auto reading = continuum::fluid_at(model, Vec<Dim>::Constant(0.3));
  CHECK((reading.velocity - 4 * 0.3 * 0.7 * Vec<Dim>::UnitX()).norm() < 1e-9);
  CHECK(reading.pressure == about(0.51, 1e-9));
  CHECK(continuum::outflow(model, "right") == about(2.0 / 3, 1e-9));
  CHECK(continuum::force(model, {"bottom", "top"})[0] == about(0.8, 1e-9));
}

TEST_CASE("Poiseuille's flow is exact on every pair, with SUPG too") {
  for (const bool supg : {false, true}) {
    check_poiseuille<Triangle>(fem::TaylorHood<Triangle>{}, supg);
    check_poiseuille<Quadrilateral>(fem::TaylorHood<Quadrilateral>{}, supg);
    check_poiseuille<Quadrilateral>(fem::Q2P1<Quadrilateral>{}, supg);
    check_poiseuille<Tetrahedron>(fem::TaylorHood<Tetrahedron>{}, supg);
    check_poiseuille<Hexahedron>(fem::Q2P1<Hexahedron>{}, supg);
  }
}

/// The root mean square errors of the velocity and of the pressure, whose mean is zero in a closed box.
template <CellType Cell, class Pair>
Vec<2> kovasznay_errors(Pair pair, int cells, bool supg) {
  using std::numbers::pi;
  const double lambda = 20 - std::sqrt(400 + 4 * pi * pi);
  const auto velocity = [=](const Vec<2>& x) {
    const double decay = std::exp(lambda * x[0]);
    return Vec<2>{1 - decay * std::cos(2 * pi * x[1]), lambda / (2 * pi) * decay * std::sin(2 * pi * x[1])};
  };
  Mesh<Cell> corners = bar<Cell>(1, cells, cells);
  corners.tag("all round", corners.boundary());
  continuum::Model model{mesh::Curved(corners), pair, {{"all", fluid::Newtonian{1, 1.0 / 40}}}, {.supg = supg}};
  model.set("all round", fluid::Velocity{velocity});
  model.start_from(velocity);
  model.advance(stepping::Steady{});
  Vec<2> sum = Vec<2>::Zero();
  for (int k = 1; k <= 400; ++k) {
    const Vec<2> x{std::fmod(k * 0.7548776662, 1.0), std::fmod(k * 0.5698402910, 1.0)};
    const auto reading = continuum::fluid_at(model, x);
    const double pressure = (std::expm1(2 * lambda) / (2 * lambda) - std::exp(2 * lambda * x[0])) / 2;
    sum += Vec<2>((reading.velocity - velocity(x)).squaredNorm(), std::pow(reading.pressure - pressure, 2)) / 400;
  }
  return sum.cwiseSqrt();
}

TEST_CASE("Kovasznay's flow converges at third order, and its pressure at second") {
  const auto check = [](const auto& errors) {
    const Vec<2> ratios = errors(8).cwiseQuotient(errors(16));
    CHECK(ratios[0] > 6.5);
    CHECK(ratios[1] > 3.3);
  };
  check([](int cells) { return kovasznay_errors<Triangle>(fem::TaylorHood<Triangle>{}, cells, false); });
  check([](int cells) { return kovasznay_errors<Quadrilateral>(fem::Q2P1<Quadrilateral>{}, cells, false); });
  check([](int cells) { return kovasznay_errors<Quadrilateral>(fem::Q2P1<Quadrilateral>{}, cells, true); });
}

TEST_CASE("SUPG calms the wiggles before a layer that the mesh cannot resolve") {
  const auto wiggle = [](bool supg) {
    const auto velocity = [](const Vec<2>& x) { return Vec<2>{1, 0.01 * std::exp((x[0] - 1) / 2e-3)}; };
    Mesh<Quadrilateral> corners = bar<Quadrilateral>(1, 8, 8);
    corners.tag("all round", corners.boundary());
    continuum::Model model{
        mesh::Curved(corners), fem::Q2P1<Quadrilateral>{}, {{"all", fluid::Newtonian{1, 2e-3}}}, {.supg = supg}};
    model.set("all round", fluid::Velocity{velocity});
    model.start_from(Vec<2>{1, 0});
    model.advance(stepping::Steady{});
    return std::hypot(continuum::fluid_at(model, {0.375, 0.5}).velocity.y(),
                      continuum::fluid_at(model, {0.5, 0.5}).velocity.y());
  };
  CHECK(wiggle(true) < wiggle(false) / 10);
}

TEST_CASE("a closed channel takes velocities whose fluxes balance, although their interpolants do not") {
  using std::numbers::pi;
  continuum::Model model{
      mesh::Curved(bar<Quadrilateral>(3, 6, 3)), fem::Q2P1<Quadrilateral>{}, {{"all", fluid::Newtonian{1, 1}}}};
  model.set("left", fluid::Velocity{[](const Vec<2>& x) { return Vec<2>{6 * x[1] * (1 - x[1]), 0}; }});
  model.set("right", fluid::Velocity{[](const Vec<2>& x) { return Vec<2>{pi / 2 * std::sin(pi * x[1]), 0}; }});
  model.set("top", fluid::NoSlip{});
  model.set("bottom", fluid::NoSlip{});
  model.advance(stepping::Steady{});
  CHECK(continuum::fluid_at(model, {0.75, 0.4}).pressure == about(12 * 0.75, 0.02));
}

TEST_CASE("a piston that is under way at the start moves the fluid at its own speed from the first step") {
  continuum::Model model{
      mesh::Curved(bar<Quadrilateral>(3, 6, 2)), fem::Q2P1<Quadrilateral>{}, {{"all", fluid::Newtonian{1, 0.1}}}};
  model.set("left", fluid::NoSlip{});
  model.set("top", fluid::Symmetry{});
  model.set("bottom", fluid::Symmetry{});
  model.set(fluid::MeshMotion{[](const Vec<2>& x, double t) { return Vec<2>{(0.2 + t) * (1 - x[0] / 3), 0}; }});
  model.start_from(Vec<2>{0, 1});
  for (int k = 0; k < 3; ++k) {
    CHECK(imbalance_of_step(model, 0.05) < 1e-10);
    CHECK(continuum::outflow(model, "right") == about(1, 1e-3));
    CHECK(std::abs(continuum::fluid_at(model, {2, 1}).velocity.y()) < 1e-9);
  }
}

Vec<2> wobble(const Vec<2>& x, double t) {
  using std::numbers::pi;
  return 0.12 * std::sin(5 * t) * std::sin(pi * x[0]) * std::sin(pi * x[1]) * Vec<2>{1, 0.6};
}

TEST_CASE("on a moving mesh a uniform flow stays uniform") {
  for (const auto& rule : {one_step(stepping::Conserving{0.1}), one_step(stepping::Staggered{0.1})}) {
    continuum::Model model{
        mesh::Curved(bar<Quadrilateral>(1, 3, 3)), fem::Q2P1<Quadrilateral>{}, {{"all", fluid::Newtonian{1, 0.01}}}};
    model.set("left", fluid::Velocity{Vec<2>{1, 0.5}});
    model.set(fluid::MeshMotion{wobble});
    model.start_from(Vec<2>{1, 0.5});
    for (int k = 0; k < 3; ++k) {
      model.advance(rule);
    }
    CHECK(continuum::least_volume(model) < 0.8);
    CHECK((model.velocity().colwise() - Vec<2>{1, 0.5}).cwiseAbs().maxCoeff() < 1e-11);
  }
}

TEST_CASE("on a moving mesh a nearly inviscid vortex loses just what it dissipates") {
  Mesh<Triangle> corners = bar<Triangle>(1, 4, 4);
  continuum::Model model{mesh::Curved(corners), fem::TaylorHood<Triangle>{}, {{"all", fluid::Newtonian{1, 1e-5}}}};
  for (const char* side : {"left", "right", "top", "bottom"}) {
    model.set(side, fluid::Symmetry{});
  }
  model.set(fluid::MeshMotion{wobble});
  model.start_from([](const Vec<2>& x) {
    const Vec<2> phase = std::numbers::pi * x;
    return Vec<2>{std::sin(phase[0]) * std::cos(phase[1]), -std::cos(phase[0]) * std::sin(phase[1])};
  });
  for (int k = 0; k < 20; ++k) {
    CHECK(imbalance_of_step(model, 0.1) < 1e-10);
  }
  CHECK(std::abs(model.ledger().work) < 1e-12);
}

TEST_CASE("a fluid with no open side has a level of zero around an incompressible solid too, or is refused") {
  const auto make = [] {
    continuum::Model<2> model{
        continuum_rigs::flap_in_channel<Quadrilateral>(),
        fem::Q2P1<Quadrilateral>{},
        {{"fluid", fluid::Newtonian{1, 0.1}}, {"flap", solid::Body<2>{solid::MooneyRivlin{200, 50}, {.density = 1}}}}};
    model.set("left", fluid::Velocity{[](const Vec<2>& x, double t) { return Vec<2>{t * x.y() * (1 - x.y()), 0}; }});
    model.set("bottom", fluid::NoSlip{}, solid::Clamped{});
    model.set("top", fluid::NoSlip{});
    return model;
  };
  auto through = make();
  through.set("right", fluid::Velocity{[](const Vec<2>& x, double t) { return Vec<2>{t * x.y() * (1 - x.y()), 0}; }});
  for (int k = 0; k < 4; ++k) {
    through.advance(stepping::Bdf1(0.05));
  }
  const double before = continuum::fluid_at(through, {0.1, 0.5}).pressure;
  const double behind = continuum::fluid_at(through, {1.9, 0.5}).pressure;
  CHECK((before > 0 && behind < 0 && before - behind < 10));
  auto closed = make();
  closed.set("right", fluid::NoSlip{});
  CHECK_THROWS_WITH_AS(closed.advance(stepping::Bdf1(0.05)), doctest::Contains("more in than out"), InputError);
}

}  // namespace continuum_fluids
