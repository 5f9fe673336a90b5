// When Newton's method on a coupled step ends.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/fluid/step/convergence.hpp"

namespace coapt::coupling::detail {

/// The residual is judged as that of a flow alone is. But a structure is balanced only to a share of its own size,
/// however little it moves, and a short step turns that error into a velocity which no iteration removes.
template <int Dim>
class Progress {
 public:
  /// `drag` is the norm of the force on the fluid if the whole structure moved by its own size within the step.
  Progress(const fluid::detail::LinearFlow<Dim>& flow, double drag) : flow_(&flow), noise_(1e-12 * drag) {}

  /// For the trial x, where `load` is the norm of the forces on the fluid.
  void judge(const linalg::Operator<Dim + 1>& op, double load, const Vector& x) {
    target_ = std::max(fluid::detail::tolerated(*flow_, load, x, flow_->options().tolerance),
                       fluid::detail::round_off(op, load, x));
  }

  [[nodiscard]] double target() const { return target_; }

  /// Whether a residual is tolerated, or is that noise and has stopped falling since the one `before`.
  [[nodiscard]] bool ends(double norm, double before) const {
    return norm <= target_ || (norm <= noise_ && norm > before / 2);
  }

 private:
  const fluid::detail::LinearFlow<Dim>* flow_;
  double noise_;
  double target_ = 0;
};

}  // namespace coapt::coupling::detail
