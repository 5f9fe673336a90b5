// The pieces of a structure's faces that lie in a cell.
#pragma once

#include <Eigen/Geometry>
#include <array>
#include <concepts>

#include "coapt/core/types.hpp"

namespace coapt::interfaces::detail {

/// A segment of a structure in 2D, or a triangle in 3D.
template <int Dim>
struct SheetFace {
  std::array<int, Dim> nodes{};
  int sheet = 0;                ///< the same for faces that hang together by edges
  std::array<bool, Dim> rim{};  ///< for each node, whether no other face has the edge opposite it
  bool near_wall = false;       ///< whether the fluid ends within a cell beyond such an edge
};

/// A convex part of one.
template <int Dim>
class FacePiece {
 public:
  using Plane = Eigen::Hyperplane<double, Dim>;
  /// A column for each corner: its place, and then its weights among the nodes of the face.
  using Simplex = Eigen::Matrix<double, 2 * Dim, Dim>;

  /// The whole face, with the structure's nodes at these points.
  FacePiece(const SheetFace<Dim>& face, const Nodal<Dim>& points) : face_(face), corners_(2 * Dim, Dim) {
    for (int k = 0; k < Dim; ++k) {
      corners_.col(k) << points.col(face.nodes[k]), Vec<Dim>::Unit(k);
    }
  }

  [[nodiscard]] const SheetFace<Dim>& face() const { return face_; }
  [[nodiscard]] bool empty() const { return corners_.cols() < Dim; }

  /// Whether it reaches the rim of its sheet. Clipping keeps a weight of zero exact.
  [[nodiscard]] bool on_rim() const {
    for (int k = 0; k < Dim; ++k) {
      if (face_.rim[k] && (corners_.row(Dim + k).array() == 0).any()) {
        return true;
      }
    }
    return false;
  }

  /// Keeps what lies behind the plane (Sutherland and Hodgman 1974).
  void clip(const Plane& plane) {
    const auto count = static_cast<int>(corners_.cols());
    const auto height = [&](int k) { return plane.signedDistance(corners_.col(k % count).template head<Dim>()); };
    Corners kept(2 * Dim, most);
    int size = 0;
    for (int k = 0; k < count && size + 2 <= most; ++k) {
      const double from = height(k);
      const double to = height(k + 1);
      if (from <= 0) {
        kept.col(size++) = corners_.col(k);
      }
      if ((from <= 0) != (to <= 0) && (Dim == 3 || k == 0)) {
        kept.col(size++) = corners_.col(k) + from / (from - to) * (corners_.col((k + 1) % count) - corners_.col(k));
      }
    }
    corners_ = kept.leftCols(size);
  }

  /// Calls `visit(simplex, area)` for simplices that cover it. The area is a vector along the normal.
  template <std::invocable<const Simplex&, const Vec<Dim>&> Visit>
  void for_each_simplex(const Visit& visit) const {
    for (int k = 1; k + Dim - 1 <= corners_.cols(); ++k) {
      Simplex simplex;
      simplex << corners_.col(0), corners_.template middleCols<Dim - 1>(k);
      const auto edge = [&](int to) -> Vec<Dim> { return (simplex.col(to) - simplex.col(0)).template head<Dim>(); };
      if constexpr (Dim == 2) {
        visit(simplex, Vec<2>(edge(1).y(), -edge(1).x()));
      } else {
        visit(simplex, Vec<3>(edge(1).cross(edge(2)) / 2));
      }
    }
  }

 private:
  static constexpr int most = 16;  // a triangle gains a corner at each of at most eight planes
  using Corners = Eigen::Matrix<double, 2 * Dim, Eigen::Dynamic, 0, 2 * Dim, most>;

  SheetFace<Dim> face_;
  Corners corners_;
};

}  // namespace coapt::interfaces::detail
