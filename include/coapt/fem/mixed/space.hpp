// Quadratic vectors with linear pressures on a curved mesh: their unknowns, and their functions at quadrature points.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "coapt/fem/mixed/rules.hpp"
#include "coapt/linalg/matrix/cell_matrix.hpp"
#include "coapt/mesh/curved/curved.hpp"

namespace coapt::fem::detail {

/// A cell or one of its sides, undeformed. The tables have a row for each function, and for each quadrature point a
/// column of values and `Dim` of derivatives.
template <int Dim>
struct Patch {
  int cell = 0;
  Eigen::MatrixXd shapes;
  Eigen::MatrixXd pressures;
  Vector weights;  ///< the volume or the area that each point stands for
  Nodal<Dim> places;
  Nodal<Dim> normals;  ///< of unit length on a side, and zero within a cell

  [[nodiscard]] int points() const { return static_cast<int>(weights.size()); }
  [[nodiscard]] auto gradients(int q) const { return shapes.template middleCols<Dim>((Dim + 1) * q + 1); }
};

/// A point of a cell, in reference coordinates.
template <int Dim>
struct Spot {
  int cell = 0;
  Vec<Dim> xi;
};

/// The unknowns are the vectors node after node, and then the pressures. Within a cell they go component by component.
template <int Dim>
class MixedSpace {
 public:
  using Table = typename mesh::detail::Quadratic<Dim>::Table;

  /// A continuous pressure still jumps between cells of different `parts`.
  MixedSpace(std::shared_ptr<const mesh::detail::CurvedCells<Dim>> mesh, Rules<Dim> rules, bool continuous,
             std::vector<int> parts);

  [[nodiscard]] const mesh::detail::CurvedCells<Dim>& mesh() const { return *mesh_; }
  [[nodiscard]] const Rules<Dim>& rules() const { return rules_; }
  [[nodiscard]] const std::shared_ptr<const linalg::detail::CellLayout>& layout() const { return layout_; }
  [[nodiscard]] bool continuous() const { return continuous_; }
  [[nodiscard]] int part(int cell) const { return parts_[cell]; }
  /// In one cell.
  [[nodiscard]] int nodes() const { return mesh_->reference.size(); }
  [[nodiscard]] int pressures() const { return continuous_ ? mesh_->reference.corners : Dim + 1; }
  [[nodiscard]] int pressure_count() const { return layout_->size() - Dim * mesh_->node_count(); }
  /// Its place among the pressures.
  [[nodiscard]] int pressure(int cell, int k) const;

  [[nodiscard]] Nodal<Dim> of_cell(const Nodal<Dim>& field, int cell) const;
  [[nodiscard]] Vec<Dim> centre(int cell) const;

  /// The pressure's functions at a point of a cell, with their gradients in the undeformed coordinates.
  [[nodiscard]] Table pressure_functions(int cell, const Vec<Dim>& xi) const;

  /// The same for discontinuous pressures at any undeformed place: 1, and coordinates along the cell's own axes.
  [[nodiscard]] Table linear_pressures(int cell, const Vec<Dim>& x) const;

  [[nodiscard]] Patch<Dim> tabulate(int cell, const std::vector<typename Rules<Dim>::Point>& rule) const;

  [[nodiscard]] Patch<Dim> patch(int cell) const { return tabulate(cell, rules_.inside); }
  [[nodiscard]] Patch<Dim> patch(mesh::Facet facet) const { return tabulate(facet.cell, rules_.sides[facet.side]); }

  /// The least ratio of volumes, displaced to undeformed, at the nodes and the quadrature points; and its cell.
  [[nodiscard]] std::pair<double, int> least_volume(const Nodal<Dim>& displacement) const;

  /// Where x lies in one of the cells, when their nodes are at `points`. It may be outside by a thousandth of a cell.
  [[nodiscard]] std::optional<Spot<Dim>> locate(const Vec<Dim>& x, const Nodal<Dim>& points,
                                                std::span<const int> cells) const;

 private:
  void number();
  [[nodiscard]] Vector volumes(const Nodal<Dim>& points) const;

  std::shared_ptr<const mesh::detail::CurvedCells<Dim>> mesh_;
  Rules<Dim> rules_;
  bool continuous_;
  std::vector<int> parts_;
  std::shared_ptr<const linalg::detail::CellLayout> layout_;
  Eigen::MatrixXd slopes_;   // reference gradients at the nodes and the quadrature points
  Eigen::MatrixXd volumes_;  // there, undeformed, in each cell
};

}  // namespace coapt::fem::detail

#ifndef COAPT_COMPILED_THICK
#include "coapt/fem/mixed/space.ipp"
#endif
