// The springs that hold a node of one structure to a face of another.
#pragma once

#include <array>
#include <utility>

#include "coapt/geometry/face_tree.hpp"
#include "coapt/solid/structure.hpp"

namespace coapt::solid::detail {

/// The node keeps its place, and unless it is hinged its director too, in axes that turn with the face. So a rigid
/// motion of both costs nothing, and the face bears the force and the moment.
template <int Dim>
class Tie {
 public:
  static constexpr int block = 2 * Dim - 1;
  /// The node's unknowns, and then the displacements of the face's corners.
  static constexpr int size = block + Dim * Dim;

  /// With the node at x, and the face at rest. The weights are those of its corners at the point nearest to x.
  Tie(Attachment<Dim> attachment, const Vec<Dim>& x, const geometry::detail::Face<Dim>& face, const Vec<Dim>& weights)
      : attachment_(std::move(attachment)), corners_(Mat<Dim>::Map(face[0].data())), weights_(weights) {
    const auto rest = axes<double>(filled<size>(0.0));
    for (int i = 0; i < Dim; ++i) {
      axes_.col(i) = Vec<Dim>(rest[i].data());
    }
    offset_ = axes_.transpose() * (x - corners_ * weights_);
    director_ = axes_.transpose() * attachment_.director;
  }

  [[nodiscard]] const Attachment<Dim>& attachment() const { return attachment_; }

  /// With its derivatives up to that order.
  template <int Order>
  [[nodiscard]] Dual<size, Order> energy(const Vec<size>& at) const {
    using T = Dual<size, Order>;
    Small<T, size> u;
    for (int k = 0; k < size; ++k) {
      u[k] = T::variable(k, at[k]);
    }
    const auto turned = axes<T>(u);
    const auto turn = attachment_.turn(at.template segment<Dim - 1>(Dim));
    T sum = 0.0;
    for (int i = 0; i < Dim; ++i) {
      T stretch = u[i];
      T twist = turn[i].value;
      twist.gradient.template segment<Dim - 1>(Dim) = turn[i].gradient;
      if constexpr (Order == 2) {
        twist.hessian.template block<Dim - 1, Dim - 1>(Dim, Dim) = turn[i].hessian;
      }
      for (int a = 0; a < Dim; ++a) {
        const T change = turned[a][i] - axes_(i, a);
        stretch -= weights_[a] * u[block + Dim * a + i] + offset_[a] * change;
        twist -= director_[a] * change;
      }
      sum += attachment_.stiffness / 2 * (stretch * stretch) + attachment_.turning / 2 * (twist * twist);
    }
    return sum;
  }

 private:
  /// Of unit length. The first runs along the face's first edge, and the last is its normal.
  template <class T>
  [[nodiscard]] SmallMatrix<T, Dim> axes(const Small<T, size>& u) const {
    using std::sqrt;
    const auto unit = [](const Small<T, Dim>& v) { return scaled(T(1.0) / sqrt(dot(v, v)), v); };
    SmallMatrix<T, Dim> result{};
    for (int k = 0; k < Dim * (Dim - 1); ++k) {
      const int i = k % Dim;
      result[k / Dim][i] = u[block + Dim + k] - u[block + i] + (corners_(i, k / Dim + 1) - corners_(i, 0));
    }
    result[0] = unit(result[0]);
    if constexpr (Dim == 2) {
      result[1] = {-result[0][1], result[0][0]};
    } else {
      add_scaled(result[1], -dot(result[0], result[1]), result[0]);
      result[1] = unit(result[1]);
      for (int i = 0; i < Dim; ++i) {
        result[2][i] =
            result[0][(i + 1) % 3] * result[1][(i + 2) % 3] - result[0][(i + 2) % 3] * result[1][(i + 1) % 3];
      }
    }
    return result;
  }

  Attachment<Dim> attachment_;
  Mat<Dim> corners_;
  Vec<Dim> weights_;
  Mat<Dim> axes_;  // at rest, and in them:
  Vec<Dim> offset_;
  Vec<Dim> director_;
};

}  // namespace coapt::solid::detail
