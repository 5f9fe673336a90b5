// A surface of triangles whose edges can be split, collapsed and flipped without changing its topology or folding it.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "coapt/mesh/quads/quality.hpp"
#include "coapt/mesh/quads/skin.hpp"

namespace coapt::mesh::detail {

class Patchwork {
 public:
  struct Node {
    Vec<3> x;
    Vec<3> normal = Vec<3>::Zero();
    double size = 0;  ///< how long edges should be here
    bool on_rim = false;
    std::vector<int> fan{};  ///< its triangles; none once it is gone
  };

  Patchwork(const Skin& skin, double size) {
    for (const Vec<3>& x : skin.points) {
      nodes_.push_back({.x = x, .size = size});
    }
    std::ranges::for_each(skin.triangles, [&](const auto& corners) { add(corners); });
    for (const Facet facet : boundary_facets<Triangle>(skin.triangles)) {
      nodes_[skin.triangles[facet.cell][facet.side]].on_rim = true;
    }
    update_normals();
  }

  [[nodiscard]] int count() const { return static_cast<int>(nodes_.size()); }
  [[nodiscard]] const Node& operator[](int node) const { return nodes_[node]; }
  [[nodiscard]] double length(int a, int b) const { return (nodes_[a].x - nodes_[b].x).norm(); }
  void set_size(int node, double size) { nodes_[node].size = size; }

  /// The third corner of the triangle with the edge from a to b, or -1.
  [[nodiscard]] int apex(int a, int b) const {
    const int triangle = left_of(a, b);
    return triangle < 0 ? -1 : after(triangle, b);
  }

  [[nodiscard]] bool is_rim(int a, int b) const { return (left_of(a, b) < 0) != (left_of(b, a) < 0); }

  [[nodiscard]] std::vector<int> neighbours(int node) const {
    std::vector<int> result;
    result.reserve(nodes_[node].fan.size() + 1);
    for (const int triangle : nodes_[node].fan) {
      result.push_back(after(triangle, node));
      if (const int last = after(triangle, result.back()); nodes_[node].on_rim && left_of(node, last) < 0) {
        result.push_back(last);
      }
    }
    return result;
  }

  /// Each once, the shortest first.
  [[nodiscard]] std::vector<NodePair> edges() const {
    std::vector<std::pair<double, NodePair>> all;
    for (int a = 0; a < count(); ++a) {
      for (const int b : neighbours(a)) {
        if (a < b) {
          all.push_back({length(a, b), {a, b}});
        }
      }
    }
    std::ranges::sort(all);
    std::vector<NodePair> result(all.size());
    std::ranges::transform(all, result.begin(), [](const auto& edge) { return edge.second; });
    return result;
  }

  /// The normal of the triangle abc, as long as it is large.
  [[nodiscard]] Vec<3> area(int a, int b, int c) const {
    return (nodes_[b].x - nodes_[a].x).cross(nodes_[c].x - nodes_[a].x) / 2;
  }

  /// The same, summed over a node's triangles.
  [[nodiscard]] Vec<3> area(int node) const {
    Vec<3> sum = Vec<3>::Zero();
    for (const int triangle : nodes_[node].fan) {
      sum += area(triangles_[triangle][0], triangles_[triangle][1], triangles_[triangle][2]);
    }
    return sum;
  }

  void update_normals() {
    for (int node = 0; node < count(); ++node) {
      nodes_[node].normal = area(node).normalized();
    }
  }

  /// Returns the node in the middle.
  int split(int a, int b) {
    const int middle = count();
    nodes_.push_back({.x = (nodes_[a].x + nodes_[b].x) / 2,
                      .normal = (nodes_[a].normal + nodes_[b].normal).normalized(),
                      .size = (nodes_[a].size + nodes_[b].size) / 2,
                      .on_rim = is_rim(a, b)});
    for (const auto [from, to] : {NodePair{a, b}, NodePair{b, a}}) {
      if (const int top = apex(from, to); top >= 0) {
        remove(left_of(from, to));
        add({from, middle, top});
        add({middle, to, top});
      }
    }
    return middle;
  }

  /// Merges a into b, if they are neighbours and that is safe.
  bool collapse(int a, int b) {
    if (!can_merge(a, b)) {
      return false;
    }
    std::vector<std::array<int, 3>> fresh;
    double least = 1;
    for (const int triangle : nodes_[a].fan) {
      const int next = after(triangle, a);
      if (const int last = after(triangle, next); next != b && last != b) {
        least = std::min(least, soundness(fresh.emplace_back(std::array{b, next, last})));
      }
    }
    if (least < sound && least <= soundness(a)) {
      return false;
    }
    while (!nodes_[a].fan.empty()) {
      remove(nodes_[a].fan.back());
    }
    std::ranges::for_each(fresh, [&](const auto& corners) { add(corners); });
    return true;
  }

