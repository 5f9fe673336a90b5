// The shear stress of a flow on its walls, with its mean over time and its oscillatory index.
#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "coapt/core/archive.hpp"
#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/post/capture.hpp"

namespace coapt::post {

/// The stress is the force that the momentum equations leave on each node, less the pressure's, over its area. That is
/// of second order, where the velocity's gradient is of first. Forces and areas are both averaged with their
/// neighbours', which removes the scatter of an irregular mesh. Refers to the flow.
template <fluid::Flow Flow>
class WallShear {
 public:
  static constexpr int dim = Flow::dim;

  /// Give all the walls that meet: a node on the rim also bears what lies beyond, and is filled in from inside.
  /// `smoothing` passes spread the stress over about 0.8 sqrt(smoothing) cells.
  WallShear(const Flow& flow, const std::vector<std::string>& tags, int smoothing = 3)
      : flow_(&flow), passes_(smoothing) {
    require(smoothing >= 1, "wall shear needs at least one pass of smoothing, not {}", smoothing);
    const auto& mesh = flow.reference_mesh();
    std::set<mesh::Facet> own;
    std::set<int> nodes;
    for (const auto& tag : tags) {
      own.insert(mesh.facets(tag).begin(), mesh.facets(tag).end());
      std::ranges::copy(mesh.nodes(tag), std::inserter(nodes, nodes.end()));
    }
    require(!own.empty(), "wall shear needs the tag of at least one wall");
    require(std::ranges::includes(mesh.boundary(), own),
            "wall shear is for tags on the boundary, not inside the fluid");
    facets_.assign(own.begin(), own.end());
    nodes_.assign(nodes.begin(), nodes.end());
    for (const auto facet : facets_) {
      std::ranges::transform(mesh.nodes(facet), cells_.emplace_back().begin(), [&](int node) { return place(node); });
    }
    inner_.setOnes(std::ssize(nodes_));
    for (const auto facet : mesh.boundary()) {
      for (const int node : mesh.nodes(facet)) {
        if (!own.contains(facet) && nodes.contains(node)) {
          inner_[place(node)] = 0;
        }
      }
    }
    stress_ = integral_ = Nodal<dim>::Zero(dim, inner_.size());
    magnitude_ = Nodal<1>::Zero(inner_.size());
  }
  WallShear(const Flow&&, const std::vector<std::string>&, int = 0) = delete;

  /// Takes the stress of the last step, which stands for `duration` in the means. `forces` are the `nodal_forces()`.
  void update(const Nodal<dim>& forces, double duration) {
    require_non_negative("the duration of a sample of wall shear", duration);
    const Nodal<1> pressure = flow_->pressure();
    Nodal<dim> normals = Nodal<dim>::Zero(dim, inner_.size());
    Nodal<dim + 1> sums = Nodal<dim + 1>::Zero(dim + 1, inner_.size());
    sums.template topRows<dim>() = forces(Eigen::indexing::all, nodes_);
    for_each_share([&](const auto& point, int a, int node) {
      normals.col(node) += point.values[a] * point.area;
      sums.col(node).template head<dim>() -= point.values[a] * point.of(pressure)[0] * point.area;
      sums(dim, node) += point.values[a] * point.area.norm();
    });
    areas_ = sums.row(dim);
    normals.colwise().normalize();
    drop_normal_parts(normals, sums);
    sums *= inner_.asDiagonal();
    for (int pass = 0; pass < passes_ || (sums.row(dim).minCoeff() == 0 && pass < 8); ++pass) {
      sums = blurred(sums);
    }
    require(sums.row(dim).minCoeff() > 0, "a wall has too few nodes off its rim to give a shear stress; refine it");
    drop_normal_parts(normals, sums);
    stress_ = sums.template topRows<dim>() * sums.row(dim).cwiseInverse().asDiagonal();
    integral_ += duration * stress_;
    magnitude_ += duration * stress_.colwise().norm();
    duration_ += duration;
  }

  /// Of the fluid, in the order of the columns of what follows.
  [[nodiscard]] const std::vector<int>& nodes() const { return nodes_; }
  /// On the wall, along it.
  [[nodiscard]] const Nodal<dim>& stress() const { return stress_; }

  /// That the means cover.
  [[nodiscard]] double duration() const { return duration_; }

  /// The mean over time of the stress's size: TAWSS. Zero until some time has been sampled.
  [[nodiscard]] Nodal<1> time_average() const { return duration_ > 0 ? Nodal<1>(magnitude_ / duration_) : magnitude_; }

  /// OSI: (1 - size of the mean / mean of the size) / 2, from 0 for one direction to 1/2 for none.
  [[nodiscard]] Nodal<1> oscillatory_index() const {
    const Nodal<1> net = integral_.colwise().norm();
    return (magnitude_.array() > 0).select((1 - net.array() / magnitude_.array()).max(0) / 2, 0.0);
  }

  /// Of any of those over the walls, by area.
  [[nodiscard]] double mean(const Nodal<1>& values) const {
    return areas_.size() > 0 ? values.dot(areas_) / areas_.sum() : 0;
  }

  /// The walls with the fields "wall_shear", "tawss" and "osi".
  [[nodiscard]] Snapshot snapshot() const {
    std::vector<Vec<dim>> points;
    std::ranges::transform(nodes_, std::back_inserter(points), [&](int node) { return flow_->mesh().points()[node]; });
    return post::snapshot<Facet, dim>(
        points, cells_,
        {field("wall_shear", stress_), field("tawss", time_average()), field("osi", oscillatory_index())});
  }

  void archive(Archive& archive) {
    archive.expect("number of nodes on the walls", nodes_.size());
    archive("stress", stress_);
    archive("areas", areas_);
    archive("integral", integral_);
    archive("magnitude", magnitude_);
    archive("duration", duration_);
  }

 private:
  using Facet = typename Flow::Cell::Facet;

  [[nodiscard]] int place(int node) const {
    return static_cast<int>(std::ranges::lower_bound(nodes_, node) - nodes_.begin());
  }

  template <class Visit>
  void for_each_share(const Visit& visit) const {
    for (std::size_t k = 0; k < facets_.size(); ++k) {
      fem::for_each_point(flow_->mesh(), facets_[k], [&](const auto& point) {
        for (int a = 0; a < Facet::nodes; ++a) {
          visit(point, a, cells_[k][a]);
        }
      });
    }
  }

  static void drop_normal_parts(const Nodal<dim>& normals, Nodal<dim + 1>& sums) {
    for (int node = 0; node < normals.cols(); ++node) {
      auto force = sums.col(node).template head<dim>();
      force -= force.dot(normals.col(node)) * normals.col(node);
    }
  }

  /// Each node takes the sum over the corners of its facets.
  [[nodiscard]] Nodal<dim + 1> blurred(const Nodal<dim + 1>& values) const {
    Nodal<dim + 1> result = Nodal<dim + 1>::Zero(dim + 1, values.cols());
    for (const auto& corners : cells_) {
      const Vec<dim + 1> sum = values(Eigen::indexing::all, corners).rowwise().sum();
      std::ranges::for_each(corners, [&](int node) { result.col(node) += sum; });
    }
    return result;
  }

  const Flow* flow_;
  int passes_;
  std::vector<mesh::Facet> facets_;
  std::vector<int> nodes_;
  mesh::Connectivity<Facet> cells_;  // by place among the nodes
  Nodal<1> inner_;                   // one off the rim, zero on it
  Nodal<1> areas_;
  Nodal<dim> stress_;
  Nodal<dim> integral_;
  Nodal<1> magnitude_;
  double duration_ = 0;
};

}  // namespace coapt::post
