// The bodies of what relaxation.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/core/interrupt.hpp"
#include "coapt/solid/solvers/equilibrium.hpp"
#include "coapt/solid/solvers/relaxation.hpp"
#include "coapt/solid/solvers/statics.hpp"

namespace coapt::solid {
namespace detail {

/// The share of the greatest load that the drag may bear while the loads go on.
inline constexpr double lag = 0.02;

/// In proportion to each node's area, and to the square of that for its angles. An inner node has little.
template <int Dim>
Vector drag_weights(const StructureView<Dim>& structure) {
  const Nodal<1> areas = structure.areas(structure.positions(Vector::Zero(structure.mass().size())));
  const double squared_size = std::pow(areas.mean(), 2.0 / (Dim - 1));
  Eigen::MatrixXd weights = Eigen::MatrixXd::Zero(structure.block(), structure.mass().size() / structure.block());
  weights.topRows(Dim).setConstant(0.01);
  weights.leftCols(areas.size()).rowwise() = areas / areas.mean();
  weights.bottomRows(structure.block() - Dim) *= squared_size / 10;
  return weights.reshaped();
}

}  // namespace detail

template <int Dim>
QuasiStatic<Dim>::QuasiStatic(const AnyStructure<Dim>& structure, double start, double end, const Relaxation& options)
    : structure_(structure),
      time_(start),
      end_(end),
      increment_((end - start) / 100),
      options_(options),
      free_(structure.mobility()),
      weights_(detail::drag_weights(structure)),
      stride_(structure.extent() / 100),
      load_(greatest_load(start)),
      drag_(2 * detail::lag * load_ / stride_),
      stiffness_(std::make_unique<detail::Stiffness<Dim>>()) {
  require_positive("the span of a quasi-static solve", end - start);
  require_positive("the tolerance of a quasi-static solve", options.tolerance);
}

template <int Dim>
QuasiStatic<Dim>::QuasiStatic(QuasiStatic&& other) noexcept = default;

template <int Dim>
auto QuasiStatic<Dim>::operator=(QuasiStatic&& other) noexcept -> QuasiStatic& = default;

template <int Dim>
QuasiStatic<Dim>::~QuasiStatic() = default;

template <int Dim>
int QuasiStatic<Dim>::advance(double to) {
  constexpr int patience = 1000;
  require(to >= time_, "a quasi-static solve is at t = {:g}, and cannot go back to {:g}", time_, to);
  const bool last = to > end_ - increment_ / 1000;
  const double usual = 2 * detail::lag * load_ / stride_;
  bool keeps_up = true;
  for (int iterations = 1, idle = 0; idle < patience; ++iterations, ++idle) {
    coapt::detail::stop_if_interrupted();
    Vector d = structure_.motion().displacement().last();
    const double next = !keeps_up ? time_ : (time_ + 1.001 * increment_ < to ? time_ + increment_ : to);
    Vector gradient = factorize(next);
    if (next > time_) {
      gradient = follow(next, d);
      idle = 0;
    }
    const double way = descend(d, gradient);
    detail::come_to_rest(structure_, d, time_);
    keeps_up = drag_ * way <= detail::lag * load_;
    const double least = last && time_ == to ? usual / 100 : usual;
    if (time_ == to && keeps_up && (!last || (drag_ == least && way <= options_.tolerance * mean_size(d)))) {
      return iterations;
    }
    drag_ = way < stride_ / 4 ? std::max(least, drag_ / 1.5) : (way > stride_ ? 1.5 * drag_ : drag_);
  }
  throw SolveError(fmt::format(
      "the structure does not come to rest at t = {:g}, in {} iterations; check that its supports can bear the load",
      time_, patience));
}

template <int Dim>
void QuasiStatic<Dim>::archive(Archive& archive) {
  archive("time", time_);
  archive("drag", drag_);
}

/// The mean over the nodes, but for those that stiff springs or chords pull at. If only the supports move, it is the
/// force of a small strain.
template <int Dim>
double QuasiStatic<Dim>::greatest_load(double start) const {
  const Vector& d = structure_.motion().displacement().last();
  const Tangent tangent = structure_.tangent(d, start);
  Vector plain = free_;
  std::ranges::for_each(tangent.ties, [&](const auto& entry) { plain[entry.row()] = 0; });
  double greatest = 0;
  for (int k = 0; k <= 20; ++k) {
    const Vector forces = plain.cwiseProduct(structure_.gradient(d, std::lerp(start, end_, k / 20.0)));
    greatest = std::max(
        greatest,
        forces.reshaped(structure_.block(), d.size() / structure_.block()).topRows(Dim).colwise().norm().mean());
  }
  double stiffness = 0;
  for (const auto& entry : tangent.hessian) {
    stiffness +=
        entry.row() == entry.col() && entry.row() % structure_.block() < Dim ? plain[entry.row()] * entry.value() : 0;
  }
  return std::max(greatest, 1e-12 * stride_ * stiffness / structure_.node_count());
}

/// The root mean square of the displacements in it.
template <int Dim>
double QuasiStatic<Dim>::mean_size(const Vector& change) const {
  return std::sqrt(
      structure_.translations(change).colwise().squaredNorm().dot(structure_.translations(weights_).row(0)) /
      structure_.node_count());
}

/// Where the structure is now, with the drag. Returns the gradient there. The `time` is that which comes next, so that
/// the factors know of the slack chords that their anchors are about to tighten.
template <int Dim>
Vector QuasiStatic<Dim>::factorize(double time) {
  const Tangent tangent = structure_.convex_tangent(structure_.motion().displacement().last(), time);
  stiffness_->update(structure_, tangent, linalg::SparseMatrix((drag_ * weights_).asDiagonal()));
  stiffness_->factorize_definite();
  return free_.cwiseProduct(tangent.gradient);
}

/// Moves the structure as far as the change of the loads alone would, and goes on towards a time as far as that is
/// safe. The work of a support that has moved away would otherwise hide all else from the search along a line. Returns
/// the gradient then.
template <int Dim>
Vector QuasiStatic<Dim>::follow(double to, Vector& d) {
  const Vector gradient = free_.cwiseProduct(structure_.gradient(d, time_));
  for (int halvings = 0; halvings < 40; ++halvings, to = (time_ + to) / 2) {
    const Vector pull = gradient - free_.cwiseProduct(structure_.gradient(d, to));
    Vector change = stiffness_->solve(pull);
    const auto moves = change.reshaped(structure_.block(), d.size() / structure_.block()).topRows(Dim);
    if (moves.colwise().norm().maxCoeff() <= 2 * stride_ && structure_.largest_turn(change) < detail::widest_turn &&
        structure_.reach(d, change) == 1 && std::isfinite(structure_.energy(d + change, to))) {
      d += change;
      time_ = to;
      return free_.cwiseProduct(structure_.gradient(d, to));
    }
  }
  throw SolveError(
      fmt::format("the loads cannot be taken beyond t = {:g}; they may jump there, or crush the structure", time_));
}

/// Takes as much of Newton's step as leads downhill, and returns the size of the whole.
template <int Dim>
double QuasiStatic<Dim>::descend(Vector& d, const Vector& gradient) const {
  Vector change = stiffness_->solve(-gradient);
  const double way = mean_size(change);
  // One director that would swing too far is held back by itself.
  Vector held = change;
  auto angles = held.reshaped(structure_.block(), d.size() / structure_.block()).bottomRows(structure_.block() - Dim);
  for (auto own : angles.colwise()) {
    own /= std::max(1.0, own.norm() / detail::widest_turn);
  }
  if (gradient.dot(held) < gradient.dot(change) / 2) {
    change = std::move(held);
  }
  detail::temper(structure_, d, gradient, change);
  const double slope = gradient.dot(change);
  for (double share = 1; share > 1e-8 && slope < 0;) {
    const Vector trial = d + share * change;
    const double arrival =
        change.dot(structure_.gradient(trial, time_) + share * drag_ * weights_.cwiseProduct(change));
    if (arrival <= -0.9 * slope && std::isfinite(structure_.energy(trial, time_))) {
      d = trial;
      break;
    }
    share *= arrival > 0 && std::isfinite(arrival) ? std::clamp(slope / (slope - arrival), 0.3, 0.7) : 0.3;
  }
  if (Vector upright = d;
      structure_.turn_upright(upright) && structure_.energy(upright, time_) < structure_.energy(d, time_)) {
    d = std::move(upright);
  }
  return way;
}

}  // namespace coapt::solid
