// What a structure is balanced against.
#pragma once

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::solid::detail {

/// What acts on a structure besides its own loads, inertia included: the force `force - springs (d - anchor)`.
struct Surroundings {
  Vector anchor;
  linalg::SparseMatrix springs;
  Vector force;
};

}  // namespace coapt::solid::detail
