// The bodies of what boundary.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/fem/nodal_areas.hpp"
#include "coapt/fluid/assembly/inputs.hpp"
#include "coapt/fluid/boundary/boundary.hpp"
#include "coapt/fluid/boundary/developed.hpp"
#include "coapt/fluid/boundary/sections.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
Boundary<Cell>::Boundary(const Domain<Cell>& domain)
    : domain_(&domain), mesh_(&domain.mesh()), unset_(domain.reference().boundary()) {}

template <CellType Cell>
void Boundary<Cell>::set(std::string_view tag, const Windkessel& condition, std::optional<Backflow> backflow) {
  condition.check();
  require_outer(tag, "an outlet's condition");
  claim(tag, open(tag, {.developed = true}, backflow, 1));
  outlets_.add(std::string(tag), condition);
}

template <CellType Cell>
void Boundary<Cell>::set(std::string_view tag, Resistance condition, std::optional<Backflow> backflow) {
  set(tag, Windkessel{.proximal_resistance = condition.value, .distal_pressure = condition.distal_pressure}, backflow);
}

template <CellType Cell>
void Boundary<Cell>::set(Circuit circuit, std::optional<Backflow> backflow) {
  const std::vector<std::string> tags = circuit.network().tags();
  require(!tags.empty(), "no node of the network has a tag of the flow, so the two would not meet");
  Boundary next = *this;
  for (const std::string& tag : tags) {
    require_outer(tag, "a network");
    next.claim(tag, open(tag, {.developed = true}, backflow, 1));
  }
  next.outlets_.add(std::move(circuit));
  *this = std::move(next);
}

template <CellType Cell>
void Boundary<Cell>::set(std::string_view tag, Symmetry /*condition*/) {
  claim(tag, {.kind = Kind::symmetry, .normal = mesh::detail::plane_normal(*mesh_, tag, "symmetry")});
}

template <CellType Cell>
std::vector<std::string> Boundary<Cell>::planes() const {
  std::vector<std::string> tags;
  for (const Part& part : parts_) {
    tags.insert(tags.end(), part.kind == Kind::symmetry ? 1 : 0, part.tag);
  }
  return tags;
}

template <CellType Cell>
std::vector<mesh::Facet> Boundary<Cell>::walls() const {
  std::vector<mesh::Facet> facets;
  for (const Part& part : parts_) {
    if (part.kind == Kind::wall || part.kind == Kind::symmetry) {
      std::ranges::copy(domain_->reference().facets(part.tag), std::back_inserter(facets));
    }
  }
  return facets;
}

template <CellType Cell>
std::optional<Profile> Boundary<Cell>::profile(std::string_view tag) const {
  const auto part = std::ranges::find(parts_, tag, &Part::tag);
  return part == parts_.end() ? std::nullopt : part->profile;
}

