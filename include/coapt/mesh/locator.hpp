// Finds the cell that holds a point, and the weights that interpolate there.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

#include "coapt/geometry/box_tree.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh {

template <CellType Cell>
struct Location {
  int cell = 0;
  std::array<double, Cell::nodes> weights{};  ///< of the cell's nodes; they add up to 1

  /// The value here of a field with one column a node.
  template <class Field>
  [[nodiscard]] auto of(const Mesh<Cell>& mesh, const Eigen::MatrixBase<Field>& field) const {
    Vec<Field::RowsAtCompileTime> sum = weights[0] * field.col(mesh.cells()[cell][0]);
    for (int a = 1; a < Cell::nodes; ++a) {
      sum += weights[a] * field.col(mesh.cells()[cell][a]);
    }
    return sum;
  }

  /// Moves a location that lies outside its cell onto it.
  void clamp() {
    double sum = 0;
    for (double& weight : weights) {
      sum += weight = std::max(weight, 0.0);
    }
    for (double& weight : weights) {
      weight /= sum;
    }
  }
};

template <CellType Cell>
class Locator {
 public:
  static constexpr int dim = Cell::dim;

  explicit Locator(const Mesh<Cell>& mesh) : mesh_(&mesh), tree_(cell_boxes(mesh)) {}
  explicit Locator(const Mesh<Cell>&&) = delete;

  [[nodiscard]] const Mesh<Cell>& mesh() const { return *mesh_; }

  /// Where `x` lies. A point outside by less than `slack` times the size of a cell (at most 0.25) is moved onto it.
  /// Of cells that share the point it takes the smallest, so that numbering and round-off do not choose.
  [[nodiscard]] std::optional<Location<Cell>> find(const Vec<dim>& x, double slack = 1e-9) const {
    Location<Cell> best;
    double depth = -std::numeric_limits<double>::infinity();
    tree_.search({x, x}, [&](int cell) {
      const auto weights = Cell::values(mesh_->map(cell).invert(x));
      const double least = std::ranges::min(weights);
      const bool tie = std::abs(least - depth) < 1e-10;
      if (tie ? mesh_->map(cell).size() < mesh_->map(best.cell).size() : least > depth) {
        depth = least;
        best = {cell, weights};
      }
    });
    if (std::isinf(depth) || depth < -slack) {
      return std::nullopt;
    }
    best.clamp();
    return best;
  }

 private:
  static std::vector<Eigen::AlignedBox<double, dim>> cell_boxes(const Mesh<Cell>& mesh) {
    std::vector<Eigen::AlignedBox<double, dim>> boxes;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const auto box = mesh.map(cell).bounds();
      boxes.emplace_back(box.min() - box.sizes() / 4, box.max() + box.sizes() / 4);
    }
    return boxes;
  }

  const Mesh<Cell>* mesh_;
  geometry::BoxTree<dim> tree_;
};

}  // namespace coapt::mesh
