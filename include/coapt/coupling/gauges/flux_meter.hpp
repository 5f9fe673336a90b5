// Keeps account of the flux through an immersed structure.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/core/statistics.hpp"
#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/geometry/face_tree.hpp"
#include "coapt/mesh/topology.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::coupling::detail {

template <CellType Cell>
class FluxMeter {
 public:
  static constexpr int dim = Cell::dim;

  /// Of the last step: the sum over the structure's connected parts of the net flux through each, in either direction.
  [[nodiscard]] double flux() const { return flux_; }

  /// After a step of this size, with the flux by the nodes of the structure. That is empty if there is none.
  void record(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure, double step,
              const Vector& nodal) {
    mesh::detail::Groups parts(structure.node_count());
    for (const auto& face : flow.immersed().faces) {
      std::ranges::for_each(face, [&](int node) { parts.merge(face[0], node); });
    }
    Vector sums = Vector::Zero(structure.node_count());
    for (int node = 0; node < nodal.size(); ++node) {
      sums[parts.find(node)] += nodal[node];
    }
    flux_ = sums.lpNorm<1>();
    time_ += step;
    passed_ += step * flux_;
    moved_ += step * std::max(through_boundary(flow), swept(flow, structure));
  }

  /// The flux matters if it is a share of the fluid that has moved, and more than round-off.
  void report(const solid::StructureView<Cell::dim>& structure, bool tight, Statistics& statistics) const {
    constexpr double matters = 0.01;
    statistics.measures["structure_flux"] = passed_ / time_;
    statistics.warnings.erase("structure_flux");
    if (!tight && passed_ > matters * moved_ && passed_ > 1e-9 * std::pow(structure.extent(), dim)) {
      statistics.warnings["structure_flux"] = fmt::format(
          "this method lets a mean flux of {:.3g} through the structure, which is {:.0f} % of what enters the fluid "
          "or the structure sweeps; the sealed method is tight",
          passed_ / time_, 100 * passed_ / moved_);
    }
  }

  void archive(Archive& archive) {
    archive("flux", flux_);
    archive("time", time_);
    archive("passed", passed_);
    archive("moved", moved_);
  }

 private:
  /// The mean of what enters and what leaves.
  static double through_boundary(const fluid::AnyFlow<Cell>& flow) {
    const auto velocity = fluid::detail::columns<dim + 1>(flow.state()).template topRows<dim>();
    double sum = 0;
    for (const auto facet : flow.reference_mesh().boundary()) {
      const Vec<dim> mean = velocity(Eigen::indexing::all, flow.mesh().nodes(facet)).rowwise().mean();
      if (!mean.isZero(0)) {
        fem::for_each_point(flow.mesh(), facet, [&](const auto& point) { sum += std::abs(point.area.dot(mean)) / 2; });
      }
    }
    return sum;
  }

  static double swept(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure) {
    const auto velocity = structure.translations(structure.motion().velocity().last());
    const auto& [faces, points] = flow.immersed();
    double sum = 0;
    for (const auto& nodes : faces) {
      const Vec<dim> mean = velocity(Eigen::indexing::all, nodes).rowwise().mean();
      sum += std::abs(geometry::detail::area_of<dim>(geometry::detail::placed(nodes, points)).dot(mean));
    }
    return sum;
  }

  double flux_ = 0;
  double time_ = 0;
  double passed_ = 0;  // the volume, in that time
  double moved_ = 0;
};

}  // namespace coapt::coupling::detail
