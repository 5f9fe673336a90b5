// The bodies of what slit.hpp declares.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "coapt/mesh/editing/slit.hpp"

namespace coapt::mesh {

namespace detail {

/// Groups the corners of all cells, numbered cell by cell: two are together if one can walk round their node from the
/// one to the other without crossing the cut.
template <CellType Cell>
Groups corner_groups(const Mesh<Cell>& mesh, const std::set<Facet>& cut) {
  const auto& cells = mesh.cells();
  const auto corner = [&](int cell, int node) {
    return Cell::nodes * cell + static_cast<int>(std::ranges::find(cells[cell], node) - cells[cell].begin());
  };
  Groups groups(Cell::nodes * cells.size());
  for (const auto [first, second] : interior_facets<Cell>(cells)) {
    if (!cut.contains(first) && !cut.contains(second)) {
      for (const int node : mesh.nodes(first)) {
        groups.merge(corner(first.cell, node), corner(second.cell, node));
      }
    }
  }
  return groups;
}

}  // namespace detail

template <CellType Cell>
Slit<Cell> slit(const Mesh<Cell>& mesh, std::span<const Facet> facets) {
  for (const auto [cell, side] : facets) {
    require(cell >= 0 && cell < mesh.cell_count() && side >= 0 && side < std::ssize(Cell::facets),
            "cannot slit side {} of cell {}, which does not exist", side, cell);
    if (std::ranges::binary_search(mesh.boundary(), Facet{cell, side})) {
      throw InputError(fmt::format("the facet at {} lies on the boundary; only a surface inside the mesh has two sides",
                                   to_text(mesh.map(Facet{cell, side}).centre())));
    }
  }
  auto groups = detail::corner_groups(mesh, {facets.begin(), facets.end()});
  std::vector<bool> on_cut(mesh.node_count());
  std::map<int, int> node_of_group;
  for (const auto [cell, side] : facets) {
    for (const int a : Cell::facets[side]) {
      if (const int node = mesh.cells()[cell][a]; !on_cut[node]) {
        on_cut[node] = true;
        node_of_group[groups.find(Cell::nodes * cell + a)] = node;
      }
    }
  }
  auto points = mesh.points();
  auto cells = mesh.cells();
  std::vector<Twin> twins;
  for (int corner = 0; corner < Cell::nodes * mesh.cell_count(); ++corner) {
    int& node = cells[corner / Cell::nodes][corner % Cell::nodes];
    if (on_cut[node]) {
      const auto [entry, fresh] = node_of_group.emplace(groups.find(corner), static_cast<int>(points.size()));
      if (fresh) {
        twins.push_back({.original = node, .twin = entry->second});
        points.push_back(mesh.points()[node]);
      }
      node = entry->second;
    }
  }
  Slit<Cell> result{{std::move(points), std::move(cells)}, std::move(twins)};
  for (const auto& [name, tagged] : mesh.tags()) {
    result.mesh.tag(name, tagged);
  }
  return result;
}

}  // namespace coapt::mesh
