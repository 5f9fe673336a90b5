// The linear system of a flow's step, whatever its cells: all that a solve or a coupling algorithm needs of a flow.
#pragma once

#include "coapt/fem/constraints.hpp"
#include "coapt/fluid/assembly/reinforcement.hpp"
#include "coapt/fluid/options.hpp"
#include "coapt/fluid/step/extras.hpp"
#include "coapt/fluid/viscosity.hpp"
#include "coapt/linalg/solver.hpp"
#include "coapt/time/history.hpp"

namespace coapt::fluid::detail {

template <int Dim>
class LinearFlow {
 public:
  static constexpr int dim = Dim;
  static constexpr int block = dim + 1;

  LinearFlow(const LinearFlow&) = delete;
  LinearFlow& operator=(const LinearFlow&) = delete;

  [[nodiscard]] virtual const AnyViscosity& viscosity() const = 0;
  [[nodiscard]] virtual const Options& options() const = 0;
  [[nodiscard]] virtual const stepping::History<Vector>& history() const = 0;
  [[nodiscard]] virtual linalg::Solver<block>& solver() = 0;
  [[nodiscard]] virtual linalg::System<block>& system() = 0;
  [[nodiscard]] virtual const fem::Constraints<block>& constraints() const = 0;

  /// The system of a step, without its prescribed velocities.
  virtual linalg::System<block>& assemble(const stepping::Step& step, const Reinforcement& reinforcement) = 0;
  /// Puts the prescribed velocities into that system, and returns a guess at its solution that has them.
  virtual Vector constrain(const stepping::Step& step) = 0;

  /// The participants' unknowns. Their border belongs in every solve of the system that was last constrained.
  [[nodiscard]] virtual const Extras<Dim>& extras() const = 0;

  /// The size of the velocities and the pressure differences in x, in the norm of a residual.
  [[nodiscard]] virtual double magnitude(const Vector& x) const = 0;

  /// Improves x by the solver, which has been prepared, and finds the pressure of any cavity that valves seal.
  virtual linalg::Report solve(const linalg::Operator<block>& op, const Vector& b, Vector& x, double target) = 0;

  virtual ~LinearFlow() = default;

 protected:
  LinearFlow() = default;
  LinearFlow(LinearFlow&&) noexcept = default;
  LinearFlow& operator=(LinearFlow&&) noexcept = default;
};

}  // namespace coapt::fluid::detail
