// The condition between a fluid and a compliant wall, for one step.
#pragma once

#include <vector>

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::interfaces {

/// The fluid's velocities at the wall are `transfer w`, exactly. That leaves their unknowns free to stand for the
/// forces on the wall, which are `load + stiffness slip`. So the matrix looks to a preconditioner like that of a Robin
/// condition, and the stiffness, which is about the wall's own, changes only how fast a solver converges.
struct WallTie {
  std::vector<int> nodes{};      ///< of the fluid
  linalg::RowMatrix pick{};      ///< their velocities, from the fluid's unknowns
  linalg::RowMatrix transfer{};  ///< the same from the structure's velocities
  Vector stiffness{};
  Vector load{};  ///< a guess

  [[nodiscard]] bool empty() const { return nodes.empty(); }
  [[nodiscard]] Vector slip(const Vector& x, const Vector& w) const { return pick * x - transfer * w; }
};

}  // namespace coapt::interfaces
