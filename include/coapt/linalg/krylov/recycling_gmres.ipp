// The bodies of what recycling_gmres.hpp declares.
#pragma once

#include "coapt/linalg/krylov/recycling_gmres.hpp"

namespace coapt::linalg::detail {

/// False if the image brings nothing new.
COAPT_FUNC bool RecyclingGmres::widen(Pair pair) {
  const double whole = pair.image.norm();
  for (const auto& [direction, image] : pairs_) {
    const double overlap = image.dot(pair.image);
    pair.direction -= overlap * direction;
    pair.image -= overlap * image;
  }
  const double rest = pair.image.norm();
  if (!(rest > 1e-12 * whole)) {
    return false;
  }
  pairs_.push_back({pair.direction / rest, pair.image / rest});
  return true;
}

}  // namespace coapt::linalg::detail
