// The bodies of what boundary.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/fluid/boundary/boundary.hpp"
#include "coapt/fluid/boundary/inlet.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
Boundary<Cell>::Boundary(const Domain<Cell>& domain)
    : domain_(&domain), mesh_(&domain.mesh()), unset_(domain.reference().boundary()) {}

template <CellType Cell>
void Boundary<Cell>::set(std::string_view tag, const Windkessel& condition, std::optional<Backflow> backflow) {
  condition.check();
  require_outer(tag, "an outlet's condition");
  claim(tag, {.backflow = factor(tag, backflow), .developed = true});
  outlets_.add(std::string(tag), condition);
}

template <CellType Cell>
void Boundary<Cell>::set(std::string_view tag, Resistance condition, std::optional<Backflow> backflow) {
  set(tag, Windkessel{.proximal_resistance = condition.value, .distal_pressure = condition.distal_pressure}, backflow);
}

template <CellType Cell>
void Boundary<Cell>::set(std::string_view tag, Symmetry /*condition*/) {
  claim(tag, {.kind = Kind::symmetry, .normal = mesh::detail::plane_normal(*mesh_, tag, "symmetry")});
}

template <CellType Cell>
void Boundary<Cell>::slide_along(const std::vector<std::string>& tags) {
  std::set<mesh::Facet> facets;
  for (const auto& tag : tags) {
    facets.insert(mesh_->facets(tag).begin(), mesh_->facets(tag).end());
  }
  sliding_ = std::move(facets);
}

template <CellType Cell>
bool Boundary<Cell>::holds(mesh::Facet facet) const {
  const auto owner = owners_.find(facet);
  return owner != owners_.end() && std::ranges::find(parts_, owner->second, &Part::tag)->kind != Kind::open;
}

template <CellType Cell>
std::vector<bool> Boundary<Cell>::held_nodes() const {
  std::vector<bool> held(mesh_->node_count());
  for (const Part& part : parts_) {
    std::ranges::for_each(part.nodes, [&](int node) { held[node] = held[node] || part.kind != Kind::symmetry; });
  }
  return held;
}

template <CellType Cell>
bool Boundary<Cell>::has_velocities() const {
  return std::ranges::any_of(parts_, [](const Part& part) { return part.kind == Kind::velocity || part.inlet; });
}

template <CellType Cell>
void Boundary<Cell>::constrain(const Moment& at, const Nodal<dim>& w, fem::Constraints<block>& constraints) const {
  constraints.clear();
  const auto fix = [&](int node, const Vec<dim>& direction, double value) {
    constraints.fix(domain_->original(node), Eigen::Matrix<double, block, dim>::Identity() * direction, value);
  };
  const auto prescribe = [&](int node, const Vec<dim>& velocity) {
    for (int i = 0; i < dim; ++i) {
      fix(node, Vec<dim>::Unit(i), velocity[i]);
    }
  };
  const auto moving = [&](int node) { return w.size() > 0 ? Vec<dim>(w.col(node)) : Vec<dim>::Zero(); };
  // Where a piston meets the wall that it slides along, the node is the piston's, or volume would be lost.
  for (const bool sliding : {false, true}) {
    for_each_wall_node(sliding, [&](int node) { prescribe(node, sliding ? Vec<dim>::Zero() : moving(node)); });
  }
  for (const Part& part : parts_) {
    if (part.kind == Kind::velocity) {
      for (const int node : part.nodes) {
        prescribe(node, part.vector_at(mesh_->points()[node], at.step.time));
      }
    } else if (part.kind == Kind::inlet) {
      const Nodal<dim> velocities = part.inlet(at, constraints);
      for (int k = 0; k < velocities.cols(); ++k) {
        prescribe(part.nodes[k], velocities.col(k));
      }
    } else if (part.kind == Kind::symmetry) {
      const Vec<dim> normal = w.size() > 0 ? mesh::detail::plane_normal(*mesh_, part.tag, "symmetry") : part.normal;
      for (const int node : part.nodes) {
        fix(node, normal, normal.dot(moving(node)));
      }
    }
  }
  for (const auto [original, twin] : domain_->twins()) {
    constraints.copy(original, twin);
  }
}

template <CellType Cell>
std::vector<mesh::Facet> Boundary<Cell>::open_facets() const {
  auto facets = unset_;
  for (const Part& part : parts_) {
    if (part.kind == Kind::open) {
      std::ranges::copy_if(mesh_->facets(part.tag), std::back_inserter(facets),
                           [&](mesh::Facet facet) { return domain_->outer(facet); });
    }
  }
  return facets;
}

template <CellType Cell>
Vector Boundary<Cell>::admittances() const {
  Vector result = Vector::Zero(mesh_->node_count());
  for (const auto facet : open_facets()) {
    const auto owner = owners_.find(facet);
    const double resistance = owner == owners_.end() ? 0 : outlets_.resistance(owner->second);
    const auto nodes = mesh_->nodes(facet);
    const auto shares = resistance > 0 ? nodes.size() * mesh_->facets(owner->second).size() : 0;
    result(nodes).array() += shares > 0 ? 1 / (resistance * static_cast<double>(shares)) : HUGE_VAL;
  }
  return result;
}