  /// Takes the other diagonal, if that is safe and is Delaunay's choice or undoes a fold.
  bool flip(int a, int b) {
    const int c = apex(a, b);
    const int d = apex(b, a);
    if (c < 0 || d < 0 || c == d || left_of(c, d) >= 0 || left_of(d, c) >= 0) {
      return false;
    }
    const auto angle = [&](int top) { return angle_between(nodes_[a].x - nodes_[top].x, nodes_[b].x - nodes_[top].x); };
    const double before = std::min({sound, soundness({a, b, c}), soundness({b, a, d})});
    const double then = std::min({sound, soundness({a, d, c}), soundness({b, c, d})});
    if (then < before || (then == before && angle(c) + angle(d) < std::numbers::pi + 1e-6)) {
      return false;
    }
    remove(left_of(a, b));
    remove(left_of(b, a));
    add({a, d, c});
    add({b, c, d});
    return true;
  }

  /// If that is safe.
  void move(int node, const Vec<3>& x) {
    const double before = std::min(sound, soundness(node));
    const Vec<3> old = std::exchange(nodes_[node].x, x);
    if (soundness(node) < before) {
      nodes_[node].x = old;
    }
  }

  /// Forgets the nodes and triangles that are gone, and so renumbers the rest.
  void compact() {
    const Connectivity<Triangle> old = std::exchange(triangles_, {});
    std::vector<int> numbers;
    for (int next = 0; const Node& node : nodes_) {
      numbers.push_back(node.fan.empty() ? -1 : next++);
    }
    std::erase_if(nodes_, [](const Node& node) { return node.fan.empty(); });
    std::ranges::for_each(nodes_, [](Node& node) { node.fan.clear(); });
    for (const auto [a, b, c] : old) {
      if (a >= 0) {
        add({numbers[a], numbers[b], numbers[c]});
      }
    }
  }

  [[nodiscard]] Skin skin() && {
    compact();
    Skin result{{}, std::move(triangles_)};
    std::ranges::for_each(nodes_, [&](const Node& node) { result.add(node.x); });
    return result;
  }

 private:
  /// A change may leave a triangle less sound than this only if it was worse before.
  static constexpr double sound = 0.6;

  /// The cosine between a triangle's normal and those of its corners. It fades to zero for a needle, whose normal
  /// means nothing.
  [[nodiscard]] double soundness(const std::array<int, 3>& corners) const {
    const auto [a, b, c] = corners;
    const Vec<3> own = area(a, b, c);
    const double least = 0.01 * ((nodes_[a].x - nodes_[b].x).squaredNorm() + (nodes_[a].x - nodes_[c].x).squaredNorm() +
                                 (nodes_[b].x - nodes_[c].x).squaredNorm());
    const Vec<3> wanted = (nodes_[a].normal + nodes_[b].normal + nodes_[c].normal).normalized();
    return least > 0 ? own.dot(wanted) / std::max(own.norm(), least) : 0;
  }

  [[nodiscard]] double soundness(int node) const {
    double least = 1;
    for (const int triangle : nodes_[node].fan) {
      least = std::min(least, soundness(triangles_[triangle]));
    }
    return least;
  }

  /// The topology stays if the two have no neighbours in common but the apexes of their edge, and these stay corners.
  [[nodiscard]] bool can_merge(int a, int b) const {
    int apexes = 0;
    for (const int top : {apex(a, b), apex(b, a)}) {
      if (top >= 0 && nodes_[top].fan.size() < (nodes_[top].on_rim ? 2U : 4U)) {
        return false;
      }
      apexes += top >= 0 ? 1 : 0;
    }
    const auto is_common = [&](int node) { return left_of(b, node) >= 0 || left_of(node, b) >= 0; };
    return apexes == (nodes_[a].on_rim ? 1 : 2) && std::ranges::count_if(neighbours(a), is_common) == apexes;
  }

  [[nodiscard]] int after(int triangle, int node) const {
    const auto [a, b, c] = triangles_[triangle];
    return node == a ? b : node == b ? c : a;
  }

  [[nodiscard]] int left_of(int a, int b) const {
    const auto found = std::ranges::find_if(nodes_[a].fan, [&](int triangle) { return after(triangle, a) == b; });
    return found == nodes_[a].fan.end() ? -1 : *found;
  }

  void add(const std::array<int, 3>& corners) {
    for (const int node : corners) {
      nodes_[node].fan.push_back(static_cast<int>(triangles_.size()));
    }
    triangles_.push_back(corners);
  }

  void remove(int triangle) {
    for (int& node : triangles_[triangle]) {
      std::erase(nodes_[std::exchange(node, -1)].fan, triangle);
    }
  }

  std::vector<Node> nodes_;
  Connectivity<Triangle> triangles_;  ///< with corners of -1 once it is gone
};

}  // namespace coapt::mesh::detail
