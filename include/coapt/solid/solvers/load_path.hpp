// The states of rest of a structure as its load rises and falls.
#pragma once

#include <memory>

#include "coapt/solid/solvers/statics.hpp"

namespace coapt::solid {
namespace detail {

template <int Dim>
class Stiffness;

}  // namespace detail

/// Follows the states of rest by arc length (Riks 1979), through limit points and along unstable branches. The load
/// factor is the time that the loads are taken at. It starts at `load`, where the structure must be at rest, and rises.
template <int Dim>
class LoadPath {
 public:
  /// `stride` is the root mean square of the nodes' displacements in one step.
  LoadPath(const AnyStructure<Dim>& structure, double stride, double load = 0);

  LoadPath(const LoadPath&) = delete;
  LoadPath(LoadPath&& other) noexcept;
  LoadPath& operator=(const LoadPath&) = delete;
  LoadPath& operator=(LoadPath&& other) noexcept;
  ~LoadPath();

  [[nodiscard]] double load() const { return load_; }
  /// Of the state that the last step reached.
  [[nodiscard]] bool stable() const { return unstable_ == 0; }

  /// A step that fails is halved, ten times at most.
  void advance();

 private:
  [[nodiscard]] double mean_product(const Vector& a, const Vector& b) const;
  bool try_step(double stride);

  AnyStructure<Dim> structure_;
  double stride_;
  double load_;
  int unstable_ = 0;
  Vector last_;  // step
  std::unique_ptr<detail::Stiffness<Dim>> stiffness_;
};

template <Structure S, class... Numbers>
LoadPath(S&, Numbers...) -> LoadPath<S::dim>;

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/solvers/load_path.ipp"
#endif
