// The bodies of what curved.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "coapt/mesh/curved/curved.hpp"

namespace coapt::mesh {

template <CellType C>
  requires(C::dim >= 2)
Curved<C>::Curved(Mesh<Cell> corners, Regions regions, Chart chart)
    : Curved(std::make_shared<const Mesh<Cell>>(std::move(corners)), std::move(regions), std::move(chart), nullptr) {}

template <CellType C>
  requires(C::dim >= 2)
auto Curved<C>::refined(int times) const -> Curved {
  require(times >= 0 && std::ldexp(cells_->cell_count(), dim * times) < 1e8,
          "a mesh of {} cells cannot be refined {} times", cells_->cell_count(), times);
  Curved result = *this;
  for (int k = 0; k < times; ++k) {
    result = result.split();
  }
  return result;
}

template <CellType C>
  requires(C::dim >= 2)
Curved<C>::Curved(std::shared_ptr<const Mesh<Cell>> corners, Regions regions, Chart chart,
                  std::shared_ptr<const detail::CurvedCells<dim>> coarser)
    : corners_(std::move(corners)), chart_(std::move(chart)) {
  if (!chart_) {
    chart_ = [mesh = corners_](int cell, const Vec<dim>& xi) {
      Reference<dim> at{};
      Eigen::Map<Vec<dim>>(at.data()) = xi;
      return mesh->map(cell)(at);
    };
  }
  const int count = corners_->cell_count();
  if (regions.empty()) {
    regions["all"].resize(count);
    std::iota(regions["all"].begin(), regions["all"].end(), 0);
  }
  for (const auto& [name, members] : regions) {
    require(!members.empty() && std::ranges::min(members) >= 0 && std::ranges::max(members) < count,
            "the region '{}' must hold some of the mesh's {} cells, and no others", name, count);
  }
  detail::CurvedCells<dim> cells{.reference = detail::Quadratic<dim>(Cell{}),
                                 .boundary = corners_->boundary(),
                                 .tags = corners_->tags(),
                                 .regions = std::move(regions),
                                 .coarser = std::move(coarser)};
  place_nodes(cells);
  cells_ = std::make_shared<const detail::CurvedCells<dim>>(std::move(cells));
}

/// A node is known by the corners that it lies between.
template <CellType C>
  requires(C::dim >= 2)
void Curved<C>::place_nodes(detail::CurvedCells<dim>& result) const {
  const detail::Quadratic<dim>& reference = result.reference;
  std::map<std::array<int, Cell::nodes>, int> numbers;
  std::vector<Vec<dim>> points;
  result.cells.resize(reference.size(), corners_->cell_count());
  for (int cell = 0; cell < corners_->cell_count(); ++cell) {
    for (int a = 0; a < reference.size(); ++a) {
      auto key = corners_->cells()[cell];
      for (int k = 0; k < Cell::nodes; ++k) {
        key[k] = (reference.between[a] >> k & 1U) != 0 ? key[k] : -1;
      }
      std::ranges::sort(key);
      const auto [entry, fresh] = numbers.try_emplace(key, points.size());
      if (fresh) {
        points.push_back(chart_(cell, reference.nodes[a]));
      }
      result.cells(a, cell) = entry->second;
    }
  }
  result.points = Eigen::Map<const Nodal<dim>>(points[0].data(), dim, std::ssize(points));
}

template <CellType C>
  requires(C::dim >= 2)
std::vector<Facet> Curved<C>::split(const std::vector<Facet>& facets) const {
  const detail::Quadratic<dim>& reference = cells_->reference;
  std::vector<Facet> result;
  for (const Facet facet : facets) {
    for (int k = 0; k < brood; ++k) {
      const auto within = [&](int a) {
        return std::ranges::binary_search(reference.sides[facet.side], reference.children[k][a]);
      };
      for (int side = 0; side < std::ssize(Cell::facets); ++side) {
        if (std::ranges::all_of(Cell::facets[side], within)) {
          result.push_back({brood * facet.cell + k, side});
        }
      }
    }
  }
  return result;
}

template <CellType C>
  requires(C::dim >= 2)
auto Curved<C>::split() const -> Curved {
  std::vector<Vec<dim>> points(cells_->node_count());
  Eigen::Map<Nodal<dim>>(points[0].data(), dim, std::ssize(points)) = cells_->points;
  Connectivity<Cell> cells;
  for (int cell = 0; cell < cells_->cell_count(); ++cell) {
    for (const auto& child : cells_->reference.children) {
      std::ranges::transform(child, cells.emplace_back().begin(), [&](int a) { return cells_->cells(a, cell); });
    }
  }
  auto corners = std::make_shared<Mesh<Cell>>(std::move(points), std::move(cells));
  for (const auto& [name, facets] : cells_->tags) {
    corners->tag(name, split(facets));
  }
  Regions regions;
  for (const auto& [name, members] : cells_->regions) {
    for (std::size_t k = 0; k < brood * members.size(); ++k) {
      regions[name].push_back(brood * members[k / brood] + static_cast<int>(k % brood));
    }
  }
  const auto chart = [parent = cells_, chart = chart_](int cell, const Vec<dim>& xi) {
    return chart(cell / brood, parent->reference.in_parent(cell % brood, xi));
  };
  return Curved(std::move(corners), std::move(regions), chart, cells_);
}

}  // namespace coapt::mesh
