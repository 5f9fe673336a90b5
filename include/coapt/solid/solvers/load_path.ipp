// The bodies of what load_path.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/core/interrupt.hpp"
#include "coapt/solid/solvers/load_path.hpp"
#include "coapt/solid/solvers/stiffness.hpp"

namespace coapt::solid {

template <int Dim>
LoadPath<Dim>::LoadPath(const AnyStructure<Dim>& structure, double stride, double load)
    : structure_(structure), stride_(stride), load_(load), stiffness_(std::make_unique<detail::Stiffness<Dim>>()) {
  require_positive("the stride along a load path", stride);
  detail::require_supported(structure, load);
}

template <int Dim>
LoadPath<Dim>::LoadPath(LoadPath&& other) noexcept = default;

template <int Dim>
auto LoadPath<Dim>::operator=(LoadPath&& other) noexcept -> LoadPath& = default;

template <int Dim>
LoadPath<Dim>::~LoadPath() = default;

template <int Dim>
void LoadPath<Dim>::advance() {
  for (int halvings = 0; halvings <= 10; ++halvings) {
    if (try_step(std::ldexp(stride_, -halvings))) {
      return;
    }
  }
  throw SolveError(
      fmt::format("the load path could not be followed beyond a load factor of {:g}, even in steps of {:g}; it may "
                  "branch or end there",
                  load_, stride_ / 1024));
}

template <int Dim>
double LoadPath<Dim>::mean_product(const Vector& a, const Vector& b) const {
  return structure_.translations(a).cwiseProduct(structure_.translations(b)).colwise().sum().mean();
}

/// Predicts along the tangent, and corrects in the plane across it.
template <int Dim>
bool LoadPath<Dim>::try_step(double stride) {
  const Vector start = structure_.motion().displacement().last();
  const Vector free = structure_.mobility();
  const linalg::SparseMatrix no_springs(start.size(), start.size());
  Vector d = start;
  Vector heading;
  double load = load_;
  for (int iteration = 0; iteration < 20; ++iteration) {
    coapt::detail::stop_if_interrupted();
    const Tangent tangent = structure_.tangent(d, load);
    stiffness_->update(structure_, tangent, no_springs);
    const int unstable = stiffness_->factorize();
    if (unstable < 0) {
      return false;
    }
    const double nudge = 1e-6 * std::max(1.0, std::abs(load));
    const Vector rise = (tangent.gradient - structure_.gradient(d, load + nudge)) / nudge;
    require(!rise.isZero(0), "the loads do not change with the time, so there is no path to follow");
    const Vector yield = stiffness_->solve_whole(free.cwiseProduct(rise));
    Vector change = stiffness_->solve_whole(-free.cwiseProduct(tangent.gradient));
    if (iteration == 0) {
      heading =
          yield * (last_.size() > 0 && mean_product(last_, yield) < 0 ? -1 : 1) / std::sqrt(mean_product(yield, yield));
    }
    const double gain = (stride - mean_product(heading, d - start + change)) / mean_product(heading, yield);
    change += gain * yield;
    if (!(structure_.largest_turn(change) < 1) || structure_.reach(d, change) < 1) {
      return false;
    }
    d += change;
    load += gain;
    if (iteration > 0 && mean_product(change, change) < 1e-14 * stride * stride) {
      if (mean_product(d - start, d - start) > 4 * stride * stride) {
        return false;  // on another branch
      }
      detail::come_to_rest(structure_, d, load);
      last_ = d - start;
      load_ = load;
      unstable_ = unstable;
      return true;
    }
  }
  return false;
}

}  // namespace coapt::solid
