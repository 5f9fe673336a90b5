// A cell as the planes of its facets bound it, and the shadows that a structure casts in it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "coapt/interface/layers/pieces.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::interfaces::detail {

/// A warped facet of a hexahedron is taken as its mean plane.
template <CellType Cell>
class Polytope {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int sides = std::ssize(Cell::facets);

  /// What is hidden from a corner. It counts as negative if the corner lies in front of what hides it.
  struct Shadow {
    double volume = 0;
    /// The integrals of x and of 1 over its part of each facet that is far from the corner. A simplex needs none.
    Eigen::Matrix<double, dim + 1, sides> moments = decltype(moments)::Zero();
  };

  Polytope(const Mesh<Cell>& mesh, int cell) : map_(mesh.map(cell)) {
    for (int side = 0; side < sides; ++side) {
      const auto facet = mesh.map(mesh::Facet{cell, side});
      planes_[side] = Plane(facet.normal().normalized(), facet.centre());
    }
    for (int corner = 0; Cell::Facet::nodes > dim && corner < Cell::nodes; ++corner) {
      Eigen::Matrix<double, dim, dim + 1> near;
      for (int side = 0, row = 0; side < sides; ++side) {
        if (!is_far(side, corner)) {
          near.row(row++) = planes_[side].coeffs();
        }
      }
      map_.corners[corner] = -near.template leftCols<dim>().inverse() * near.col(dim);
    }
  }

  /// With its corners where the planes meet.
  [[nodiscard]] const mesh::CellMap<Cell>& map() const { return map_; }

  static bool is_far(int side, int corner) { return std::ranges::count(Cell::facets[side], corner) == 0; }

  /// Adds the part of a piece that lies within it, if any.
  void add_part(const FacePiece<dim>& whole, std::vector<FacePiece<dim>>& parts) const {
    if (std::ranges::any_of(planes_, [&](const Plane& plane) { return whole.is_before(plane); })) {
      return;
    }
    FacePiece<dim>& piece = parts.emplace_back(whole);
    for (int side = 0; side < sides && !piece.empty(); ++side) {
      piece.clip(planes_[side]);
    }
    if (piece.empty()) {
      parts.pop_back();
    }
  }

  /// Of a piece within the cell, times a weight. In the pyramid over each far facet, it is the cone to the facet less
  /// that to the piece.
  void add_shadow(const FacePiece<dim>& piece, double weight, int corner, Shadow& sum) const {
    const Vec<dim>& apex = map_.corners[corner];
    // Its product with x - apex is the share of the way from the apex to the facet.
    const auto gauge = [&](int side) -> Vec<dim> {
      return planes_[side].normal() / -planes_[side].signedDistance(apex);
    };
    for (int side = 0; side < sides; ++side) {
      if (!is_far(side, corner)) {
        continue;
      }
      const Vec<dim> own = gauge(side);
      const auto add = [&](const auto& simplex, const Vec<dim>& area) {
        const Mat<dim> rays = simplex.template topRows<dim>().colwise() - apex;
        const Vec<dim> shares = rays.transpose() * own;
        if (shares.minCoeff() > 0) {
          const double cone = weight * rays.col(0).dot(area) / dim;
          sum.volume += cone / shares.prod() - cone;
          if constexpr (!Cell::simplex) {
            const Vec<dim> middle = apex + rays * shares.cwiseInverse() / dim;
            sum.moments.col(side) += dim * cone / shares.prod() * own.norm() * middle.homogeneous();
          }
        }
      };
      if constexpr (Cell::simplex) {
        piece.for_each_simplex(add);
      } else {
        FacePiece<dim> part = piece;
        for (int other = 0; other < sides && !part.empty(); ++other) {
          if (other != side && is_far(other, corner)) {
            part.clip(Plane(gauge(other) - own, apex));
          }
        }
        part.for_each_simplex(add);
      }
    }
  }

 private:
  using Plane = typename FacePiece<dim>::Plane;

  mesh::CellMap<Cell> map_;
  std::array<Plane, sides> planes_;
};

}  // namespace coapt::interfaces::detail
