// The force with which a fluid resists an acceleration of its wall, if it has no viscosity and is at rest.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "coapt/fem/integrate.hpp"
#include "coapt/linalg/direct/ldlt.hpp"
#include "coapt/mesh/editing/facets.hpp"

namespace coapt::fluid::detail {

/// Section 5 of Gerbeau, Vidrascu and Frey (2003): div grad p = 0, with dp/dn = -rho a.n on the wall, gives the load
/// p n. A discrete wall without slip also drags a layer of thickness e along with it, so that with t for the part
/// along the wall,
///   (grad p, grad q) - e/2 <grad_t p, grad_t q> = -rho <a, q n - e/2 grad_t q>,
/// and the load is p n - e (grad_t p + rho a_t). The halves are what the stabilised continuity equation sees of it.
template <CellType Cell>
class AddedMass {
 public:
  static constexpr int dim = Cell::dim;

  /// `nodes` are those of the `wall`, in increasing order. At each node of the mesh the outflow grows by `outflow` in
  /// unit time for each unit of pressure: zero on walls, and infinite where the pressure is given.
  AddedMass(const Mesh<Cell>& mesh, const std::vector<mesh::Facet>& wall, const std::vector<int>& nodes,
            const Vector& outflow, double density)
      : density_(density), unknown_(outflow.array().isInf().select(0, Vector::Ones(outflow.size()))) {
    Entries entries;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      add_cell(mesh, cell, entries.laplacian);
    }
    for (const auto facet : wall) {
      add_facet(mesh, facet, nodes, entries);
    }
    const int size = mesh.node_count();
    std::erase_if(entries.laplacian, [&](const auto& at) { return unknown_[at.row()] * unknown_[at.col()] == 0; });
    for (int node = 0; node < size; ++node) {
      entries.laplacian.emplace_back(node, node, unknown_[node] > 0 ? density * outflow[node] : 1);
    }
    if (!factors_.factorize(linalg::sparse_matrix(size, size, entries.laplacian))) {
      throw SolveError("the added mass is infinite: a part of the fluid has no open boundary");
    }
    const int motions = dim * static_cast<int>(nodes.size());
    normal_ = linalg::sparse_matrix(motions, size, entries.normal);
    slope_ = linalg::sparse_matrix(motions, size, entries.slope);
    layer_ = linalg::sparse_matrix(motions, motions, entries.layer);
  }

  /// The forces on the wall's nodes when these have that acceleration.
  [[nodiscard]] Nodal<dim> loads(const Nodal<dim>& acceleration) const {
    const Vector a = density_ * acceleration.reshaped();
    const Vector source = slope_.transpose() * a / 2 - normal_.transpose() * a;
    const Vector p = factors_.solve(unknown_.cwiseProduct(source));
    const Vector force = normal_ * p - slope_ * p - layer_ * a;
    return force.reshaped(dim, acceleration.cols());
  }

 private:
  using Face = typename Cell::Facet;

  struct Entries {
    linalg::Triplets laplacian, normal, slope, layer;
  };

  /// The mass that a row of linear elements sets against a push at its end, over that of one element: 1 / sqrt(12).
  static constexpr double dragged = 0.5 * std::numbers::inv_sqrt3;

  static void add_cell(const Mesh<Cell>& mesh, int cell, linalg::Triplets& laplacian) {
    const auto map = mesh.map(cell);
    Mat<Cell::nodes> local = Mat<Cell::nodes>::Zero();
    for (const auto& [xi, weight] : fem::quadrature<Cell, 2>) {
      const auto gradients = map.gradients(xi);
      local += weight * map.jacobian(xi).determinant() * gradients.transpose().lazyProduct(gradients);
    }
    for (int k = 0; k < local.size(); ++k) {
      laplacian.emplace_back(mesh.cells()[cell][k % Cell::nodes], mesh.cells()[cell][k / Cell::nodes], local(k));
    }
  }

  static void add_facet(const Mesh<Cell>& mesh, mesh::Facet facet, const std::vector<int>& nodes, Entries& entries) {
    const auto map = mesh.map(facet);
    const auto corners = mesh.nodes(facet);
    const auto first = [&](int a) {
      return dim * static_cast<int>(std::ranges::lower_bound(nodes, corners[a]) - nodes.begin());
    };
    const double e = dragged * mesh::detail::height(mesh, facet);
    for (const auto& [xi, weight] : fem::quadrature<Face, 2>) {
      const auto values = Face::values(xi);
      const auto gradients = map.gradients(xi);
      const double area = weight * map.normal(xi).norm();
      const Vec<dim> n = map.normal(xi).normalized();
      const Mat<dim> along = Mat<dim>::Identity() - n * n.transpose();
      for (int pair = 0; pair < Face::nodes * Face::nodes; ++pair) {
        const int a = pair / Face::nodes;
        const int b = pair % Face::nodes;
        const double test = area * values[a];
        entries.laplacian.emplace_back(corners[a], corners[b], -e / 2 * area * gradients.col(a).dot(gradients.col(b)));
        for (int i = 0; i < dim; ++i) {
          entries.normal.emplace_back(first(a) + i, corners[b], test * values[b] * n[i]);
          entries.slope.emplace_back(first(a) + i, corners[b], test * e * gradients(i, b));
          for (int j = 0; j < dim; ++j) {
            entries.layer.emplace_back(first(a) + i, first(b) + j, test * e * values[b] * along(i, j));
          }
        }
      }
    }
  }

  double density_;
  Vector unknown_;               // one where the pressure is not given
  linalg::SparseMatrix normal_;  // <v, q n>
  linalg::SparseMatrix slope_;   // e <v, grad_t q>
  linalg::SparseMatrix layer_;   // e <v, a_t>
  linalg::detail::ThinLdlt<> factors_;
};

}  // namespace coapt::fluid::detail
