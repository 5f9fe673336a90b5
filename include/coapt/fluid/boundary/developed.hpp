// The shear on an open end of a vessel that goes on beyond it.
#pragma once

#include <concepts>

#include "coapt/fem/quadrature.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::fluid::detail {

/// Adds -mu (transpose(grad u) n, v) on a facet, which turns sigma n = -p n into mu du/dn - p n = -p n. A developed
/// flow meets that, and would fan out to meet the other. Since div u = 0, the term needs derivatives along the facet
/// only:
///   transpose(grad u) n = grad_s (u.n) - n div_s u.
/// The viscosity is taken at the shear rate of z's normal part.
template <CellType Cell, class Convecting, std::invocable<double> Viscosity>
void add_developed_shear(const Mesh<Cell>& mesh, mesh::Facet facet, const Convecting& z, const Viscosity& viscosity,
                         linalg::BlockMatrix<Cell::dim + 1>& matrix) {
  constexpr int dim = Cell::dim;
  using Facet = typename Cell::Facet;
  const auto map = mesh.map(facet);
  const auto nodes = mesh.nodes(facet);
  for (const auto& [xi, weight] : fem::quadrature<Facet, 2>) {
    const Vec<dim> area = weight * map.normal(xi);
    const auto gradients = map.gradients(xi);
    Vec<dim> slope = Vec<dim>::Zero();
    for (int b = 0; b < Facet::nodes; ++b) {
      slope += area.normalized().dot(z.col(nodes[b])) * gradients.col(b);
    }
    const double mu = viscosity(slope.norm());
    for (int b = 0; b < Facet::nodes; ++b) {
      const Mat<dim> turn = gradients.col(b) * area.transpose();
      for (int a = 0; a < Facet::nodes; ++a) {
        matrix(nodes[a], nodes[b]).template topLeftCorner<dim, dim>() -=
            mu * Facet::values(xi)[a] * (turn - turn.transpose());
      }
    }
  }
}

}  // namespace coapt::fluid::detail
