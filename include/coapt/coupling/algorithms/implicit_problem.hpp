// The equations of an implicit step, and their solution.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "coapt/coupling/algorithms/algorithm.hpp"
#include "coapt/coupling/algorithms/progress.hpp"
#include "coapt/coupling/algorithms/steadier.hpp"
#include "coapt/coupling/algorithms/yielding_flow.hpp"
#include "coapt/solid/solvers/quasi_newton.hpp"

namespace coapt::coupling::detail {

/// Newton's method on the fluid's unknowns and the jumps. For each trial the structure finds its own balance, steadied
/// by the link. It is not held to the trial's volume: when a valve slams, no stretching of its leaflets would take that
/// in. A surface costs as much to factorise as the fluid does to solve, so one set of factors serves both for as long
/// as it can.
/// The pressure follows the surface as it turns: held to the forecast, it would set leaflets that touch sliding to and
/// fro.
template <int Dim>
class ImplicitProblem {
 public:
  /// With a guess at the jumps.
  ImplicitProblem(fluid::detail::LinearFlow<Dim>& flow, const solid::StructureView<Dim>& structure,
                  const stepping::Step& step, const interfaces::Link& link, Vector jumps,
                  solid::detail::FacePressures<Dim> pressures, Statistics& statistics)
      : flow_(&flow),
        link_(&link),
        statistics_(&statistics),
        rate_(step.rate),
        jumps_(std::move(jumps)),
        inertia_(solid::detail::inertia(structure, step)),
        free_(structure.mobility()),
        normals_(free_.size(), jumps_.size()),
        flux_weights_(jumps_.size()),
        structure_(structure) {
    // A flux that is out of balance counts as the momentum of a column of fluid as long as it is wide.
    for (int r = 0; r < jumps_.size(); ++r) {
      const Vector normals = link.normals.col(r);
      const double area = structure.translations(normals).colwise().norm().sum();
      normals_.col(r) = free_.cwiseProduct(normals);
      flux_weights_[r] = area > 0 ? std::sqrt(flow.viscosity().density * rate_ / std::pow(area, Dim / 2.0 - 1)) : 0;
      jumps_[r] = area > 0 ? jumps_[r] : 0;
    }
    start(structure, step, std::move(pressures));
    exchange_ = &fluid_->exchange();
    steadier_.emplace(structure.block(), rate_ * exchange_->grip);
    openings_ = fluid_->openings();
    const double drag = fluid_->op().norm(exchange_->pull * free_);
    progress_.emplace(flow, rate_ * structure.extent() * drag);
    gain_ = rate_ * drag * drag / free_.dot(exchange_->grip * free_);
  }

  Outcome solve() {
    Vector z(fluid_->size() + jumps_.size());
    z << fluid_->guess(), jumps_;
    converge(z);
    if (balance_->turn_upright()) {
      converge(z);
    }
    for (int round = 0; steadier_->follow(way(), stretch * longest(way())); ++round) {
      if (round == limit) {
        throw SolveError("a fold of the structure did not come to rest within the step; try a smaller step");
      }
      converge(z);
    }
    statistics_->counts["structure_iterations"] += balance_->iterations();
    statistics_->counts["structure_factorizations"] += balance_->factorizations();
    Outcome outcome{
        .flow = z.head(fluid_->size()), .displacement = balance_->displacement(), .jumps = z.tail(jumps_.size())};
    outcome.seen = velocity();
    outcome.force =
        exchange_->push * outcome.flow + exchange_->bias - exchange_->grip * outcome.seen + balance_->gain();
    if (jumps_.size() > 0) {
      outcome.force += link_->normals * outcome.jumps;
    }
    return outcome;
  }

 private:
  static constexpr int limit = 20;
  static constexpr double stretch = 0.01;  // that springs may keep, as a share of the longest way of a node in the step

  /// A fold that snaps makes the residual jump, and Newton's method converges from beyond it. So a step that fails to
  /// lower the residual is shortened a little at most, and then taken all the same.
  void converge(Vector& z) {
    int iterations = 0;
    before_ = expected_ = HUGE_VAL;
    for (weigh(z); !progress_->ends(norm_, before_) || !std::isfinite(norm_); ++iterations) {
      if (iterations == limit || !std::isfinite(norm_)) {
        throw SolveError(
            fmt::format("the coupled Newton iteration did not converge: its residual was {:.3g} after {} iterations, "
                        "where {:.3g} was needed; try a smaller step",
                        norm_, iterations, progress_->target()));
      }
      const Vector from = way();
      const Vector change = step();
      weigh(z += change);
      if (!(norm_ < 4 * before_)) {
        weigh(z -= change / 2);
      }
      if (!link_->multipliers.empty() && steadier_->returns(way() - from) &&
          norm_ > std::max(before_ / 2, progress_->target())) {
        balance_->stiffen(steadier_->hold((from + way()) / 2));
        ++statistics_->counts["steadied_folds"];
        weigh(z);
      }
    }
    statistics_->counts["newton_iterations"] += iterations;
  }

