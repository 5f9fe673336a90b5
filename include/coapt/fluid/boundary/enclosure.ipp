// The bodies of what enclosure.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "coapt/fluid/assembly/inputs.hpp"
#include "coapt/fluid/boundary/enclosure.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
Enclosure<Cell>::Enclosure(const Domain<Cell>& domain, const Boundary<Cell>& boundary) : domain_(&domain) {
  find_chambers(boundary);
}

template <CellType Cell>
void Enclosure<Cell>::check_balance(const Boundary<Cell>& boundary, const stepping::Step& step, const Vector& x,
                                    const Nodal<dim>& w) {
  if (w.size() > 0 || stale_) {
    weigh();
  }
  stale_ = w.size() > 0;
  const auto u = columns<block>(x).template topRows<dim>();
  for (const Chamber& chamber : chambers_) {
    double in = 0;
    double out = 0;
    double round_off = 0;
    for_each_point(chamber, [&](const fem::FacetPoint<Cell>& point) {
      const double flux = point.of(u).dot(point.area);
      (flux > 0 ? out : in) += std::abs(flux);
      round_off += 1e-9 * point.of(u).norm() * point.area.norm();
    });
    const double excess = std::abs(in - out) - 1e-4 * (in + out) - round_off;
    require(excess <= 0 || excess <= 2 * (boundary.interpolation_flux(step.time, u, w) +
                                          motion_error(chamber, step, w, boundary.has_velocities())),
            "the flow has no open boundary{}, yet at t = {:g} its velocities bring in {:.6g} and take out {:.6g}; "
            "{}balance them, or give one tag a pressure or a traction",
            chamber.label, step.time, in, out, w.size() > 0 ? "the volume of a sealed cavity cannot change, so " : "");
  }
}

template <CellType Cell>
void Enclosure<Cell>::pin(linalg::System<block>& system, Vector& x) const {
  for (const Chamber& chamber : chambers_) {
    const int first = chamber.nodes[0];
    const double level = x[block * first + dim];
    double imbalance = 0;
    for (const int node : chamber.nodes) {
      imbalance += system.load[block * node + dim];
    }
    for (const int node : chamber.nodes) {
      system.load[block * node + dim] -= imbalance * volumes_[node] / chamber.volume;
      x[block * node + dim] -= level;
    }
    system.matrix(first, first)(dim, dim) *= 2;
  }
}

template <CellType Cell>
std::vector<int> Enclosure<Cell>::pinned() const {
  std::vector<int> nodes;
  std::ranges::transform(chambers_, std::back_inserter(nodes), [](const Chamber& chamber) { return chamber.nodes[0]; });
  return nodes;
}

template <CellType Cell>
void Enclosure<Cell>::level(Vector& x) const {
  for (const Chamber& chamber : chambers_) {
    double mean = 0;
    for (const int node : chamber.nodes) {
      mean += x[block * node + dim] * volumes_[node] / chamber.volume;
    }
    for (const int node : chamber.nodes) {
      x[block * node + dim] -= mean;
    }
  }
}

/// A slit parts two chambers only where it is held. Elsewhere it yields, and their pressures are tied through it.
template <CellType Cell>
void Enclosure<Cell>::find_chambers(const Boundary<Cell>& boundary) {
  const Mesh<Cell>& mesh = domain_->mesh();
  mesh::detail::Groups groups(mesh.node_count());
  for (const auto& nodes : mesh.cells()) {
    std::ranges::for_each(nodes, [&](int node) { groups.merge(nodes[0], node); });
  }
  std::vector<mesh::Facet> walls = domain_->reference().boundary();
  if (!domain_->twins().empty()) {
    for (const auto [first, second] : mesh::interior_facets<Cell>(domain_->reference().cells())) {
      if (boundary.holds(first) || boundary.holds(second)) {
        walls.insert(walls.end(), {first, second});
      } else {
        groups.merge(mesh.nodes(first)[0], mesh.nodes(second)[0]);
      }
    }
  }
  std::map<int, Chamber> all;
  for (int node = 0; node < mesh.node_count(); ++node) {
    all[groups.find(node)].nodes.push_back(node);
  }
  for (const auto facet : walls) {
    all[groups.find(mesh.nodes(facet)[0])].walls.push_back(facet);
  }
  const bool several = all.size() > 1;
  for (const auto facet : boundary.vents()) {
    all.erase(groups.find(mesh.nodes(facet)[0]));
  }
  for (auto& [first, chamber] : all) {
    chamber.label = several ? " in its chamber at " + to_text(mesh.map(chamber.walls[0].cell).centre()) : "";
    chambers_.push_back(std::move(chamber));
  }
}

template <CellType Cell>
void Enclosure<Cell>::weigh() {
  const Mesh<Cell>& mesh = domain_->mesh();
  volumes_.assign(mesh.node_count(), 0);
  for (int index = 0; index < mesh.cell_count() && !chambers_.empty(); ++index) {
    const fem::Cells<fem::Lagrange<Cell>> cell(mesh, {index});
    for (int q = 0; q < cell.points; ++q) {
      for (int a = 0; a < cell.nodes; ++a) {
        volumes_[cell.node(a)] += cell.weight(q) * cell.values[q][a];
      }
    }
  }
  for (Chamber& chamber : chambers_) {
    chamber.volume = 0;
    std::ranges::for_each(chamber.nodes, [&](int node) { chamber.volume += volumes_[node]; });
  }
}

template <CellType Cell>
template <class Visit>
void Enclosure<Cell>::for_each_point(const Chamber& chamber, const Visit& visit) const {
  for (const auto facet : chamber.walls) {
    fem::for_each_point(domain_->mesh(), facet, visit);
  }
}

/// How far the flux of w may be from that of the motion that it is a difference quotient of.
template <CellType Cell>
double Enclosure<Cell>::motion_error(const Chamber& chamber, const stepping::Step& step, const Nodal<dim>& w,
                                     bool against_functions) const {
  if (w.size() == 0 || step.size == 0) {
    return 0;
  }
  double flux = 0;
  double size = 0;
  double variation = 0;
  for_each_point(chamber, [&](const fem::FacetPoint<Cell>& point) {
    flux += point.of(w).dot(point.area);
    size += point.of(w).norm() * point.area.norm();
    variation += (point.of(w) - w.col(point.nodes[0])).norm() * point.area.norm();
  });
  const Nodal<dim> now = domain_->displacement();
  const double present = fem::enclosed_volume(domain_->mesh(), chamber.walls);
  stepping::HistoryWeights past{};
  double growth = 0;
  for (int age = 0; age < std::ssize(past); ++age) {
    past[age] = fem::enclosed_volume(domain_->mesh(), chamber.walls, domain_->committed(age) - now);
    growth += step.rate * step.memory[age] * (present - past[age]);
  }
  // Nodes on arcs sweep a volume that is not there; flat facets miss some; and a function, unlike w, does not lag.
  const double arcs = std::abs(flux - growth);
  const double facets = size > 0 ? variation * variation / size : 0;
  const double lag = against_functions ? std::abs(growth - (past[0] - past[1]) / step.size) : 0;
  return arcs + facets + lag;
}

}  // namespace coapt::fluid::detail
