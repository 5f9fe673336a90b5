// A structure without inertia, which creeps through snaps and into contact as its loads change.
#pragma once

#include <memory>

#include "coapt/solid/any_structure.hpp"

namespace coapt::solid {
namespace detail {

template <int Dim>
class Stiffness;

}  // namespace detail

struct Relaxation {
  double tolerance = 1e-3;  ///< of the last state: the way that it still has to go, over its displacement
};

/// Each iteration is a step of Newton's method against a drag, with a stiffness that is made convex cell by cell. So no
/// node jumps far, however slack or unstable the structure is. The loads go on whenever the drag bears less than 2 % of
/// the greatest of them, and at their `end` it is taken away.
template <int Dim>
class QuasiStatic {
 public:
  /// For the loads at the times from `start` to `end`.
  QuasiStatic(const AnyStructure<Dim>& structure, double start, double end, const Relaxation& options = {});

  QuasiStatic(const QuasiStatic&) = delete;
  QuasiStatic(QuasiStatic&& other) noexcept;
  QuasiStatic& operator=(const QuasiStatic&) = delete;
  QuasiStatic& operator=(QuasiStatic&& other) noexcept;
  ~QuasiStatic();

  /// That the loads are taken at.
  [[nodiscard]] double time() const { return time_; }

  /// Takes the loads on to a time, and returns the number of iterations. If it throws, the structure rests where it got
  /// to.
  int advance(double to);

  /// Its own state, without the structure's.
  void archive(Archive& archive);

 private:
  [[nodiscard]] double greatest_load(double start) const;
  [[nodiscard]] double mean_size(const Vector& change) const;
  Vector factorize(double time);
  Vector follow(double to, Vector& d);
  double descend(Vector& d, const Vector& gradient) const;

  AnyStructure<Dim> structure_;
  double time_;
  double end_;
  double increment_;
  Relaxation options_;
  Vector free_;
  Vector weights_;  // of the drag on each unknown
  double stride_;   // of a node in one iteration
  double load_;     // on a node
  double drag_;
  std::unique_ptr<detail::Stiffness<Dim>> stiffness_;
};

template <Structure S, class... Rest>
QuasiStatic(S&, Rest...) -> QuasiStatic<S::dim>;

/// Goes all the way from the loads at one time to those at another.
template <Structure S>
int relax(S& structure, double from, double to, const Relaxation& options = {}) {
  return QuasiStatic<S::dim>(structure, from, to, options).advance(to);
}

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/solvers/relaxation.ipp"
#endif
