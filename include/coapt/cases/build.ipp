// The bodies of what build.hpp declares.
#pragma once

#include <memory>
#include <string>

#include "coapt/cases/build.hpp"
#include "coapt/cases/fluid/motion.hpp"
#include "coapt/cases/fluid/parts.hpp"
#include "coapt/cases/fluid/resistive_valves.hpp"
#include "coapt/cases/outputs/flow_outputs.hpp"
#include "coapt/cases/outputs/structure_outputs.hpp"
#include "coapt/cases/outputs/valve_outputs.hpp"
#include "coapt/cases/solid/compliant.hpp"
#include "coapt/driver/models/coupling.hpp"

namespace coapt::cases::detail {

template <solid::Structure S>
driver::AnyModel dry(const Outline& outline, const std::string& integrator, S& structure) {
  const double step = outline.schedule.step;
  if (outline.root.context().steady) {
    return driver::statics(structure, step,
                           [&structure](double from, double to) { return solid::change_load(structure, from, to); });
  }
  if (integrator == "quasi_static") {
    const double tolerance = outline.root["time.tolerance"].quantity(dimensions::none);
    return driver::quasi_statics(structure, outline.schedule, {.tolerance = tolerance});
  }
  if (integrator == "midpoint") {
    return driver::drive(structure, stepping::Midpoint{step});
  }
  if (integrator == "generalized_alpha") {
    const double radius = outline.root["time.spectral_radius"].quantity(dimensions::none);
    return driver::drive(structure, stepping::GeneralizedAlpha{step, radius});
  }
  return driver::drive(structure, stepping::Bdf{step, integrator == "bdf2" ? 2 : 1});
}

template <int Dim>
void build_structure(const Outline& outline, Simulation& simulation) {
  const Entry& root = outline.root;
  const std::string integrator = read_solid_integrator(*root.context().keys);
  const Solids<Dim> solids = read_solids<Dim>(outline, {}, simulation);
  std::vector<solid::AnyStructure<Dim>> members;
  for (const Solid<Dim>& one : solids) {
    one.entry["prestress"].forbid("it is the pressure of the fluid within a compliant wall, and this is none");
    members.push_back(one.structure);
  }
  const auto contact = read_contact(root["contact"]);
  if (solids.size() == 1 && !contact) {
    const Solid<Dim>& only = solids[0];
    simulation.model =
        only.shell != nullptr ? dry(outline, integrator, *only.shell) : dry(outline, integrator, *only.body);
    show_chords(solids, simulation.model);
    add_structure_outputs<Dim>(root, solids, members[0], simulation);
    return;
  }
  const auto group = root["solids"].blame([&] { return std::make_shared<solid::Group<Dim>>(members); });
  if (contact) {
    root["contact"].blame([&] { group->add(*contact); });
  }
  simulation.parts.push_back(group);
  simulation.model = dry(outline, integrator, *group);
  simulation.model.solid = [solids, group] {
    post::Snapshot frame = snapshot_of(solids);
    frame.fields.push_back(post::field("contact_pressure", contact::pressure(*group)));
    return frame;
  };
  show_chords(solids, simulation.model);
  add_structure_outputs<Dim>(root, solids, *group, simulation);
}

template <CellType Cell>
driver::AnyModel flow_alone(const Outline& outline, Flow<Cell>& flow, Simulation& simulation) {
  const std::string name = read_flow_integrator(*outline.root.context().keys);
  const double step = outline.schedule.step;
  driver::AnyModel model = driver::drive(flow, stepping::Bdf{step, name == "bdf2" ? 2 : 1});
  if (outline.root.context().steady) {
    model.advance = [&flow, step, state = model.archive] {
      coapt::detail::or_restore({state}, [&] { flow.solve_steady(flow.time() + step); });
    };
    model.advance_by = nullptr;
    simulation.first_solve = [&flow, step] { flow.advance(stepping::Bdf1(step)); };
  }
  add_valve_outputs<Cell>(outline.root["output.valve"], flow, {}, simulation);
  return model;
}

/// The system of a flow, the solids that are `immersed` in it and its `walls`.
template <CellType Cell, int Dim = Cell::dim>
coupling::System<Cell>& join(const Outline& outline, Flow<Cell>& flow, const Solids<Dim>& immersed,
                             const Solids<Dim>& walls, const Roles& roles, Simulation& simulation) {
  const Entry& root = outline.root;
  driver::ImmersedCoupling choices(*root.context().keys);
  const auto contact = read_contact(root["contact"]);
  if (choices.method() != "sealed") {
    root["method"].require_one_rank("the method " + choices.method());
  }
  choices.slide_along(roles.planes);
  const auto system = std::make_shared<coupling::System<Cell>>(choices.system(flow, outline.schedule.step));
  simulation.parts.push_back(system);
  for (const Solid<Dim>& wall : walls) {
    const interfaces::Boundary boundary({wall.lined, sliding_tags(flow, wall, roles)});
    root["fluid.boundaries"][wall.lined[0]].blame([&] { system->add(wall.structure, boundary); });
  }
  for (const Solid<Dim>& one : immersed) {
    if (choices.fitted() && (contact || one.structure.clearance() > 0 || !one.structure.stops().empty())) {
      root["method"].refuse("ale cannot follow a structure that touches anything; choose an unfitted method");
    }
    if (immersed.size() > 1 && choices.method() != "sealed") {
      root["method"].refuse("only the sealed method takes several immersed solids");
    }
    one.entry.blame([&] { choices.immerse(*system, flow, one.structure); });
  }
  if (contact) {
    root["contact"].blame([&] { system->add(*contact); });
  }
  if (root["wall_contact"].given() && !immersed.empty()) {
    root["wall_contact"].blame([&, confinement = read_confinement(root["wall_contact"])] { system->add(confinement); });
  }
  if (!immersed.empty() && !walls.empty() && choices.method() == "sealed" && Dim == 3 && root["output.valve"].given()) {
    const auto sample = [system, outlet = root["output.valve.outlet"].text()](std::vector<double>& row) {
      row.push_back(system->valve_flows(outlet).sum());
    };
    simulation.monitors.push_back({.name = "valve_flow", .columns = {"valve_flow"}, .sample = sample});
  }
  return *system;
}

/// A wall that is alone is solved in turn with its flow, unless the case names a scheme.
template <CellType Cell, int Dim = Cell::dim>
driver::AnyModel couple(const Outline& outline, Flow<Cell>& flow, const Roles& roles, Simulation& simulation) {
  const Entry& root = outline.root;
  if (outline.solids.empty()) {
    return flow_alone(outline, flow, simulation);
  }
  Solids<Dim> immersed = read_solids<Dim>(outline, solid::AttachedTo{flow}, simulation);
  const Solids<Dim> all = immersed;
  const Solids<Dim> walls = take_walls(root, immersed, flow, roles, simulation);
  if (immersed.empty()) {
    for (const char* key : {"method", "interface", "wall_contact"}) {
      root[key].forbid("it is for an immersed structure, and this one is a compliant wall");
    }
  }
  driver::AnyModel model;
  if (all.size() == 1 && !walls.empty() && !root["scheme"].given() && !root["contact"].enabled() &&
      all[0].shell != nullptr && all[0].shell->attachments().empty()) {
    add_structure_outputs<Dim>(root, all, *all[0].shell, simulation);
    model = in_turn(outline, flow, walls[0], roles, simulation);
  } else {
    coupling::System<Cell>& system = join(outline, flow, immersed, walls, roles, simulation);
    add_structure_outputs<Dim>(root, all, system.structures(), simulation);
    model = driver::drive(system);
    (immersed.empty() ? model.solid : model.vessel) = [walls] { return snapshot_of(walls); };
    if (!immersed.empty()) {
      model.vessel = walls.empty() ? nullptr : model.vessel;
      model.solid = [immersed, &system] {
        post::Snapshot frame = snapshot_of(immersed);
        std::ranges::move(driver::face_fields(system), std::back_inserter(frame.fields));
        return frame;
      };
    }
  }
  show_chords(all, model);
  add_valve_outputs<Cell>(root["output.valve"], flow, immersed, simulation);
  return model;
}

/// The matrix, the preconditioner's copies of it, the vectors of GMRES, and the mesh with its tables and frames.
template <CellType Cell>
double memory_of(const Flow<Cell>& flow) {
  constexpr double block = Flow<Cell>::block;
  const auto& matrix = flow.system().matrix;
  return matrix.pattern().entries() * block * (8 * block + 2 * 16) + 8.0 * 100 * matrix.size() +
         (1400 + 4.0 * Cell::nodes * Cell::nodes) * flow.mesh().cell_count();
}

/// In this order: valves slit the mesh, and a motion puts it where the first velocity is taken.
template <CellType Cell, int Dim = Cell::dim>
void prepare_flow(const Outline& outline, Flow<Cell>& flow, const Roles& roles, Simulation& simulation) {
  const Entry entry = outline.root["fluid"];
  if (entry["valves"].present()) {
    add_valves(outline, flow, roles, simulation);
  }
  if (outline.root.context().steady) {
    entry["motion"].forbid("a mesh that moves has no steady state");
  } else if (entry["motion"].present()) {
    MotionReader<Cell>(entry["motion"], flow, simulation).set();
  }
  if (entry["initial_velocity"].given()) {
    const auto velocity = read_vector_field<Dim>(entry["initial_velocity"], dimensions::speed, space<Dim>);
    entry["initial_velocity"].blame([&] { flow.start_from(velocity); });
  }
}

/// What the conditions and the motion can have wrong shows when they are first applied.
template <CellType Cell>
void rehearse(const Outline& outline, Flow<Cell>& flow) {
  const stepping::Step first = stepping::Bdf1(outline.schedule.step).step(0, 0);
  blame_motion(outline.root["fluid.motion"], [&] { flow.follow_walls(first); });
  flow.assemble(first);
  outline.root["fluid.boundaries"].blame([&] { flow.constrain(first); });
  flow.revert();
}

template <CellType Cell>
void build_flow(const Outline& outline, Simulation& simulation) {
  Roles roles;
  const auto flow = read_flow<Cell>(outline.root, *outline.fluid, roles);
  simulation.parts.push_back(flow);
  simulation.description.push_back(describe_mesh("fluid", flow->mesh(), outline.root.context()));
  for (const Entry& boundary : outline.root["fluid.boundaries"].members()) {
    double area = 0;
    for (const auto facet : flow->mesh().facets(boundary.name())) {
      fem::for_each_point(flow->mesh(), facet, [&](const auto& point) { area += point.area.norm(); });
    }
    simulation.description.push_back(fmt::format("  {}: {}, on {} faces with {} {:.4g}", boundary.name(),
                                                 boundary["type"].text(), flow->mesh().facets(boundary.name()).size(),
                                                 Cell::dim == 2 ? "a length of" : "an area of", area));
  }
  require_driven(outline.root["fluid"], flow->reference_mesh(), roles, outline.schedule);
  prepare_flow(outline, *flow, roles, simulation);
  simulation.memory += memory_of(*flow);
  simulation.model = couple(outline, *flow, roles, simulation);
  rehearse(outline, *flow);
  FlowOutputs<Cell>(outline.root["output"], *flow, roles, simulation).add();
}

template <int Dim>
Simulation build(const Outline& outline) {
  Simulation simulation{.schedule = outline.schedule, .memory = 15e6};
  if (!outline.fluid) {
    build_structure<Dim>(outline, simulation);
  } else if (const io::MainType type = outline.fluid->main_type();
             type == io::MainType::quadrilateral || type == io::MainType::hexahedron) {
    build_flow<std::conditional_t<Dim == 2, Quadrilateral, Hexahedron>>(outline, simulation);
  } else {
    build_flow<std::conditional_t<Dim == 2, Triangle, Tetrahedron>>(outline, simulation);
  }
  return simulation;
}

}  // namespace coapt::cases::detail
