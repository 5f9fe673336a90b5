// Structures against the walls of their fluid, and rigid bodies in it.
#include <doctest/doctest.h>

#include "coapt/contact.hpp"
#include "coapt/core/state.hpp"
#include "coupling/rigs.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/space.hpp"

namespace confinement_tests {

using namespace rigs;

/// A plate of weight 1 per length that lies just above the floor of a box of thin, light fluid.
struct Sled {
  Flow flow{mesh::rectangle<Triangle>({0, 0}, {2, 0.5}, {12, 4}), {.density = 1e-7, .viscosity = 1e-8}};
  Beam plate{mesh::segment({0.5, 0.011}, {1, 0.011}, 4), {1e6, 0}, {0.02, 5}};
  coupling::System<Triangle> system{flow, stepping::Bdf1{1.0 / 64}};

  Sled(double slope, const contact::Confinement& confinement) {
    for (const char* side : {"left", "right", "bottom"}) {
      flow.set(side, fluid::NoSlip{});
    }
    plate.set(solid::SurfaceForce{[=](double t) { return Vec<2>{t > 0.25 ? slope : 0, -1}; }});
    system.add(plate, interfaces::FictitiousDomain{});  // which seals no cushion of fluid in beneath it
    system.add(confinement);
  }
};

TEST_CASE("a plate rests on the fluid's floor, and sticks or slides there by Coulomb's law") {
  Sled stuck(0.28, {.friction = 0.3});
  march(stuck.system, 48);
  CHECK(solid::positions(stuck.plate).row(1).minCoeff() > 0);
  CHECK(stuck.plate.velocity().norm() < 1e-4);
  const auto& all = stuck.system.structures();
  CHECK(contact::pressure(all).dot(all.areas(all.positions())) == approx(0.5).epsilon(0.01));

  Sled sliding(0.4, {.friction = 0.3});
  march(sliding.system, 32);
  const double early = sliding.plate.velocity()(0, 2);
  march(sliding.system, 16);
  CHECK(sliding.plate.velocity()(0, 2) - early == approx(0.25).epsilon(0.05));
}

TEST_CASE("a run with friction on a wall restarts bit for bit") {
  Sled whole(0.4, {.friction = 0.3});
  Sled resumed(0.4, {.friction = 0.3});
  march(whole.system, 24);
  load_state(resumed.system, save_state(whole.system));
  march(whole.system, 4);
  march(resumed.system, 4);
  CHECK(resumed.plate.displacement() == whole.plate.displacement());
}

TEST_CASE("a floor that rises lifts what lies on it") {
  Sled sled(0, {});
  sled.flow.set(fluid::MeshMotion{[](const Vec<2>& x, double t) { return Vec<2>{0, 0.4 * t * t * (1 - 2 * x.y())}; }});
  march(sled.system, 32);
  const Nodal<1> heights = solid::positions(sled.plate).row(1);
  CHECK((heights.minCoeff() > 0.1 && heights.maxCoeff() < 0.111));
}

TEST_CASE("by default a flap that is driven at the curved wall of a pipe stays within it") {
  space::Flow flow = space::flow(mesh::pipe(1, 3, 3, 6), 1.06, 0.035, 1e-6);
  flow.set("wall", fluid::NoSlip{});
  space::Sheet flap{mesh::patch<Triangle>({3, 6}, [](double u, double v) { return Vec<3>{u - 0.5, 0.5, 0.5 + 2 * v}; }),
                    {solid::NeoHookean{1e6}},
                    {0.04, 1}};
  flap.set("bottom", solid::Clamped{});
  flap.set(solid::SurfaceForce{Vec<3>{0, 2e3, 0}});
  coupling::System system{flow, stepping::Bdf2{4e-3}};
  system.add(flap);
  double farthest = 0;
  for (int step = 0; step < 20; ++step) {
    system.advance();
    farthest = std::max(farthest, solid::positions(flap).topRows(2).colwise().norm().maxCoeff());
  }
  CHECK((farthest > 0.95 && farthest < 1));
  CHECK(contact::pressure(system.structures()).maxCoeff() > 0);
}

TEST_CASE("a cylinder starts to sink or to rise as its buoyancy and its added mass say") {
  for (const double density : {0.5, 1.0, 3.0}) {
    Flow flow{mesh::rectangle<Triangle>({-2, -2}, {2, 2}, {96, 96}), {.density = 1, .viscosity = 1e-4}};
    for (const char* side : {"left", "right", "bottom", "top"}) {
      flow.set(side, fluid::NoSlip{});
    }
    solid::RigidBody cylinder{mesh::circle({0, 0}, 0.4, 60), {.density = density, .gravity = {0, -1}}};
    coupling::System system{flow, stepping::Bdf2{0.02}};
    system.add(cylinder);
    march(system, 6);
    const double early = cylinder.velocity().y();
    march(system, 6);
    // The walls add 7 % to the mass that moves with it (by images, 1 + 6.875 (r / side)^2).
    CHECK(std::abs((cylinder.velocity().y() - early) / 0.12 - (1 - density) / (density + 1.07)) <
          0.1 * std::abs(1 - density) / (density + 1.07) + 1e-9);
  }
}

}  // namespace confinement_tests
