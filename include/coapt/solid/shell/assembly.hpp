// Where a shell gathers the derivatives of its energy and of its loads.
#pragma once

#include <array>
#include <optional>

#include "coapt/solid/structure.hpp"

namespace coapt::solid::detail {

template <int B>
struct Assembly {
  Vector gradient;
  std::optional<linalg::BlockMatrix<B>> matrix{};  ///< absent if only the gradient is wanted
  bool geometric = true;  ///< whether the matrix has the stiffness that stresses give as the shell turns and stretches
  bool convex = false;    ///< whether the elements' Hessians are to be made so

  /// The Hessian is not read if there is no matrix.
  template <std::size_t N, int Size>
  void add(const std::array<int, N>& nodes, const Vec<Size>& part, const Mat<Size>& hessian) {
    constexpr int each = Size / N;  // the first unknowns of each node
    for (std::size_t a = 0; a < N; ++a) {
      gradient.template segment<each>(B * nodes[a]) += part.template segment<each>(each * a);
      for (std::size_t b = 0; matrix && b < N; ++b) {
        (*matrix)(nodes[a], nodes[b]).template topLeftCorner<each, each>() +=
            hessian.template block<each, each>(each * a, each * b);
      }
    }
  }

  /// Splits the matrix into its symmetric and its skew part, unless it is known to have only the first.
  [[nodiscard]] Tangent tangent(bool symmetric) && {
    Tangent result{.gradient = std::move(gradient)};
    const linalg::Pattern& pattern = matrix->pattern();
    for (int row = 0; !symmetric && row < pattern.rows(); ++row) {
      for (int k = pattern.starts[row]; k < pattern.starts[row + 1] && pattern.columns[k] <= row; ++k) {
        const int column = pattern.columns[k];
        const Mat<B> skew = ((*matrix)[k] - (*matrix)(column, row).transpose()) / 2;
        (*matrix)[k] -= skew;
        (*matrix)(column, row) = Mat<B>((*matrix)[k].transpose());
        for (int i = 0; skew.norm() > 1e-14 * (*matrix)[k].norm() && i < B * B; ++i) {
          const double value = row == column ? skew(i) / 2 : skew(i);
          result.skew.emplace_back(B * row + i % B, B * column + i / B, value);
          result.skew.emplace_back(B * column + i / B, B * row + i % B, -value);
        }
      }
    }
    result.hessian = matrix->triplets();
    return result;
  }
};

}  // namespace coapt::solid::detail
