// Finds where a structure balances its surroundings, by minimising its energy.
#pragma once

#include <Eigen/Cholesky>
#include <Eigen/SparseCholesky>
#include <cmath>
#include <optional>
#include <utility>

#include "coapt/linalg/newton.hpp"
#include "coapt/solid/structure.hpp"

namespace coapt::solid {

/// What acts on a structure besides its own loads, inertia included: with e = d - anchor, the force
/// `force - springs e + normals j`, where the multipliers j keep `transpose(normals) e = swept`.
struct Surroundings {
  Vector anchor;
  linalg::SparseMatrix springs;
  Vector force;
  Eigen::MatrixXd normals{};
  Vector swept{};
};

/// The inertia of a structure over one step, anchored where it would stay without velocity.
template <Structure S>
Surroundings inertia(const S& structure, const stepping::Step& step) {
  const Vector& mass = structure.mass();
  const Motion& motion = structure.motion();
  return {.anchor = motion.displacement().combine(step.memory),
          .springs = linalg::SparseMatrix(Vector(step.rate * step.rate * mass).asDiagonal()),
          .force = step.rate * mass.cwiseProduct(motion.velocity().combine(step.memory))};
}

/// The matrix with the rows and columns of held unknowns cleared, but for a unit diagonal.
inline void hold(const std::vector<bool>& held, linalg::SparseMatrix& matrix) {
  for (int column = 0; column < matrix.cols(); ++column) {
    for (linalg::SparseMatrix::InnerIterator entry(matrix, column); entry; ++entry) {
      if (held[entry.row()] || held[column]) {
        entry.valueRef() = entry.row() == column ? 1 : 0;
      }
    }
  }
}

/// One for each unknown that may move, zero for the others.
template <Structure S>
Vector mobility(const S& structure) {
  const std::vector<bool>& held = structure.held();
  return Vector::NullaryExpr(std::ssize(held), [&](Eigen::Index i) { return held[i] ? 0.0 : 1.0; });
}

template <Structure S>
class Equilibrium {
 public:
  Equilibrium(const S& structure, double time)
      : structure_(&structure),
        time_(time),
        free_(mobility(structure)),
        length_(structure.mesh().bounds().diagonal().norm()) {}
  Equilibrium(const S&&, double) = delete;

  /// Moves d to a stable equilibrium near it, and returns the number of Newton steps.
  int solve(const Surroundings& surroundings, Vector& d) {
    around_ = &surroundings;
    normals_.resize(d.size(), 0);
    if (surroundings.normals.cols() > 0) {
      normals_ = free_.asDiagonal() * surroundings.normals;
      const Vector missing = surroundings.swept - surroundings.normals.transpose() * (d - surroundings.anchor);
      d += normals_ * (normals_.transpose() * normals_).ldlt().solve(missing);
    }
    linalg::NewtonOptions options{.subject = "the structure's Newton iteration", .iteration_limit = 200};
    if (surroundings.springs.cwiseAbs().sum() == 0) {
      options.remedy = "check that its supports prevent every rigid motion, or apply the load in smaller steps";
    }
    return linalg::newton(*this, d, options);
  }

  [[nodiscard]] const Vector& multipliers() const { return multipliers_; }
  /// The Hessian at the last step, springs included.
  [[nodiscard]] const linalg::SparseMatrix& stiffness() const { return stiffness_; }

  [[nodiscard]] linalg::Merit merit(const Vector& d) const {
    const Vector e = d - around_->anchor;
    const double own = structure_->energy(d, time_);
    const double stored = e.dot(around_->springs * e) / 2;
    const double work = around_->force.cwiseProduct(e).cwiseAbs().sum();
    return {.value = own + stored - around_->force.dot(e), .noise = 1e-11 * (std::abs(own) + stored + work)};
  }

