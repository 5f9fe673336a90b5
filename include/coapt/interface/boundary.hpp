// A structure that bounds the fluid, as the wall of a vessel does.
#pragma once

#include <initializer_list>
#include <string>
#include <utility>

#include "coapt/fluid/conditions.hpp"

namespace coapt::interfaces {

/// The tags of the fluid's boundary that it lines. They become walls without slip, whose nodes move with the nearest
/// points of the structure, and the mesh slides along the flow's planes of symmetry and any others that are listed.
struct Boundary {
  fluid::OnTags tags;

  Boundary(std::initializer_list<std::string> driven) : tags{driven} {}
  explicit Boundary(fluid::OnTags given) : tags(std::move(given)) {}
};

}  // namespace coapt::interfaces
