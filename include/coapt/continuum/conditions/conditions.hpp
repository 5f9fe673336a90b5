// Turns the conditions of fluids and of solids into holds and terms.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "coapt/continuum/forms/solid_forms.hpp"
#include "coapt/continuum/problem.hpp"
#include "coapt/fluid/conditions.hpp"
#include "coapt/solid/conditions.hpp"
#include "coapt/solid/volume/obstacle.hpp"

namespace coapt::continuum::detail {

template <int Dim>
using Vectors = Field<Vec<Dim>, Dim>;

/// Every condition, with what it is given in one type.
template <int Dim>
using Condition =
    std::variant<fluid::Velocity<Vectors<Dim>>, fluid::FlowRate<Field<double, Dim>>, fluid::NoSlip, fluid::Symmetry,
                 fluid::Perpendicular, fluid::Backflow, fluid::Pressure<Field<double, Dim>>,
                 fluid::TotalPressure<Field<double, Dim>>, fluid::Traction<Vectors<Dim>>,
                 fluid::BodyForce<Vectors<Dim>>, solid::Clamped, solid::Fixed, solid::Symmetry<Dim>,
                 solid::Displacement<Vectors<Dim>>, solid::Force<Vectors<Dim>>, solid::BodyForce<Vectors<Dim>>,
                 solid::Pressure<Field<double, Dim>>, Repulsion<Dim>>;

template <int Dim, std::convertible_to<Condition<Dim>> Plain>
Condition<Dim> erased(Plain condition) {
  return condition;
}

template <int Dim, template <class> class Kind, FieldOf<Vec<Dim>, Dim> Given>
  requires std::convertible_to<Kind<Vectors<Dim>>, Condition<Dim>>
Condition<Dim> erased(const Kind<Given>& condition) {
  return Kind<Vectors<Dim>>{as_field<Vec<Dim>, Dim>(condition.value)};
}

template <int Dim, FieldOf<double, Dim> Given>
  requires(std::convertible_to<Given, double> || std::invocable<const Given&, double>)
Condition<Dim> erased(const fluid::FlowRate<Given>& condition) {
  return fluid::FlowRate{as_field<double, Dim>(condition.value), condition.profile};
}

template <int Dim, FieldOf<double, Dim> Given>
Condition<Dim> erased(const fluid::Pressure<Given>& condition) {
  return fluid::Pressure{as_field<double, Dim>(condition.value), condition.opening};
}

template <int Dim, FieldOf<double, Dim> Given>
Condition<Dim> erased(const fluid::TotalPressure<Given>& condition) {
  return fluid::TotalPressure{as_field<double, Dim>(condition.value), condition.opening};
}

template <int Dim, FieldOf<double, Dim> Given>
Condition<Dim> erased(const solid::Pressure<Given>& condition) {
  return solid::Pressure{as_field<double, Dim>(condition.value)};
}

template <int Dim, solid::Obstacle<Dim> O, class Law>
Condition<Dim> erased(const solid::Contact<O, Law>& contact) {
  coapt::detail::check(contact.obstacle);
  coapt::detail::check(contact.law);
  return Repulsion<Dim>{
      coapt::detail::Smooth<Dim>([obstacle = contact.obstacle](const auto& x) { return obstacle.gap(x); }),
      coapt::detail::Smooth<1>([law = contact.law](const auto& gap) { return law.energy(gap[0]); })};
}

/// If this throws, the problem is as it was.
template <int Dim>
void impose(Problem<Dim>& problem, const std::string& name, const std::vector<Condition<Dim>>& conditions);

}  // namespace coapt::continuum::detail

#ifndef COAPT_COMPILED_THICK
#include "coapt/continuum/conditions/conditions.ipp"
#endif
