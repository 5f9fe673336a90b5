// The bodies of what locator.hpp declares.
#pragma once

#include <cmath>
#include <limits>
#include <utility>

#include "coapt/mesh/search/locator.hpp"

namespace coapt::mesh {

template <CellType Cell>
Locator<Cell>::Locator(const Mesh<Cell>& mesh) : mesh_(&mesh), tree_(cell_boxes()) {}

template <CellType Cell>
std::optional<Location<Cell>> Locator<Cell>::find(const Vec<dim>& x, double slack) const {
  Location<Cell> best;
  double depth = -std::numeric_limits<double>::infinity();
  const auto visit = [&](int cell) {
    const auto weights = Cell::values(mesh_->map(cell).invert(x));
    const double least = std::ranges::min(weights);
    const bool tie = std::abs(least - depth) < 1e-10;
    if (tie ? std::pair(mesh_->map(cell).size(), cell) < std::pair(mesh_->map(best.cell).size(), best.cell)
            : least > depth) {
      depth = least;
      best = {cell, weights};
    }
  };
  tree_.search({x, x}, visit);
  if (depth < -margin && slack > margin) {
    tree_.search({x - widest_ / 4, x + widest_ / 4}, [&](int cell) {
      if (widened(mesh_->map(cell).bounds(), 0.25).contains(x)) {
        visit(cell);
      }
    });
  }
  if (std::isinf(depth) || depth < -slack) {
    return std::nullopt;
  }
  best.clamp();
  return best;
}

template <CellType Cell>
auto Locator<Cell>::widened(const Box& box, double share) -> Box {
  return {box.min() - share * box.sizes(), box.max() + share * box.sizes()};
}

template <CellType Cell>
auto Locator<Cell>::cell_boxes() -> std::vector<Box> {
  std::vector<Box> boxes;
  widest_.setZero();
  for (int cell = 0; cell < mesh_->cell_count(); ++cell) {
    widest_ = widest_.cwiseMax(boxes.emplace_back(widened(mesh_->map(cell).bounds(), margin)).sizes());
  }
  return boxes;
}

}  // namespace coapt::mesh
