// The fictitious-domain method with a pressure jump across each region that the structure closes off.
#pragma once

#include <vector>

#include "coapt/interface/band.hpp"
#include "coapt/interface/collocation.hpp"
#include "coapt/interface/joints.hpp"
#include "coapt/mesh/parts.hpp"

namespace coapt::interfaces {

/// The pressure gains the indicator of each region as a basis function. By the divergence theorem its equation says
/// that the region grows by what flows in through the fluid's boundary, so no cell is cut. A structure at rest under
/// a pressure difference is an exact solution, and the collocation carries only what the jump does not.
/// A leaflet that has a wall or another leaflet to touch closes a region too, with a cap across the gap.
struct SealedFictitiousDomain {
  template <class Flow, solid::Structure S>
    requires(Flow::dim == 2)
  class Bound {
   public:
    Bound(const Flow& flow, const S& structure)
        : flow_(&flow), structure_(&structure), collocation_(flow, structure, slip(structure)), boundary_(flow.mesh()) {
      std::vector<bool> fixed(structure.mesh().node_count());
      for (int node = 0; node < structure.mesh().node_count(); ++node) {
        fixed[node] = solid::is_fixed(structure, node);
      }
      const Nodal<2> points = solid::positions(structure);
      partition_ = detail::partition(boundary_, structure.mesh(), points, fixed);
      leaflets_ = detail::leaflets(boundary_, structure.mesh(), points, fixed);
      Vector volumes(partition_.regions.size());
      for (int r = 0; r < volumes.size(); ++r) {
        volumes[r] = partition_.regions[r].volume(points);
      }
      volumes_ = stepping::History<Vector>(volumes);
    }

    /// The volume is linearised about the placement. What it then lacks is made up in this step, so that errors cannot
    /// pile up. A capped region has no volume to keep, and only balances its flows.
    [[nodiscard]] Link link(const stepping::Step& step) {
      Link result = collocation_.link(step);
      const Vector lag = structure_->motion().displacement().combine(step.memory) - result.placement;
      const Nodal<2> points = solid::positions(*structure_, result.placement);
      result.warning = partition_.warning.empty() ? result.warning : partition_.warning;
      result.reinforcement.relaxation =
          detail::band(flow_->mesh(), result, 2, relaxation * collocation_.remainder(result.cell_size, step));
      cap(points);
      const auto whole = std::ssize(partition_.regions);
      const auto count = whole + std::ssize(next_);
      result.normals.setZero(lag.size(), count);
      result.growth.setZero(count);
      linalg::Triplets openings;
      const auto describe = [&](int r, const Nodal<2>& normals, const std::map<int, Vec<2>>& flux_weights) {
        result.normals.col(r).reshaped(S::block, points.cols()).topRows(2) = normals;
        for (const auto& [node, weight] : flux_weights) {
          openings.emplace_back(Flow::block * node, r, weight[0]);
          openings.emplace_back(Flow::block * node + 1, r, weight[1]);
        }
      };
      const Vector held = volumes_.combine(step.memory);
      int r = 0;
      for (const detail::Region& region : partition_.regions) {
        describe(r, region.normals(points), region.flux_weights);
        result.growth[r] = step.rate * (held[r] - region.volume(points) - result.normals.col(r).dot(lag));
        ++r;
      }
      for (const detail::CappedRegion& region : next_) {
        describe(r++, region.normals, region.flux_weights);
      }
      result.openings = linalg::sparse_matrix(static_cast<int>(flow_->state().size()), r, openings);
      openings_ = result.openings.leftCols(whole);
      normals_ = result.normals.leftCols(whole);
      growth_ = result.growth.head(whole);
      return result;
    }

    /// The inflow is read from the structure's side. Under a split scheme that side lags the fluid's, and making up
    /// for the lag would feed an oscillation. Only where the boundary passes nothing is the volume held exactly.
    void accept(const stepping::Step& step) {
      const Vector outflow = openings_.transpose() * flow_->state();
      const Vector inflow = normals_.transpose() * structure_->motion().velocity().last() - growth_;
      volumes_.push(volumes_.combine(step.memory) + (outflow.array() != 0).select(inflow, 0.0).matrix() / step.rate);
      capped_.resize(next_.size());
      std::ranges::transform(next_, capped_.begin(), &detail::CappedRegion::outline);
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
      const auto whole = std::ssize(partition_.regions);
      for (int r = 0; r < jumps.size(); ++r) {
        const auto outline =
            r < whole ? partition_.regions[r].outline(solid::positions(*structure_)) : capped_[r - whole];
        for (int node = 0; node < mesh.node_count(); ++node) {
          result[node] += jumps[r] * geometry::winding_number(outline, probes[node]);
        }
      }
      return result;
    }

    void archive(Archive& archive) {
      archive("volumes", volumes_);
      archive("capped", capped_);
    }

   private:
    /// Along the structure, the slip restores the kink in the velocity that a cell cannot show: f h/(6 mu) on average.
    /// Across it, less slip costs iterations and gains no accuracy. But in a thin fluid it goes with tau/h, which
    /// refinement leaves as it is; so the tie is also kept stiff against the mass of fluid that the structure moves.
    static Slip slip(const S& structure) {
      return {.normal = 0.05, .tangential = 1, .length = mesh::widest_part(structure.mesh()) / 20};
    }

    /// PSPG lets a flux of delta grad p through a structure whose force is missing from its residual.
    static constexpr double relaxation = 0.03;

    void cap(const Nodal<2>& points) {
      const std::vector<solid::Stop<2>> stops = solid::stops(*structure_);
      const auto joints =
          detail::joints(leaflets_, solid::positions(*structure_), solid::clearance(*structure_), stops);
      std::vector<std::optional<detail::CappedRegion>> found;
      for (const detail::Leaflet& leaflet : leaflets_) {
        const auto joint = std::ranges::find_if(joints, [&](const detail::Joint& one) { return one.has(leaflet); });
        if (joint == joints.end()) {
          if (const auto* stop = leaflet.nearest(points, stops)) {
            found.push_back(leaflet.close(points, *stop, boundary_, collocation_.locator()));
          }
        } else if (joint->leaflets[0] == &leaflet) {
          found.push_back(joint->close(points, boundary_, collocation_.locator()));
        }
      }
      next_.clear();
      for (auto& region : found) {
        if (region) {
          next_.push_back(std::move(*region));
        }
      }
    }

    const Flow* flow_;
    const S* structure_;
    Collocation<Flow, S> collocation_;
    detail::Outline<typename Flow::Cell> boundary_;
    detail::Partition partition_;
    std::vector<detail::Leaflet> leaflets_;
    std::vector<detail::CappedRegion> next_;   // of the step being taken
    std::vector<std::vector<Vec<2>>> capped_;  // the outlines of those of the last one
    linalg::SparseMatrix openings_;
    Eigen::MatrixXd normals_;
    Vector growth_;
    stepping::History<Vector> volumes_{Vector()};  // what the inflows say that the regions hold
  };

  template <class Flow, solid::Structure S>
  [[nodiscard]] Bound<Flow, S> bind(Flow& flow, S& structure) const {
    return {flow, structure};
  }
};

}  // namespace coapt::interfaces
