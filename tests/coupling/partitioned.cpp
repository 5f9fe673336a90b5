// The partitioned scheme around a solver that it knows nothing of.
#include <doctest/doctest.h>

#include "support/approx.hpp"
#include "support/space.hpp"

namespace partitioned {

using namespace coapt;

/// A piston on a spring across a channel, stepped by backward Euler. It knows nothing of Coapt's structures.
struct Piston {
  static constexpr double mass = 50;
  static constexpr double spring = 2000;
  double place = 0;
  double speed = 0;

  [[nodiscard]] double after(double step, double force) const {
    return (force + mass * (place / step + speed) / step) / (spring + mass / (step * step));
  }
};

TEST_CASE("an outside solver moves a piston with the inertia of the fluid around it") {
  constexpr double step = 0.02;
  constexpr double pressure = 100;
  space::Flow flow = space::channel(2, {6, 3, 3});
  flow.set("bottom", fluid::Symmetry{});
  flow.set("top", fluid::Symmetry{});
  flow.set("left", fluid::Pressure{pressure}, fluid::Backflow{0});
  flow.set("right", fluid::Pressure{0.0}, fluid::Backflow{0});
  space::Sheet outline = space::extruded({0.9, 0}, {0.9, 1}, {6, 6});
  outline.set("left", solid::Symmetry<3>{Vec<3>::UnitY()});
  outline.set("right", solid::Symmetry<3>{Vec<3>::UnitY()});

  Piston piston;
  double next = 0;
  const auto respond = [&](const stepping::Step& at, const Nodal<3>& loads) -> Nodal<3> {
    next = piston.after(at.size, loads.row(0).sum());
    return Vec<3>{next, 0, 0}.replicate(1, loads.cols());
  };
  const auto accept = [&] { piston = {next, (next - piston.place) / step}; };
  const auto coupled = space::couple(
      flow, outline, step, {{"scheme", "partitioned"}, {"coupling.tolerance", "1e-9"}, {"time.integrator", "bdf1"}},
      {respond, accept});
  Piston exact;
  for (int k = 0; k < 20; ++k) {
    coupled.model.advance();
    constexpr double whole = Piston::mass + 100 * 2;
    const double place =
        (pressure + whole * (exact.place / step + exact.speed) / step) / (Piston::spring + whole / (step * step));
    exact = {place, (place - exact.place) / step};
  }
  CHECK(piston.place == approx(exact.place).epsilon(1e-5));
  CHECK(outline.displacement()(0, 4) == piston.place);
}

}  // namespace partitioned
