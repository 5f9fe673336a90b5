// Control volumes around the nodes of a mesh, the fluxes between them, and the age of the fluid that those carry.
#pragma once

#include <memory>
#include <vector>

#include "coapt/core/types.hpp"
#include "coapt/linalg/matrix/pattern.hpp"

namespace coapt::post::detail {

struct Network {
  std::shared_ptr<const linalg::Pattern> pattern;
  Vector volumes = Vector::Zero(pattern->rows());
  Vector outflows = Vector::Zero(pattern->rows());   ///< through the boundary
  Vector fluxes = Vector::Zero(pattern->entries());  ///< from the node of an entry's row to that of its column

  void add_flux(int from, int to, double flux);

  /// A stabilised flow keeps the volume as a whole, but not that of each node. This changes each flux in proportion to
  /// its size, and as little as possible, until every volume grows at its given rate.
  void balance(const Vector& growth);

  /// One backward Euler step of da/dt + u.grad a = 1 from the `ages` in the volumes `before`, with a = 0 in what
  /// enters. Each flux carries the age upstream of it, and its entry of `rises` more.
  [[nodiscard]] Vector aged(const Vector& ages, const Vector& before, const Vector& rises, double step) const;
};

}  // namespace coapt::post::detail

#ifndef COAPT_COMPILED
#include "coapt/post/transport/network.ipp"
#endif
