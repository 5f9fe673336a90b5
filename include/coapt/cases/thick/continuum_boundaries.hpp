// The boundaries of a case's continuum. Each acts on the sides of the fluid, or on those of the solid.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "coapt/cases/fluid/network.hpp"
#include "coapt/cases/meshes/meshes.hpp"
#include "coapt/continuum/model.hpp"

namespace coapt::cases::detail {

/// Gives every tag both sides of its facets inside the mesh, and names those between fluid and solid "interface".
template <CellType Cell>
void tag_both_sides(Mesh<Cell>& mesh, const std::vector<bool>& fluid) {
  std::map<mesh::Facet, mesh::Facet> twins;
  std::vector<mesh::Facet> wetted;
  for (const auto [one, other] : mesh::interior_facets<Cell>(mesh.cells())) {
    twins[twins[one] = other] = one;
    if (fluid[one.cell] != fluid[other.cell]) {
      wetted.push_back(one);
    }
  }
  if (!wetted.empty() && !mesh.tags().contains("interface")) {
    mesh.tag("interface", wetted);
  }
  for (const auto& [name, facets] : typename Mesh<Cell>::Tags(mesh.tags())) {
    std::set<mesh::Facet> both(facets.begin(), facets.end());
    for (const mesh::Facet facet : facets) {
      if (twins.contains(facet) && fluid[facet.cell] != fluid[twins[facet].cell]) {
        both.insert(twins[facet]);
      }
    }
    mesh.untag(name);
    mesh.tag(name, std::vector(both.begin(), both.end()));
  }
}

template <int Dim>
class ContinuumBoundary {
 public:
  ContinuumBoundary(Entry entry, continuum::Model<Dim>& model) : entry_(std::move(entry)), model_(&model) {}

  /// Returns whether fluid may pass it.
  bool apply() {
    using dimensions::pressure;
    const std::string type = entry_["type"].text();
    if (type == "no_slip") {
      set(fluid::NoSlip{});
    } else if (type == "velocity") {
      set(fluid::Velocity{vectors(dimensions::speed)});
    } else if (type == "flow_rate") {
      set(read_flow_rate(entry_, Dim));
      return true;
    } else if (type == "pressure") {
      set(fluid::Pressure{read_scalar_field<Dim>(entry_["value"], pressure), read_opening(entry_)});
      amend();
    } else if (type == "total_pressure") {
      set(fluid::TotalPressure{read_scalar_field<Dim>(entry_["value"], pressure), read_opening(entry_)});
      straighten();
    } else if (type == "traction") {
      set(fluid::Traction{vectors(pressure)});
      amend();
    } else if (type == "resistance" || type == "windkessel") {
      drain(type == "windkessel");
      return true;
    } else if (type == "network") {
      return true;
    } else if (type == "symmetry") {
      mirror();
    } else if (type == "clamped") {
      set(solid::Clamped{});
    } else if (type == "fixed") {
      set(read_fixed<Dim>(entry_["axes"]));
    } else if (type == "displacement") {
      set(solid::Displacement{vectors(dimensions::length)});
    } else if (type == "force") {
      set(solid::Force{vectors(pressure)});
    } else if (type == "solid_pressure") {
      set(solid::Pressure{read_scalar_field<Dim>(entry_["value"], pressure)});
    } else if (entry_["centre"].given()) {
      meet(solid::Sphere<Dim>{read_vector<Dim>(entry_["centre"], dimensions::length),
                              entry_["radius"].quantity(dimensions::length), entry_["hollow"].flag()});
    } else {
      meet(solid::Plane<Dim>{read_vector<Dim>(entry_["point"], dimensions::length),
                             read_direction<Dim>(entry_["normal"])});
    }
    return type == "velocity" || type == "pressure" || type == "total_pressure" || type == "traction";
  }

 private:
  template <class Condition>
  void set(const Condition& condition) {
    entry_.blame([&] { model_->set(entry_.name(), condition); });
  }

  [[nodiscard]] Field<Vec<Dim>, Dim> vectors(Dimension dimension) const {
    return read_vector_field<Dim>(entry_["value"], dimension);
  }

  void drain(bool windkessel) {
    if (const Entry first = entry_[windkessel ? "proximal_resistance" : "value"]; is_matched(first)) {
      first.refuse("a resistance can be matched only to a compliant wall; give its value");
    }
    const fluid::Windkessel law = read_outlet(entry_, windkessel, Dim);
    const fluid::Backflow backflow = read_backflow(entry_).value_or(fluid::Backflow{});
    entry_.blame([&] { model_->set(entry_.name(), law, backflow); });
  }

  void straighten() {
    if (entry_["perpendicular"].flag()) {
      set(fluid::Perpendicular{});
    }
  }

  void amend() {
    straighten();
    if (const double factor = entry_["backflow"].quantity(dimensions::none); factor > 0) {
      set(fluid::Backflow{factor});
    }
  }

  /// For both media.
  void mirror() {
    const auto& problem = model_->problem();
    const auto& facets = problem.mesh().facets(entry_.name());
    const Vec<Dim> normal = entry_.blame([&] { return problem.plane_normal(facets, entry_.name()); });
    const auto fluids = std::ranges::count_if(facets, [&](mesh::Facet facet) { return problem.fluid(facet.cell); });
    if (fluids > 0) {
      set(fluid::Symmetry{});
    }
    if (fluids < std::ssize(facets)) {
      set(solid::Symmetry<Dim>{normal});
    }
  }

  template <solid::Obstacle<Dim> O>
  void meet(const O& obstacle) {
    using dimensions::length, dimensions::pressure;
    if (entry_["springs"].present()) {
      set(solid::Contact{obstacle, solid::Springs{entry_["springs.pressure"].quantity(pressure),
                                                  entry_["springs.range"].quantity(length)}});
    } else {
      set(solid::Contact{obstacle, solid::Penalty{entry_["stiffness"].quantity(pressure / length)}});
    }
  }

  Entry entry_;
  continuum::Model<Dim>* model_;
};

}  // namespace coapt::cases::detail
