// The regions that a case names among the cells of a mesh.
#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "coapt/cases/language/data.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/formats/regions.hpp"
#include "coapt/mesh/curved/curved.hpp"

namespace coapt::cases::detail {

/// The file's tags that a region names, or else that of its own name.
inline std::vector<const io::Tag*> find_tags(const Entry& region, const io::MeshData& data, int dim,
                                             std::string_view hint = "") {
  const std::vector<Entry> labels = region["tag"].items();
  std::vector<const io::Tag*> found;
  for (const Entry& source : labels.empty() ? std::vector{region} : labels) {
    const std::string label = labels.empty() ? region.name() : source.text();
    const auto tag = std::ranges::find_if(data.tags, [&](const io::Tag& one) {
      return one.dim == dim && (one.name == label || (one.number && std::to_string(*one.number) == label));
    });
    if (tag == data.tags.end()) {
      std::vector<std::string> known;
      std::ranges::for_each(data.tags,
                            [&](const io::Tag& one) { one.dim == dim ? known.push_back(one.label()) : void(); });
      source.refuse(fmt::format("{} has no {} with the tag '{}'; it has: {}{}", data.source,
                                dim > 0 ? "cells" : "points", label,
                                known.empty() ? "none" : coapt::detail::join(known, ", "), hint));
    }
    found.push_back(&*tag);
  }
  return found;
}

/// A region holds the cells of its `tag`s or of the tag of its own name, those `where` a formula holds at the centre,
/// or with the tag "*" the rest. `sources` are the file's points for the mesh's nodes.
template <CellType Cell, int Dim>
mesh::Regions read_regions(const Entry& group, const io::MeshData& data, const Mesh<Cell, Dim>& mesh,
                           const std::vector<int>& sources) {
  const auto is_heir = [](const Entry& entry) {
    return entry["tag"].given() && !entry["tag"].is_list() && entry["tag"].text() == "*";
  };
  std::vector<Entry> entries = group.members();
  std::partition(entries.begin(), entries.end(), std::not_fn(is_heir));
  std::vector<bool> taken(mesh.cell_count());
  mesh::Regions regions;
  for (const Entry& entry : entries) {
    std::vector<int> cells(mesh.cell_count());
    std::iota(cells.begin(), cells.end(), 0);
    if (is_heir(entry)) {
      entry["where"].forbid("the tag '*' takes all that is left");
      std::erase_if(cells, [&](int cell) { return taken[cell]; });
    } else if (entry["tag"].given() || !entry["where"].given()) {
      const char* hint = R"(. A region may also be chosen by "where", or take the rest with "tag": "*")";
      cells = io::detail::cells_under(data, find_tags(entry, data, data.dim(), hint), mesh, sources);
    }
    if (entry["where"].given() && !is_heir(entry)) {
      const Expression where = read_expression(entry["where"], space<Dim>);
      std::erase_if(cells, [&](int cell) { return where(coapt::detail::padded(mesh.map(cell).centre()), 0) == 0; });
    }
    if (cells.empty()) {
      entry.refuse(fmt::format("no cell is chosen; the mesh spans {} to {}", to_text(mesh.bounds().min()),
                               to_text(mesh.bounds().max())));
    }
    std::ranges::for_each(cells, [&](int cell) { taken[cell] = true; });
    regions[entry.name()] = cells;
  }
  return regions;
}

template <CellType Cell>
void require_whole(const Entry& group, const mesh::Regions& regions, const Mesh<Cell>& mesh) {
  std::vector<bool> taken(mesh.cell_count());
  for (const auto& [name, cells] : regions) {
    std::ranges::for_each(cells, [&](int cell) { taken[cell] = true; });
  }
  if (const auto left = std::find(taken.begin(), taken.end(), false); left != taken.end()) {
    group.refuse(fmt::format(R"(some cells are in no region, such as that at {}; one region may have the "tag": "*")",
                             to_text(mesh.map(static_cast<int>(left - taken.begin())).centre())));
  }
}

}  // namespace coapt::cases::detail
