// A hierarchy of bounding boxes that finds the items near a place.
#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <concepts>
#include <vector>

#include "coapt/core/types.hpp"

namespace coapt::geometry {

template <int Dim>
class BoxTree {
 public:
  using Box = Eigen::AlignedBox<double, Dim>;

  /// Item i is whatever lies in `boxes[i]`.
  explicit BoxTree(const std::vector<Box>& boxes) {
    std::vector<Item> items(boxes.size());
    for (int index = 0; index < std::ssize(items); ++index) {
      items[index] = {boxes[index].center(), index};
    }
    nodes_.reserve(2 * boxes.size());
    if (!items.empty()) {
      build(boxes, items.begin(), items.end());
    }
  }

  /// Takes new boxes for the same items. Searches stay fast as long as neighbours stay neighbours.
  void refit(const std::vector<Box>& boxes) {
    for (auto index = nodes_.size(); index-- > 0;) {
      Node& node = nodes_[index];
      node.box = node.item >= 0 ? boxes[node.item] : nodes_[index + 1].box.merged(nodes_[nodes_[index + 1].after].box);
    }
  }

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

  void build(const std::vector<Box>& boxes, Iterator first, Iterator last) {  // NOLINT(misc-no-recursion)
    const auto index = nodes_.size();
    Box all;
    std::for_each(first, last, [&](const Item& item) { all.extend(boxes[item.index]); });
    nodes_.push_back({.box = all, .item = last - first == 1 ? first->index : -1});
    if (last - first > 1) {
      int axis = 0;
      all.sizes().maxCoeff(&axis);
      const auto middle = first + (last - first) / 2;
      std::nth_element(first, middle, last,
                       [&](const Item& a, const Item& b) { return a.centre[axis] < b.centre[axis]; });
      build(boxes, first, middle);
      build(boxes, middle, last);
    }
    nodes_[index].after = static_cast<int>(nodes_.size());
  }

  std::vector<Node> nodes_;
};

}  // namespace coapt::geometry