  /// Balances the structure for a trial, and finds the residual.
  void weigh(const Vector& z) {
    const Vector x = z.head(fluid_->size());
    const Vector jumps = z.tail(normals_.cols());
    const Vector force = inertia_.force + steadier_->pull() + exchange_->bias + exchange_->push * x + normals_ * jumps;
    Vector product;
    fluid_->op().multiply(x, product);
    const Vector slack = fluid_->slack() * x;
    product += slack;
    // The structure is balanced only as closely as shows in the fluid's residual.
    double norm = 0;
    for (double error = std::max(progress_->target(), expected_) / 4;;
         error = std::max(progress_->target() / 4, norm / 10)) {
      {
        const Stopwatch watch(statistics_->seconds["structure"]);
        balance_->solve(force, gain_ > 0 ? error * error / gain_ : 0);
      }
      const Vector pull = fluid_->pull(velocity());
      const Vector load = fluid_->load() + openings_ * jumps;
      residual_ = load + pull - product;
      imbalance_ = link_->growth - normals_.transpose() * velocity() - outflows(x) - link_->conductance() * jumps;
      progress_->judge(
          fluid_->op(),
          std::max({fluid_->op().norm(fluid_->load()), fluid_->op().norm(load), fluid_->op().norm(slack - pull)}), x);
      norm = std::hypot(fluid_->op().norm(residual_), flux_weights_.cwiseProduct(imbalance_).norm());
      if (!(error > std::max(progress_->target(), norm) / 2)) {
        break;
      }
    }
    norm_ = norm;
  }

  Vector step() {
    if (Dim == 2 || norm_ > before_ / 10) {  // the factors of a beam cost next to nothing
      const Stopwatch watch(statistics_->seconds["structure"]);
      balance_->refresh();
    }
    responses_.resizeLike(normals_);
    for (int r = 0; r < normals_.cols(); ++r) {
      responses_.col(r) = rate_ * balance_->stiffness().solve(normals_.col(r));
    }
    coupling_ = normals_.cols() > 0
                    ? Eigen::MatrixXd((normals_.transpose() * responses_ + link_->conductance()).inverse())
                    : Eigen::MatrixXd();
    const linalg::Elimination structure{.size = static_cast<int>(normals_.rows() + normals_.cols()),
                                        .condense = [&](const Vector& x, Vector& y) { condense(x, y); },
                                        .entries = [&](int first) { return entries(first); },
                                        .reach = reach()};

    const Vector alone = coupling_ * imbalance_;  // the change of the jumps, if the flow stayed as it is
    const Vector load = residual_ + fluid_->pull(responses_ * alone) + openings_ * alone;
    // A linear solve goes no further than the linearisation is likely to hold (Eisenstat and Walker 1996).
    const double likely =
        std::isfinite(before_) ? std::pow(norm_ / before_, 2) : std::cbrt(progress_->target() / norm_);
    const double forcing = std::clamp(likely, 1e-6, 0.02);
    const double goal = forcing * norm_ < 5 * progress_->target() ? progress_->target() / 2 : forcing * norm_;
    Vector x = Vector::Zero(fluid_->size());
    flow_->solve(fluid_->op().without(structure), load, x, goal);
    Vector change(x.size() + alone.size());
    change << x, alone + answer(x).second;
    before_ = norm_;
    expected_ = goal;
    return change;
  }

  /// Assembles the fluid too. A method that extends its equations needs them to say what the two exchange.
  void start(const solid::StructureView<Dim>& structure, const stepping::Step& step,
             solid::detail::FacePressures<Dim> pressures) {
    if (link_->extend || !link_->patch.empty()) {
      fluid_.emplace(*flow_, step, *link_, Vector());
      const interfaces::Exchange& exchange = fluid_->exchange();
      start_balance(structure, step, exchange.grip, exchange.push * fluid_->guess() + exchange.bias,
                    std::move(pressures));
      return;
    }
    const linalg::SparseMatrix& grip = link_->multipliers.empty() ? link_->grip : link_->multipliers.grip;
    start_balance(structure, step, grip, link_->push(flow_->history().combine(step.extrapolation)),
                  std::move(pressures));
    fluid_.emplace(*flow_, step, *link_,
                   YieldingFlow<Dim>::shares(structure.block(), free_, solid::detail::impedance(structure, step),
                                             balance_->stiffness().symmetric() / rate_, grip));
  }

