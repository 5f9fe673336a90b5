// A mitral valve in a section of the left heart, before and after a ring has narrowed its annulus. Units are CGS.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

constexpr int rows = 102;
constexpr double depth = 8.31;
constexpr double annulus_height = -depth * 37 / rows;

/// The atrium above the annulus and the ventricle below it, which dilates with it. `across` runs from 0 on the left
/// wall to 1 on the right.
Vec<2> heart(double annulus, double across, double y) {
  const std::array<Vec<2>, 5> widths{
      {{0, 2}, {-1.7, 3.3}, {annulus_height, annulus}, {-5, std::max(3.71, annulus + 0.8)}, {-depth, 2}}};
  const auto below =
      std::find_if(widths.begin() + 1, widths.end() - 1, [&](const Vec<2>& knot) { return knot[0] <= y; });
  const Vec<2>& above = below[-1];
  const double blend = (1 - std::cos(std::numbers::pi * (y - above[0]) / ((*below)[0] - above[0]))) / 2;
  return {1.975 + (across - 0.5) * std::lerp(above[1], (*below)[1], blend), y};
}

/// An open leaflet flutters, and can strike the ventricle. Its tangent at the annulus stands for it.
contact::Wall<2> wall_behind(double annulus, int side, double gap) {
  return {.point = heart(annulus, side, annulus_height), .normal = {1 - 2 * side, 0}, .gap = gap};
}

Mesh<Triangle> chambers(double annulus, int refinement) {
  auto grid = mesh::rectangle<Triangle>({0, -depth}, {1, 0}, {32 * refinement, rows * refinement});
  auto points = grid.points();
  std::ranges::for_each(points, [&](Vec<2>& x) { x = heart(annulus, x.x(), x.y()); });
  grid.move_to(points);
  return grid;
}

void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const driver::ImmersedCoupling coupling(keys, {.contact = true});
  const int refinement = driver::read_refinement(keys);
  const int segments = keys.integer("mesh.segments", 97 * refinement, {.low = 3, .high = 1 << 20});
  const auto schedule = driver::read_schedule(keys, {.step = 2e-3 / refinement, .end = 2});
  const auto liquid = driver::read_fluid(keys, {.density = 1, .viscosity = 0.03});
  const auto material = driver::read_material(keys, {.young = 2.4e6, .poisson = 0.4});
  const auto section = driver::read_section(keys, {.thickness = 0.065, .density = 1});
  const double drive = driver::read_drive(keys);
  const auto options = driver::read_flow_options(keys);
  const bool dilated = keys.choice("configuration", "corrected", {"dilated", "corrected"}) == "dilated";
  const double annulus = keys.number("annulus", dilated ? 3.6 : 2.1, {.low = 1.8, .high = 3.7});
  const double posterior_young = keys.number("solid.posterior_young", material.young * 2 / 3, driver::positive);
  const std::array cord_young{keys.number("cords.anterior_young", 2e3, driver::positive),
                              keys.number("cords.posterior_young", 8e2, driver::positive)};
  const double length = keys.number("leaflets.length", 3.8, {.low = 1, .high = 4});
  const std::array angles{keys.number("leaflets.anterior_angle", 30, {.low = 0, .high = 80}),
                          keys.number("leaflets.posterior_angle", 25, {.low = 0, .high = 80})};
  const std::array cord_lengths{keys.number("cords.anterior_length", 1.65, {.low = 0.05, .high = 2}),
                                keys.number("cords.posterior_length", 0.4, {.low = 0.05, .high = 2})};
  const double gap = keys.number("contact.gap", 0.01, {.low = 1e-5, .high = 0.1});
  const double turn = keys.number("pressure.turn", 1, driver::positive);
  driver::Run run = program.start();

  const std::array roots{heart(annulus, 0, annulus_height), heart(annulus, 1, annulus_height)};
  constexpr double share = 241.0 / 388;  // of the anterior leaflet
  const auto hanging = [](double degrees) {
    return Eigen::Rotation2Dd(degrees * std::numbers::pi / 180) * Vec<2>{0, -1};
  };
  const std::array<Vec<2>, 2> tips{roots[0] + share * length * hanging(angles[0]),
                                   roots[1] + (1 - share) * length * hanging(-angles[1])};
  const int anterior = static_cast<int>(share * segments);
  solid::Shell valve{
      mesh::join(mesh::segment(roots[0], tips[0], anterior), mesh::segment(roots[1], tips[1], segments - anterior)),
      material, section};
  valve.set_material([&](const Vec<2>& x) { return geometry::orientation(roots[0], tips[0], x) > 1e-9; },
                     {posterior_young, material.poisson});
  valve.set("start", solid::Clamped{});
  valve.add(contact::Barrier{.gap = gap});
  for (const int side : {0, 1}) {
    const double stiffness = cord_young[side] * section.thickness / (1 - std::pow(material.poisson, 2));
    valve.add(contact::Cord<2>{
        .node = tips[side], .anchor = tips[side] + cord_lengths[side] * hanging(0), .stiffness = stiffness});
    valve.add(wall_behind(annulus, side, 0.02 / refinement));
  }

  fluid::NavierStokes flow{chambers(annulus, refinement), liquid, fluid::SupgPspg{}, options};
  flow.set("top", fluid::TotalPressure{[&](double t) { return drive * 1804 * (t < turn ? -0.2 : 1); }});
  flow.set("left", fluid::NoSlip{});
  flow.set("right", fluid::NoSlip{});

  driver::AnyModel model = coupling.bind(flow, valve, schedule.step).model;
  model.columns = {"inflow", "min_gap"};
  model.row = [&] { return std::vector{-post::outflow(flow, "top"), contact::least_gap(valve)}; };
  run.march(schedule, model);

  run.result("least_gap", std::ranges::min(run.history().column("min_gap")));
  run.result("peak_inflow", std::ranges::max(run.history().column("inflow")));
  if (const double held = std::min(turn, schedule.end); held >= 1 && schedule.step <= 0.1) {
    run.result("regurgitation", -post::mean(run.history(), "inflow", held / 2, held - schedule.step));
  }
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "mitral_ring",
       .title = "Mitral ring",
       .description =
           "Two leaflets on chordae close against the ventricle's pressure, and open when it turns. They meet only if "
           "a ring has narrowed the annulus. inflow is from the atrium, and min_gap is between the leaflets.",
       .units = {.system = "cgs", .dim = 2, .clinical = true}},
      argc, argv, simulate);
}
