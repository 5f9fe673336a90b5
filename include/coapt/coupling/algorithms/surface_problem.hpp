// An implicit step for a surface that is immersed in a fluid in 3D.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/coupling/algorithms/algorithm.hpp"
#include "coapt/coupling/algorithms/linked_flow.hpp"
#include "coapt/coupling/algorithms/progress.hpp"
#include "coapt/solid/solvers/quasi_newton.hpp"

namespace coapt::coupling::detail {

/// Newton's method on the fluid's unknowns and the jumps. For each trial the structure finds its own balance, steadied
/// by the tie. It is not held to the trial's volume: when a valve slams, no stretching of its leaflets would take that
/// in. A surface costs as much to factorise as the fluid does to solve, so one set of factors serves both for as long
/// as it can.
/// The jumps follow the surface as it turns: held to the forecast, they would set leaflets that touch sliding to and
/// fro.
template <int Dim>
class SurfaceProblem {
 public:
  /// With a guess at the jumps.
  SurfaceProblem(fluid::detail::LinearFlow<Dim>& flow, const solid::StructureView<Dim>& structure,
                 const stepping::Step& step, const interfaces::Link& link, Vector jumps, Statistics& statistics)
      : flow_(&flow),
        block_(structure.block()),
        link_(&link),
        statistics_(&statistics),
        rate_(step.rate),
        jumps_(std::move(jumps)),
        inertia_(solid::detail::inertia(structure, step)),
        free_(structure.mobility()),
        balance_(start(structure, step)),
        drag_(model_drag()),
        fluid_(flow, step, link, drag_),
        exchange_(&fluid_.exchange()),
        push_(exchange_->push),
        slack_((link.grip - drag_) * link.trace),
        spread_(fluid_.unconstrained(link.trace.transpose())),
        openings_(fluid_.unconstrained(link.openings)),
        normals_(free_.asDiagonal() * link.normals),
        flux_weights_(link.growth.size()),
        progress_(flow, rate_ * structure.extent() * fluid_.op().norm(exchange_->pull * free_)) {
    // A flux that is out of balance counts as the momentum of a column of fluid as long as it is wide.
    for (int r = 0; r < flux_weights_.size(); ++r) {
      const Vector normals = link.normals.col(r);
      const double area = structure.translations(normals).colwise().norm().sum();
      flux_weights_[r] = std::sqrt(flow.viscosity().density * rate_ / std::pow(area, 1.0 / (Dim - 1)));
    }
    gain_ = rate_ * std::pow(fluid_.op().norm(exchange_->pull * free_), 2) / free_.dot(exchange_->grip * free_);
  }

  Outcome solve() {
    Vector z(fluid_.size() + jumps_.size());
    z << fluid_.guess(), jumps_;
    // A fold that snaps makes the residual jump, and Newton's method converges from beyond it. So a step that fails to
    // lower the residual is shortened a little at most, and then taken all the same.
    int iterations = 0;
    for (weigh(z); !progress_.ends(norm_, before_) || !std::isfinite(norm_); ++iterations) {
      if (iterations == limit || !std::isfinite(norm_)) {
        throw SolveError(
            fmt::format("the coupled Newton iteration did not converge: its residual was {:.3g} after {} iterations, "
                        "where {:.3g} was needed; try a smaller step",
                        norm_, iterations, progress_.target()));
      }
      const Vector change = step();
      weigh(z += change);
      if (!(norm_ < 4 * before_)) {
        weigh(z -= change / 2);
      }
    }
    statistics_->counts["newton_iterations"] += iterations;
    statistics_->counts["structure_iterations"] += balance_.iterations();
    statistics_->counts["structure_factorizations"] += balance_.factorizations();
    Outcome outcome{
        .flow = z.head(fluid_.size()), .displacement = balance_.displacement(), .jumps = z.tail(jumps_.size())};
    outcome.seen = velocity();
    outcome.force =
        push_ * outcome.flow + exchange_->bias - exchange_->grip * outcome.seen + balance_.normals() * outcome.jumps;
    return outcome;
  }

 private:
  static constexpr int limit = 20;
  static constexpr double forcing = 0.02;  // each linear solve goes no further than the linearisation is likely to hold

