// A leaflet that a reversed pressure throws against the wall, where it bounces, seals and opens again. Units are CGS.
#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/coapt.hpp"

using namespace coapt;

namespace {

constexpr double height = 0.805;

/// An arc of an ellipse from (4, 0) to (5.112, 0.483), in segments of equal length.
mesh::Curve arc(int segments) {
  const auto at = [](double angle) { return Vec<2>{5.5 - 1.5 * std::cos(angle), 0.5 * std::sin(angle)}; };
  return mesh::trace(at, 0, std::acos((5.5 - 5.112) / 1.5), segments);
}

template <CellType Cell>
void simulate(driver::Program& program) {
  driver::Parameters& keys = program.parameters();
  const driver::ImmersedCoupling coupling(keys, {.cells = Cell::shape, .contact = true});
  const int refinement = driver::read_refinement(keys);
  const int segments = keys.integer("mesh.segments", 50 * refinement, {.low = 3, .high = 1 << 20});
  const auto schedule = driver::read_schedule(keys, {.step = 2e-3 / refinement, .end = 1});
  const auto liquid = driver::read_fluid(keys, {.density = 1, .viscosity = 0.03});
  const auto material = driver::read_material(keys, {.young = 1e7, .poisson = 0.4});
  const auto section = driver::read_section(keys, {.thickness = 0.065, .density = 1.2});
  const double drive = driver::read_drive(keys);
  const auto options = driver::read_flow_options(keys);
  const double turn = keys.number("pressure.turn", 0.7, driver::positive);
  const double gap = keys.number("contact.gap", 0.02 / refinement, {.low = 1e-6, .high = 0.1});
  const double factor = keys.number("contact.factor", 5e-3, driver::positive);
  driver::Run run = program.start();

  solid::Shell leaflet{arc(segments), material, section};
  leaflet.set("start", solid::Pinned{});
  leaflet.add(contact::Wall<2>{.point = {0, height}, .normal = {0, -1}, .gap = gap, .factor = factor});
  leaflet.add(contact::Wall<2>{.point = {0, 0}, .normal = {0, 1}, .gap = gap, .factor = factor});

  const auto pressure = [&](double t) { return drive * (t < turn ? -200 * std::tanh(100 * t) : 200); };
  fluid::NavierStokes flow{
      coupling.rectangle<Cell>({0, 0}, {8, height}, {128 * refinement, 16 * refinement}, leaflet.mesh()), liquid,
      fluid::SupgPspg{}, options};
  flow.set("left", fluid::TotalPressure{pressure});
  flow.set("bottom", fluid::NoSlip{});
  flow.set("top", fluid::Symmetry{});

  driver::AnyModel model = coupling.bind(flow, leaflet, schedule.step).model;
  model.columns = {"dx", "dy", "outflow", "min_gap"};
  model.row = [&] {
    const Vec<2> d = leaflet.displacement().col(segments);
    const double least = height - solid::positions(leaflet).row(1).maxCoeff();
    return std::vector{d.x(), d.y(), post::outflow(flow, "right"), least};
  };
  run.march(schedule, model);

  const auto [least, most] = std::ranges::minmax(run.history().column("outflow"));
  run.result("least_gap", std::ranges::min(run.history().column("min_gap")));
  run.result("peak_backflow", -least);
  run.result("peak_outflow", most);
  // The closed valve rings for long, so its leak is a mean over the last second before the pressure turns.
  if (const double held = std::min(turn, schedule.end); held >= 3 && schedule.step <= 0.5) {
    run.result("leak", -post::mean(run.history(), "outflow", held - 1, held));
    const auto [low, high] = std::ranges::minmax(post::between(run.history(), "outflow", held - 1, held));
    if (high - low > 0.02 * -least) {
      run.warn("rest", "the valve still rings, so its leak is not final; raise pressure.turn and time.end");
    }
  }
}

}  // namespace

int main(int argc, char** argv) {
  return driver::main(
      {.name = "valve_contact",
       .title = "Valve with contact",
       .description = "A pinned leaflet closes on the plane of symmetry, bounces, seals, and opens when the pressure "
                      "turns. dx and dy follow the tip, and min_gap is the gap to that plane.",
       .units = {.system = "cgs", .dim = 2}},
      argc, argv, driver::by_cells<Triangle, Quadrilateral>(simulate<Triangle>, simulate<Quadrilateral>));
}
