// The bodies of what continuum.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/fluid/regions.hpp"
#include "coapt/cases/thick/continuum.hpp"
#include "coapt/cases/thick/continuum_boundaries.hpp"
#include "coapt/cases/thick/continuum_outputs.hpp"
#include "coapt/formats/data/points.hpp"

namespace coapt::cases::detail {

template <int Dim>
void read_lifting(const Entry& entry, continuum::Options<Dim>& options) {
  const bool rubber = entry["law"].text() == "rubber";
  const double exponent = entry["exponent"].quantity(dimensions::none);
  options.lifting = rubber ? continuum::MeshLaw<Dim>(continuum::Rubber{exponent}) : fluid::Harmonic{exponent};
  if (entry["tip"].given()) {
    options.lifting.factor = continuum::stiffer_by_distance(read_vector<Dim>(entry["tip"], dimensions::length),
                                                            entry["length"].quantity(dimensions::length),
                                                            entry["power"].quantity(dimensions::none));
  }
  for (const Entry& region : entry["regions"].members()) {
    options.stiffer[region.name()] = region.quantity(dimensions::none);
  }
}

template <int Dim>
continuum::Options<Dim> read_continuum_options(const Entry& root, bool fluid, bool solid) {
  auto options = driver::read_continuum_options<Dim>(*root.context().keys, {.tolerance = 1e-8});
  if (fluid) {
    options.supg = root["continuum.supg"].flag();
  } else {
    for (const char* key : {"continuum.supg", "continuum.motion", "output.probes", "output.forces"}) {
      root[key].forbid("the case has no fluid");
    }
  }
  if (fluid && solid) {
    read_lifting(root["continuum.lifting"], options);
  } else {
    root["continuum.lifting"].forbid("it is for a fluid's mesh that follows a solid");
  }
  return options;
}

template <CellType Cell, int Dim = Cell::dim>
std::shared_ptr<continuum::Model<Dim>> read_continuum(const Outline& outline, Simulation& simulation) {
  const Entry entry = outline.root["continuum"];
  std::vector<int> sources;
  Mesh<Cell> corners = io::to_mesh<Cell>(*outline.continuum, &entry.context().notices, &sources);
  mesh::Regions regions = read_regions(entry["regions"], *outline.continuum, corners, sources);
  require_whole(entry["regions"], regions, corners);
  std::vector<continuum::Medium<Dim>> media;
  std::vector<bool> fluid(corners.cell_count());
  for (const Entry& region : entry["regions"].members()) {
    const bool liquid = media.emplace_back(read_medium<Dim>(region)).is_fluid();
    std::ranges::for_each(regions[region.name()], [&](int cell) { fluid[cell] = liquid; });
  }
  tag_both_sides(corners, fluid);
  tag_boundaries(entry["boundaries"].members(), corners);
  simulation.description.push_back(describe_mesh("continuum", corners, entry.context()));
  const auto fluids = std::count(fluid.begin(), fluid.end(), true);
  const auto options = read_continuum_options<Dim>(outline.root, fluids > 0, fluids < std::ssize(fluid));
  const int times = entry["refine"].integer();
  const auto mesh =
      entry["refine"].blame([&] { return mesh::Curved<Cell>(std::move(corners), std::move(regions)).refined(times); });
  const auto make = [&](auto pair) {
    return entry.blame([&] { return std::make_shared<continuum::Model<Dim>>(mesh, pair, media, options); });
  };
  if (entry["pressure"].text(Cell::simplex ? "continuous" : "discontinuous") == "continuous") {
    return make(fem::TaylorHood<Cell>{});
  }
  if constexpr (Cell::simplex) {
    entry["pressure"].refuse("a discontinuous pressure is unstable on triangles and tetrahedra");
  } else {
    return make(fem::Q2P1<Cell>{});
  }
}

/// Returns the boundaries that fluid may pass.
template <int Dim>
std::vector<std::string> set_conditions(const Entry& entry, continuum::Model<Dim>& model) {
  std::vector<std::string> ports;
  for (const Entry& boundary : entry["boundaries"].members()) {
    if (ContinuumBoundary<Dim>(boundary, model).apply()) {
      ports.push_back(boundary.name());
    }
  }
  const Entry circuit = Entry(entry.context())["network"];
  require_clear_directions(entry);
  if (const fluid::Network network = read_network(circuit, entry["boundaries"], Dim); !network.nodes.empty()) {
    circuit.blame([&] { model.set(network); });
  }
  for (const auto& [facet, claim] : model.problem().claims) {
    if (claim.condition.empty()) {  // it would be an outlet
      entry["boundaries"].refuse(fmt::format(R"(a face of the fluid at {} has no condition; give it one, or give one )"
                                             R"(boundary the "tag": "*")",
                                             to_text(Vec<Dim>(model.space().patch(facet).places.rowwise().mean()))));
    }
  }
  for (const auto& medium : std::vector(model.problem().media)) {  // which a condition replaces
    if (const Entry force = entry["regions"][medium.region]["body_force"]; force.given()) {
      const auto value = read_vector_field<Dim>(force, dimensions::force / dimensions::volume);
      medium.is_fluid() ? model.set(medium.region, fluid::BodyForce{value})
                        : model.set(medium.region, solid::BodyForce{value});
    }
  }
  if (entry.context().steady) {
    entry["motion"].forbid("a mesh that moves has no steady state");
  } else if (entry["motion"].given()) {
    const auto motion = read_vector_field<Dim>(entry["motion"], dimensions::length);
    entry["motion"].blame([&] { model.set(fluid::MeshMotion{motion}); });
  }
  entry["initial_velocity"].note_if_steady();
  if (entry["initial_velocity"].given()) {
    const auto velocity = read_vector_field<Dim>(entry["initial_velocity"], dimensions::speed, space<Dim>);
    entry["initial_velocity"].blame([&] { model.start_from(velocity); });
  }
  return ports;
}

template <int Dim>
Simulation build_continuum(const Outline& outline) {
  const Entry& root = outline.root;
  Simulation simulation{.schedule = outline.schedule};
  const io::MainType type = outline.continuum->main_type();
  const auto model = type == io::MainType::quadrilateral || type == io::MainType::hexahedron
                         ? read_continuum<std::conditional_t<Dim == 2, Quadrilateral, Hexahedron>>(outline, simulation)
                         : read_continuum<std::conditional_t<Dim == 2, Triangle, Tetrahedron>>(outline, simulation);
  simulation.parts.push_back(model);
  const std::vector<std::string> ports = set_conditions(root["continuum"], *model);
  for (const auto& medium : model->problem().media) {
    simulation.description.push_back(fmt::format("  {}: a {} in {} cells", medium.region,
                                                 medium.is_fluid() ? "fluid" : "solid",
                                                 model->space().mesh().region(medium.region).size()));
  }
  // The blocks, the tables and the factors, as measured on the example programs.
  const double unknowns = model->space().layout()->size();
  simulation.memory = 15e6 + unknowns * (Dim == 2 ? 400 * std::log2(unknowns) : 1000 * std::cbrt(unknowns));
  simulation.model =
      driver::drive(*model, driver::read_one_step(*root.context().keys, outline.schedule.step, "conserving"));
  simulation.monitors = {balance_monitor(*model, ports), point_monitor(root["output"], *model),
                         force_monitor(root["output.forces"], *model)};
  if (root["network"].given()) {
    simulation.monitors.push_back(network_monitor(*model));
  }
  for (const Entry& boundary : root["continuum.boundaries"].members()) {
    if (const std::string type = boundary["type"].text(); type == "resistance" || type == "windkessel") {
      simulation.monitors.push_back(outlet_monitor(*model, boundary.name()));
    }
  }
  return simulation;
}

}  // namespace coapt::cases::detail
