// Springs that keep a buckling structure from snapping to and fro between the trials of a step.
#pragma once

#include <utility>

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::coupling::detail {

/// They hold a fold about the middle of its way, and are then moved after it until they have all but ceased to pull.
/// That is the proximal point method, so the step ends with a solution of its own equations.
/// They add `pull() - springs d` to the forces on the structure, where d counts from any fixed displacement.
template <int Dim>
class Steadier {
 public:
  /// With the unknowns of a node, and the stiffness of the structure's drag over the step.
  Steadier(int block, const linalg::SparseMatrix& drag)
      : block_(block), drag_(drag), springs_(drag_.rows(), drag_.cols()), pull_(Vector::Zero(drag_.rows())) {}

  [[nodiscard]] const Vector& pull() const { return pull_; }

  /// Whether the nodes have `moved` back by more than half of their last way.
  bool returns(const Vector& moved) {
    const Nodal<Dim> before = std::exchange(ways_, translations(moved));
    return before.size() > 0 && ways_.cwiseProduct(before).sum() < -before.squaredNorm() / 2;
  }

  /// Adds and gives springs about `middle`, which double the drag where that way was longest.
  linalg::SparseMatrix hold(const Vector& middle) {
    const Nodal<1> lengths = ways_.colwise().norm();
    const Vector weights = (lengths / lengths.maxCoeff()).cwiseSqrt().replicate(block_, 1).reshaped();
    linalg::SparseMatrix springs = weights.asDiagonal() * drag_ * weights.asDiagonal();
    springs_ += springs;
    pull_ += springs * middle;
    return springs;
  }

  /// Moves the springs to d, unless no force of theirs is more than the stiffest has when it is stretched by `slack`.
  bool follow(const Vector& d, double slack) {
    const Vector slackened = springs_ * d;
    if ((pull_ - slackened).lpNorm<Eigen::Infinity>() <= slack * Vector(springs_.diagonal()).maxCoeff()) {
      return false;
    }
    pull_ = slackened;
    ways_.resize(Dim, 0);
    return true;
  }

 private:
  [[nodiscard]] Nodal<Dim> translations(const Vector& d) const {
    return d.reshaped(block_, d.size() / block_).topRows(Dim);
  }

  int block_;
  linalg::SparseMatrix drag_;
  linalg::SparseMatrix springs_;
  Vector pull_;
  Nodal<Dim> ways_;  // that the nodes took in the last iteration
};

}  // namespace coapt::coupling::detail
