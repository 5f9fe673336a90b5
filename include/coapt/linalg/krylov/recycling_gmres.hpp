// GMRES for an operator that is known only by its products, and is solved with many times.
#pragma once

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

#include "coapt/core/config.hpp"
#include "coapt/core/types.hpp"

namespace coapt::linalg::detail {

/// Each solve starts from the Krylov spaces of the earlier ones, and widens them only as far as it needs.
/// The images of its directions are kept orthonormal, so that old and new ones mix freely. The next direction is the
/// residual, or the last image where the residual has hardly changed and would bring little that is new.
class RecyclingGmres {
 public:
  /// Gives the x of least residual once that is at most `target`, or after `limit` products.
  template <std::invocable<const Vector&> Multiply>
  [[nodiscard]] Vector solve(const Multiply& multiply, Vector residual, double target, int limit) {
    Vector x = Vector::Zero(residual.size());
    const auto use = [&](const Pair& pair) {
      const double amount = pair.image.dot(residual);
      x += amount * pair.direction;
      residual -= amount * pair.image;
    };
    std::ranges::for_each(pairs_, use);
    bool stalled = false;
    for (int products = 0; products < limit && residual.norm() > target; ++products) {
      const double before = residual.norm();
      Vector direction = stalled ? pairs_.back().image : Vector(residual / before);
      Vector image = multiply(direction);
      if (!widen({std::move(direction), std::move(image)})) {
        break;
      }
      use(pairs_.back());
      stalled = residual.norm() > 0.9 * before;
    }
    return x;
  }

  /// For another operator.
  void forget() { pairs_.clear(); }

 private:
  struct Pair {
    Vector direction;
    Vector image;
  };

  bool widen(Pair pair);

  std::vector<Pair> pairs_;
};

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/krylov/recycling_gmres.ipp"
#endif
