// What is read off a model: its energy and momenta, fluxes, forces, gaps, and its fields at a point.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "coapt/continuum/model.hpp"

namespace coapt::continuum {

template <int Dim>
Totals<Dim> totals(const Model<Dim>& model) {
  return detail::totals(model.problem(), model.state());
}

/// The integral of u . n over the fluid's sides in a tag: the volume that leaves in unit time, if they stay in place.
template <int Dim>
double outflow(const Model<Dim>& model, const std::string& tag) {
  const detail::Problem<Dim>& problem = model.problem();
  double sum = 0;
  detail::for_each_point(problem.space, model.state().fields(), *problem.patches(problem.facets(tag, true)),
                         [&](double weight, const auto& start, const auto& trial) {
                           sum += weight *
                                  dot(start.velocity.value, detail::Deformation(start, trial, 0).area(start.normal));
                         });
  return sum;
}

/// Of the fluid on what lies beyond its sides in those tags, as a mean over the last step.
template <int Dim>
Vec<Dim> force(const Model<Dim>& model, const std::vector<std::string>& tags) {
  return detail::force(model.problem(), model.state(), tags);
}

/// The least distance from an obstacle of a node that can meet it; negative within.
template <int Dim>
double least_gap(const Model<Dim>& model) {
  require(!model.problem().contacts.empty(), "the model has no contact, so it has no gap");
  double least = HUGE_VAL;
  for (const auto& [nodes, gap] : model.problem().contacts) {
    for (const int node : nodes) {
      Small<double, Dim> x{};
      Eigen::Map<Vec<Dim>>(x.data()) = model.space().mesh().points.col(node) + model.displacement().col(node);
      least = std::min(least, gap(x).value);
    }
  }
  return least;
}

/// The least ratio of a volume to what it was, at any node or quadrature point. No step makes it negative.
template <int Dim>
double least_volume(const Model<Dim>& model) {
  return model.space().least_volume(model.displacement()).first;
}

template <int Dim>
struct Reading {
  Vec<Dim> displacement = Vec<Dim>::Zero();
  Vec<Dim> velocity = Vec<Dim>::Zero();
  double pressure = 0;  ///< the mean of the last step; in a compressible solid, at its end
};

namespace detail {

template <int Dim>
Reading<Dim> read(const Model<Dim>& model, const fem::detail::Spot<Dim>& spot) {
  const auto& space = model.space();
  const Vector shapes = space.mesh().reference(spot.xi).col(0);
  const auto pressures = space.pressure_functions(spot.cell, spot.xi);
  Reading<Dim> result{space.of_cell(model.displacement(), spot.cell) * shapes,
                      space.of_cell(model.velocity(), spot.cell) * shapes};
  for (int k = 0; k < space.pressures(); ++k) {
    result.pressure += pressures(k, 0) * model.state().pressure[space.pressure(spot.cell, k)];
  }
  return result;
}

/// Empty unless x is in the fluid as it is now.
template <int Dim>
std::optional<fem::detail::Spot<Dim>> find_in_fluid(const Model<Dim>& model, const std::type_identity_t<Vec<Dim>>& x) {
  return model.space().locate(x, model.space().mesh().points + model.displacement(), model.problem().cells(true));
}

}  // namespace detail

/// At the particle of the solid that began at x.
template <int Dim>
Reading<Dim> solid_at(const Model<Dim>& model, const std::type_identity_t<Vec<Dim>>& x) {
  const auto spot = model.space().locate(x, model.space().mesh().points, model.problem().cells(false));
  require(spot.has_value(), "the point {} is not in the undeformed solid", to_text(x));
  return detail::read(model, *spot);
}

template <int Dim>
Reading<Dim> fluid_at(const Model<Dim>& model, const std::type_identity_t<Vec<Dim>>& x) {
  const auto spot = detail::find_in_fluid(model, x);
  require(spot.has_value(), "the point {} is not in the fluid", to_text(x));
  return detail::read(model, *spot);
}

}  // namespace coapt::continuum
