// The silicone filament between two jets of Hessenthaler et al. (2017), in their steady flow. Units are mm, g and s.
#include "coapt/coapt.hpp"
#include "validation/figures.hpp"

namespace filament {

using namespace coapt;
using Strip = solid::Shell<Triangle, solid::NeoHookean>;

constexpr double length = 65;
constexpr double thickness = 2;
constexpr double radius = 38.1;

/// Buoyed up from the time 0 to the time 0.5.
Strip strip(double shear) {
  Strip result{mesh::patch<Triangle>({4, 24}, [](double u, double v) { return Vec<3>{11 * (u - 0.5), 0, length * v}; }),
               {shear},
               {thickness, 1.0583e-3}};
  result.set("bottom", solid::Clamped{});
  result.set(solid::SurfaceForce{[](double t) { return Vec<3>{0, 1.03 * thickness * stepping::ramp(2 * t), 0}; }});
  return result;
}

double tip(const Strip& strip) { return strip.displacement()(1, strip.mesh().node_at({0, 0, length})); }

/// The shear modulus at which the tip rises by the measured 29.5 without flow.
double calibrated() {
  double shear = 6e4;
  for (int iteration = 0; iteration < 12; ++iteration) {
    Strip still = strip(shear);
    solid::change_load(still, 0, 0.5);
    shear *= tip(still) / 29.5;
  }
  return shear;
}

/// An approximation, since only the inlets and the outlet are published as dimensions. It starts as the least ellipse
/// that holds both inlets, and widens smoothly to the outlet's circle at z = 50.
Mesh<Tetrahedron> chamber(int rings) {
  auto pipe = mesh::pipe(1, 1, rings, 3 * rings);
  auto points = pipe.points();
  for (Vec<3>& x : points) {
    const double z = 100 * x.z() + 240 * std::pow(x.z(), 6);
    x = {std::lerp(std::sqrt(radius * 10.95), radius, stepping::ramp(z / 50)) * x.x(), radius * x.y(), z};
  }
  pipe.move_to(points);
  return pipe;
}

Vec<3> jets(const Vec<3>& x, double t) {
  const double off = std::hypot(x.x(), std::abs(x.y()) - 27.15) / 10.95;
  return {0, 0, (x.y() > 0 ? 630 : 615) * std::max(0.0, 1 - off * off) * stepping::ramp(2 * t)};
}

/// The mean from 8 to 12 s.
double tip_in_flow(double shear, int rings) {
  fluid::NavierStokes flow{chamber(rings), fluid::Newtonian{1.1633e-3, 0.0125}, fluid::SupgPspg{}, {.tolerance = 1e-5}};
  flow.set("wall", fluid::NoSlip{});
  flow.set("inlet", fluid::Velocity{jets});
  flow.set("outlet", fluid::Pressure{0.0});
  Strip filament = strip(shear);
  coupling::System system{flow, stepping::Bdf2{0.02}};
  system.add(filament);
  double mean = 0;
  for (int step = 0; step < 600; ++step) {
    system.advance();
    mean += step < 400 ? 0 : tip(filament) / 200;
  }
  return mean;
}

TEST_CASE("Hessenthaler's filament") {
  const double shear = calibrated();
  validation::figure("shear modulus from the deflection without flow, kPa", shear / 1000, "the authors have 61");
  for (const int rings : {12, 18}) {
    validation::near(fmt::format("tip in flow with {} rings, mm", rings), tip_in_flow(shear, rings), 16.41, 2.5);
  }
}

}  // namespace filament
