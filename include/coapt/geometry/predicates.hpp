// Questions about points and segments in the plane, answered without round-off.
#pragma once

#include <array>

#include "coapt/core/config.hpp"
#include "coapt/core/types.hpp"

namespace coapt::geometry::detail {

inline int sign(double value) { return static_cast<int>(value > 0) - static_cast<int>(value < 0); }

/// The sign of a sum of products. Each product is two doubles exactly, and the sum is kept as doubles whose bits do
/// not overlap, so that the last one decides.
template <std::size_t N>
int exact_sign(const std::array<std::array<double, 2>, N>& products) {
  std::array<double, 2 * N> parts{};
  int count = 0;
  for (const auto [x, y] : products) {
    const double rounded = std::fma(x, y, 0.0);  // a plain product could be fused into the sums below
    for (double carry : {std::fma(x, y, -rounded), rounded}) {
      int kept = 0;
      for (int k = 0; k < count; ++k) {
        const double sum = carry + parts[k];
        const double taken = sum - carry;
        parts[kept] = (carry - (sum - taken)) + (parts[k] - taken);
        kept += parts[kept] != 0 ? 1 : 0;
        carry = sum;
      }
      parts[kept] = carry;
      count = kept + (carry != 0 ? 1 : 0);
    }
  }
  return count > 0 ? sign(parts[count - 1]) : 0;
}

/// 1 if c lies to the left of the line from a to b, -1 if to its right, and 0 if on it.
int side(const Vec<2>& a, const Vec<2>& b, const Vec<2>& c);

/// The same with c moved by `direction` (e, e^2) for a vanishing e, so that the answer is never 0 unless a is b.
/// Moving a whole curve in this way leaves it on no vertex and along no edge of a mesh.
int nudged_side(const Vec<2>& a, const Vec<2>& b, const Vec<2>& c, int direction = 1);

/// Whether the segments ab and cd have a point in common.
bool meet(const Vec<2>& a, const Vec<2>& b, const Vec<2>& c, const Vec<2>& d);

}  // namespace coapt::geometry::detail

#ifndef COAPT_COMPILED
#include "coapt/geometry/predicates.ipp"
#endif
