// The sheets of a surface: where each is attached to the fluid's boundary, and where its edge is free.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "coapt/mesh/search/hull.hpp"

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
         const mesh::detail::Hull<Cell>& hull) {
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
    std::map<int, std::vector<mesh::NodePair>> edges;
    for (const auto facet : surface.boundary()) {
      edges[groups.find(facet.cell)].push_back(surface.nodes(facet));
    }
    // How far each supported node of the edge is from the boundary, and the size of the cell there.
    std::map<int, Vec<2>> gaps;
    for (const auto facet : surface.boundary()) {
      if (const auto nodes = surface.nodes(facet); supported[nodes[0]] && supported[nodes[1]]) {
        for (const int node : nodes) {
          const auto foot = hull.nearest(points.col(node));
          gaps[node] = {foot.distance, foot.size};
        }
      }
    }
    for (auto& [first, sheet] : sheets) {
      sort_edges(edges[first], gaps, points, sheet);
      all.push_back(std::move(sheet));
    }
  }

 private:
  /// A tube that is attached all round one end spans the fluid there. Its other end is an opening, even where that is
  /// held near a wall, as on a stent.
  void sort_edges(const std::vector<mesh::NodePair>& edges, const std::map<int, Vec<2>>& gaps, const Nodal<3>& points,
                  Sheet& sheet) {
    const auto reaches = [&](int node) { return gaps.contains(node) && gaps.at(node)[0] <= gaps.at(node)[1]; };
    mesh::detail::Groups loops(points.cols());
    std::ranges::for_each(edges, [&](const auto& edge) { loops.merge(edge[0], edge[1]); });
    std::set<int> loose;
    for (const auto [a, b] : edges) {
      if (!reaches(a)) {
        loose.insert(loops.find(a));
      }
    }
    const auto moored = [&](const auto& edge) { return !loose.contains(loops.find(edge[0])); };
    const bool tube = std::ranges::any_of(edges, moored);
    std::multimap<int, int> free;
    for (const auto& edge : edges) {
      if (tube ? moored(edge) : reaches(edge[0]) && reaches(edge[1])) {
        sheet.attached.push_back(edge);
      } else {
        free.emplace(edge[0], edge[1]);
      }
      if (!tube && gaps.contains(edge[0])) {
        note_gap(points.col(edge[0]), gaps.at(edge[0])[0], gaps.at(edge[0])[1]);
      }
    }
    sheet.runs = strung(free);
  }

  void note_gap(const Vec<3>& x, double distance, double size) {
    if (distance > std::max(size, widest_)) {
      widest_ = distance;
      warning = fmt::format(
          "the structure is held at {}, but misses the fluid's boundary there by {:.3g}, or {:.1f} cells, so fluid "
          "passes between the two; to seal, it must reach within one cell of the wall",
          to_text(x), distance, distance / size);
    }
  }

  double widest_ = 0;
};

}  // namespace coapt::interfaces::detail
