// What a participant adds to the linear system of a flow's step.
#pragma once

#include "coapt/linalg/operator/bordering.hpp"

namespace coapt::fluid {

/// Entries and loads in the rows of the flow's unknowns, and unknowns of the participant's own with their equations.
/// The rows of the velocities are forces: what is added to their load pushes the fluid.
template <int Dim>
class Contribution : public linalg::Bordering {
 public:
  static constexpr int block = Dim + 1;

  /// It refers to the system.
  explicit Contribution(linalg::System<block>& system) : Bordering(system.matrix.size()), system_(&system) {}

  /// The numbers of the flow's unknowns.
  static int velocity(int node, int axis) { return block * node + axis; }
  static int pressure(int node) { return block * node + Dim; }

  /// Two of the flow's unknowns must be those of nodes that share a cell.
  void add(int row, int column, double value) {
    if (is_inner(row) && is_inner(column)) {
      system_->matrix(row / block, column / block)(row % block, column % block) += value;
    } else {
      add_entry(row, column, value);
    }
  }

  void add_load(int row, double value) {
    if (is_inner(row)) {
      system_->load[row] += value;
    } else {
      add_given(row, value);
    }
  }

  /// Adds `factor` times an extra unknown to a velocity that a wall prescribes, at a node whose guides are `yielding`.
  /// The left of that unknown's equation must be the work of the fluid's pressure on those factors.
  void steer(int velocity, int unknown, double factor) {
    require(is_inner(velocity) && velocity % block < Dim && unknown >= inner() && unknown < size(),
            "only a velocity can be steered, and only by an extra unknown, but not {} by {}", velocity, unknown);
    steering_.emplace_back(velocity, unknown - inner(), factor);
  }

  /// Says that the matrix is far from the last one, so that the preconditioner is built afresh.
  void unsettle() { unsettled_ = true; }

  /// For whole blocks.
  [[nodiscard]] linalg::System<block>& system() const { return *system_; }
  [[nodiscard]] const linalg::Triplets& steering() const { return steering_; }
  [[nodiscard]] bool unsettled() const { return unsettled_; }

 private:
  [[nodiscard]] bool is_inner(int unknown) const { return unknown >= 0 && unknown < inner(); }

  linalg::System<block>* system_;
  linalg::Triplets steering_;
  bool unsettled_ = false;
};

}  // namespace coapt::fluid
