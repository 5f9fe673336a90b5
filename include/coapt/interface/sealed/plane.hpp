// All the regions that a curve closes off in a plane fluid.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/interface/sealed/joints.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::interfaces::detail {

template <CellType Cell>
class PlaneRegions {
 public:
  PlaneRegions(const Mesh<Cell>& mesh, const solid::StructureView<2>& structure)
      : mesh_(&mesh), structure_(structure), boundary_(mesh), start_(structure.positions()) {
    std::vector<bool> fixed(structure.node_count());
    for (int node = 0; node < structure.node_count(); ++node) {
      fixed[node] = structure.is_fixed(node);
    }
    const Nodal<2> points = structure.positions();
    partition_ = partition(boundary_, structure.curve(), points, fixed);
    leaflets_ = leaflets(boundary_, structure.curve(), points, fixed);
  }

  [[nodiscard]] const std::string& warning() const { return partition_.warning; }

  /// To be called when the mesh has moved.
  void follow() {
    for (Region& region : partition_.regions) {
      region = boundary_.close(region.chain, structure_.positions()).value_or(region);
    }
  }

  /// Of those that need no cap, each up to a constant.
  [[nodiscard]] Vector volumes(const Nodal<2>& points) const {
    return Vector::NullaryExpr(std::ssize(partition_.regions),
                               [&](Eigen::Index r) { return partition_.regions[r].volume(points, start_); });
  }

  /// Those, and then the ones with caps.
  [[nodiscard]] std::vector<Closure<2>> close(const Nodal<2>& points, double /*cell_size*/) {
    std::vector<Closure<2>> result;
    for (const Region& region : partition_.regions) {
      result.push_back({region.normals(points), region.flux_weights});
    }
    next_.clear();
    const auto keep = [&](std::optional<CappedRegion> region) {
      if (region) {
        result.push_back(std::move(region->closure));
        next_.push_back(std::move(region->outline));
      }
    };
    const std::vector<solid::Stop<2>> stops = structure_.stops();
    const auto pairs = joints(leaflets_, structure_.positions(), structure_.clearance(), stops);
    for (const Leaflet& leaflet : leaflets_) {
      const auto joint = std::ranges::find_if(pairs, [&](const Joint& one) { return one.has(leaflet); });
      if (joint == pairs.end()) {
        if (const auto* stop = leaflet.nearest(points, stops)) {
          keep(leaflet.close(points, *stop, boundary_, structure_));
        }
      } else if (joint->leaflets[0] == &leaflet) {
        keep(joint->close(points, boundary_, structure_));
      }
    }
    return result;
  }

  /// The step that they were last closed for was taken.
  void accept() { capped_ = next_; }

  /// One at the nodes of the fluid that are in a region.
  [[nodiscard]] Nodal<1> indicator(int region) const {
    // A node on the boundary lies on a region's outline, so it is judged from just inside one of its cells.
    std::vector<Vec<2>> probes = mesh_->points();
    for (const auto facet : mesh_->boundary()) {
      for (const int node : mesh_->nodes(facet)) {
        probes[node] += 1e-3 * (mesh_->map(facet.cell).centre() - mesh_->points()[node]);
      }
    }
    const auto whole = std::ssize(partition_.regions);
    const auto outline =
        region < whole ? partition_.regions[region].outline(structure_.positions()) : capped_[region - whole];
    const std::vector<int> turns = geometry::winding_numbers(outline, probes);
    return Eigen::RowVectorXi::Map(turns.data(), std::ssize(turns)).template cast<double>();
  }

  void archive(Archive& archive) { archive("capped", capped_); }

 private:
  const Mesh<Cell>* mesh_;
  solid::StructureView<2> structure_;
  Outline<Cell> boundary_;
  Nodal<2> start_;
  Partition partition_;
  std::vector<Leaflet> leaflets_;
  std::vector<std::vector<Vec<2>>> next_;    // the outlines of those with caps, in the step being taken
  std::vector<std::vector<Vec<2>>> capped_;  // and in the last one
};

}  // namespace coapt::interfaces::detail
