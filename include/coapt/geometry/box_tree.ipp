// The bodies of what box_tree.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/geometry/box_tree.hpp"

namespace coapt::geometry {

template <int Dim>
BoxTree<Dim>::BoxTree(const std::vector<Box>& boxes) {
  std::vector<Item> items(boxes.size());
  for (int index = 0; index < std::ssize(items); ++index) {
    items[index] = {boxes[index].center(), index};
  }
  nodes_.reserve(2 * boxes.size());
  if (!items.empty()) {
    build(boxes, items.begin(), items.end());
  }
}

template <int Dim>
void BoxTree<Dim>::refit(const std::vector<Box>& boxes) {
  for (auto index = nodes_.size(); index-- > 0;) {
    Node& node = nodes_[index];
    node.box = node.item >= 0 ? boxes[node.item] : nodes_[index + 1].box.merged(nodes_[nodes_[index + 1].after].box);
  }
}

template <int Dim>
void BoxTree<Dim>::build(const std::vector<Box>& boxes, Iterator first, Iterator last) {  // NOLINT(misc-no-recursion)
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

}  // namespace coapt::geometry
