// Quadratic vectors with linear pressures on a curved mesh: their unknowns, and their functions at quadrature points.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "coapt/fem/mixed/rules.hpp"
#include "coapt/linalg/cell_matrix.hpp"
#include "coapt/mesh/curved.hpp"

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
             std::vector<int> parts)
      : mesh_(std::move(mesh)), rules_(std::move(rules)), continuous_(continuous), parts_(std::move(parts)) {
    number();
    const auto& reference = mesh_->reference;
    std::vector<Vec<Dim>> samples = reference.nodes;
    std::ranges::transform(rules_.inside, std::back_inserter(samples), &Rules<Dim>::Point::xi);
    slopes_.resize(nodes(), Dim * std::ssize(samples));
    for (int k = 0; k < std::ssize(samples); ++k) {
      slopes_.template middleCols<Dim>(Dim * k) = reference(samples[k]).template rightCols<Dim>();
    }
    volumes_.resize(std::ssize(samples), mesh_->cell_count());
    for (int cell = 0; cell < mesh_->cell_count(); ++cell) {
      volumes_.col(cell) = volumes(of_cell(mesh_->points, cell));
      require(volumes_.col(cell).minCoeff() > 0, "cell {} at {} is so curved that it is inverted", cell,
              to_text(centre(cell)));
    }
  }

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
  [[nodiscard]] int pressure(int cell, int k) const {
    return layout_->unknowns(layout_->primal + k, cell) - Dim * mesh_->node_count();
  }

  [[nodiscard]] Nodal<Dim> of_cell(const Nodal<Dim>& field, int cell) const {
    return field(Eigen::indexing::all, mesh_->cells.col(cell));
  }

  [[nodiscard]] Vec<Dim> centre(int cell) const {
    return of_cell(mesh_->points, cell).leftCols(mesh_->reference.corners).rowwise().mean();
  }

  /// The pressure's functions at a point of a cell, with their gradients in the undeformed coordinates.
  [[nodiscard]] Table pressure_functions(int cell, const Vec<Dim>& xi) const {
    const Nodal<Dim> points = of_cell(mesh_->points, cell);
    const Mat<Dim> inverse = (points * mesh_->reference(xi).template rightCols<Dim>()).inverse();
    if (!continuous_) {
      return linear_pressures(cell, points * mesh_->reference(xi).col(0));
    }
    Table table = mesh_->reference.linear(xi);
    table.template rightCols<Dim>() *= inverse;
    return table;
  }

  /// The same for discontinuous pressures at any undeformed place: 1, and coordinates along the cell's own axes.
  [[nodiscard]] Table linear_pressures(int cell, const Vec<Dim>& x) const {
    const auto& reference = mesh_->reference;
    const Mat<Dim> axes = of_cell(mesh_->points, cell).leftCols(reference.corners) *
                          reference.linear(Vec<Dim>::Constant(0.5)).template rightCols<Dim>();
    const Mat<Dim> inverse = axes.inverse();
    Table table = Table::Identity(Dim + 1, Dim + 1);
    table.template bottomRightCorner<Dim, Dim>() = inverse;
    table.template bottomLeftCorner<Dim, 1>() = inverse * (x - centre(cell));
    return table;
  }

  [[nodiscard]] Patch<Dim> tabulate(int cell, const std::vector<typename Rules<Dim>::Point>& rule) const {
    const auto count = std::ssize(rule);
    Patch<Dim> patch{cell,
                     Eigen::MatrixXd(nodes(), (Dim + 1) * count),
                     Eigen::MatrixXd(pressures(), (Dim + 1) * count),
                     Vector(count),
                     Nodal<Dim>(Dim, count),
                     Nodal<Dim>(Dim, count)};
    const Nodal<Dim> points = of_cell(mesh_->points, cell);
    for (int q = 0; const auto& [xi, weight, normal] : rule) {
      Table table = mesh_->reference(xi);
      const Mat<Dim> tangents = points * table.template rightCols<Dim>();
      const Mat<Dim> inverse = tangents.inverse();
      const Vec<Dim> across = inverse.transpose() * normal;
      table.template rightCols<Dim>() *= inverse;
      patch.shapes.template middleCols<Dim + 1>((Dim + 1) * q) = table;
      patch.pressures.template middleCols<Dim + 1>((Dim + 1) * q) = pressure_functions(cell, xi);
      patch.weights[q] = weight * tangents.determinant() * (normal.isZero(0) ? 1 : across.norm());
      patch.places.col(q) = points * table.col(0);
      patch.normals.col(q++) = across.normalized();
    }
    return patch;
  }

  [[nodiscard]] Patch<Dim> patch(int cell) const { return tabulate(cell, rules_.inside); }
  [[nodiscard]] Patch<Dim> patch(mesh::Facet facet) const { return tabulate(facet.cell, rules_.sides[facet.side]); }

  /// The least ratio of volumes, displaced to undeformed, at the nodes and the quadrature points; and its cell.
  [[nodiscard]] std::pair<double, int> least_volume(const Nodal<Dim>& displacement) const {
    const Nodal<Dim> points = mesh_->points + displacement;
    std::pair<double, int> least{HUGE_VAL, 0};
    for (int cell = 0; cell < mesh_->cell_count(); ++cell) {
      least = std::min(least, {volumes(of_cell(points, cell)).cwiseQuotient(volumes_.col(cell)).minCoeff(), cell});
    }
    return least;
  }

  /// Where x lies in one of the cells, when their nodes are at `points`. It may be outside by a thousandth of a cell.
  [[nodiscard]] std::optional<Spot<Dim>> locate(const Vec<Dim>& x, const Nodal<Dim>& points,
                                                std::span<const int> cells) const {
    std::optional<Spot<Dim>> best;
    double deepest = -1e-3;
    for (const int cell : cells) {
      const Nodal<Dim> near = of_cell(points, cell).colwise() - x;
      const Vec<Dim> low = near.rowwise().minCoeff();
      const Vec<Dim> high = near.rowwise().maxCoeff();
      if (((low + high).array().abs() > 1.5 * (high - low).array()).any()) {
        continue;
      }
      Vec<Dim> xi = Vec<Dim>::Constant(0.3);
      Vec<Dim> step = xi;
      for (int iteration = 0; iteration < 20 && step.norm() > 1e-10; ++iteration) {
        const Eigen::Matrix<double, Dim, Dim + 1> map = near * mesh_->reference(xi);
        xi -= step = Mat<Dim>(map.template rightCols<Dim>()).inverse() * map.col(0);
      }
      const double depth = std::min(xi.minCoeff(), 1 - (mesh_->reference.simplex ? xi.sum() : xi.maxCoeff()));
      if (step.norm() <= 1e-10 && depth > deepest) {
        deepest = depth;
        best = Spot<Dim>{cell, xi};
      }
    }
    return best;
  }

 private:
  void number() {
    const auto& cells = mesh_->cells;
    linalg::detail::CellLayout layout{Eigen::MatrixXi(Dim * nodes() + pressures(), cells.cols()), Dim * nodes(), {}};
    for (int k = 0; k < Dim * mesh_->node_count(); ++k) {
      layout.nodes.push_back(k / Dim);
    }
    const auto& between = mesh_->reference.between;
    const auto inner = std::ranges::max_element(between) - between.begin();
    std::map<std::pair<int, int>, int> numbers;
    for (int cell = 0; cell < cells.cols(); ++cell) {
      for (int k = 0; k < layout.primal; ++k) {
        layout.unknowns(k, cell) = Dim * cells(k % nodes(), cell) + k / nodes();
      }
      for (int k = 0; k < pressures(); ++k) {
        const int node = cells(continuous_ ? k : inner, cell);
        const auto [entry, fresh] = numbers.try_emplace({node, continuous_ ? parts_[cell] : k}, layout.size());
        if (fresh) {
          layout.nodes.push_back(node);
        }
        layout.unknowns(layout.primal + k, cell) = entry->second;
      }
    }
    layout_ = std::make_shared<const linalg::detail::CellLayout>(std::move(layout));
  }

  [[nodiscard]] Vector volumes(const Nodal<Dim>& points) const {
    const Nodal<Dim> tangents = points.lazyProduct(slopes_);
    Vector result(tangents.cols() / Dim);
    for (int k = 0; k < result.size(); ++k) {
      result[k] = tangents.template middleCols<Dim>(Dim * k).determinant();
    }
    return result;
  }

  std::shared_ptr<const mesh::detail::CurvedCells<Dim>> mesh_;
  Rules<Dim> rules_;
  bool continuous_;
  std::vector<int> parts_;
  std::shared_ptr<const linalg::detail::CellLayout> layout_;
  Eigen::MatrixXd slopes_;   // reference gradients at the nodes and the quadrature points
  Eigen::MatrixXd volumes_;  // there, undeformed, in each cell
};

}  // namespace coapt::fem::detail
