// The outlets of a flow in one step of a continuum.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/continuum/problem.hpp"
#include "coapt/continuum/state.hpp"
#include "coapt/linalg/operator/border.hpp"

namespace coapt::continuum::detail {

/// They balance where the step's mean velocity lies, by backward Euler up to there, and go on as far as the rule does.
/// Their unknowns are eliminated. It refers to the problem and the state.
template <int Dim>
class Lumped {
 public:
  /// `travel` is what the mesh does in the step whatever the solid does.
  Lumped(const Problem<Dim>& problem, const State<Dim>& state, const Stage& stage, Nodal<Dim> travel)
      : problem_(&problem), state_(&state), stage_(stage), travel_(std::move(travel)), outlets_(state.outlets) {
    pose();
  }

  [[nodiscard]] bool empty() const { return outlets_.empty(); }

  /// Their part of the residual at the unknowns x, and what a change of those changes it by.
  [[nodiscard]] Vector residual(const Vector& x) const { return border_.columns() * border_.extras(load_, x); }
  [[nodiscard]] Vector change(const Vector& x) const { return border_.columns() * border_.extras(0 * load_, x); }

  /// Whether x contradicts a diode, so that the step must be solved again.
  bool review(const Vector& x) {
    const bool again = !empty() && outlets_.review(completed(x));
    if (again) {
      pose();
    }
    return again;
  }

  /// As a step that ends at x leaves them.
  [[nodiscard]] fluid::detail::Outlets after(const Vector& x) const {
    fluid::detail::Outlets next = outlets_;
    next.accept(completed(x), 1 / stage_.rule.theta);
    return next;
  }

 private:
  void pose() {
    const double theta = stage_.rule.theta;
    const stepping::Step step{.time = stage_.time(theta),
                              .size = stage_.rule.inertia ? theta * stage_.rule.size : 0,
                              .rate = stage_.rate() / theta};
    linalg::Bordering sum(problem_->space.layout()->size());
    outlets_.contribute(step, [&](const std::string& tag) { return port(tag); }, sum);
    border_ = linalg::Border(sum.inner(), sum.count(), sum.entries());
    load_ = sum.load();
  }

  [[nodiscard]] Vector completed(const Vector& x) const {
    Vector whole(x.size() + load_.size());
    whole.head(x.size()) = x;
    whole.tail(load_.size()) = border_.extras(load_, x);
    return whole;
  }

  [[nodiscard]] fluid::detail::Port port(const std::string& tag) const {
    const double theta = stage_.rule.theta;
    Fields<Dim> fields = state_->fields();
    fields[Fields<Dim>::travel] = travel_;
    std::map<int, Vec<Dim>> areas;
    for (const mesh::Facet facet : problem_->facets(tag, true)) {
      const std::vector patches{problem_->space.patch(facet)};
      int q = 0;
      for_each_point(problem_->space, fields, patches, [&](double weight, const auto& start, const auto& trial) {
        const Vec<Dim> area(Deformation(start, trial, theta).area(start.normal).data());
        for (const int a : problem_->mesh().reference.sides[facet.side]) {
          areas.try_emplace(problem_->mesh().cells(a, facet.cell), Vec<Dim>::Zero()).first->second +=
              weight * patches[0].shapes(a, (Dim + 1) * q) * area;
        }
        ++q;
      });
    }
    fluid::detail::Port result{.areas = {}, .share = theta};
    for (const auto& [node, area] : areas) {
      result.swept += area.dot(stage_.rate() * travel_.col(node) - (1 - theta) * state_->velocity.col(node));
      for (int i = 0; i < Dim; ++i) {
        result.areas.emplace_back(Dim * node + i, area[i]);
      }
    }
    return result;
  }

  const Problem<Dim>* problem_;
  const State<Dim>* state_;
  Stage stage_;
  Nodal<Dim> travel_;
  fluid::detail::Outlets outlets_;
  linalg::Border border_{0, 0, {}};
  Vector load_;
};

}  // namespace coapt::continuum::detail
