// Makes one mesh of several parts.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "coapt/geometry/box_tree.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh {

/// Two separate meshes as one, the first's nodes and cells first. Tags of the same name are merged.
template <CellType Cell, int Dim>
Mesh<Cell, Dim> join(const Mesh<Cell, Dim>& first, const Mesh<Cell, Dim>& second) {
  auto points = first.points();
  auto cells = first.cells();
  auto tags = first.tags();
  points.insert(points.end(), second.points().begin(), second.points().end());
  for (const auto& nodes : second.cells()) {
    std::ranges::for_each(cells.emplace_back(nodes), [&](int& node) { node += first.node_count(); });
  }
  for (const auto& [name, facets] : second.tags()) {
    for (const auto [cell, side] : facets) {
      tags[name].push_back({.cell = first.cell_count() + cell, .side = side});
    }
  }
  Mesh<Cell, Dim> both{std::move(points), std::move(cells)};
  for (auto& [name, facets] : tags) {
    both.tag(name, std::move(facets));
  }
  return both;
}

/// Makes one node of those that lie within `tolerance` of each other. Cells keep their numbers and their tags.
template <CellType Cell, int Dim>
Mesh<Cell, Dim> welded(const Mesh<Cell, Dim>& mesh, double tolerance) {
  require_non_negative("the tolerance of a weld", tolerance);
  std::vector<Eigen::AlignedBox<double, Dim>> boxes;
  for (const Vec<Dim>& x : mesh.points()) {
    boxes.emplace_back(x.array() - tolerance, x.array() + tolerance);
  }
  const geometry::BoxTree<Dim> tree(boxes);
  std::vector<int> numbers(mesh.node_count(), -1);
  std::vector<Vec<Dim>> points;
  for (int node = 0; node < mesh.node_count(); ++node) {
    if (const Vec<Dim>& x = mesh.points()[node]; numbers[node] < 0) {
      tree.search({x, x}, [&](int other) {
        if (numbers[other] < 0 && (mesh.points()[other] - x).norm() <= tolerance) {
          numbers[other] = static_cast<int>(points.size());
        }
      });
      points.push_back(x);
    }
  }
  auto cells = mesh.cells();
  for (auto& cell : cells) {
    std::ranges::transform(cell, cell.begin(), [&](int node) { return numbers[node]; });
  }
  Mesh<Cell, Dim> result{std::move(points), std::move(cells)};
  for (const auto& [name, facets] : mesh.tags()) {
    result.tag(name, facets);
  }
  return result;
}

}  // namespace coapt::mesh