template <CellType Cell>
auto Boundary<Cell>::Part::vector_at(const Vec<dim>& x, double time) const -> Vec<dim> {
  return checked(vector ? vector(x, time) : Vec<dim>::Zero(), x, time);
}

template <CellType Cell>
auto Boundary<Cell>::Part::force(const fem::FacetPoint<Cell>& point, double time) const -> Vec<dim> {
  return pressure ? checked(-pressure(point.position, time) * point.area, point.position, time)
                  : Vec<dim>(point.area.norm() * vector_at(point.position, time));
}

template <CellType Cell>
auto Boundary<Cell>::Part::checked(const Vec<dim>& value, const Vec<dim>& x, double time) const -> Vec<dim> {
  if (!value.allFinite()) {
    throw InputError(fmt::format("the condition on '{}' is not finite at {}, t = {:g}", tag, to_text(x), time));
  }
  return value;
}

template <CellType Cell>
void Boundary<Cell>::set_flow_rate(std::string_view tag, Field<double, dim> rate, Profile profile) {
  const auto inlet = [domain = domain_, tag = std::string(tag), profile, rate = std::move(rate)](const Moment& at,
                                                                                                 const auto& held) {
    const double flux = rate(Vec<dim>::Zero(), at.step.time);
    require(std::isfinite(flux), "the flow rate on '{}' is not finite at t = {:g}", tag, at.step.time);
    return Inlet<Cell>(*domain, tag, held).velocities(flux, profile, at);
  };
  require_outer(tag, "a flow rate");
  claim(tag, {.kind = Kind::inlet, .inlet = inlet});
}

template <CellType Cell>
template <std::invocable<int> Visit>
void Boundary<Cell>::for_each_wall_node(bool sliding, const Visit& visit) const {
  for (const Part& part : parts_) {
    if (part.kind != Kind::wall || (sliding && sliding_.empty())) {
      return;
    }
    if (sliding_.empty()) {
      std::ranges::for_each(part.nodes, visit);
      continue;
    }
    for (const auto facet : mesh_->facets(part.tag)) {
      if (sliding_.contains(facet) == sliding) {
        std::ranges::for_each(mesh_->nodes(facet), visit);
      }
    }
  }
}

template <CellType Cell>
void Boundary<Cell>::require_outer(std::string_view tag, std::string_view what) const {
  require(std::ranges::all_of(mesh_->facets(tag), [&](mesh::Facet facet) { return domain_->outer(facet); }),
          "'{}' lies inside the fluid, so it cannot take {}", tag, what);
}

template <CellType Cell>
double Boundary<Cell>::factor(std::string_view tag, std::optional<Backflow> backflow) const {
  const auto outer = [&](mesh::Facet facet) { return domain_->outer(facet); };
  require(!backflow || backflow->factor == 0 || std::ranges::any_of(mesh_->facets(tag), outer),
          "'{}' lies inside the fluid, where nothing flows back in; leave out its Backflow", tag);
  return backflow.value_or(Backflow{}).factor;
}

template <CellType Cell>
void Boundary<Cell>::add_point(const fem::FacetPoint<Cell>& point, const Vec<dim>& force, double drag,
                               linalg::System<block>& system) {
  for (int a = 0; a < point.size; ++a) {
    system.load.template segment<dim>(block * point.nodes[a]) += point.values[a] * force;
    for (int b = 0; drag > 0 && b < point.size; ++b) {
      system.matrix(point.nodes[a], point.nodes[b]).diagonal().template head<dim>().array() +=
          drag * point.values[a] * point.values[b];
    }
  }
}

/// A second condition on a tag replaces the first; one that overlaps another tag's is an error.
template <CellType Cell>
void Boundary<Cell>::claim(std::string_view tag, Part part) {
  require_non_negative("the backflow factor", part.backflow);
  const auto& facets = mesh_->facets(tag);
  for (const auto facet : facets) {
    const auto owner = owners_.find(facet);
    if (owner != owners_.end() && owner->second != tag) {
      throw InputError(fmt::format("the tags '{}' and '{}' share the facet at {}, which can take one condition only",
                                   owner->second, tag, to_text(mesh_->map(facet).centre())));
    }
  }
  for (const auto facet : facets) {
    owners_[facet] = tag;
  }
  part.tag = tag;
  outlets_.remove(part.tag);
  part.nodes = part.kind == Kind::open ? std::vector<int>{} : domain_->reference().nodes(tag);
  std::erase_if(unset_, [&](mesh::Facet facet) { return owners_.contains(facet); });
  std::erase_if(parts_, [&](const Part& other) { return other.tag == tag; });
  const auto place = std::ranges::upper_bound(parts_, part.kind, {}, &Part::kind);
  parts_.insert(place, std::move(part));
}

}  // namespace coapt::fluid::detail
