// Finds the cell that holds a point, and the weights that interpolate there.
#pragma once

#include <algorithm>
#include <array>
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

  [[nodiscard]] Vec<Cell::dim> position(const Mesh<Cell>& mesh) const {
    return of(mesh, Eigen::Map<const Nodal<Cell::dim>>(mesh.points()[0].data(), Cell::dim, mesh.node_count()));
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

  explicit Locator(const Mesh<Cell>& mesh);
  explicit Locator(const Mesh<Cell>&&) = delete;

  [[nodiscard]] const Mesh<Cell>& mesh() const { return *mesh_; }
  /// Its items are the cells.
  [[nodiscard]] const geometry::BoxTree<dim>& tree() const { return tree_; }

  /// To be called when the mesh has moved.
  void refit() { tree_.refit(cell_boxes()); }

  /// Where `x` lies. A point outside by less than `slack` times the size of a cell (at most 0.25) is moved onto it.
  /// Of cells that share the point it takes the smallest, so that numbering and round-off do not choose.
  [[nodiscard]] std::optional<Location<Cell>> find(const Vec<dim>& x, double slack = 1e-9) const;

 private:
  using Box = Eigen::AlignedBox<double, dim>;
  static constexpr double margin = 1e-6;  // of the boxes in the tree

  static Box widened(const Box& box, double share);
  std::vector<Box> cell_boxes();

  const Mesh<Cell>* mesh_;
  Vec<dim> widest_ = Vec<dim>::Zero();
  geometry::BoxTree<dim> tree_;
};

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/search/locator.ipp"
#endif
