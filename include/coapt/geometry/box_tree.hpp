// A hierarchy of bounding boxes that finds the items near a place.
#pragma once

#include <Eigen/Geometry>
#include <concepts>
#include <vector>

#include "coapt/core/types.hpp"

namespace coapt::geometry {

template <int Dim>
class BoxTree {
 public:
  using Box = Eigen::AlignedBox<double, Dim>;

  /// Item i is whatever lies in `boxes[i]`.
  explicit BoxTree(const std::vector<Box>& boxes);

  /// Takes new boxes for the same items. Searches stay fast as long as neighbours stay neighbours.
  void refit(const std::vector<Box>& boxes);

  /// Calls `visit(item)` for each item whose box meets `query`.
  template <std::invocable<int> Visit>
  void search(const Box& query, const Visit& visit) const {
    search_where([&](const Box& box) { return box.intersects(query); }, visit);
  }

  /// The same for any region. `meets` must hold for a box if it holds for one within it.
  template <std::predicate<const Box&> Meets, std::invocable<int> Visit>
  void search_where(const Meets& meets, const Visit& visit) const {
    for (int index = 0; index < std::ssize(nodes_);) {
      const Node& node = nodes_[index];
      if (!meets(node.box)) {
        index = node.after;
        continue;
      }
      if (node.item >= 0) {
        visit(node.item);
      }
      ++index;
    }
  }

 private:
  /// Nodes are stored depth first; `after` is the first node outside this one's subtree.
  struct Node {
    Box box;
    int item = -1;
    int after = 0;
  };
  struct Item {
    Vec<Dim> centre;
    int index = 0;
  };
  using Iterator = typename std::vector<Item>::iterator;

  void build(const std::vector<Box>& boxes, Iterator first, Iterator last);

  std::vector<Node> nodes_;
};

}  // namespace coapt::geometry

#ifndef COAPT_COMPILED
#include "coapt/geometry/box_tree.ipp"
#endif
