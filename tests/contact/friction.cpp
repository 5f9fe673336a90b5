#include <doctest/doctest.h>

#include "contact/bodies.hpp"
#include "support/approx.hpp"
#include "support/derivatives.hpp"

namespace bodies {

/// A slab of weight 0.1 per area that has been laid on a floor, which is then tilted in the direction (3, 4).
Sheet slab_on_slope(double friction, double slope) {
  Sheet both{mesh::join(square(3, lifted(0, 0, 3)), square(2, lifted(0.0101, 0.3, 0.5))), {1e5, 0.3}, {0.01, 1}};
  for (int node = 0; node < 16; ++node) {
    both.set_at(both.mesh().points()[node], solid::Clamped{});
  }
  both.set(solid::SurfaceForce{[=](double t) {
    const double tilt = t > 0.5 ? std::atan(slope) : 0;
    return Vec<3>(0.1 * (std::sin(tilt) * Vec<3>{0.6, 0.8, 0} - std::cos(tilt) * ez));
  }});
  both.add(contact::Barrier{.friction = friction});
  return both;
}

void slide(Sheet& both, int steps) {
  for (int step = 0; step < steps; ++step) {
    solid::advance(both, stepping::Bdf1{1.0 / 64});
  }
}

TEST_CASE("a block sticks on a slope just under the angle of friction, and slides as Coulomb says just over it") {
  for (const double friction : {0.2, 0.7}) {
    Sheet stuck = slab_on_slope(friction, 0.98 * friction);
    slide(stuck, 96);
    const Vec<3> place = stuck.displacement().col(20);
    slide(stuck, 64);
    CHECK((stuck.displacement().col(20) - place).norm() < 1e-7);
    CHECK(place.head<2>().norm() < 1e-3);

    Sheet sliding = slab_on_slope(friction, 1.02 * friction);
    slide(sliding, 64);
    const Vec<3> early = sliding.velocity().col(20);
    slide(sliding, 64);
    const double gain = 10 * std::cos(std::atan(1.02 * friction)) * 0.02 * friction;
    CHECK((sliding.velocity().col(20) - early - gain * Vec<3>{0.6, 0.8, 0}).norm() < 0.02 * gain);
  }
}

TEST_CASE("the tangent of friction agrees with finite differences, while it sticks and while it slides") {
  Sheet both = slab_on_slope(0.5, 0);
  slide(both, 10);
  for (const double slip : {3e-5, 1e-2}) {
    Vector d = both.motion().displacement().last();
    d.reshaped(5, 25).row(0).tail(9).array() += slip;
    CHECK(support::tangent_error(both, d, 0, 1e-9) < 1e-5);
  }
}

TEST_CASE("the pressure of contact bears the load, and the area of coaptation is that which touches") {
  Sheet both{mesh::join(square(16, lifted(0)), square(9, lifted(0.0101, 0.3, 0.5))), {1e3, 0.3}, {0.01, 1}};
  for (int node = 0; node < 17 * 17; ++node) {
    both.set_at(both.mesh().points()[node], solid::Clamped{});
  }
  both.set(solid::SurfaceForce{Vec<3>{0, 0, -0.1}});
  both.add(contact::Barrier{.friction = 0.3});
  CHECK(contact::coaptation_area(both) == 0);
  slide(both, 20);
  const Nodal<1> forces =
      contact::pressure(both).cwiseProduct(solid::StructureView(both).areas(solid::positions(both)));
  CHECK(forces.tail(100).sum() == approx(0.1 * 0.25).epsilon(0.01));
  CHECK(forces.head(17 * 17).sum() == approx(0.1 * 0.25).epsilon(0.01));
  CHECK(contact::coaptation_area(both) == approx(0.25).epsilon(0.15));
}

}  // namespace bodies
