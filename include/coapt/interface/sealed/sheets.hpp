// The sheets of a surface: where each is attached to the fluid's boundary, and where its edge is free.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/mesh/hull.hpp"

namespace coapt::interfaces::detail {

/// Cells that hang together by their edges. Two leaflets that share a node are two sheets.
struct Sheet {
  std::vector<std::array<int, 3>> faces;
  std::vector<mesh::NodePair> attached;  ///< edges, as their faces run through them
  std::vector<std::vector<int>> runs;    ///< of free edges, in that direction too; a loop ends on its first node

  void turn_over() {
    std::ranges::for_each(faces, std::ranges::reverse);
    std::ranges::for_each(attached, std::ranges::reverse);
    std::ranges::for_each(runs, std::ranges::reverse);
  }
};

/// Strings edges together head to tail, first from where none arrives.
inline std::vector<std::vector<int>> strung(std::multimap<int, int> next) {
  std::vector<std::vector<int>> runs;
  while (!next.empty()) {
    std::map<int, int> arrivals;
    std::ranges::for_each(next, [&](const auto& edge) { ++arrivals[edge.second]; });
    auto edge = std::ranges::find_if(next, [&](const auto& one) { return !arrivals.contains(one.first); });
    edge = edge == next.end() ? next.begin() : edge;
    auto& run = runs.emplace_back(1, edge->first);
    for (; edge != next.end(); edge = next.find(run.back())) {
      run.push_back(edge->second);
      next.erase(edge);
    }
  }
  return runs;
}

struct Sheets {
  std::vector<Sheet> all;
  std::string warning;  ///< of the widest gap between a supported edge and the boundary

  /// An edge is attached if both its nodes are `supported`, and lie within a cell of the fluid's boundary.
  template <CellType Face, CellType Cell>
  Sheets(const Mesh<Face, 3>& surface, const Nodal<3>& points, const std::vector<bool>& supported,
         const mesh::Hull<Cell>& hull) {
    mesh::detail::Groups groups(surface.cell_count());
    for (const auto& [one, other] : mesh::interior_facets<Face>(surface.cells())) {
      groups.merge(one.cell, other.cell);
    }
    std::map<int, Sheet> sheets;
    for (int cell = 0; const auto& nodes : surface.cells()) {
      Sheet& sheet = sheets[groups.find(cell++)];
      for (int k = 2; k < Face::nodes; ++k) {
        sheet.faces.push_back({nodes[0], nodes[k - 1], nodes[k]});
      }
    }
    std::map<int, std::multimap<int, int>> free;
    for (const auto facet : surface.boundary()) {
      const auto [a, b] = surface.nodes(facet);
      if (supported[a] && supported[b] && reaches(points.col(a), hull) + reaches(points.col(b), hull) == 2) {
        sheets[groups.find(facet.cell)].attached.push_back({a, b});
      } else {
        free[groups.find(facet.cell)].emplace(a, b);
      }
    }
    for (auto& [first, sheet] : sheets) {
      sheet.runs = strung(free[first]);
      all.push_back(std::move(sheet));
    }
  }

 private:
  template <CellType Cell>
  int reaches(const Vec<3>& x, const mesh::Hull<Cell>& hull) {
    const auto foot = hull.nearest(x);
    if (foot.distance > std::max(foot.size, widest_)) {
      widest_ = foot.distance;
      warning = fmt::format(
          "the structure is held at {}, but misses the fluid's boundary there by {:.3g}, or {:.1f} cells, so fluid "
          "passes between the two; to seal, it must reach within one cell of the wall",
          to_text(x), foot.distance, foot.distance / foot.size);
    }
    return foot.distance <= foot.size ? 1 : 0;
  }

  double widest_ = 0;
};

}  // namespace coapt::interfaces::detail
