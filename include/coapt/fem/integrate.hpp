// Integrals of finite-element fields over cells and over facets.
#pragma once

#include <cmath>
#include <concepts>
#include <vector>

#include "coapt/fem/cells.hpp"

namespace coapt::fem {

/// The integral of `integrand(x, value, gradient)`, where `field` has one column a node and the gradient one row a
/// component. It is over the whole mesh, or over the cells that `part` marks.
template <int Degree = 4, CellType Cell, class Field, class Integrand, int Dim = Cell::dim,
          int N = Field::RowsAtCompileTime>
  requires std::invocable<const Integrand&, Vec<Dim>, Vec<N>, Eigen::Matrix<double, N, Dim>>
double integrate(const Mesh<Cell>& mesh, const Eigen::MatrixBase<Field>& field, const Integrand& integrand,
                 const std::vector<bool>& part = {}) {
  require(field.cols() == mesh.node_count(), "the field has {} nodes, the mesh {}", field.cols(), mesh.node_count());
  const Nodal<N> plain = field;
  double sum = 0;
  for (int index = 0; index < mesh.cell_count(); ++index) {
    if (!part.empty() && !part.at(index)) {
      continue;
    }
    const Cells<Lagrange<Cell, Degree>> cell(mesh, {index});
    const auto nodal = cell.template nodal<N>(plain.data(), N);
    for (int q = 0; q < cell.points; ++q) {
      const auto rows = cell.differentiate(nodal, q / cell.patch_points);
      Eigen::Matrix<double, N, Dim> gradient;
      for (int i = 0; i < N; ++i) {
        gradient.row(i) = Vec<Dim>(rows[i].data());
      }
      sum += cell.weight(q) *
             integrand(Vec<Dim>(cell.position(q).data()), Vec<N>(cell.interpolate(nodal, q).data()), gradient);
    }
  }
  return sum;
}

template <CellType Cell>
double mean(const Mesh<Cell>& mesh, const Nodal<1>& field, const std::vector<bool>& part = {}) {
  const auto value = [](const auto& /*x*/, const Vec<1>& f, const auto& /*gradient*/) { return f[0]; };
  return integrate<2>(mesh, field, value, part) / integrate<2>(mesh, Nodal<1>::Ones(field.size()).eval(), value, part);
}

/// The L2 norm of the difference between a field and `exact(x)`.
template <CellType Cell, class Field, std::invocable<Vec<Cell::dim>> Exact>
double l2_distance(const Mesh<Cell>& mesh, const Eigen::MatrixBase<Field>& field, const Exact& exact) {
  using Value = Vec<Field::RowsAtCompileTime>;
  return std::sqrt(integrate(mesh, field, [&](const auto& x, const Value& value, const auto& /*gradient*/) {
    return (value - Value(exact(x))).squaredNorm();
  }));
}

/// A quadrature point on a facet.
template <CellType Cell>
struct FacetPoint {
  static constexpr int size = Cell::Facet::nodes;
  std::array<int, size> nodes;
  std::array<double, size> values;  ///< of their shape functions
  Vec<Cell::dim> position;
  Vec<Cell::dim> area;  ///< the outward normal times the area that the point stands for

  /// The value here of a field with one column a node.
  template <class Field>
  [[nodiscard]] auto of(const Eigen::MatrixBase<Field>& field) const {
    Vec<Field::RowsAtCompileTime> sum = values[0] * field.col(nodes[0]);
    for (int a = 1; a < size; ++a) {
      sum += values[a] * field.col(nodes[a]);
    }
    return sum;
  }
};

template <int Degree = 2, CellType Cell, std::invocable<const FacetPoint<Cell>&> Visit>
void for_each_point(const Mesh<Cell>& mesh, mesh::Facet facet, const Visit& visit) {
  const auto map = mesh.map(facet);
  for (const auto& [xi, weight] : quadrature<typename Cell::Facet, Degree>) {
    visit(FacetPoint<Cell>{mesh.nodes(facet), Cell::Facet::values(xi), map(xi), weight * map.normal(xi)});
  }
}

/// The flux through facets of a field with one column a node. An empty field has none.
template <CellType Cell, class Field>
double flux(const Mesh<Cell>& mesh, const std::vector<mesh::Facet>& facets, const Eigen::MatrixBase<Field>& field) {
  double sum = 0;
  for (std::size_t k = 0; k < facets.size() && field.size() > 0; ++k) {
    for_each_point(mesh, facets[k], [&](const auto& point) { sum += point.of(field).dot(point.area); });
  }
  return sum;
}

}  // namespace coapt::fem
