// The planes that a structure rests against, as solvers and interface methods see them.
#pragma once

#include <concepts>
#include <limits>
#include <vector>

#include "coapt/solid/structure.hpp"

namespace coapt::solid {

template <int Dim>
struct Stop {
  Vec<Dim> point;
  Vec<Dim> normal;                                  ///< of unit length, towards the structure
  double clearance = 0;                             ///< a gap no wider than this counts as shut
  Range nodes{0, std::numeric_limits<int>::max()};  ///< that it stops

  [[nodiscard]] double gap(const Vec<Dim>& x) const { return normal.dot(x - point); }
  [[nodiscard]] bool touches(const Vec<Dim>& x) const { return gap(x) <= clearance; }
  [[nodiscard]] Vec<Dim> foot(const Vec<Dim>& x) const { return x - gap(x) * normal; }
};

/// What the structure's own `stops()` gives, if it has that.
template <Structure S>
std::vector<Stop<S::dim>> stops(const S& structure) {
  if constexpr (requires { structure.stops(); }) {
    return structure.stops();
  } else {
    return {};
  }
}

}  // namespace coapt::solid
