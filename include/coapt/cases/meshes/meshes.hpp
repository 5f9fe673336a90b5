// The meshes of a case, and the parts of them that it names.
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/language/data.hpp"
#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/mesh/mesh.hpp"
#include "coapt/solid/conditions.hpp"

namespace coapt::cases::detail {

/// One or a list of them, which the mesh must have; none if the entry is not given.
template <CellType Cell, int Dim>
std::vector<std::string> read_tags(const Entry& entry, const Mesh<Cell, Dim>& mesh) {
  std::vector<std::string> tags;
  for (const Entry& item : entry.items()) {
    tags.push_back(item.text());
    item.blame([&] { return mesh.facets(tags.back()); });
  }
  return tags;
}

/// Of a boundary's entry: its `tag`s, those `where` a formula holds at every corner, or the tag of its own name.
template <CellType Cell, int Dim>
std::set<mesh::Facet> select_facets(const Entry& entry, const Mesh<Cell, Dim>& mesh) {
  std::set<mesh::Facet> facets;
  const auto add = [&](const Entry& source, const std::string& tag) {
    source.blame([&] { facets.insert(mesh.facets(tag).begin(), mesh.facets(tag).end()); });
  };
  const bool located = entry["where"].given();
  if (!entry["tag"].given() && !located) {
    add(entry, entry.name());
  } else if (!entry["tag"].given()) {
    facets.insert(mesh.boundary().begin(), mesh.boundary().end());
  }
  for (const Entry& tag : entry["tag"].items()) {
    add(tag, tag.text());
  }
  if (located) {
    const Expression where = read_expression(entry["where"], space<Dim>);
    std::erase_if(facets, [&](mesh::Facet facet) {
      return !std::ranges::all_of(mesh.nodes(facet),
                                  [&](int node) { return where(coapt::detail::padded(mesh.points()[node]), 0) != 0; });
    });
  }
  if (facets.empty()) {
    entry.refuse(fmt::format("no face of the boundary is chosen; the mesh spans {} to {}", to_text(mesh.bounds().min()),
                             to_text(mesh.bounds().max())));
  }
  return facets;
}

/// The same for an entry whose tags are of points. They are none for any other.
template <CellType Cell, int Dim>
std::vector<int> select_points(const Entry& entry, const Mesh<Cell, Dim>& mesh) {
  std::vector<std::string> tags;
  std::ranges::transform(entry["tag"].items(), std::back_inserter(tags), [](const Entry& tag) { return tag.text(); });
  tags.resize(tags.size() + (tags.empty() && !entry["where"].given() ? 1 : 0), entry.name());
  std::vector<int> nodes;
  if (std::ranges::all_of(tags, [&](const std::string& tag) { return mesh.point_tags().contains(tag); })) {
    std::ranges::for_each(
        tags, [&](const std::string& tag) { std::ranges::copy(mesh.nodes(tag), std::back_inserter(nodes)); });
  }
  if (!nodes.empty() && entry["where"].given()) {
    const Expression where = read_expression(entry["where"], space<Dim>);
    std::erase_if(nodes, [&](int node) { return where(coapt::detail::padded(mesh.points()[node]), 0) == 0; });
    if (nodes.empty()) {
      entry.refuse("none of its points is chosen");
    }
  }
  return nodes;
}

/// Gives the mesh a tag for each of the boundaries, under its name. One whose tag is "*" gets the rest of the boundary.
/// Returns what is then left of that.
template <CellType Cell, int Dim>
std::set<mesh::Facet> tag_boundaries(const std::vector<Entry>& boundaries, Mesh<Cell, Dim>& mesh) {
  std::set<mesh::Facet> rest(mesh.boundary().begin(), mesh.boundary().end());
  std::map<std::string, std::set<mesh::Facet>> chosen;
  std::map<std::string, std::vector<int>> points;
  std::vector<Entry> heirs;
  for (const Entry& entry : boundaries) {
    entry["type"].need();
    if (entry["tag"].given() && !entry["tag"].is_list() && entry["tag"].text() == "*") {
      entry["where"].forbid("the tag '*' takes all that is left");
      heirs.push_back(entry);
    } else if (std::vector<int> nodes = select_points(entry, mesh); !nodes.empty()) {
      points[entry.name()] = std::move(nodes);
    } else {
      std::ranges::for_each(chosen[entry.name()] = select_facets(entry, mesh),
                            [&](mesh::Facet one) { rest.erase(one); });
    }
  }
  for (const Entry& entry : heirs) {
    if (rest.empty()) {
      entry.refuse("the tag '*' takes what the other boundaries leave, and they leave nothing");
    }
    chosen[entry.name()] = std::exchange(rest, {});
  }
  for (const auto& [name, facets] : chosen) {
    mesh.untag(name);
    mesh.tag(name, std::vector(facets.begin(), facets.end()));
  }
  for (const auto& [name, nodes] : points) {
    mesh.untag(name);
    mesh.tag_points(name, nodes);
  }
  return rest;
}

/// From the letters of the axes that a support holds.
template <int Dim>
solid::Fixed read_fixed(const Entry& entry) {
  const std::string axes = entry.text();
  if (axes.empty() || axes.find_first_not_of(space<Dim>) != std::string::npos) {
    entry.refuse(fmt::format("must be some of the letters '{}', not '{}'", space<Dim>, axes));
  }
  const auto has = [&](char axis) { return axes.find(axis) != std::string::npos; };
  return {.x = has('x'), .y = has('y'), .z = has('z')};
}

template <CellType Cell, int Dim>
std::string describe_mesh(std::string_view role, const Mesh<Cell, Dim>& mesh, const Context& context) {
  return fmt::format("{}: {} nodes and {} cells ({}), from {} to {}{}", role, mesh.node_count(), mesh.cell_count(),
                     Cell::name, to_text(mesh.bounds().min()), to_text(mesh.bounds().max()),
                     context.units ? fmt::format(" {}", context.units->length_name) : "");
}

}  // namespace coapt::cases::detail
