// The velocities that a problem's holds give to their nodes at the end of a step.
#pragma once

#include "coapt/continuum/conditions/inflow.hpp"
#include "coapt/continuum/problem.hpp"
#include "coapt/continuum/state.hpp"
#include "coapt/fem/constraints.hpp"

namespace coapt::continuum::detail {

/// `own_travel` is what the fluid's mesh does whatever the solid does. A steady step may close only a share of
/// what a node already lacks at its start.
template <int Dim>
fem::Constraints<Dim> held_velocities(const Problem<Dim>& problem, const State<Dim>& state, const Stage& stage,
                                      const Nodal<Dim>& own_travel, double share) {
  const stepping::OneStep& rule = stage.rule;
  const auto target = [&](const Hold<Dim>& hold, const Vec<Dim>& place, const Vec<Dim>& has) -> Vec<Dim> {
    const Vec<Dim> wanted = hold.value(place, stage.time(1));
    return share == 1 ? wanted : wanted - (1 - share) * (hold.value(place, stage.time(0)) - has);
  };
  const auto velocity = [&](const Hold<Dim>& hold, int node) -> Vec<Dim> {
    const Vec<Dim> place = problem.mesh().points.col(node);
    const Vec<Dim> before = state.velocity.col(node);
    Vec<Dim> travel = Vec<Dim>::Zero();
    if (hold.grip == Grip::velocity) {
      const Vec<Dim> now = place + state.displacement.col(node) + own_travel.col(node);
      return target(hold, now, before);
    }
    if (hold.grip == Grip::displacement) {
      travel = target(hold, place, state.displacement.col(node)) - state.displacement.col(node);
    } else if (hold.grip == Grip::perpendicular || hold.grip == Grip::solid || !rule.inertia) {
      return travel;
    } else {
      travel = own_travel.col(node);
    }
    return (travel / rule.size - (1 - rule.theta) * before) / rule.theta;
  };
  fem::Constraints<Dim> constraints(problem.mesh().node_count());
  for (const Hold<Dim>& hold : problem.holds) {
    if (hold.rate) {
      let_in(*hold.rate, hold.tag, problem, state, stage, own_travel, share, constraints);
      continue;
    }
    for (const int node : hold.nodes) {
      const Vec<Dim> value = velocity(hold, node);
      if (!value.allFinite()) {
        throw InputError(fmt::format("the motion that is given at {} is not finite at t = {:g}",
                                     to_text(Vec<Dim>(problem.mesh().points.col(node))), stage.time(1)));
      }
      for (int i = 0; i < Dim; ++i) {
        constraints.fix(node, hold.directions.col(i), hold.directions.col(i).dot(value));
      }
    }
  }
  return constraints;
}

/// The displacement that is given to the mesh of a fluid that is alone.
template <int Dim>
Nodal<Dim> given_displacement(const Problem<Dim>& problem, const Field<Vec<Dim>, Dim>& motion, double time) {
  Nodal<Dim> result = problem.mesh().points;
  for (int node = 0; node < result.cols(); ++node) {
    result.col(node) = motion(result.col(node), time);
  }
  require(result.allFinite(), "the motion of the mesh is not finite at t = {:g}", time);
  return result;
}

}  // namespace coapt::continuum::detail
