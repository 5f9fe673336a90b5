// Surfaces made of facets: finding them inside a mesh, and slitting the mesh along them.
#pragma once

#include <algorithm>
#include <concepts>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh {

/// The interior facets between the cells whose centres satisfy `behind` and the others, with normals that point away
/// from the former. Only those are kept all of whose corners satisfy `where`.
template <CellType Cell, std::predicate<const Vec<Cell::dim>&> Behind, std::predicate<const Vec<Cell::dim>&> Where>
std::vector<Facet> facets_between(const Mesh<Cell>& mesh, const Behind& behind, const Where& where) {
  std::vector<Facet> facets;
  for (const auto [first, second] : interior_facets<Cell>(mesh.cells())) {
    const bool first_behind = behind(mesh.map(first.cell).centre());
    if (first_behind != behind(mesh.map(second.cell).centre()) && std::ranges::all_of(mesh.map(first).corners, where)) {
      facets.push_back(first_behind ? first : second);
    }
  }
  return facets;
}

template <CellType Cell, std::predicate<const Vec<Cell::dim>&> Behind>
std::vector<Facet> facets_between(const Mesh<Cell>& mesh, const Behind& behind) {
  return facets_between(mesh, behind, [](const Vec<Cell::dim>& /*x*/) { return true; });
}

namespace detail {

/// The unit normal of a tag's first facet, and that of one which is not parallel to it, if there is any.
template <CellType Cell, int Dim = Cell::dim>
std::pair<Vec<Dim>, std::optional<Vec<Dim>>> two_normals(const Mesh<Cell>& mesh, std::string_view tag) {
  const auto& facets = mesh.facets(tag);
  const Vec<Dim> first = mesh.map(facets[0]).normal().normalized();
  for (const auto facet : facets) {
    const Vec<Dim> normal = mesh.map(facet).normal().normalized();
    if ((normal - normal.dot(first) * first).norm() >= 1e-3) {
      return {first, normal};
    }
  }
  return {first, std::nullopt};
}

}  // namespace detail

template <CellType Cell>
bool is_flat(const Mesh<Cell>& mesh, std::string_view tag) {
  return !detail::two_normals(mesh, tag).second;
}

/// The unit normal of a tag that must be flat for the sake of `purpose`.
template <CellType Cell>
Vec<Cell::dim> plane_normal(const Mesh<Cell>& mesh, std::string_view tag, std::string_view purpose) {
  const auto [first, other] = detail::two_normals(mesh, tag);
  if (other) {
    throw InputError(
        fmt::format("{} needs a plane, but '{}' has the normals {} and {}; give each plane a tag of its own", purpose,
                    tag, to_text(first), to_text(*other)));
  }
  return first;
}

/// A node that was added by slitting, and the node that it is a copy of.
struct Twin {
  int original = 0;
  int twin = 0;
};

template <CellType Cell>
struct Slit {
  Mesh<Cell> mesh;          ///< with the cells, facets, tags and nodes that it had, and then the twins
  std::vector<Twin> twins;  ///< in the order of their numbers
};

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

/// Cuts a mesh open along interior facets. A node gets a copy for each further side that the cut gives it: none on a
/// free rim, and two where three sheets meet. The cell of the first facet that names a node keeps the original.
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
