// The balance of a structure under a series of forces that differ little, for few factorisations.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "coapt/core/interrupt.hpp"
#include "coapt/solid/solvers/equilibrium.hpp"
#include "coapt/solid/solvers/face_pressures.hpp"

namespace coapt::solid::detail {

/// Limited-memory BFGS on top of the factorised stiffness, which is renewed when it has ceased to serve. It looks for
/// no buckling mode, so it suits a structure that inertia or a fluid steadies. The factors lack the tangent's concave
/// part: a shift that made up for that in one place would stiffen the whole structure.
template <int Dim>
class QuasiNewton {
 public:
  /// The structure also feels `-springs (d - anchor)` and the gain of the pressures. The way from where it is to the
  /// guess must be clear of contact.
  QuasiNewton(const StructureView<Dim>& structure, double time, Surroundings around, FacePressures<Dim> faces,
              const Vector& guess)
      : structure_(structure),
        time_(time),
        around_(std::move(around)),
        faces_(std::move(faces)),
        free_(structure.mobility()),
        length_(structure.extent()),
        d_(approach(guess)) {
    refresh();
  }

  [[nodiscard]] const Vector& displacement() const { return d_; }
  /// What the pressures have gained there.
  [[nodiscard]] Vector gain() const { return faces_.gain(d_); }
  /// At the last `refresh`, springs included.
  [[nodiscard]] const Stiffness<Dim>& stiffness() const { return stiffness_; }
  [[nodiscard]] int iterations() const { return iterations_; }
  [[nodiscard]] int factorizations() const { return factorizations_; }

  /// Factorises where the structure is now, unless it has.
  void refresh() {
    if (age_ == 0) {
      return;
    }
    Tangent tangent = structure_.tangent(d_, time_);
    faces_.add_stiffness(d_, tangent.hessian);
    tangent.drop_concave();
    resistance_ = resistance_at(tangent.gradient, d_);
    stiffness_.update(structure_, tangent, around_.springs);
    stiffness_.factorize_definite();
    pairs_.clear();
    age_ = 0;
    ++factorizations_;
  }

  void stiffen(const linalg::SparseMatrix& springs) {
    around_.springs += springs;
    ++age_;
    refresh();
  }

  /// Returns whether any director had to be.
  bool turn_upright() {
    if (!structure_.turn_upright(d_)) {
      return false;
    }
    ++age_;
    refresh();
    return true;
  }

  /// Moves on until what is left of the force would do no more than `work` on the way to the balance.
  void solve(const Vector& force, double work) {
    constexpr int limit = 400;
    const Vector load = free_.cwiseProduct(force);
    double last = HUGE_VAL;
    for (int iteration = 0; iteration < limit; ++iteration) {
      coapt::detail::stop_if_interrupted();
      Vector change = respond(load - resistance_);
      double left = change.dot(load - resistance_);
      if (age_ >= 3 && left > std::max(work, 0.3 * last)) {
        refresh();
        change = respond(load - resistance_);
        left = change.dot(load - resistance_);
      }
      if (left <= work || change.lpNorm<Eigen::Infinity>() < 1e-13 * length_) {
        return;
      }
      last = left;
      const double share = temper(structure_, d_, Vector(resistance_ - load), change);
      const double taken = search(load, change);
      if (share * taken < 0.3) {
        refresh();
      }
    }
    throw SolveError(fmt::format("the structure did not find its balance in {} iterations; try a smaller step", limit));
  }

 private:
  static constexpr std::size_t memory = 8;

  struct Pair {
    Vector move;
    Vector answer;  // the change in the resistance
  };

  /// Tissue stiffens exponentially, and from a guess that overstretches it each iteration gains only a factor of e. So
  /// the way is halved for as long as that lowers the energy, under the force of the surroundings.
  [[nodiscard]] Vector approach(const Vector& guess) const {
    const auto energy = [&](const Vector& d) {
      const Vector e = d - around_.anchor;
      return structure_.energy(d, time_) + e.dot(around_.springs * e) / 2 - around_.force.dot(e);
    };
    const Vector& last = structure_.motion().displacement().last();
    Vector d = guess;
    double least = energy(d);
    for (int halving = 0; halving < 5; ++halving) {
      Vector nearer = halving < 4 ? Vector((d + last) / 2) : last;
      const double there = energy(nearer);
      if (least <= there && std::isfinite(least)) {
        break;
      }
      d = std::move(nearer);
      least = there;
    }
    return d;
  }

  [[nodiscard]] Vector resistance_at(const Vector& gradient, const Vector& d) const {
    return free_.cwiseProduct(gradient + around_.springs * (d - around_.anchor) - faces_.gain(d));
  }

  [[nodiscard]] Vector respond(Vector force) const {
    std::vector<double> amounts(pairs_.size());
    for (auto k = pairs_.size(); k-- > 0;) {
      amounts[k] = pairs_[k].move.dot(force) / pairs_[k].move.dot(pairs_[k].answer);
      force -= amounts[k] * pairs_[k].answer;
    }
    Vector change = stiffness_.solve(force);
    for (std::size_t k = 0; const auto& [move, answer] : pairs_) {
      change += (amounts[k++] - answer.dot(change) / answer.dot(move)) * move;
    }
    return change;
  }

  /// Takes as much of a change as does not climb back nearly as steeply as it set out downhill, and returns that share.
  double search(const Vector& load, const Vector& change) {
    const double slope = change.dot(resistance_ - load);
    for (double share = 1; share > 1e-8;) {
      Vector d = d_ + share * change;
      Vector resistance = resistance_at(structure_.gradient(d, time_), d);
      const double arrival = change.dot(resistance - load);
      // A layer that is turned inside out has no force to show for it.
      const bool long_way =
          share * change.lpNorm<Eigen::Infinity>() > 1e-3 * length_ || share * structure_.largest_turn(change) > 0.01;
      if (arrival <= -0.9 * slope && (!long_way || std::isfinite(structure_.energy(d, time_)))) {
        if (arrival - slope > -0.01 * slope) {
          pairs_.erase(pairs_.begin(), pairs_.begin() + (pairs_.size() == memory ? 1 : 0));
          pairs_.push_back({share * change, resistance - resistance_});
        }
        d_ = std::move(d);
        resistance_ = std::move(resistance);
        ++age_;
        ++iterations_;
        return share;
      }
      share *= arrival > 0 && std::isfinite(arrival) ? std::clamp(slope / (slope - arrival), 0.3, 0.7) : 0.3;
    }
    throw SolveError("the structure found no way downhill; try a smaller step");
  }

  StructureView<Dim> structure_;
  double time_;
  Surroundings around_;
  FacePressures<Dim> faces_;
  Vector free_;
  double length_;
  Vector d_;
  Vector resistance_;  // of the structure and the springs, less the pressures, at d_
  Stiffness<Dim> stiffness_;
  std::vector<Pair> pairs_;
  int age_ = 1;  // iterations since the factorisation
  int iterations_ = 0;
  int factorizations_ = 0;
};

}  // namespace coapt::solid::detail
