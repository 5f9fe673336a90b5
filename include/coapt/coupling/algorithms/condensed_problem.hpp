// An implicit step in which the structure is eliminated from the fluid's equations.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/coupling/algorithms/algorithm.hpp"
#include "coapt/coupling/algorithms/linked_flow.hpp"
#include "coapt/coupling/algorithms/progress.hpp"
#include "coapt/solid/solvers/equilibrium.hpp"

namespace coapt::coupling::detail {

/// The fluid's equations with the structure eliminated: for each trial flow the structure finds its own equilibrium.
/// Its stiff and buckling modes then cost small solves only, and Newton's method sees a nearly linear problem.
template <int Dim>
class CondensedProblem {
 public:
  CondensedProblem(fluid::detail::LinearFlow<Dim>& flow, const solid::StructureView<Dim>& structure,
                   const stepping::Step& step, const interfaces::Link& link, Statistics& statistics)
      : flow_(&flow),
        structure_(structure),
        link_(&link),
        statistics_(&statistics),
        rate_(step.rate),
        fluid_(flow, step, link, link.grip),
        equilibrium_(structure, step.time),
        around_(solid::detail::inertia(structure, step)),
        momentum_(around_.force + fluid_.exchange().bias),
        free_(structure.mobility()),
        forecast_(structure.motion().forecast(step)),
        displacement_(forecast_),
        progress_(flow, rate_ * structure.extent() * fluid_.op().norm(fluid_.exchange().pull * free_)) {
    around_.springs += rate_ * fluid_.exchange().grip;
    around_.normals = link.normals;
    const int size = static_cast<int>(free_.size());
    const int regions = static_cast<int>(link.growth.size());
    linalg::Triplets forces;
    append(fluid_.exchange().pull * free_.asDiagonal(), 1, 0, 0, forces);
    append(fluid_.unconstrained(link.openings), 1, 0, size, forces);
    forces_ = linalg::sparse_matrix(fluid_.size(), size + regions, forces);
    linalg::Triplets reactions;
    append(free_.asDiagonal() * fluid_.exchange().push, 1, 0, 0, reactions);
    append(link.openings.transpose(), 1, size, 0, reactions);
    reactions_ = linalg::sparse_matrix(size + regions, fluid_.size(), reactions);
  }

  Outcome solve() {
    Vector x = fluid_.guess();
    statistics_->counts["newton_iterations"] += linalg::newton(*this, x, {.subject = "the coupled Newton iteration"});
    const interfaces::Exchange& exchange = fluid_.exchange();
    Vector force = exchange.push * x + exchange.bias - exchange.grip * velocity();
    if (link_->growth.size() > 0) {
      force += link_->normals * equilibrium_.multipliers();
    }
    return {std::move(x), displacement_, equilibrium_.multipliers(), std::move(force), velocity()};
  }

  linalg::Merit merit(const Vector& x) {
    around_.force = momentum_ + fluid_.exchange().push * x;
    around_.swept = (link_->growth - link_->openings.transpose() * x.head(link_->openings.rows())) / rate_;
    // A trial flow that overshot may have turned directors upside down, and they would stay so.
    if (structure_.largest_turn(displacement_ - forecast_) > 1) {
      displacement_ = forecast_;
    }
    {
      const Stopwatch watch(statistics_->seconds["structure"]);
      statistics_->counts["structure_iterations"] += equilibrium_.solve(around_, displacement_);
    }
    Vector extra(forces_.cols());
    extra << velocity(), equilibrium_.multipliers();
    const Vector load = fluid_.load() + forces_ * extra;
    fluid_.op().multiply(x, residual_);
    residual_ = load - residual_;
    progress_.judge(fluid_.op(), std::max(fluid_.op().norm(load), fluid_.op().norm(fluid_.load())), x);
    const double norm = fluid_.op().norm(residual_);
    return {.value = norm, .solved = progress_.ends(norm, before_) || norm <= round_off()};
  }

  linalg::NewtonStep step(const Vector& /*x*/) {
    const int size = static_cast<int>(free_.size());
    linalg::Triplets corner;
    append(equilibrium_.stiffness(), 1 / rate_, 0, 0, corner);
    if (link_->growth.size() > 0) {
      const linalg::SparseMatrix normals = Eigen::MatrixXd(free_.asDiagonal() * link_->normals).sparseView();
      append(normals, -1, 0, size, corner);
      append(normals.transpose(), -1, size, 0, corner);
    }
    const int extra = static_cast<int>(forces_.cols());
    const linalg::Border border = fluid_.border(forces_, reactions_, linalg::sparse_matrix(extra, extra, corner));
    const double norm = fluid_.op().norm(residual_);
    Vector change = Vector::Zero(fluid_.size());
    flow_->solve(fluid_.op().bordered(border), residual_, change, std::max(progress_.target() / 2, forcing * norm));
    before_ = norm;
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
    Vector noise = forces_.cwiseAbs() * sizes;
    if (jumps.size() > 0) {
      noise += link_->trace.transpose() * (link_->normals * jumps).cwiseAbs();
    }
    return 1e-13 * fluid_.op().norm(noise);
  }

  fluid::detail::LinearFlow<Dim>* flow_;
  solid::StructureView<Dim> structure_;
  const interfaces::Link* link_;
  Statistics* statistics_;
  double rate_;
  LinkedFlow<Dim> fluid_;
  solid::detail::Equilibrium<Dim> equilibrium_;
  solid::detail::Surroundings around_;
  Vector momentum_;
  Vector free_;
  Vector forecast_;
  Vector displacement_;
  Progress<Dim> progress_;
  linalg::SparseMatrix forces_;     // on the fluid, from each velocity of the structure and each jump
  linalg::SparseMatrix reactions_;  // the other way
  Vector residual_;
  double before_ = HUGE_VAL;  // the norm of the residual one iteration ago
};

}  // namespace coapt::coupling::detail
