// A triangle of a structure that a pressure acts on.
#pragma once

#include <array>

namespace coapt::solid::detail {

struct Face {
  std::array<int, 3> nodes{};
  double share = 1;  ///< of it that the pressure acts on
};

}  // namespace coapt::solid::detail
