// A cell as the planes of its facets bound it, and the shadows that a structure casts in it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "coapt/interface/sealed/pieces.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::interfaces::detail {

/// Whether no corner of a facet is off its plane by a thousandth of its size. Only hexahedra can fail.
template <CellType Cell>
bool has_flat_facets(const Mesh<Cell>& mesh) {
  for (int k = 0; Cell::Facet::nodes > Cell::dim && k < std::ssize(Cell::facets) * mesh.cell_count(); ++k) {
    const auto facet = mesh.map(mesh::Facet{k % mesh.cell_count(), k / mesh.cell_count()});
    if (std::abs(facet.normal().normalized().dot(facet.corners[0] - facet.centre())) > 1e-3 * facet.size()) {
      return false;
    }
  }
  return true;
}

/// Its facets must be flat.
template <CellType Cell>
class Polytope {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int sides = std::ssize(Cell::facets);

  /// What is hidden from a corner. It counts as negative if the corner lies in front of what hides it.
  struct Shadow {
    double volume = 0;
    /// The integrals of x and of 1 over its part of each facet that is far from the corner.
    Eigen::Matrix<double, dim + 1, sides> moments = decltype(moments)::Zero();
  };

  Polytope(const Mesh<Cell>& mesh, int cell) : corners_(mesh.map(cell).corners) {
    for (int side = 0; side < sides; ++side) {
      const auto facet = mesh.map(mesh::Facet{cell, side});
      planes_[side] = Plane(facet.normal().normalized(), facet.centre());
    }
  }

  static bool is_far(int side, int corner) { return std::ranges::count(Cell::facets[side], corner) == 0; }

  void clip(FacePiece<dim>& piece) const {
    for (int side = 0; side < sides && !piece.empty(); ++side) {
      piece.clip(planes_[side]);
    }
  }

  /// Of a piece within the cell. In the pyramid over each far facet, it is the cone to the facet less that to the
  /// piece.
  void add_shadow(const FacePiece<dim>& piece, int corner, Shadow& sum) const {
    const Vec<dim>& apex = corners_[corner];
    // Its product with x - apex is the share of the way from the apex to the facet.
    const auto gauge = [&](int side) -> Vec<dim> {
      return planes_[side].normal() / -planes_[side].signedDistance(apex);
    };
    for (int side = 0; side < sides; ++side) {
      if (!is_far(side, corner)) {
        continue;
      }
      FacePiece<dim> part = piece;
      for (int other = 0; other < sides && !part.empty(); ++other) {
        if (other != side && is_far(other, corner)) {
          part.clip(Plane(gauge(other) - gauge(side), apex));
        }
      }
      part.for_each_simplex([&](const auto& simplex, const Vec<dim>& area) {
        const Mat<dim> rays = simplex.template topRows<dim>().colwise() - apex;
        const Vec<dim> shares = rays.transpose() * gauge(side);
        if (shares.minCoeff() > 0) {
          const double cone = rays.col(0).dot(area) / dim;
          const Vec<dim> middle = apex + rays * shares.cwiseInverse() / dim;
          sum.volume += cone / shares.prod() - cone;
          sum.moments.col(side) += dim * cone / shares.prod() * gauge(side).norm() * middle.homogeneous();
        }
      });
    }
  }

 private:
  using Plane = typename FacePiece<dim>::Plane;

  std::array<Vec<dim>, Cell::nodes> corners_;
  std::array<Plane, sides> planes_;
};

}  // namespace coapt::interfaces::detail
