// The extra unknowns of a flow's step, from their equations to their values.
#pragma once

#include <span>

#include "coapt/fem/constraints.hpp"
#include "coapt/fluid/step/contribution.hpp"
#include "coapt/linalg/operator/border.hpp"
#include "coapt/mesh/editing/slit.hpp"

namespace coapt::fluid::detail {

/// They are eliminated: what they are while the flow is zero goes into its load, and the rest borders its matrix.
template <int Dim>
class Extras {
 public:
  static constexpr int block = Dim + 1;

  Extras() = default;

  /// A twin's velocity is its original's. That of a `tied` node is taken to be the mesh's, w, since its unknown stands
  /// for the force on the wall.
  Extras(const Contribution<Dim>& sum, std::span<const mesh::Twin> twins, std::span<const int> tied,
         const Nodal<Dim>& w);

  /// Applies the constraints to the system, and eliminates the extra unknowns from it.
  void constrain(const fem::Constraints<block>& constraints, linalg::System<block>& system);

  /// With no load.
  [[nodiscard]] const linalg::Border& border() const { return border_; }

  /// What forces on the fluid, one a column, add to its load by pressing on the velocities that are steered.
  [[nodiscard]] linalg::SparseMatrix relayed(const linalg::SparseMatrix& forces) const;

  /// Takes note of such a force, which the solution bears.
  void bear(const Vector& force) { borne_ = steering_.transpose() * force.head(inner_); }

  /// The flow's unknowns in x, and then the extra ones.
  [[nodiscard]] Vector completed(const Vector& x) const;

  /// With such a vector: what the extra unknowns add to the load, and to the velocities that are prescribed.
  [[nodiscard]] Vector forces(const Vector& whole) const { return -(columns_ * whole.tail(load_.size())); }
  [[nodiscard]] Vector steered(const Vector& whole) const { return steering_ * whole.tail(load_.size()); }

 private:
  int inner_ = 0;
  linalg::SparseMatrix columns_;  // on prescribed velocities too
  linalg::SparseMatrix steering_;
  linalg::Triplets rows_;
  Vector load_;
  Vector borne_;
  linalg::Border border_{0, 0, {}};
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/step/extras.ipp"
#endif
