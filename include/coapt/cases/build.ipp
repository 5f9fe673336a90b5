// The bodies of what build.hpp declares.
#pragma once

#include <cmath>
#include <string>

#include "coapt/cases/build.hpp"
#include "coapt/cases/fluid/motion.hpp"
#include "coapt/cases/fluid/parts.hpp"
#include "coapt/cases/fluid/resistive_valves.hpp"
#include "coapt/cases/outputs/flow_outputs.hpp"
#include "coapt/cases/outputs/structure_outputs.hpp"
#include "coapt/cases/outputs/valve_outputs.hpp"
#include "coapt/cases/solid/compliant.hpp"

namespace coapt::cases::detail {

template <int Dim>
Shell<Dim>& add_structure(const Outline& outline, Simulation& simulation, bool wall = false) {
  if (!wall) {
    outline.root["solid.prestress"].forbid("it is the pressure of the fluid within a compliant wall, and this is none");
  }
  const auto shell =
      StructureReader<Dim>(outline.root["solid"], outline.root.context().steady ? outline.schedule.step : 0)
          .read(*outline.solid);
  simulation.parts.push_back(shell);
  simulation.description.push_back(describe_mesh("solid", shell->mesh(), outline.root.context()));
  const auto unknowns = static_cast<double>(shell->mass().size());
  simulation.memory += unknowns * (Dim == 2 ? 2000 : 600 * std::log2(unknowns));
  return *shell;
}

template <int Dim>
void build_structure(const Outline& outline, Simulation& simulation) {
  const Entry timing = outline.root["time"];
  const std::string integrator = read_solid_integrator(*timing.context().keys);
  Shell<Dim>& shell = add_structure<Dim>(outline, simulation);
  const double step = outline.schedule.step;
  if (outline.root.context().steady) {
    simulation.model =
        driver::statics(shell, step, [&shell](double from, double to) { return solid::change_load(shell, from, to); });
  } else if (integrator == "midpoint") {
    simulation.model = driver::drive(shell, stepping::Midpoint{step});
  } else if (integrator == "generalized_alpha") {
    const double radius = timing["spectral_radius"].quantity(dimensions::none);
    simulation.model = driver::drive(shell, stepping::GeneralizedAlpha{step, radius});
  } else {
    simulation.model = driver::drive(shell, stepping::Bdf{step, integrator == "bdf2" ? 2 : 1});
  }
  add_structure_outputs<Dim>(outline.root["output"], shell, simulation);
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
  add_valve_outputs<Cell>(outline.root["output.valve"], flow, nullptr, simulation);
  return model;
}

template <CellType Cell, int Dim = Cell::dim>
driver::AnyModel immersed(const Outline& outline, Flow<Cell>& flow, const Roles& roles, Simulation& simulation) {
  driver::ImmersedCoupling coupling(*outline.root.context().keys);
  if (coupling.method() != "sealed") {
    outline.root["method"].require_one_rank("the method " + coupling.method());
  }
  Shell<Dim>& shell = add_structure<Dim>(outline, simulation);
  if (coupling.fitted() && (shell.clearance() > 0 || !shell.stops().empty())) {
    outline.root["method"].refuse("ale cannot follow a structure that touches anything; choose an unfitted method");
  }
  coupling.slide_along(roles.planes);
  add_structure_outputs<Dim>(outline.root["output"], shell, simulation);
  driver::AnyModel model = coupling.bind(flow, shell, outline.schedule.step).model;
  add_valve_outputs<Cell>(outline.root["output.valve"], flow, &shell, simulation);
  return model;
}

template <CellType Cell, int Dim = Cell::dim>
driver::AnyModel couple(const Outline& outline, Flow<Cell>& flow, const Roles& roles, Simulation& simulation) {
  if (roles.compliant.empty()) {
    return outline.solid ? immersed(outline, flow, roles, simulation) : flow_alone(outline, flow, simulation);
  }
  Shell<Dim>& shell = add_structure<Dim>(outline, simulation, /*wall=*/true);
  add_structure_outputs<Dim>(outline.root["output"], shell, simulation);
  return compliant(outline, flow, shell, roles, simulation);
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
    MotionReader<Cell>(entry["motion"], flow, outline.schedule).set(roles);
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
