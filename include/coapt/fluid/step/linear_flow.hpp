// The linear system of a flow's step, whatever its cells: all that a solve or a coupling algorithm needs of a flow.
#pragma once

#include "coapt/fem/constraints.hpp"
#include "coapt/fluid/assembly/reinforcement.hpp"
#include "coapt/fluid/options.hpp"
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

  /// Each outlet has an unknown that borders the system, and belongs in every solve of it.
  [[nodiscard]] virtual int outlet_count() const = 0;
  /// Their rows and columns, numbered from `first` on.
  virtual void append_outlets(int first, linalg::Triplets& entries) const = 0;

  virtual ~LinearFlow() = default;

 protected:
  LinearFlow() = default;
  LinearFlow(LinearFlow&&) noexcept = default;
  LinearFlow& operator=(LinearFlow&&) noexcept = default;
};

}  // namespace coapt::fluid::detail
