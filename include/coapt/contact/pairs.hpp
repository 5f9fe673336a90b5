// The search for the parts of a skin that are near each other.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <vector>

#include "coapt/contact/skin.hpp"
#include "coapt/core/archive.hpp"
#include "coapt/core/parallel.hpp"
#include "coapt/geometry/distance.hpp"

namespace coapt::contact::detail {

/// A vertex and a face, or in 3D two edges, with no node in common.
template <int Dim>
struct Pair {
  std::array<int, Dim + 1> nodes;
  int first = 1;  ///< how many of the nodes are the first one's

  [[nodiscard]] geometry::detail::Corners<Dim> corners(const Nodal<Dim>& x) const {
    geometry::detail::Corners<Dim> result;
    for (int a = 0; a <= Dim; ++a) {
      result.col(a) = x.col(nodes[a]);
    }
    return result;
  }

  [[nodiscard]] geometry::detail::Nearest<Dim> nearest(const Nodal<Dim>& x) const {
    return geometry::detail::nearest(corners(x), first);
  }
  [[nodiscard]] double distance(const Nodal<Dim>& x) const { return nearest(x).distance(); }

  void archive(Archive& archive) {
    archive("nodes", nodes);
    archive("first", first);
  }

  friend auto operator<=>(const Pair&, const Pair&) = default;
};

/// How near the two kinds of pair must come.
struct Margins {
  double faces = 0;
  double edges = faces;
};

/// Of the pairs that may come within the margins on the straight way between two placings, those that `keep` chooses.
/// It is called from several threads. Vertices come first, in their order.
template <int Dim, std::predicate<const Pair<Dim>&> Keep>
std::vector<Pair<Dim>> find_pairs(const Skin<Dim>& skin, const Nodal<Dim>& from, const Nodal<Dim>& to, Margins margins,
                                  const Keep& keep) {
  using Box = Eigen::AlignedBox<double, Dim>;
  const auto swept = [&](const auto& nodes, double margin) {
    Box box;
    for (const int node : nodes) {
      box.extend(Vec<Dim>(from.col(node))).extend(Vec<Dim>(to.col(node)));
    }
    return Box(box.min().array() - margin, box.max().array() + margin);
  };
  std::vector<Pair<Dim>> result;
  const auto search = [&](int count, const auto& query, const auto& targets, double margin) {
    std::vector<Box> boxes(targets.size());
    std::ranges::transform(targets, boxes.begin(), [&](const auto& nodes) { return swept(nodes, 0); });
    const geometry::BoxTree<Dim> tree(boxes);
    const int parts = part_count(count, 512);
    std::vector<std::vector<Pair<Dim>>> found(parts);
    for_each_part(parts, [&](int part) {
      const Range range = part_of(count, part, parts);
      for (int item = range.begin; item < range.end; ++item) {
        const auto nodes = query(item);
        tree.search(swept(nodes, margin), [&](int target) {
          if ((nodes.size() == 1 || target > item) &&
              std::ranges::find_first_of(nodes, targets[target]) == nodes.end() &&
              !skin.hangs(nodes, targets[target])) {
            Pair<Dim> pair{.nodes = {}, .first = static_cast<int>(nodes.size())};
            std::ranges::copy(targets[target], std::ranges::copy(nodes, pair.nodes.begin()).out);
            if (keep(pair)) {
              found[part].push_back(pair);
            }
          }
        });
      }
    });
    std::ranges::for_each(found, [&](const auto& some) { result.insert(result.end(), some.begin(), some.end()); });
  };
  search(skin.node_count(), [](int node) { return std::array{node}; }, skin.faces(), margins.faces);
  if constexpr (Dim == 3) {
    search(
        static_cast<int>(skin.edges().size()), [&](int edge) { return skin.edges()[edge]; }, skin.edges(),
        margins.edges);
  }
  return result;
}

/// All the pairs that are nearer than `distance`.
template <int Dim>
std::vector<Pair<Dim>> find_pairs(const Skin<Dim>& skin, const Nodal<Dim>& x, double distance) {
  return find_pairs(skin, x, x, {distance}, [&](const Pair<Dim>& pair) { return pair.distance(x) < distance; });
}

}  // namespace coapt::contact::detail
