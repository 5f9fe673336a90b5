// The fluid of a case, with its boundaries.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/fluid/directions.hpp"
#include "coapt/cases/fluid/network.hpp"
#include "coapt/cases/meshes/meshes.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/fluid/navier_stokes.hpp"
#include "coapt/formats/to_mesh.hpp"
#include "coapt/mesh/editing/renumber.hpp"

namespace coapt::cases::detail {

/// A Newtonian fluid is the case without thinning.
template <CellType Cell>
using Flow = fluid::NavierStokes<Cell, fluid::CarreauYasuda>;

/// The names of a flow's boundaries, by what they do.
struct Roles {
  std::vector<std::string> walls;
  std::vector<std::string> compliant;      ///< those of them that are structures
  std::vector<std::string> planes;         ///< of symmetry
  std::vector<std::string> ports;          ///< that may pass fluid
  std::vector<std::string> lumped;         ///< those of them with a resistance or a Windkessel
  std::map<std::string, Datum> pressures;  ///< of the outer ports that have one while nothing flows
  /// Outlets that wait to be given the resistance that matches the wall.
  std::map<std::string, std::function<void(double)>> matched;
};

inline fluid::CarreauYasuda read_fluid(const Entry& entry) {
  using namespace dimensions;
  fluid::CarreauYasuda model{.density = entry["density"].quantity(density)};
  const Entry law = entry["viscosity"];
  if (!law.is_group()) {
    model.zero_shear = model.infinite_shear = law.quantity(viscosity);
    return model;
  }
  static_cast<void>(law["model"].text());
  model.zero_shear = law["zero_shear"].quantity(viscosity);
  model.infinite_shear = law["infinite_shear"].quantity(viscosity);
  model.time = law["time"].quantity(duration);
  model.power = law["power"].quantity(none);
  model.transition = law["transition"].quantity(none);
  return model;
}

template <CellType Cell>
bool is_outer(const Flow<Cell>& flow, const std::string& tag) {
  const auto& mesh = flow.reference_mesh();
  return std::ranges::all_of(mesh.facets(tag),
                             [&](mesh::Facet facet) { return std::ranges::binary_search(mesh.boundary(), facet); });
}

template <CellType Cell>
void set_outlet(const Entry& entry, bool windkessel, std::optional<fluid::Backflow> backflow, Flow<Cell>& flow,
                Roles& roles) {
  const fluid::Windkessel law = read_outlet(entry, windkessel, Cell::dim);
  roles.pressures[entry.name()] = [distal = law.distal_pressure](const auto& /*x*/, double /*time*/) { return distal; };
  const auto set = [entry, backflow, &flow, law](double matched) {
    fluid::Windkessel whole = law;
    whole.proximal_resistance += matched;
    entry.blame([&] { flow.set(entry.name(), whole, backflow); });
  };
  if (is_matched(entry[windkessel ? "proximal_resistance" : "value"])) {
    roles.matched[entry.name()] = set;
  } else {
    set(0);
  }
}

template <CellType Cell, int Dim = Cell::dim>
void set_boundary(const Entry& entry, Flow<Cell>& flow, Roles& roles) {
  const std::string name = entry.name();
  const std::string type = entry["type"].text();
  const auto set = [&](auto... condition) { entry.blame([&] { flow.set(name, condition...); }); };
  if (type == "compliant") {
    roles.compliant.push_back(name);
    roles.walls.push_back(name);
    return;
  }
  if (!is_outer(flow, name)) {  // a surface inside bears its force by a jump in the pressure, or it would leak
    set(fluid::PressureJump{});
  }
  if (type == "no_slip" || type == "symmetry") {
    type == "no_slip" ? set(fluid::NoSlip{}) : set(fluid::Symmetry{});
    (type == "no_slip" ? roles.walls : roles.planes).push_back(name);
    return;
  }
  roles.ports.push_back(name);
  if (type == "velocity") {
    set(fluid::Velocity{read_vector_field<Dim>(entry["value"], dimensions::speed)});
  } else if (type == "flow_rate") {
    set(read_flow_rate(entry, Dim));
  } else if (type == "pressure" || type == "total_pressure") {
    const Datum datum = read_datum(entry["value"], dimensions::pressure, space_and_time<Dim>);
    const auto opening = read_opening(entry, is_outer(flow, name));
    type == "pressure" ? set(fluid::Pressure{as_scalar_field<Dim>(datum), opening}, read_backflow(entry))
                       : set(fluid::TotalPressure{as_scalar_field<Dim>(datum), opening});
    if (is_outer(flow, name)) {
      roles.pressures[name] = datum;
    }
  } else if (type == "traction") {
    set(fluid::Traction{read_vector_field<Dim>(entry["value"], dimensions::pressure)}, read_backflow(entry));
  } else if (type != "network") {
    roles.lumped.push_back(name);
    set_outlet(entry, type == "windkessel", read_backflow(entry), flow, roles);
  }
}

/// A face that was forgotten would be an outlet.
template <CellType Cell>
void require_covered(const Entry& entry, const Mesh<Cell>& mesh, const std::set<mesh::Facet>& rest) {
  if (rest.empty()) {
    return;
  }
  std::vector<std::string> tags;
  for (const auto& [name, facets] : mesh.tags()) {
    if (std::ranges::any_of(facets, [&](mesh::Facet facet) { return rest.contains(facet); })) {
      tags.push_back(name);
    }
  }
  entry.refuse(
      fmt::format(R"({} faces of the boundary have no condition, such as that at {} ({}); give them one, or give )"
                  R"(one boundary the "tag": "*")",
                  rest.size(), to_text(mesh.map(*rest.begin()).centre()),
                  tags.empty() ? "they have no tag" : "their tags: " + coapt::detail::join(tags, ", ")));
}

template <CellType Cell, int Dim = Cell::dim>
std::shared_ptr<Flow<Cell>> read_flow(const Entry& root, const io::MeshData& data, Roles& roles) {
  const Entry entry = root["fluid"];
  const fluid::CarreauYasuda model = read_fluid(entry);
  const fluid::Options options{.tolerance = root["solver.tolerance"].quantity(dimensions::none),
                               .cluster = root.context().cluster};
  Mesh<Cell> mesh = mesh::renumbered(io::to_mesh<Cell>(data, &root.context().notices));
  const std::vector<Entry> boundaries = entry["boundaries"].members();
  require_covered(entry["boundaries"], mesh, tag_boundaries(boundaries, mesh));
  auto flow = std::make_shared<Flow<Cell>>(std::move(mesh), model, fluid::SupgPspg{}, options);
  for (const Entry& boundary : boundaries) {
    set_boundary(boundary, *flow, roles);
  }
  if (const fluid::Network network = read_network(root["network"], entry["boundaries"], Dim); !network.nodes.empty()) {
    root["network"].blame([&] { flow->set(network); });
  }
  require_clear_directions(entry);
  if (!roles.matched.empty() && (roles.compliant.empty() || Dim == 2)) {
    entry["boundaries"][roles.matched.begin()->first].refuse(
        "a resistance can be matched only to a compliant wall in 3D; give its value");
  }
  if (!roles.compliant.empty() && !root["solid"].given() && !root["solids"].given()) {
    entry["boundaries"][roles.compliant[0]].refuse(R"(a compliant wall needs a "solid", with its mesh and material)");
  }
  if (entry["body_force"].given()) {
    flow->set(fluid::BodyForce{read_vector_field<Dim>(entry["body_force"], dimensions::force / dimensions::volume)});
  }
  return flow;
}

}  // namespace coapt::cases::detail