  /// Balances the structure for a trial, and finds the residual.
  void weigh(const Vector& z) {
    const Vector x = z.head(fluid_.size());
    const Vector jumps = z.tail(normals_.cols());
    const Vector force = inertia_.force + exchange_->bias + push_ * x;
    Vector product;
    fluid_.op().multiply(x, product);
    product += spread_ * (slack_ * x);
    // The structure is balanced only as closely as shows in the fluid's residual.
    double norm = 0;
    for (double error = std::max(progress_.target(), expected_) / 4;;
         error = std::max(progress_.target() / 4, norm / 10)) {
      {
        const Stopwatch watch(statistics_->seconds["structure"]);
        balance_.solve(force, jumps, gain_ > 0 ? error * error / gain_ : 0);
      }
      const Vector pull = exchange_->pull * velocity();
      const Vector load = fluid_.load() + openings_ * jumps;
      residual_ = load + pull - product;
      imbalance_ = link_->growth - normals_.transpose() * velocity() - link_->openings.transpose() * x;
      progress_.judge(fluid_.op(),
                      std::max({fluid_.op().norm(fluid_.load()), fluid_.op().norm(load),
                                fluid_.op().norm(pull - spread_ * ((link_->grip - drag_) * velocity()))}),
                      x);
      norm = std::hypot(fluid_.op().norm(residual_), flux_weights_.cwiseProduct(imbalance_).norm());
      if (!(error > std::max(progress_.target(), norm) / 2)) {
        break;
      }
    }
    norm_ = norm;
  }

  Vector step() {
    if (norm_ > before_ / 10) {
      const Stopwatch watch(statistics_->seconds["structure"]);
      balance_.refresh();
    }
    const Eigen::MatrixXd forces = balance_.normals();
    responses_.resizeLike(forces);
    for (int r = 0; r < normals_.cols(); ++r) {
      responses_.col(r) = rate_ * balance_.stiffness().solve(forces.col(r));
    }
    coupling_ = forces.cols() > 0 ? Eigen::MatrixXd((normals_.transpose() * responses_).inverse()) : Eigen::MatrixXd();
    const linalg::Elimination structure{.size = static_cast<int>(normals_.rows() + normals_.cols()),
                                        .condense = [&](const Vector& x, Vector& y) { condense(x, y); },
                                        .entries = [&](int first) { return entries(first); },
                                        .reach = reach()};

    const Vector alone = coupling_ * imbalance_;  // the change of the jumps, if the flow stayed as it is
    const Vector load = residual_ + exchange_->pull * (responses_ * alone) + openings_ * alone;
    const double goal = forcing * norm_ < 5 * progress_.target() ? progress_.target() / 2 : forcing * norm_;
    Vector x = Vector::Zero(fluid_.size());
    flow_->solve(fluid_.op().without(structure), load, x, goal);
    Vector change(x.size() + alone.size());
    change << x, alone + answer(x).second;
    before_ = norm_;
    expected_ = goal;
    return change;
  }

  solid::detail::QuasiNewton<Dim> start(const solid::StructureView<Dim>& structure, const stepping::Step& step) {
    const Stopwatch watch(statistics_->seconds["structure"]);
    solid::detail::Surroundings around = inertia_;
    const interfaces::Exchange exchange = link_->exchange();
    around.springs += rate_ * exchange.grip;
    around.force +=
        exchange.push * flow_->history().combine(step.extrapolation) + exchange.bias + link_->normals * jumps_;
    solid::detail::FacePressures<Dim> faces(structure, link_->faces, link_->normals, link_->placement);
    faces.pressures = jumps_;
    return {structure, step.time, std::move(around), std::move(faces), link_->placement};
  }

