// A continuum::Model for the time loop, with the keys that choose its integrator and its solver.
#pragma once

#include <string>

#include "coapt/continuum/measures/measures.hpp"
#include "coapt/driver/models/model.hpp"
#include "coapt/driver/parameters/parameters.hpp"
#include "coapt/post/continuum.hpp"

namespace coapt::driver {

/// Reads `time.integrator`, and `time.dissipation` or `time.points` where they apply.
stepping::OneStep read_one_step(Parameters& keys, double step, const std::string& fallback, double dissipation = 0.5);

/// Reads the keys under `solver`, with the given options as their defaults.
template <int Dim>
continuum::Options<Dim> read_continuum_options(Parameters& keys, continuum::Options<Dim> options = {}) {
  using enum continuum::SolverType;
  constexpr Interval fraction{.low = 0, .high = 0.1, .open_low = true};
  const std::string type =
      keys.choice("solver.type", options.solver == direct ? "direct" : "multigrid", {"direct", "multigrid"});
  options.solver = type == "direct" ? direct : multigrid;
  options.tolerance = keys.number("solver.tolerance", options.tolerance, fraction);
  options.linear_tolerance = keys.number("solver.linear_tolerance", options.linear_tolerance, fraction);
  options.halvings = keys.integer("solver.halvings", options.halvings, {.low = 0, .high = 12});
  return options;
}

/// It refers to the model, and has no columns.
template <int Dim>
AnyModel drive(continuum::Model<Dim>& model, const stepping::OneStep& rule) {
  AnyModel result{.advance = [&model, rule] { model.advance(rule); },
                  .time = [&model] { return model.time(); },
                  .statistics = [&model] { return model.statistics(); },
                  .archive = [&model](Archive& archive) { model.archive(archive); }};
  if (model.has_fluid()) {
    result.fluid = [&model] { return post::fluid_snapshot(model); };
  }
  if (model.has_solid()) {
    result.solid = [&model] { return post::solid_snapshot(model); };
  }
  return result;
}

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/models/continuum.ipp"
#endif
