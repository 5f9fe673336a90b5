// What a structure is balanced against.
#pragma once

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::solid::detail {

/// What acts on a structure besides its own loads, inertia included: with e = d - anchor, the force
/// `force - springs e + normals j`, where the multipliers j keep `transpose(normals) e = swept`.
struct Surroundings {
  Vector anchor;
  linalg::SparseMatrix springs;
  Vector force;
  Eigen::MatrixXd normals{};
  Vector swept{};
};

}  // namespace coapt::solid::detail