/// A wall wins over a velocity, and any prescribed velocity over an open boundary.
template <CellType Cell>
void Boundary<Cell>::require_passable() const {
  const Mesh<Cell>& mesh = domain_->reference();
  std::vector<bool> walled(mesh.node_count());
  for_each_wall_node(false, [&](int node) { walled[domain_->original(node)] = true; });
  const std::vector<bool> held = held_nodes();
  for (const Part& part : parts_) {
    if (part.kind == Kind::wall || part.kind == Kind::symmetry) {
      continue;
    }
    const auto blocked = [&](int node) { return part.kind == Kind::open ? held[node] : walled[node]; };
    for (const auto& facets : mesh::detail::connected_parts(mesh, mesh.facets(part.tag))) {
      require(!std::ranges::all_of(facets, [&](auto facet) { return std::ranges::all_of(mesh.nodes(facet), blocked); }),
              "every node of '{}' around {} lies on a wall, so nothing can flow through it; refine it", part.tag,
              to_text(mesh.map(facets[0]).centre()));
    }
  }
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
void Boundary<Cell>::yield_at(const std::vector<int>& nodes, std::vector<int> tied) {
  const Mesh<Cell>& mesh = domain_->reference();
  const auto yields = [&](int node) { return std::ranges::binary_search(nodes, node); };
  yielding_.clear();
  std::ranges::copy_if(mesh.boundary(), std::back_inserter(yielding_),
                       [&](mesh::Facet facet) { return std::ranges::all_of(mesh.nodes(facet), yields); });
  tied_ = std::move(tied);
}

template <CellType Cell>
std::vector<mesh::Facet> Boundary<Cell>::vents() const {
  std::vector<mesh::Facet> facets = open_facets();
  facets.insert(facets.end(), yielding_.begin(), yielding_.end());
  return facets;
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
      const Nodal<dim> velocities = part.inlet(at, w, constraints);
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
  std::ranges::for_each(tied_, [&](int node) { constraints.release(node); });
  for (const auto [original, twin] : domain_->twins()) {
    constraints.copy(original, twin);
  }
}

template <CellType Cell>
void Boundary<Cell>::integrate(const Moment& at, const Vector& z, const Nodal<dim>& w, Contribution<dim>& sum) {
  linalg::System<block>& system = sum.system();
  outlets_.contribute(at.step, [&](const std::string& tag) { return port(tag, w); }, sum);
  const auto convecting = columns<block>(z).template topRows<dim>();
  for_each_open_facet([&](const Part& part, mesh::Facet facet) {
    const double backflow = domain_->outer(facet) ? part.backflow : 0;
    fem::for_each_point(*mesh_, facet, [&](const fem::FacetPoint<Cell>& point) {
      add_point(point, part.force(point, at.step.time),
                -backflow * at.density / 2 * point.of(convecting).dot(point.area), system);
    });
    if (part.developed) {
      add_developed_shear(*mesh_, facet, convecting, at.viscosity, system.matrix);
    }
  });
  const std::vector<bool> held = held_nodes();
  for (Part& part : parts_) {
    for (Duct<Cell>& duct : part.ducts) {
      duct.integrate(*domain_, held, at, z, w, sum);
    }
  }
}

template <CellType Cell>
std::map<std::string, double> Boundary<Cell>::unpaid_power(double density, const Vector& z, const Vector& x) const {
  std::map<std::string, double> powers;
  for_each_open_facet([&](const Part& part, mesh::Facet facet) {
    fem::for_each_point(*mesh_, facet, [&](const fem::FacetPoint<Cell>& point) {
      const double inflow = -point.of(columns<block>(z)).template head<dim>().dot(point.area);
      const double energy = density / 2 * point.of(columns<block>(x)).template head<dim>().squaredNorm();
      powers[part.tag] += domain_->outer(facet) ? energy * (inflow - part.backflow * std::max(0.0, inflow)) : 0;
    });
  });
  for (const Part& part : parts_) {
    std::ranges::for_each(part.ducts, [&](const Duct<Cell>& duct) { powers[part.tag] += duct.power(x); });
  }
  return powers;
}

template <CellType Cell>
void Boundary<Cell>::accept(const Vector& x) {
  outlets_.accept(x);
  for (Part& part : parts_) {
    std::ranges::for_each(part.ducts, [&](Duct<Cell>& duct) { duct.accept(x); });
  }
}

template <CellType Cell>
void Boundary<Cell>::forget() {
  for (Part& part : parts_) {
    std::ranges::for_each(part.ducts, &Duct<Cell>::forget);
  }
}

template <CellType Cell>
void Boundary<Cell>::archive(Archive& archive) {
  archive("outlets", outlets_);
  for (Part& part : parts_) {
    for (int k = 0; Duct<Cell> & duct : part.ducts) {
      archive.optional(fmt::format("duct {} at {}", k++, part.tag), duct);
    }
  }
}

template <CellType Cell>
std::vector<mesh::Facet> Boundary<Cell>::open_facets() const {
  std::vector<mesh::Facet> facets;
  for_each_open_facet([&](const Part& /*part*/, mesh::Facet facet) {
    if (domain_->outer(facet)) {
      facets.push_back(facet);
    }
  });
  return facets;
}

template <CellType Cell>
Vector Boundary<Cell>::admittances() const {
  Vector result = Vector::Zero(domain_->reference().node_count());
  for (const auto facet : open_facets()) {
    const auto owner = owners_.find(facet);
    const double resistance = owner == owners_.end() ? 0 : outlets_.resistance(owner->second);
    const auto nodes = domain_->reference().nodes(facet);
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

/// The rate and the profile are relative to the mesh.
template <CellType Cell>
void Boundary<Cell>::set_flow_rate(std::string_view tag, Field<double, dim> rate, Profile profile) {
  require_outer(tag, "a flow rate");
  const auto inlet = [domain = domain_, tag = std::string(tag), parts = openings(domain_->reference(), tag), profile,
                      rate = std::move(rate)](const Moment& at, const Nodal<dim>& w,
                                              const fem::Constraints<block>& held) -> Nodal<dim> {
    const Inlet<dim> ducts(sections(*domain, parts), [&](int node) { return !held.free(node).isIdentity(); });
    const std::vector<int>& nodes = ducts.nodes();
    Nodal<dim> rim(dim, nodes.size());
    for (int k = 0; k < rim.cols(); ++k) {
      rim.col(k) = held.value(nodes[k]).template head<dim>();
    }
    return ducts.carrying(rate(Vec<dim>::Zero(), at.step.time), tag, profile, at,
                          w.size() > 0 ? Nodal<dim>(w(Eigen::indexing::all, nodes)) : Nodal<dim>::Zero(dim, rim.cols()),
                          at.memory->reshaped(block, Eigen::AutoSize).topRows(dim)(Eigen::indexing::all, nodes), rim);
  };
  claim(tag, {.kind = Kind::inlet, .inlet = inlet, .profile = profile});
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
Port Boundary<Cell>::port(const std::string& tag, const Nodal<dim>& w) const {
  Port result;
  for (const auto& [node, area] : fem::detail::nodal_areas(*mesh_, mesh_->facets(tag))) {
    result.swept += w.size() > 0 ? area.dot(w.col(node)) : 0;
    for (int i = 0; i < dim; ++i) {
      result.areas.emplace_back(block * node + i, area[i]);
    }
  }
  return result;
}

template <CellType Cell>
void Boundary<Cell>::require_outer(std::string_view tag, std::string_view what) const {
  require(std::ranges::all_of(mesh_->facets(tag), [&](mesh::Facet facet) { return domain_->outer(facet); }),
          "'{}' lies inside the fluid, so it cannot take {}", tag, what);
}

template <CellType Cell>
auto Boundary<Cell>::open(std::string_view tag, Part part, std::optional<Backflow> backflow, double usual) const
    -> Part {
  const auto outer = [&](mesh::Facet facet) { return domain_->outer(facet); };
  const double factor = backflow ? backflow->factor : usual;
  require_non_negative("the backflow factor", factor);
  require(factor == 0 || std::ranges::any_of(mesh_->facets(tag), outer),
          "'{}' lies inside the fluid, where nothing flows back in; leave out its Backflow", tag);
  part.backflow = std::max(factor, 1.0);
  for (auto& facets : openings(domain_->reference(), tag)) {
    std::erase_if(facets, std::not_fn(outer));
    if (factor < 1 && !facets.empty()) {
      part.ducts.emplace_back(std::move(facets), 1 - factor);
    }
  }
  return part;
}

/// With those that have no condition, and those inside the fluid.
template <CellType Cell>
template <class Visit>
void Boundary<Cell>::for_each_open_facet(const Visit& visit) const {
  const Part free;
  std::ranges::for_each(unset_, [&](mesh::Facet facet) { visit(free, facet); });
  for (const Part& part : parts_) {
    if (part.kind == Kind::open) {
      std::ranges::for_each(mesh_->facets(part.tag), [&](mesh::Facet facet) { visit(part, facet); });
    }
  }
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
  const auto& facets = mesh_->facets(tag);
  for (const auto facet : facets) {
    const auto owner = owners_.find(facet);
    if (owner != owners_.end() && owner->second != tag) {
      throw InputError(fmt::format("the tags '{}' and '{}' share the facet at {}, which can take one condition only",
                                   owner->second, tag, to_text(mesh_->map(facet).centre())));
    }
  }
  part.tag = tag;
  outlets_.remove(part.tag);
  for (const auto facet : facets) {
    owners_[facet] = tag;
  }
  part.nodes = part.kind == Kind::open ? std::vector<int>{} : domain_->reference().nodes(tag);
  std::erase_if(unset_, [&](mesh::Facet facet) { return owners_.contains(facet); });
  std::erase_if(parts_, [&](const Part& other) { return other.tag == tag; });
  const auto place = std::ranges::upper_bound(parts_, part.kind, {}, &Part::kind);
  parts_.insert(place, std::move(part));
}

}  // namespace coapt::fluid::detail
