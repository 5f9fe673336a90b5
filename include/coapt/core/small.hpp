// Small vectors and matrices over any scalar: doubles, packs or dual numbers.
#pragma once

#include <array>
#include <cstddef>

#include "coapt/core/simd.hpp"

namespace coapt {

template <class T, std::size_t N>
using Small = std::array<T, N>;

/// Indexed `[row][column]`.
template <class T, std::size_t N>
using SmallMatrix = std::array<std::array<T, N>, N>;

template <std::size_t N, class T>
COAPT_INLINE Small<T, N> filled(const T& value) {
  Small<T, N> result;  // NOLINT(*-member-init)
  COAPT_UNROLL
  for (std::size_t i = 0; i < N; ++i) {
    result[i] = value;
  }
  return result;
}

template <class T, std::size_t N>
COAPT_INLINE Small<T, N> scaled(const T& factor, Small<T, N> a) {
  COAPT_UNROLL
  for (std::size_t i = 0; i < N; ++i) {
    a[i] *= factor;
  }
  return a;
}

/// sum += factor a
template <class T, std::size_t N>
COAPT_INLINE void add_scaled(Small<T, N>& sum, const T& factor, const Small<T, N>& a) {
  COAPT_UNROLL
  for (std::size_t i = 0; i < N; ++i) {
    sum[i] += factor * a[i];
  }
}

template <class T, std::size_t N>
COAPT_INLINE T dot(const Small<T, N>& a, const Small<T, N>& b) {
  T sum = a[0] * b[0];
  COAPT_UNROLL
  for (std::size_t i = 1; i < N; ++i) {
    sum += a[i] * b[i];
  }
  return sum;
}

/// The matrix of cofactors: the determinant times the inverse transpose.
template <class T, std::size_t N>
  requires(N == 2 || N == 3)
COAPT_INLINE SmallMatrix<T, N> cofactors(const SmallMatrix<T, N>& m) {
  if constexpr (N == 2) {
    return {{{m[1][1], -m[1][0]}, {-m[0][1], m[0][0]}}};
  } else {
    const auto cross = [](const Small<T, 3>& a, const Small<T, 3>& b) {
      return Small<T, 3>{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    };
    return {cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])};
  }
}

}  // namespace coapt
