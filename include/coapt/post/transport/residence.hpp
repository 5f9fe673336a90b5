// For how long the fluid at each node has been in the domain.
#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <vector>

#include "coapt/fem/cells.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/post/transport/network.hpp"

namespace coapt::post {

/// Solves da/dt + u.grad a = 1, with a = 0 in what flows in, by finite volumes around the nodes. It is conservative, so
/// a steady flow leaves with a mean age of the volume over the flow rate. A node on a wall has the age of what flows
/// past it. Refers to the flow.
template <fluid::Flow Flow>
class ResidenceTime {
 public:
  static constexpr int dim = Flow::dim;

  /// `walls` are the tags that pass no fluid.
  ResidenceTime(const Flow& flow, const std::vector<std::string>& walls)
      : flow_(&flow), time_(flow.time()), ages_(Nodal<1>::Zero(flow.mesh().node_count())), on_wall_(ages_.size()) {
    const auto& mesh = flow.mesh();
    std::vector<mesh::NodePair> pairs;
    std::ranges::for_each(flow.twins(), [&](mesh::Twin one) { pairs.push_back({one.original, one.twin}); });
    pattern_ = std::make_shared<linalg::Pattern>(mesh::detail::node_neighbours(mesh.cells(), mesh.node_count(), pairs));
    const auto& outer = flow.reference_mesh().boundary();
    std::ranges::set_difference(mesh.boundary(), outer, std::back_inserter(lips_));
    std::set<mesh::Facet> ports(outer.begin(), outer.end());
    const std::vector<bool> held = flow.boundary().held_nodes();
    for (const auto& tag : walls) {
      std::ranges::for_each(mesh.facets(tag), [&](mesh::Facet facet) { ports.erase(facet); });
      std::ranges::for_each(mesh.nodes(tag), [&](int node) { on_wall_[node] = held[node]; });
    }
    ports_ = {ports.begin(), ports.end()};
    volumes_ = network(flow.velocity()).volumes;
  }

  ResidenceTime(const Flow&&, const std::vector<std::string>&) = delete;

  /// To be called after each step. After a steady solve, that flow has held since the last call.
  void update() { hold(flow_->time() - time_); }

  /// After a steady solve: lets that flow hold for a hundred times its volume over its flow rate, by when all but 0.2 %
  /// of the age in a pipe's outflow has built up. If nothing flows in, it does what `update` does.
  void settle() {
    const double inflow = -network(relative()).outflows.cwiseMin(0).sum();
    hold(inflow > 0 ? 100 * volumes_.sum() / inflow : flow_->time() - time_);
  }

  [[nodiscard]] const Nodal<1>& values() const { return ages_; }

  /// For how long the fluid has been followed, which no age exceeds.
  [[nodiscard]] double horizon() const { return horizon_; }

  /// Over the volume. Beside a wall the speed grows with the distance y, so the age is T min(1, s h/y) for a horizon T
  /// and a cell h thick. With the wall node's shape function for a weight, its mean by flux, which is the node's age,
  /// is T (1 - (1 - s)^3), and its mean by volume is T s (s - 2 ln s).
  [[nodiscard]] double mean() const {
    double sum = 0;
    for (int node = 0; node < ages_.size(); ++node) {
      const double s = on_wall_[node] && ages_[node] > 0 ? 1 - std::cbrt(1 - ages_[node] / horizon_) : 0;
      sum += volumes_[node] * (s > 0 ? horizon_ * s * (s - 2 * std::log(s)) : ages_[node]);
    }
    return sum / volumes_.sum();
  }

  /// The mean age of what leaves through a tag, by flux. It is zero while nothing does.
  [[nodiscard]] double leaving(const std::string& tag) const {
    const Vector outflows = nodal_fluxes(flow_->mesh().facets(tag), relative()).cwiseMax(0);
    return outflows.sum() > 0 ? ages_.dot(outflows) / outflows.sum() : 0;
  }

  void archive(Archive& archive) {
    archive("time", time_);
    archive("ages", ages_);
    horizon_ = std::max(horizon_, ages_.maxCoeff());
    archive.optional("horizon", horizon_);
    if (archive.loading()) {
      volumes_ = network(flow_->velocity()).volumes;
    }
    archive.optional("volumes", volumes_);
  }

 private:
  using Cell = typename Flow::Cell;
  using Placed = fem::Cells<fem::Lagrange<Cell>>;

  [[nodiscard]] Nodal<dim> relative() const { return flow_->solved_inputs().seen_from_mesh(flow_->velocity()); }

  /// A steady flow is followed in steps that lengthen, so that the lagging second order settles.
  void hold(double span) {
    detail::Network now = network(relative());
    const int steps = flow_->solved_inputs().step.size > 0 ? 1 : 40;
    now.balance(span > 0 ? Vector((now.volumes - volumes_) / span) : Vector::Zero(volumes_.size()));
    for (int k = 0; k < steps && span > 0; ++k) {
      const double step = span * (2 * k + 1) / (steps * steps);
      horizon_ += step;
      ages_ = now.aged(ages_.transpose(), volumes_, rises(now), step).cwiseMax(0).cwiseMin(horizon_).transpose();
      volumes_ = now.volumes;
    }
    time_ = flow_->time();
  }

