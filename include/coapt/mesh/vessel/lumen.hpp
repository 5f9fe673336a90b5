// Makes a lumen of the tetrahedra that fill an envelope: improves the worst of them, and tags the boundary.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/mesh/editing/renumber.hpp"
#include "coapt/mesh/vessel/envelope.hpp"

namespace coapt::mesh::detail {

/// The envelope's nodes come first, with their numbers.
struct Filling {
  std::vector<Vec<3>> points;
  Connectivity<Tetrahedron> cells;

  [[nodiscard]] std::array<Vec<3>, 4> corners(const std::array<int, 4>& nodes) const {
    return {points[nodes[0]], points[nodes[1]], points[nodes[2]], points[nodes[3]]};
  }
};

/// The volume over that of a regular tetrahedron with the same mean square of the edges. It is negative if inverted.
inline double roundness(const std::array<Vec<3>, 4>& x) {
  double square = 0;
  for (int a = 0; a < 3; ++a) {
    for (int b = a + 1; b < 4; ++b) {
      square += (x[b] - x[a]).squaredNorm() / 6;
    }
  }
  return std::numbers::sqrt2 * (x[1] - x[0]).cross(x[2] - x[0]).dot(x[3] - x[0]) / (square * std::sqrt(square));
}

/// In radians.
inline double least_dihedral_angle(const std::array<Vec<3>, 4>& x) {
  const auto normal = [&](int side) -> Vec<3> {
    const auto [a, b, c] = Tetrahedron::facets[side];
    return (x[b] - x[a]).cross(x[c] - x[a]);
  };
  double least = std::numbers::pi;
  for (int one = 0; one < 3; ++one) {
    for (int other = one + 1; other < 4; ++other) {
      least = std::min(least, angle_between(normal(one), -normal(other)));
    }
  }
  return least;
}

/// Leaves the nodes and the triangles of the boundary as they are.
class LumenImprover {
 public:
  LumenImprover(Filling& filling, const Skin& boundary)
      : filling_(filling),
        fixed_(static_cast<int>(boundary.points.size())),
        on_boundary_(node_neighbours(boundary.triangles, fixed_)),
        fans_(cells_around(filling.cells, filling.points.size())) {}

  /// A cell with all its corners on the wall, which the first `wall_nodes` are, has no velocity of its own and is often
  /// a sliver. It gets a new node on an inner edge. So does a poor cell with all its corners anywhere on the boundary.
  void free_cells(int wall_nodes) {
    for (int cell = 0; cell < std::ssize(filling_.cells); ++cell) {
      const int last = std::ranges::max(filling_.cells[cell]);
      if (last < wall_nodes || (last < fixed_ && quality(cell) < poor)) {
        split_inner_edge(cell);
      }
    }
  }

  /// Moves the inner nodes of poor cells.
  void smooth() {
    for (int node = fixed_; node < std::ssize(fans_); ++node) {
      if (std::ranges::any_of(fans_[node], [&](int cell) { return quality(cell) < poor; })) {
        improve(node);
      }
    }
  }

 private:
  static constexpr double poor = 0.45;

  [[nodiscard]] double quality(int cell) const { return roundness(filling_.corners(filling_.cells[cell])); }

  /// Of the cells round a node. The high power makes the worst count most.
  [[nodiscard]] double cost(int node) const {
    double sum = 0;
    for (const int cell : fans_[node]) {
      const double own = quality(cell);
      if (!(own > 0)) {
        return std::numeric_limits<double>::infinity();
      }
      sum += 1 / (own * own * own * own);
    }
    return sum;
  }

  /// Tries steps towards the node's neighbours, ever shorter.
  void improve(int node) {
    std::vector<int> others;
    std::ranges::for_each(fans_[node],
                          [&](int cell) { std::ranges::copy(filling_.cells[cell], std::back_inserter(others)); });
    coapt::detail::sort_unique(others);
    std::erase(others, node);
    Vec<3>& x = filling_.points[node];
    double least = cost(node);
    for (const double share : {0.15, 0.05, 0.02}) {
      for (const int other : others) {
        const Vec<3> old = x;
        x += share * (filling_.points[other] - old);
        const double now = cost(node);
        x = now < least ? x : old;
        least = std::min(least, now);
      }
    }
  }

  /// The longest.
  void split_inner_edge(int cell) {
    NodePair edge{};
    double longest = 0;
    for (const int a : filling_.cells[cell]) {
      for (const int b : filling_.cells[cell]) {
        const double length = (filling_.points[a] - filling_.points[b]).norm();
        if (length > longest && !std::ranges::binary_search(on_boundary_[a], b)) {
          longest = length;
          edge = {a, b};
        }
      }
    }
    if (longest > 0) {
      improve(split(edge[0], edge[1]));
    }
  }

  int split(int a, int b) {
    const int middle = static_cast<int>(fans_.size());
    const Vec<3> x = (filling_.points[a] + filling_.points[b]) / 2;
    filling_.points.push_back(x);
    fans_.emplace_back();
    for (const int cell : std::vector(fans_[a])) {
      if (auto half = filling_.cells[cell]; std::ranges::count(half, b) > 0) {
        std::ranges::replace(filling_.cells[cell], b, middle);
        std::erase(fans_[b], cell);
        fans_[middle].push_back(cell);
        std::ranges::replace(half, a, middle);
        std::ranges::for_each(half, [&](int node) { fans_[node].push_back(static_cast<int>(filling_.cells.size())); });
        filling_.cells.push_back(half);
      }
    }
    return middle;
  }

  Filling& filling_;
  int fixed_;
  std::vector<std::vector<int>> on_boundary_;  ///< the neighbours of each of its nodes there
  std::vector<std::vector<int>> fans_;
};

/// Throws unless the boundary of the tetrahedra is the envelope, triangle for triangle.
inline Mesh<Tetrahedron> tagged_lumen(Filling filling, const Envelope& envelope) {
  const auto sorted = [](std::array<int, 3> nodes) {
    std::ranges::sort(nodes);
    return nodes;
  };
  std::map<std::array<int, 3>, int> triangles;
  for (int triangle = 0; triangle < envelope.skin.size(); ++triangle) {
    triangles[sorted(envelope.skin.triangles[triangle])] = triangle;
  }
  Mesh<Tetrahedron> lumen{std::move(filling.points), std::move(filling.cells)};
  Mesh<Tetrahedron>::Tags tags;
  for (const Facet facet : lumen.boundary()) {
    const auto found = triangles.find(sorted(lumen.nodes(facet)));
    if (found == triangles.end()) {
      throw SolveError(fmt::format("the tetrahedra do not keep the wall at {}; try another size of the cells",
                                   to_text(lumen.map(facet).centre())));
    }
    tags[envelope.names[found->second]].push_back(facet);
  }
  for (auto& [name, facets] : tags) {
    lumen.tag(name, std::move(facets));
  }
  return renumbered(lumen);
}

inline Mesh<Tetrahedron> finish_lumen(Filling filling, const Envelope& envelope, int wall_nodes) {
  LumenImprover improver(filling, envelope.skin);
  improver.free_cells(wall_nodes);
  for (int sweep = 0; sweep < 4; ++sweep) {
    improver.smooth();
  }
  return tagged_lumen(std::move(filling), envelope);
}

}  // namespace coapt::mesh::detail