  /// What multigrid is shown of the structure: at each node, the tie in series with its inertia and a part of its
  /// stiffness. The tie alone would stand for a rigid structure, which a soft one is far from.
  [[nodiscard]] linalg::SparseMatrix model_drag() const {
    constexpr double share = 0.4;  // of a node's own stiffness that a motion as wide as a few cells meets
    constexpr int dim = Dim;
    Vector factors = Vector::Ones(free_.size());
    for (int first = 0; first < free_.size(); first += block_) {
      if (free_.segment<dim>(first).sum() > 0 && link_->grip.nonZeros() > 0) {
        const Mat<dim> tie = link_->grip.block(first, first, dim, dim);
        const Mat<dim> whole = balance_.stiffness().symmetric().block(first, first, dim, dim);
        const Mat<dim> free = free_.segment<dim>(first).asDiagonal();
        const Mat<dim> held = free * tie * free;
        const double grip = held.squaredNorm();
        const double mass = inertia_.springs.coeff(first, first) / rate_ * held.trace();
        const double own = mass + share * std::max(0.0, (held * whole).trace() / rate_ - grip - mass);
        factors.segment<dim>(first).setConstant(own / (own + grip));
      }
    }
    return factors.asDiagonal() * link_->grip;
  }

  [[nodiscard]] Vector velocity() const { return rate_ * (balance_.displacement() - inertia_.anchor); }

  /// The changes of the structure's velocity and of the jumps that go with one of the flow.
  [[nodiscard]] std::pair<Vector, Vector> answer(const Vector& x) const {
    const Vector w = rate_ * balance_.stiffness().solve(free_.cwiseProduct(push_ * x));
    Vector jumps = -coupling_ * (normals_.transpose() * w + link_->openings.transpose() * x);
    return {w + responses_ * jumps, std::move(jumps)};
  }

  [[nodiscard]] std::vector<int> reach() const {
    std::vector<int> unknowns;
    const auto add = [&](const auto& matrix) {
      unknowns.insert(unknowns.end(), matrix.innerIndexPtr(), matrix.innerIndexPtr() + matrix.nonZeros());
    };
    add(push_);
    add(link_->openings);
    return unknowns;
  }

  void condense(const Vector& x, Vector& y) const {
    const auto [w, jumps] = answer(x);
    y.noalias() += spread_ * Vector(slack_ * x);
    y.noalias() -= exchange_->pull * w;
    y.noalias() -= openings_ * jumps;
  }

  [[nodiscard]] linalg::Triplets entries(int first) const {
    const int last = first + static_cast<int>(free_.size());
    const linalg::SparseMatrix normals = normals_.sparseView();
    linalg::Triplets result;
    append(spread_ * linalg::SparseMatrix(slack_), 1, 0, 0, result);
    append(exchange_->pull * free_.asDiagonal(), -1, 0, first, result);
    append(openings_, -1, 0, last, result);
    append(free_.asDiagonal() * exchange_->push, -1, first, 0, result);
    append(balance_.stiffness().symmetric(), 1 / rate_, first, first, result);
    append(balance_.normals().sparseView(), -1, first, last, result);
    append(link_->openings.transpose(), -1, last, 0, result);
    append(normals.transpose(), -1, last, first, result);
    return result;
  }

  fluid::detail::LinearFlow<Dim>* flow_;
  int block_;  // the unknowns of a node of the structure
  const interfaces::Link* link_;
  Statistics* statistics_;
  double rate_;
  Vector jumps_;  // the guess
  solid::detail::Surroundings inertia_;
  Vector free_;
  solid::detail::QuasiNewton<Dim> balance_;
  linalg::SparseMatrix drag_;
  LinkedFlow<Dim> fluid_;
  const interfaces::Exchange* exchange_;
  linalg::RowMatrix push_;
  linalg::RowMatrix slack_;        // the force of the tie that the fluid's matrix lacks
  linalg::SparseMatrix spread_;    // the transposed trace, with nothing on prescribed velocities
  linalg::SparseMatrix openings_;  // likewise
  Eigen::MatrixXd normals_;
  Eigen::MatrixXd responses_;  // the velocities that the jumps bring about
  Eigen::MatrixXd coupling_;   // from the flux of the structure to the jumps that bring it about
  Vector flux_weights_;
  Progress<Dim> progress_;
  double gain_ =
      0;  // from the work that the structure has left to do, to the square of what that leaves in the residual
  Vector residual_;
  Vector imbalance_;  // of the regions' fluxes
  double norm_ = 0;
  double before_ = HUGE_VAL;    // the norm one iteration ago
  double expected_ = HUGE_VAL;  // and after the next
};

}  // namespace coapt::coupling::detail
