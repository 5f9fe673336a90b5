// The bodies of what totals.hpp declares.
#pragma once

#include "coapt/continuum/measures/totals.hpp"

namespace coapt::continuum::detail {

template <int Dim>
Totals<Dim> totals(const Problem<Dim>& problem, const State<Dim>& state) {
  const auto fields = state.fields();
  Totals<Dim> sum;
  for (int k = 0; k < std::ssize(problem.terms); ++k) {
    const auto& term = problem.terms[k];
    const auto add = [&](double weight, const Start<Dim>& start, const Trial<double, Dim>& trial) {
      sum.stored += term.stored ? weight * term.stored(start) : 0;
      if (k < problem.medium_count()) {
        const double volume = weight * Deformation(start, trial, 0).volume;
        const double mass = term.in_fluid ? volume * problem.liquid(k)->density() : weight * problem.body(k)->density();
        Vec<3> x = Vec<3>::Zero();
        Vec<3> v = Vec<3>::Zero();
        x.head<Dim>() = start.position();
        v.head<Dim>() = Vec<Dim>(start.velocity.value.data());
        (term.in_fluid ? sum.fluid_volume : sum.solid_volume) += volume;
        sum.kinetic += mass * v.squaredNorm() / 2;
        sum.momentum += mass * v.head<Dim>();
        sum.angular_momentum += mass * x.cross(v);
      }
    };
    if (term.role == Role::inner) {
      for_each_point(problem.space, fields, *term.patches, add);
    }
  }
  return sum;
}

}  // namespace coapt::continuum::detail
