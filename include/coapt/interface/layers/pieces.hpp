// The pieces of a structure's faces that lie in a cell.
#pragma once

#include <Eigen/Geometry>
#include <algorithm>
#include <array>
#include <concepts>
#include <optional>

#include "coapt/geometry/face_tree.hpp"
#include "coapt/interface/layers/gap.hpp"

namespace coapt::interfaces::detail {

/// What sets a face that spans a gap apart from one of the structure.
struct Curtain {
  double weight = 0;  ///< the gap's narrowness
  Gap gap;            ///< for a unit of the face's area
  int partner = -1;   ///< the sheet whose own curtain meets it halfway
  int sense = 1;      ///< -1 if that sheet faces the other way
};

/// A segment in 2D, or a triangle in 3D.
template <int Dim>
struct SheetFace {
  std::array<int, Dim> nodes{};  ///< of the structure, which bear its load
  int sheet = 0;                 ///< the same for faces that hang together by edges
  /// For each node, how free the edge opposite it is: one on the rim of the sheet, less any curtain's weight there.
  std::array<double, Dim> rim{};
  std::optional<Curtain> curtain{};
};

/// A convex part of one.
template <int Dim>
class FacePiece {
 public:
  using Plane = Eigen::Hyperplane<double, Dim>;
  /// A column for each corner: its place, and then its weights among the nodes of the face.
  using Simplex = Eigen::Matrix<double, 2 * Dim, Dim>;

  /// The whole face.
  FacePiece(const SheetFace<Dim>& face, const geometry::detail::Face<Dim>& corners)
      : face_(face), corners_(2 * Dim, Dim) {
    for (int k = 0; k < Dim; ++k) {
      corners_.col(k) << corners[k], Vec<Dim>::Unit(k);
    }
  }

  [[nodiscard]] Eigen::AlignedBox<double, Dim> bounds() const {
    const auto places = corners_.template topRows<Dim>();
    return {Vec<Dim>(places.rowwise().minCoeff()), Vec<Dim>(places.rowwise().maxCoeff())};
  }

  /// That it lies in. Its normal is as long as the first simplex is large.
  [[nodiscard]] Plane plane() const {
    const auto corners = corners_of(corners_.template leftCols<Dim>());
    return {geometry::detail::area_of<Dim>(corners), corners[0]};
  }

  [[nodiscard]] const SheetFace<Dim>& face() const { return face_; }
  [[nodiscard]] bool empty() const { return corners_.cols() < Dim; }

  /// Of the freest edge that it reaches. Clipping keeps a weight of zero exact.
  [[nodiscard]] double freedom() const {
    double most = 0;
    for (int k = 0; k < Dim; ++k) {
      most = (corners_.row(Dim + k).array() == 0).any() ? std::max(most, face_.rim[k]) : most;
    }
    return most;
  }

  [[nodiscard]] bool is_before(const Plane& plane) const {
    return (plane.normal().transpose().lazyProduct(corners_.template topRows<Dim>()).array() > -plane.offset()).all();
  }

  /// Keeps what lies behind the plane (Sutherland and Hodgman 1974).
  void clip(const Plane& plane) {
    const auto count = static_cast<int>(corners_.cols());
    const Eigen::Array<double, 1, Eigen::Dynamic, Eigen::RowMajor, 1, most> heights =
        plane.normal().transpose().lazyProduct(corners_.template topRows<Dim>()).array() + plane.offset();
    if ((heights <= 0).all()) {
      return;
    }
    Corners kept(2 * Dim, most);
    int size = 0;
    for (int k = 0; k < count && size + 2 <= most; ++k) {
      const double from = heights[k];
      const double to = heights[(k + 1) % count];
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
      visit(simplex, geometry::detail::area_of<Dim>(corners_of(simplex)));
    }
  }

 private:
  static constexpr int most = Dim == 2 ? 3 : 12;  // a triangle gains a corner at each of at most eight planes
  using Corners = Eigen::Matrix<double, 2 * Dim, Eigen::Dynamic, 0, 2 * Dim, most>;

  static geometry::detail::Face<Dim> corners_of(const Simplex& simplex) {
    geometry::detail::Face<Dim> corners;
    for (int k = 0; k < Dim; ++k) {
      corners[k] = simplex.col(k).template head<Dim>();
    }
    return corners;
  }

  SheetFace<Dim> face_;
  Corners corners_;
};

}  // namespace coapt::interfaces::detail
