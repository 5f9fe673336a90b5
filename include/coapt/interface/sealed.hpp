// The fictitious-domain method with a pressure jump across each region that the structure closes off.
#pragma once

#include <vector>

#include "coapt/interface/band.hpp"
#include "coapt/interface/collocation.hpp"
#include "coapt/interface/regions.hpp"

namespace coapt::interfaces {

/// The pressure gains the indicator of each region as a basis function. By the divergence theorem its equation says
/// that the region grows by what flows in through the fluid's boundary, so no cell is cut. A structure at rest under
/// a pressure difference is an exact solution, and the collocation carries only what the jump does not.
struct SealedFictitiousDomain {
  template <class Flow, solid::Structure S>
    requires(Flow::dim == 2)
  class Bound {
   public:
    Bound(const Flow& flow, const S& structure)
        : flow_(&flow), structure_(&structure), collocation_(flow, structure, slip) {
      std::vector<bool> fixed(structure.mesh().node_count());
      for (int node = 0; node < structure.mesh().node_count(); ++node) {
        fixed[node] = solid::is_fixed(structure, node);
      }
      const Nodal<2> points = solid::positions(structure);
      partition_ = detail::partition(flow.mesh(), structure.mesh(), points, fixed);
      Vector volumes(partition_.regions.size());
      linalg::Triplets openings;
      for (int r = 0; r < volumes.size(); ++r) {
        volumes[r] = partition_.regions[r].volume(points);
        for (const auto& [node, weight] : partition_.regions[r].flux_weights) {
          openings.emplace_back(Flow::block * node, r, weight[0]);
          openings.emplace_back(Flow::block * node + 1, r, weight[1]);
        }
      }
      volumes_ = stepping::History<Vector>(volumes);
      openings_ =
          linalg::sparse_matrix(Flow::block * flow.mesh().node_count(), static_cast<int>(volumes.size()), openings);
    }

    /// The volume is linearised about the placement. What it then lacks is made up in this step, so that errors cannot
    /// pile up.
    [[nodiscard]] Link link(const stepping::Step& step) {
      Link result = collocation_.link(step);
      const Vector lag = structure_->motion().displacement().combine(step.memory) - result.placement;
      const Nodal<2> points = solid::positions(*structure_, result.placement);
      result.warning = partition_.warning.empty() ? result.warning : partition_.warning;
      result.reinforcement.relaxation = detail::band(flow_->mesh(), result, 2, relaxation);
      result.openings = openings_;
      result.normals.setZero(lag.size(), openings_.cols());
      result.growth = volumes_.combine(step.memory);
      for (int r = 0; r < openings_.cols(); ++r) {
        result.normals.col(r).reshaped(S::block, points.cols()).topRows(2) = partition_.regions[r].normals(points);
        result.growth[r] -= partition_.regions[r].volume(points) + result.normals.col(r).dot(lag);
      }
      result.growth *= step.rate;
      normals_ = result.normals;
      growth_ = result.growth;
      return result;
    }

    /// The inflow is read from the structure's side. Under a split scheme that side lags the fluid's, and making up
    /// for the lag would feed an oscillation. Only where the boundary passes nothing is the volume held exactly.
    void accept(const stepping::Step& step) {
      const Vector outflow = openings_.transpose() * flow_->state();
      const Vector inflow = normals_.transpose() * structure_->motion().velocity().last() - growth_;
      volumes_.push(volumes_.combine(step.memory) + (outflow.array() != 0).select(inflow, 0.0).matrix() / step.rate);
    }

    /// What the jumps add to the pressure at each node of the fluid.
    [[nodiscard]] Nodal<1> pressure(const Vector& jumps) const {
      const auto& mesh = flow_->mesh();
      // A node on the boundary lies on a region's outline, so it is judged from just inside one of its cells.
      std::vector<Vec<2>> probes = mesh.points();
      for (const auto facet : mesh.boundary()) {
        for (const int node : mesh.nodes(facet)) {
          probes[node] += 1e-3 * (mesh.map(facet.cell).centre() - mesh.points()[node]);
        }
      }
      Nodal<1> result = Nodal<1>::Zero(mesh.node_count());
      for (int r = 0; r < jumps.size(); ++r) {
        const auto outline = partition_.regions[r].outline(solid::positions(*structure_));
        for (int node = 0; node < mesh.node_count(); ++node) {
          result[node] += jumps[r] * geometry::winding_number(outline, probes[node]);
        }
      }
      return result;
    }

   private:
    /// Along the structure, the slip restores the kink in the velocity that a cell cannot show: f h/(6 mu) on average.
    /// Across it, less slip costs iterations and gains no accuracy.
    static constexpr Slip slip{.normal = 0.05, .tangential = 1};
    /// PSPG lets a flux of delta grad p through a structure whose force is missing from its residual.
    static constexpr double relaxation = 0.03;

    const Flow* flow_;
    const S* structure_;
    Collocation<Flow, S> collocation_;
    detail::Partition partition_;
    linalg::SparseMatrix openings_;
    Eigen::MatrixXd normals_;
    Vector growth_;
    stepping::History<Vector> volumes_{Vector()};  // what the inflows say that the regions hold
  };

  template <class Flow, solid::Structure S>
  [[nodiscard]] Bound<Flow, S> bind(const Flow& flow, const S& structure) const {
    return {flow, structure};
  }
};

}  // namespace coapt::interfaces
