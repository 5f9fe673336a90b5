// Carries a past solution from the cut that it was computed on to a later one.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "coapt/interface/cut/cut.hpp"
#include "coapt/interface/cut/linear.hpp"

namespace coapt::interfaces::detail {

/// A place on one face of the structure, by which the fluid beside it is known from step to step.
struct Shore {
  Vec<2> material = Vec<2>::Zero();  ///< where that part of the structure was before it moved
  int side = 0;                      ///< 0 on its left, 1 on its right

  Shore() = default;
  Shore(const mesh::Curve& curve, const Cut& cut, const Chord& chord, int which) : side(which) {
    const auto [a, b] = cut.segments[chord.segment].nodes;
    material = (curve.points()[a] + curve.points()[b]) / 2;
  }
};

/// The shore of each node and ghost that has the structure on one side only.
inline std::map<int, Shore> shores(const mesh::Curve& curve, const Cut& cut) {
  std::map<int, Shore> result;
  for (const Chord& chord : cut.chords) {
    for (int k = 0; k < 6; ++k) {
      const int copy = cut.pieces[chord.pieces[k / 3]].nodes[k % 3];
      if (copy != cut.pieces[chord.pieces[1 - k / 3]].nodes[k % 3]) {
        result.try_emplace(copy, curve, cut, chord, k / 3);
      }
    }
  }
  return result;
}

/// What a solution on a cut holds beyond the flow's own state. By default, nothing.
class Remainder {
 public:
  Remainder() = default;

  Remainder(const Mesh<Triangle>& mesh, const mesh::Curve& curve, const Cut& cut, const Vector& x) {
    for (const Chord& chord : cut.chords) {
      for (const int side : {0, 1}) {
        const Piece& piece = cut.pieces[chord.pieces[side]];
        Extent extent{.shore = {curve, cut, chord, side}, .cell = piece.cell, .offsets = {}};
        for (int a = 0; a < 3; ++a) {
          const int node = mesh.cells()[piece.cell][a];
          extent.offsets.col(a) = x.segment<3>(3 * piece.nodes[a]) - x.segment<3>(3 * node);
          by_node_[node].push_back(extent_count());
        }
        extents_.push_back(extent);
      }
    }
  }

  /// The value at a node as seen from a shore, where `state` is the flow's own. If the node had a copy on that shore it
  /// is the copy's, whichever side the node itself was on. A new ghost continues the nearest piece of its shore.
  [[nodiscard]] Vec<3> value(const Mesh<Triangle>& mesh, const Vector& state, int node, const Shore& shore,
                             bool ghost) const {
    const auto found = by_node_.find(node);
    const Extent* extent = found == by_node_.end() ? nullptr : nearest(found->second, shore);
    if (extent == nullptr && ghost) {
      std::vector<int> all(extents_.size());
      std::iota(all.begin(), all.end(), 0);
      extent = nearest(all, shore);
    }
    if (extent == nullptr) {
      return state.segment<3>(3 * node);
    }
    Mat<3> values = extent->offsets;
    for (int a = 0; a < 3; ++a) {
      values.col(a) += state.segment<3>(3 * mesh.cells()[extent->cell][a]);
    }
    return values * Linear(mesh, extent->cell).values(mesh.points()[node]);
  }

  void archive(Archive& archive) {
    archive("extents", extents_);
    archive("by_node", by_node_);
  }

 private:
  /// The fields on one piece, less those at its cell's own nodes.
  struct Extent {
    Shore shore;
    int cell = 0;
    Mat<3> offsets;

    void archive(Archive& archive) {
      archive("material", shore.material);
      archive("side", shore.side);
      archive("cell", cell);
      archive("offsets", offsets);
    }
  };

  [[nodiscard]] int extent_count() const { return static_cast<int>(extents_.size()); }

  [[nodiscard]] const Extent* nearest(const std::vector<int>& candidates, const Shore& shore) const {
    const auto distance = [&](const Extent& extent) { return (extent.shore.material - shore.material).squaredNorm(); };
    const Extent* best = nullptr;
    for (const int k : candidates) {
      if (extents_[k].shore.side == shore.side && (best == nullptr || distance(extents_[k]) < distance(*best))) {
        best = &extents_[k];
      }
    }
    return best;
  }

  std::vector<Extent> extents_;
  std::map<int, std::vector<int>> by_node_;
};

}  // namespace coapt::interfaces::detail
