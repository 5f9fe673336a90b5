// The implicit scheme (Thesis, Algorithm 6.1): fluid and structure agree at the end of each step.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/coupling/linked_flow.hpp"
#include "coapt/coupling/outcome.hpp"
#include "coapt/solid/equilibrium.hpp"

namespace coapt::coupling {
namespace detail {

/// The fluid's equations with the structure eliminated: for each trial flow the structure finds its own equilibrium.
/// Its stiff and buckling modes then cost small solves only, and Newton's method sees a nearly linear problem.
template <class Flow, solid::Structure S>
class CondensedProblem {
 public:
  CondensedProblem(Flow& flow, const S& structure, const stepping::Step& step, const interfaces::Link& link,
                   Statistics& statistics)
      : flow_(&flow),
        link_(&link),
        statistics_(&statistics),
        rate_(step.rate),
        fluid_(flow, step, link, link.grip),
        equilibrium_(structure, step.time),
        around_(solid::inertia(structure, step)),
        momentum_(around_.force),
        free_(solid::mobility(structure)),
        displacement_(structure.motion().forecast(step)) {
    around_.springs += rate_ * link.grip;
    around_.normals = link.normals;
    const int size = static_cast<int>(free_.size());
    const int regions = static_cast<int>(link.growth.size());
    const linalg::SparseMatrix spread = link.trace.transpose();
    linalg::Triplets forces;
    append(spread * linalg::SparseMatrix(link.grip * free_.asDiagonal()), 1, 0, 0, forces);
    append(link.openings, 1, 0, size, forces);
    forces_ = fluid_.unconstrained(linalg::sparse_matrix(fluid_.size(), size + regions, forces));
  }

  Outcome solve() {
    Vector x = fluid_.guess();
    statistics_->counts["newton_iterations"] += linalg::newton(*this, x, {.subject = "the coupled Newton iteration"});
    Vector force = link_->grip * (link_->trace * x - velocity()) + link_->normals * equilibrium_.multipliers();
    return {std::move(x), displacement_, equilibrium_.multipliers(), std::move(force)};
  }

  linalg::Merit merit(const Vector& x) {
    around_.force = momentum_ + link_->grip * (link_->trace * x);
    around_.swept = (link_->growth - link_->openings.transpose() * x) / rate_;
    {
      const Stopwatch watch(statistics_->seconds["structure"]);
      statistics_->counts["structure_iterations"] += equilibrium_.solve(around_, displacement_);
    }
    Vector extra(forces_.cols());
    extra << velocity(), equilibrium_.multipliers();
    const Vector load = fluid_.load() + forces_ * extra;
    fluid_.op().multiply(x, residual_);
    residual_ = load - residual_;
    target_ = flow_->options().tolerance * std::max(fluid_.op().norm(load), fluid_.op().norm(fluid_.load()));
    target_ = std::max(target_, round_off());
    const double norm = fluid_.op().norm(residual_);
    return {.value = norm, .solved = norm <= target_};
  }

  linalg::NewtonStep step(const Vector& /*x*/) {
    const int size = static_cast<int>(free_.size());
    const linalg::SparseMatrix normals = Eigen::MatrixXd(free_.asDiagonal() * link_->normals).sparseView();
    linalg::Triplets corner;
    append(equilibrium_.stiffness(), 1 / rate_, 0, 0, corner);
    append(normals, -1, 0, size, corner);
    append(normals.transpose(), -1, size, 0, corner);
    const int extra = static_cast<int>(forces_.cols());
    const linalg::Border border = fluid_.border(forces_, linalg::sparse_matrix(extra, extra, corner));
    const double norm = fluid_.op().norm(residual_);
    Vector change = Vector::Zero(fluid_.size());
    flow_->solver().solve(fluid_.op().bordered(border), residual_, change, std::max(target_ / 2, forcing * norm));
    return {.change = std::move(change), .slope = -norm};
  }

 private:
  static constexpr double forcing = 1e-4;  // each linear solve goes no further than the linearisation is likely to hold

  [[nodiscard]] Vector velocity() const { return rate_ * (displacement_ - around_.anchor); }

  /// What the structure's own round-off leaves in the residual. It is all there is when a loaded structure rests.
  [[nodiscard]] double round_off() const {
    const Vector& jumps = equilibrium_.multipliers();
    Vector sizes(forces_.cols());
    sizes << rate_ * displacement_.cwiseAbs(), jumps.cwiseAbs();
    const Vector pushed = link_->trace.transpose() * (link_->normals * jumps).cwiseAbs();
    return 1e-13 * fluid_.op().norm(forces_.cwiseAbs() * sizes + pushed);
  }

  Flow* flow_;
  const interfaces::Link* link_;
  Statistics* statistics_;
  double rate_;
  LinkedFlow<Flow> fluid_;
  solid::Equilibrium<S> equilibrium_;
  solid::Surroundings around_;
  Vector momentum_;
  Vector free_;
  Vector displacement_;
  linalg::SparseMatrix forces_;  // on the fluid, from each velocity of the structure and each jump
  Vector residual_;
  double target_ = 0;
};

}  // namespace detail

struct ImplicitStep {
  template <class Flow, solid::Structure S>
  Outcome operator()(Flow& flow, const S& structure, const stepping::Step& step, const interfaces::Link& link,
                     Statistics& statistics) const {
    return detail::CondensedProblem<Flow, S>(flow, structure, step, link, statistics).solve();
  }
};

}  // namespace coapt::coupling