  [[nodiscard]] Vector nodal_fluxes(const std::vector<mesh::Facet>& facets, const Nodal<dim>& velocity) const {
    Vector fluxes = Vector::Zero(ages_.size());
    for (const auto facet : facets) {
      fem::for_each_point(flow_->mesh(), facet, [&](const auto& point) {
        fluxes(point.nodes) += point.of(velocity).dot(point.area) * Vec<Cell::Facet::nodes>(point.values.data());
      });
    }
    return fluxes;
  }

  [[nodiscard]] detail::Network network(const Nodal<dim>& velocity) const {
    detail::Network result{pattern_};
    for (int index = 0; index < flow_->mesh().cell_count(); ++index) {
      add_cell(index, velocity, result);
    }
    result.outflows = nodal_fluxes(ports_, velocity);
    const Vector across = nodal_fluxes(lips_, velocity);
    for (const auto [original, twin] : flow_->twins()) {
      result.add_flux(twin, original, across[twin]);
    }
    return result;
  }

  /// Node a gains the integral of u.grad phi_a. A simplex passes that straight from the nodes that lose to those that
  /// gain (the N scheme), and another cell along its edges, so that little is mixed across the flow.
  void add_cell(int index, const Nodal<dim>& velocity, detail::Network& network) const {
    const Placed cell(flow_->mesh(), {index});
    const auto& nodes = flow_->mesh().cells()[index];
    const auto nodal = cell.template nodal<dim>(velocity.data(), dim);
    Vec<Cell::nodes> gains = Vec<Cell::nodes>::Zero();
    for (int q = 0; q < cell.points; ++q) {
      const Vec<dim> u = cell.weight(q) * Vec<dim>(cell.interpolate(nodal, q).data());
      network.volumes(nodes) += cell.weight(q) * Vec<Cell::nodes>(cell.values[q].data());
      if constexpr (Cell::simplex) {
        for (int a = 0; a < Cell::nodes; ++a) {
          gains[a] += u.dot(Vec<dim>(cell.gradient(0, a).data()));
        }
      } else {
        add_along_edges(index, fem::Lagrange<Cell>::rule[q].xi, u, network);
      }
    }
    const double total = gains.cwiseMax(0).sum();
    for (int k = 0; k < Cell::nodes * Cell::nodes; ++k) {
      if (const int from = k / Cell::nodes, to = k % Cell::nodes; gains[from] < 0 && gains[to] > 0) {
        network.add_flux(nodes[from], nodes[to], -gains[from] * gains[to] / total);
      }
    }
  }

  void add_along_edges(int index, const Reference<dim>& xi, const Vec<dim>& u, detail::Network& network) const {
    const auto& nodes = flow_->mesh().cells()[index];
    const Vec<dim> rates = flow_->mesh().map(index).jacobian(xi).inverse() * u;
    const auto slopes = Cell::gradients(xi);
    for (int k = 0; k < Cell::nodes * Cell::nodes; ++k) {
      const int from = k / Cell::nodes;
      const int to = k % Cell::nodes;
      const Vec<dim> edge = Vec<dim>(Cell::corners[to].data()) - Vec<dim>(Cell::corners[from].data());
      if (int axis = 0; edge.squaredNorm() == 1 && edge.maxCoeff(&axis) == 1) {
        network.add_flux(nodes[from], nodes[to], slopes[to][axis] * rates[axis]);
      }
    }
  }

  /// By how much the age rises from upstream to the middle of each edge, with van Leer's limiter.
  [[nodiscard]] Vector rises(const detail::Network& network) const {
    const auto& mesh = flow_->mesh();
    Nodal<dim> slopes = Nodal<dim>::Zero(dim, ages_.size());
    for (int index = 0; index < mesh.cell_count(); ++index) {
      const Placed cell(mesh, {index});
      const auto nodal = cell.template nodal<1>(ages_.data(), 1);
      for (int q = 0; q < cell.points; ++q) {
        const Vec<dim> slope = cell.weight(q) * Vec<dim>(cell.differentiate(nodal, q / cell.patch_points)[0].data());
        for (int a = 0; a < Cell::nodes; ++a) {
          slopes.col(cell.node(a)) += cell.values[q][a] / network.volumes[cell.node(a)] * slope;
        }
      }
    }
    Vector result = Vector::Zero(pattern_->entries());
    for (int row = 0; row < pattern_->rows(); ++row) {
      for (int k = pattern_->starts[row]; k < pattern_->starts[row + 1]; ++k) {
        const int from = network.fluxes[k] > 0 ? row : pattern_->columns[k];
        const int to = row + pattern_->columns[k] - from;
        const double ahead = ages_[to] - ages_[from];
        const double behind = 2 * slopes.col(from).dot(mesh.points()[to] - mesh.points()[from]) - ahead;
        result[k] = ahead * behind > 0 ? ahead * behind / (ahead + behind) : 0;
      }
    }
    return result;
  }

  const Flow* flow_;
  double time_;
  double horizon_ = 0;
  Nodal<1> ages_;
  std::vector<bool> on_wall_;
  std::vector<mesh::Facet> ports_;  // the outer facets that are no wall
  std::vector<mesh::Facet> lips_;   // both sides of the slits
  std::shared_ptr<const linalg::Pattern> pattern_;
  Vector volumes_;
};

}  // namespace coapt::post
