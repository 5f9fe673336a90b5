// A node of a structure that is attached to something else.
#pragma once

#include <functional>

#include "coapt/core/dual.hpp"
#include "coapt/core/parallel.hpp"
#include "coapt/core/small.hpp"

namespace coapt::solid {

template <int Dim>
struct Attachment {
  int node = 0;
  const void* host = nullptr;  ///< as AttachedTo names it
  double stiffness = 0;        ///< of the spring that holds its place
  double turning = 0;          ///< and of the one that holds its director; zero at a hinge
  Vec<Dim> director;           ///< at rest
  /// How that changes with the node's angles.
  std::function<Small<Dual<Dim - 1>, Dim>(const Vec<Dim - 1>&)> turn;
  bool tied = false;   ///< whether the structure's energy has those springs
  Range host_nodes{};  ///< if the host is a part of the structure
};

}  // namespace coapt::solid
