// The fluid's side of an implicit step, whose matrix allows for the structure giving way.
#pragma once

#include <algorithm>

#include "coapt/coupling/algorithms/linked_flow.hpp"

namespace coapt::coupling::detail {

/// A link's own drag would show multigrid a rigid structure, which a soft one is far from. So the matrix gets it in
/// series with the inertia of each node and a part of its stiffness, and the rest is applied beside the matrix.
template <int Dim>
class YieldingFlow : public LinkedFlow<Dim> {
 public:
  /// Of the drag at each unknown of a structure, from its inertia and its whole stiffness, `springs` included, as
  /// forces against a velocity.
  static Vector shares(int block, const Vector& free, const Vector& inertia, const linalg::SparseMatrix& whole,
                       const linalg::SparseMatrix& grip) {
    constexpr double felt = 0.01;  // of a node's own stiffness, by a motion that is several cells wide
    Vector result = Vector::Ones(free.size());
    for (int first = 0; first < free.size(); first += block) {
      const Mat<Dim> mobility = free.segment<Dim>(first).asDiagonal();
      const Mat<Dim> drag = mobility * Mat<Dim>(grip.block(first, first, Dim, Dim)) * mobility;
      if (!drag.isZero(0)) {
        const Mat<Dim> own =
            Mat<Dim>(whole.block(first, first, Dim, Dim)) - Mat<Dim>(grip.block(first, first, Dim, Dim));
        const double mass = inertia[first] * std::abs(drag.trace());
        const double resistance = mass + felt * std::max(0.0, (drag * own).trace() - mass);
        result.segment<Dim>(first).setConstant(resistance / (resistance + drag.squaredNorm()));
      }
    }
    return result;
  }

  /// With no shares, the matrix gets the whole drag.
  YieldingFlow(fluid::detail::LinearFlow<Dim>& flow, const stepping::Step& step, const interfaces::Link& link,
               const Vector& shares)
      : LinkedFlow<Dim>(flow, step, link,
                        shares.size() > 0 ? linalg::SparseMatrix(shares.asDiagonal() * link.grip) : link.grip,
                        of_multipliers(link, shares)),
        slack_(linalg::SparseMatrix(this->size(), 0), linalg::RowMatrix(0, this->size())) {
    const interfaces::Multipliers& cut = link.multipliers;
    if (shares.size() > 0 && cut.empty()) {
      slack_ = {this->exchange().pull.outer, (1 - shares.array()).matrix().asDiagonal() * link.grip * link.trace};
    } else if (shares.size() > 0) {
      const Vector rest = cut.stiffness.array() * (1 - of_multipliers(link, shares).array());
      slack_ = {this->exchange().pull.outer, rest.asDiagonal() * cut.trace};
    }
  }

  /// The drag that the matrix lacks.
  [[nodiscard]] const linalg::Product& slack() const { return slack_; }

 private:
  /// Compliances add up, so each has the harmonic mean of those that it acts on. A wall's stiffness is its own already.
  static Vector of_multipliers(const interfaces::Link& link, const Vector& shares) {
    const interfaces::Multipliers& cut = link.multipliers;
    if (cut.empty() || shares.size() == 0) {
      return {};
    }
    const Vector sums = cut.motion.cwiseAbs() * Vector::Ones(shares.size());
    Vector means = (sums.array() > 0).select(sums.cwiseQuotient(cut.motion.cwiseAbs() * shares.cwiseInverse()), 1.0);
    means.tail(link.wall.stiffness.size()).setOnes();
    return means;
  }

  linalg::Product slack_;
};

}  // namespace coapt::coupling::detail