  linalg::NewtonStep step(const Vector& d) {
    const Tangent tangent = structure_->tangent(d, time_);
    const int size = static_cast<int>(d.size());
    const Vector gradient =
        free_.cwiseProduct(tangent.gradient + around_->springs * (d - around_->anchor) - around_->force);
    stiffness_ = linalg::sparse_matrix(size, size, tangent.hessian) + around_->springs;
    hold(structure_->held(), stiffness_);
    if (std::exchange(entries_, stiffness_.nonZeros()) != stiffness_.nonZeros()) {
      factors_.analyzePattern(stiffness_);
    }
    // Past a buckling load the Hessian is indefinite, and is shifted until the step leads downhill.
    double shift = 0;
    while (!factorize(shift)) {
      shift = shift > 0 ? 10 * shift : 1e-12;
      if (shift > 1e6) {
        throw SolveError("the structure has no stiffness against its load: check its supports and its material");
      }
    }
    Vector change = respond(-gradient, multipliers_);
    bool last = relative_size(change) < (shift > 0 ? 1e-12 : 1e-7);
    if (last && shift > 0) {
      if (const auto mode = unstable_mode()) {
        change = (gradient.dot(*mode) > 0 ? -1e-3 : 1e-3) * *mode;
        last = false;
      }
    }
    const double slope = gradient.dot(change);
    return {.change = std::move(change), .slope = slope, .last = last};
  }

 private:
  /// The displacement under a force that keeps the constraints, by the latest factors.
  Vector respond(const Vector& force, Vector& multipliers) const {
    Vector change = factors_.solve(force);
    multipliers.resize(normals_.cols());
    if (normals_.cols() > 0) {
      multipliers = coupling_.solve(Vector(-normals_.transpose() * change));
      change += responses_ * multipliers;
    }
    return change;
  }

  /// A direction in which the energy curves down, by inverse iteration. Without one, a perfectly symmetric
  /// structure would stay balanced past its buckling load.
  [[nodiscard]] std::optional<Vector> unstable_mode() const {
    const Vector weights = free_.cwiseProduct(stiffness_.diagonal().cwiseAbs());
    Vector mode = Vector::NullaryExpr(free_.size(), [](Eigen::Index i) { return std::sin(1.0 + 1.0 * i * i); });
    Vector multipliers;
    for (int iteration = 0; iteration < 20; ++iteration) {
      mode = respond(weights.cwiseProduct(mode), multipliers);
      mode /= relative_size(mode);
    }
    const bool unstable = mode.dot(stiffness_ * mode) < -1e-14 * mode.cwiseAbs2().dot(weights);
    return unstable ? std::optional(mode) : std::nullopt;
  }

  /// Whether the shifted Hessian is positive among the displacements that keep the constraints.
  bool factorize(double shift) {
    linalg::SparseMatrix shifted = stiffness_;
    shifted.diagonal() += shift * stiffness_.diagonal().cwiseAbs();
    factors_.factorize(shifted);
    if (factors_.info() != Eigen::Success) {
      return false;
    }
    auto unstable = (factors_.vectorD().array() < 0).count();
    if (normals_.cols() > 0) {
      responses_ = factors_.solve(normals_);
      coupling_.compute(normals_.transpose() * responses_);
      unstable -= (coupling_.vectorD().array() < 0).count();
    }
    return unstable == 0;
  }

  /// Displacements count against the size of the structure, angles in radians.
  [[nodiscard]] double relative_size(Vector change) const {
    Eigen::Map<Nodal<S::block>>(change.data(), S::block, change.size() / S::block).topRows(S::dim) /= length_;
    return change.lpNorm<Eigen::Infinity>();
  }

  const S* structure_;
  double time_;
  Vector free_;
  double length_;
  const Surroundings* around_ = nullptr;
  Eigen::MatrixXd normals_;
  Eigen::MatrixXd responses_;
  Vector multipliers_;
  linalg::SparseMatrix stiffness_;
  Eigen::Index entries_ = -1;
  Eigen::SimplicialLDLT<linalg::SparseMatrix> factors_;
  Eigen::LDLT<Eigen::MatrixXd> coupling_;
};

/// Brings a structure to rest under its loads at `time`, which may stand for a load fraction. The clock stays.
template <Structure S>
int solve_static(S& structure, double time = 0) {
  Vector d = structure.motion().displacement().last();
  const int steps = Equilibrium<S>(structure, time).solve(inertia(structure, {}), d);
  structure.motion().restart(d, Vector::Zero(d.size()));
  return steps;
}

/// Takes one step of a structure on its own.
template <Structure S, stepping::TimeIntegrator Integrator>
int advance(S& structure, const Integrator& integrator) {
  const stepping::Step step = structure.motion().clock().next(integrator);
  Vector d = structure.motion().forecast(step);
  const int steps = Equilibrium<S>(structure, step.time).solve(inertia(structure, step), d);
  structure.motion().accept(step, std::move(d));
  return steps;
}

}  // namespace coapt::solid
