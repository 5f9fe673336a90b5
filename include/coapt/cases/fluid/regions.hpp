// The regions of a case's continuum: which cells they hold, and what fills them.
#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "coapt/cases/fluid/flow.hpp"
#include "coapt/cases/solid/material.hpp"
#include "coapt/continuum/medium.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/mesh/curved/curved.hpp"
#include "coapt/solid/shell/layers.hpp"

namespace coapt::cases::detail {

/// The cells of the file under a region's tags, each as its sorted points. A quadrilateral is there as its halves too.
inline std::set<std::vector<int>> tagged_cells(const std::vector<Entry>& labels, const Entry& region,
                                               const io::MeshData& data) {
  std::set<std::vector<int>> cells;
  for (const Entry& source : labels.empty() ? std::vector{region} : labels) {
    const std::string label = labels.empty() ? region.name() : source.text();
    const auto tag = std::ranges::find_if(data.tags, [&](const io::Tag& one) {
      return one.dim == data.dim() && (one.name == label || (one.number && std::to_string(*one.number) == label));
    });
    if (tag == data.tags.end()) {
      std::vector<std::string> known;
      std::ranges::for_each(data.tags,
                            [&](const io::Tag& one) { one.dim == data.dim() ? known.push_back(one.label()) : void(); });
      source.refuse(fmt::format(R"({} has no cells with the tag '{}'; it has: {}. A region may also be chosen by )"
                                R"("where", or take the rest with "tag": "*")",
                                data.source, label, known.empty() ? "none" : coapt::detail::join(known, ", ")));
    }
    for (const int cell : tag->cells) {
      const std::set<int> points(data.cells[cell].begin(), data.cells[cell].end());
      cells.emplace(points.begin(), points.end());
      for (int k = 0; k < 4 && data.dim() == 2 && points.size() == 4; ++k) {
        std::vector<int> half(points.begin(), points.end());
        half.erase(half.begin() + k);
        cells.insert(half);
      }
    }
  }
  return cells;
}

/// A region holds the cells of its `tag`s or of the tag of its own name, those `where` a formula holds at the centre,
/// or with the tag "*" the rest. `sources` are the file's points for the mesh's nodes.
template <CellType Cell>
mesh::Regions read_regions(const Entry& group, const io::MeshData& data, const Mesh<Cell>& mesh,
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
      const auto tagged = tagged_cells(entry["tag"].items(), entry, data);
      std::erase_if(cells, [&](int cell) {
        std::vector<int> points;
        std::ranges::transform(mesh.cells()[cell], std::back_inserter(points), [&](int node) { return sources[node]; });
        std::ranges::sort(points);
        return !tagged.contains(points);
      });
    }
    if (entry["where"].given() && !is_heir(entry)) {
      const Expression where = read_expression(entry["where"], space<Cell::dim>);
      std::erase_if(cells, [&](int cell) { return where(coapt::detail::padded(mesh.map(cell).centre()), 0) == 0; });
    }
    if (cells.empty()) {
      entry.refuse(fmt::format("no cell is chosen; the mesh spans {} to {}", to_text(mesh.bounds().min()),
                               to_text(mesh.bounds().max())));
    }
    std::ranges::for_each(cells, [&](int cell) { taken[cell] = true; });
    regions[entry.name()] = cells;
  }
  if (const auto left = std::find(taken.begin(), taken.end(), false); left != taken.end()) {
    group.refuse(fmt::format(R"(some cells are in no region, such as that at {}; one region may have the "tag": "*")",
                             to_text(mesh.map(static_cast<int>(left - taken.begin())).centre())));
  }
  return regions;
}

/// In 3D the angles of the families turn from the `fibres` towards `cross_fibres`.
template <int Dim>
std::function<Mat<Dim>(const Vec<Dim>&)> read_axes(const Entry& entry, const Tissue& tissue) {
  const auto* families = std::get_if<solid::HolzapfelGasserOgden>(&tissue.law);
  const bool turned = Dim == 3 && families != nullptr && families->angles != std::vector{0.0};
  if (!turned) {
    entry["cross_fibres"].forbid("it is for families of fibres at angles, in 3D");
  }
  if (!solid::detail::any_material(tissue).anisotropic()) {
    entry["fibres"].forbid("the material is the same in every direction");
    return {};
  }
  const auto along = read_vector_field<Dim>(entry["fibres"], dimensions::none, space<Dim>);
  const auto across = turned ? read_vector_field<Dim>(entry["cross_fibres"], dimensions::none, space<Dim>) : nullptr;
  return [along, across](const Vec<Dim>& x) {
    Mat<Dim> axes;
    const Vec<Dim> first = along(x, 0).normalized();
    const Vec<Dim> second = across ? across(x, 0) : Vec<Dim>(first.unitOrthogonal());
    axes.col(0) = first;
    axes.col(1) = (second - second.dot(first) * first).normalized();
    if constexpr (Dim == 3) {
      axes.col(2) = first.cross(axes.col(1));
    }
    return axes;
  };
}

template <int Dim>
continuum::Medium<Dim> read_medium(const Entry& entry) {
  if (entry["type"].text() == "fluid") {
    const fluid::CarreauYasuda law = read_fluid(entry);
    if (law.newtonian()) {
      return {entry.name(), fluid::Newtonian{law.density, law.zero_shear}};
    }
    return {entry.name(), law};
  }
  const Tissue tissue = read_tissue(entry["material"]);
  const solid::BodyOptions<Dim> options{
      .density = entry["density"].quantity(dimensions::density),
      .bulk = entry["bulk"].given() ? entry["bulk"].quantity(dimensions::pressure) : HUGE_VAL,
      .axes = read_axes<Dim>(entry, tissue)};
  return {entry.name(), entry["bulk"].blame([&] { return solid::Body<Dim>(tissue, options); })};
}

}  // namespace coapt::cases::detail