  void start_balance(const solid::StructureView<Dim>& structure, const stepping::Step& step,
                     const linalg::SparseMatrix& grip, const Vector& push,
                     solid::detail::FacePressures<Dim> pressures) {
    const Stopwatch watch(statistics_->seconds["structure"]);
    solid::detail::Surroundings around = inertia_;
    around.springs += rate_ * grip;
    around.force += push + normals_ * jumps_;
    // The placement had no regard for the walls.
    const Vector& last = structure.motion().displacement().last();
    const Vector guess = last + structure.reach(last, Vector(link_->placement - last)) * (link_->placement - last);
    balance_.emplace(structure, step.time, std::move(around), std::move(pressures), guess);
  }

  /// Of each region, through the fluid's boundary.
  [[nodiscard]] Vector outflows(const Vector& x) const {
    return jumps_.size() > 0 ? Vector(link_->openings.transpose() * x) : Vector();
  }

  /// From where the structure would stay without velocity.
  [[nodiscard]] Vector way() const { return balance_->displacement() - inertia_.anchor; }
  [[nodiscard]] Vector velocity() const { return rate_ * way(); }
  [[nodiscard]] double longest(const Vector& d) const { return structure_.translations(d).colwise().norm().maxCoeff(); }

  /// The changes of the structure's velocity and of the jumps that go with one of the flow.
  [[nodiscard]] std::pair<Vector, Vector> answer(const Vector& x) const {
    const Vector w = rate_ * balance_->stiffness().solve(free_.cwiseProduct(exchange_->push * x));
    Vector jumps = -coupling_ * (normals_.transpose() * w + outflows(x));
    return {w + responses_ * jumps, std::move(jumps)};
  }

  [[nodiscard]] std::vector<int> reach() const {
    std::vector<int> unknowns = fluid_->wall() != nullptr ? fluid_->wall()->reach : std::vector<int>{};
    const auto add = [&](const auto& matrix) {
      unknowns.insert(unknowns.end(), matrix.innerIndexPtr(), matrix.innerIndexPtr() + matrix.nonZeros());
    };
    add(exchange_->push.inner);
    add(link_->openings);
    return unknowns;
  }

  void condense(const Vector& x, Vector& y) const {
    const auto [w, jumps] = answer(x);
    // The drag that the matrix lacks is spread as the pull is.
    Vector drag = -(exchange_->pull.inner * w);
    if (const linalg::RowMatrix& slack = fluid_->slack().inner; slack.rows() > 0) {
      drag.noalias() += slack * x;
    }
    y.noalias() += exchange_->pull.outer * drag;
    y.noalias() -= openings_ * jumps;
    fluid_->add_slip(x, w, y);
  }

  [[nodiscard]] linalg::Triplets entries(int first) const {
    const int last = first + static_cast<int>(free_.size());
    const linalg::SparseMatrix normals = normals_.sparseView();
    linalg::Triplets result = fluid_->wall() != nullptr ? fluid_->wall()->entries(first) : linalg::Triplets{};
    append(fluid_->slack().whole(), 1, 0, 0, result);
    append(fluid_->pull() * free_.asDiagonal(), -1, 0, first, result);
    append(openings_, -1, 0, last, result);
    append(free_.asDiagonal() * exchange_->push.whole(), -1, first, 0, result);
    append(balance_->stiffness().symmetric(), 1 / rate_, first, first, result);
    append(normals, -1, first, last, result);
    append(link_->openings.transpose(), -1, last, 0, result);
    append(normals.transpose(), -1, last, first, result);
    append(link_->conductance().sparseView(), -1, last, last, result);
    return result;
  }

  fluid::detail::LinearFlow<Dim>* flow_;
  const interfaces::Link* link_;
  Statistics* statistics_;
  double rate_;
  Vector jumps_;  // the guess
  solid::detail::Surroundings inertia_;
  Vector free_;
  std::optional<YieldingFlow<Dim>> fluid_;
  std::optional<solid::detail::QuasiNewton<Dim>> balance_;
  const interfaces::Exchange* exchange_ = nullptr;
  linalg::SparseMatrix openings_;  // with nothing on prescribed velocities
  Eigen::MatrixXd normals_;
  Eigen::MatrixXd responses_;  // the velocities that the jumps bring about
  Eigen::MatrixXd coupling_;   // from the flux of the structure to the jumps that bring it about
  Vector flux_weights_;
  solid::StructureView<Dim> structure_;
  std::optional<Steadier<Dim>> steadier_;
  std::optional<Progress<Dim>> progress_;
  double gain_ =
      0;  // from the work that the structure has left to do, to the square of what that leaves in the residual
  Vector residual_;
  Vector imbalance_;  // of the regions' fluxes
  double norm_ = 0;
  double before_ = HUGE_VAL;    // the norm one iteration ago
  double expected_ = HUGE_VAL;  // and after the next
};

}  // namespace coapt::coupling::detail
