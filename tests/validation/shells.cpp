// Shells, the dry valve and the mitral ring.
#include <algorithm>

#include "coapt/contact.hpp"
#include "coapt/mesh/generators/trileaflet.hpp"
#include "coapt/solid.hpp"
#include "support/programs.hpp"
#include "validation/figures.hpp"

TEST_CASE("shell_benchmarks") {
  for (const std::string name : {"scordelis_lo", "pinched_cylinder", "pinched_hemisphere", "cantilever_end_shear",
                                 "cantilever_end_moment", "slit_annular_plate", "hemisphere"}) {
    for (const std::string cells : {"triangles", "quadrilaterals"}) {
      const support::Execution run("shell_benchmarks", {"case=" + name, "mesh.cells=" + cells});
      validation::at_most(fmt::format("{}, {}: worst error, %", name, cells), 100 * run.result("worst_error"), 2);
    }
  }
}

TEST_CASE("dry_valve at 120 mmHg") {
  const support::Execution run("dry_valve", {"level=3"});
  const auto sags = run.history().column("sag");
  constexpr double thickness = 0.0386;
  validation::at_least("triangles", run.summary().at("sizes").at("solid_cells"), 8500);
  validation::at_most("crossings at any step", run.result("crossings"), 0);
  validation::at_least("least gap, cm", run.result("least_gap"), 1e-4);
  validation::at_most("from the axis to a mid-surface, cm", run.result("hole_radius"), thickness);
  validation::at_most("change of the sag in the last ten steps, %", 100 * std::abs(sags.end()[-11] / sags.back() - 1),
                      1);
}

// The valve of `dry_valve --set load=thesis`.
TEST_CASE("contact solvers at low load") {
  using namespace coapt;
  constexpr double gap = 5e-3;
  const stepping::Bdf1 integrator{4e-3};
  solid::Shell rest{
      mesh::trileaflet({.radius = 1.2}, 10), solid::NeoHookean{1e4 / 3}, {.thickness = 0.065, .density = 1.2}};
  rest.set("attachment", solid::Clamped{});
  rest.set(solid::Pressure{[](double t) {
    const double s = std::min(1.0, t / 0.2);
    return -97.5 * std::pow(s, 4) * (5 - 4 * s);
  }});
  constexpr int steps = 75;
  auto own = rest;
  own.add(contact::Barrier{.gap = gap});
  int newton_steps = 0;
  for (int step = 0; step < steps; ++step) {
    newton_steps += solid::advance(own, integrator);
  }
  validation::figure("barrier: Newton steps", newton_steps);
  for (const auto& [ascent, name] :
       {std::pair{contact::Ascent::spectral, "spectral"}, {contact::Ascent::uzawa, "uzawa"}}) {
    auto valve = rest;
    contact::Boxed box{valve, integrator};
    contact::Astorino dual({.gap = gap, .ascent = ascent}, box);
    for (int step = 0; step < steps; ++step) {
      dual.advance();
    }
    const Nodal<3> apart = valve.displacement() - own.displacement();
    const Nodal<3> forces = dual.forces();
    validation::at_most(fmt::format("{}: worst node against the barrier, % of the largest displacement", name),
                        100 * apart.colwise().norm().maxCoeff() / own.displacement().colwise().norm().maxCoeff(), 2);
    validation::at_most(fmt::format("{}: sum of the contact forces over their size", name),
                        forces.rowwise().sum().norm() / forces.norm(), 1e-12);
    validation::figure(fmt::format("{}: structure solves", name), dual.statistics().counts.at("structure_solves"));
  }
}

TEST_CASE("mitral_ring") {
  const support::Execution dilated("mitral_ring", {"level=2", "configuration=dilated"});
  const support::Execution corrected("mitral_ring", {"level=2", "configuration=corrected"});
  REQUIRE_MESSAGE(dilated.status() == 0, dilated.errors());
  REQUIRE_MESSAGE(corrected.status() == 0, corrected.errors());
  validation::at_least("dilated: regurgitation, cm^2/s", dilated.result("regurgitation"), 1);
  validation::at_least("dilated: least gap, cm", dilated.result("least_gap"), 0.1);
  validation::at_most("corrected: least gap, cm", corrected.result("least_gap"), 0.01);
  validation::at_most("corrected: regurgitation, % of the dilated",
                      100 * std::abs(corrected.result("regurgitation")) / dilated.result("regurgitation"), 2);
}
