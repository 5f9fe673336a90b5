// A surface across the opening of a valve, which closes the region behind the leaflets.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <map>
#include <vector>

#include "coapt/mesh/search/locator.hpp"

namespace coapt::interfaces::detail {

/// Segments in 2D, or triangles in 3D, between the nodes on the rim of an opening and perhaps one more point. It has no
/// unknowns and no stiffness. Fluid flows through it where it is open; where it is shut, it passes nothing and moves
/// with the rim.
template <int Dim>
struct Cap {
  static constexpr int at_apex = -1;
  using Simplex = std::array<int, Dim>;

  /// Each has nodes of the structure and at most one `at_apex`, ordered so that its normal leaves the region.
  std::vector<Simplex> simplices;
  Vec<Dim> apex;

  /// The volume that leaves the region in unit time is the sum of these times the velocities at their nodes.
  struct Weights {
    std::map<int, Vec<Dim>> fluid;
    std::map<int, Vec<Dim>> rim;
  };

  /// With the structure's nodes at `points`. `openness(simplex)` runs from 0 for shut to 1 for open. What lies outside
  /// the fluid passes nothing, and the rest is sampled about `spacing` apart.
  template <CellType Cell, std::invocable<const Simplex&> Openness>
    requires(Cell::dim == Dim)
  [[nodiscard]] Weights weights(const Nodal<Dim>& points, const Openness& openness, const mesh::Locator<Cell>& fluid,
                                double spacing) const {
    require_positive("the spacing of the samples on a cap", spacing);
    Weights result;
    for (const Simplex& nodes : simplices) {
      Map map;
      std::ranges::transform(nodes, map.corners.begin(),
                             [&](int node) { return node == at_apex ? apex : Vec<Dim>(points.col(node)); });
      const double open = openness(nodes);
      if (open > 0) {
        sample(map, open, fluid, spacing, result.fluid);
      }
      const auto corners = static_cast<double>(Dim - std::ranges::count(nodes, at_apex));
      for (const int node : nodes) {
        if (open < 1 && node != at_apex) {
          add(result.rim, node, (1 - open) / corners * area(map));
        }
      }
    }
    return result;
  }

 private:
  using Map = mesh::CellMap<std::conditional_t<Dim == 2, Line, Triangle>, Dim>;

  static Vec<Dim> area(const Map& map) { return map.normal() / (Dim - 1); }

  static void add(std::map<int, Vec<Dim>>& sums, int node, const Vec<Dim>& weight) {
    sums.try_emplace(node, Vec<Dim>::Zero()).first->second += weight;
  }

  /// The mid-point rule, after halving the longest edge until none is longer than the spacing.
  template <CellType Cell>
  static void sample(const Map& whole, double share, const mesh::Locator<Cell>& fluid, double spacing,
                     std::map<int, Vec<Dim>>& sums) {
    for (std::vector<Map> parts{whole}; !parts.empty();) {
      Map part = parts.back();
      const auto length = [&](int a) { return (part.corners[(a + 1) % Dim] - part.corners[a]).norm(); };
      const int a = std::ranges::max({0, 1, Dim - 1}, {}, length);
      if (length(a) > spacing) {
        const int b = (a + 1) % Dim;
        part.corners[a] = parts.back().corners[b] = (part.corners[a] + part.corners[b]) / 2;
        parts.push_back(part);
        continue;
      }
      parts.pop_back();
      if (const auto found = fluid.find(part.centre())) {
        for (int k = 0; k < Cell::nodes; ++k) {
          add(sums, fluid.mesh().cells()[found->cell][k], share * found->weights[k] * area(part));
        }
      }
    }
  }
};

}  // namespace coapt::interfaces::detail
