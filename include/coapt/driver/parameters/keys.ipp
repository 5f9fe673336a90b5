// The bodies of what keys.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/driver/parameters/keys.hpp"

namespace coapt::driver {

namespace detail {

COAPT_FUNC int read_output_every(Parameters& keys, const Schedule& schedule, std::optional<int> every) {
  const double steps = std::round(schedule.end / schedule.step / 60);
  return keys.integer("output.every", every.value_or(static_cast<int>(std::clamp(steps, 1.0, 1e9))), {.low = 1});
}

}  // namespace detail

COAPT_FUNC int read_refinement(Parameters& keys, int finest_level) {
  return 1 << (keys.integer("level", 1, {.low = 1, .high = finest_level}) - 1);
}

COAPT_FUNC Schedule read_schedule(Parameters& keys, const Schedule& defaults, std::optional<int> every) {
  Schedule schedule{.step = keys.number("time.step", defaults.step, positive),
                    .end = keys.number("time.end", defaults.end, positive)};
  schedule.output_every = detail::read_output_every(keys, schedule, every);
  return schedule;
}

COAPT_FUNC stepping::Bdf read_bdf(Parameters& keys, double step) {
  return {step, keys.choice("time.integrator", "bdf2", {"bdf1", "bdf2"}) == "bdf2" ? 2 : 1};
}

COAPT_FUNC fluid::Newtonian read_fluid(Parameters& keys, const fluid::Newtonian& defaults) {
  return {.density = keys.number("fluid.density", defaults.density, positive),
          .viscosity = keys.number("fluid.viscosity", defaults.viscosity, positive)};
}

COAPT_FUNC fluid::Options read_flow_options(Parameters& keys, fluid::Options options) {
  options.tolerance = keys.number("solver.tolerance", options.tolerance, {.low = 1e-12, .high = 1e-2});
  return options;
}

COAPT_FUNC solid::SaintVenantKirchhoff read_material(Parameters& keys, const solid::SaintVenantKirchhoff& defaults) {
  return {.young = keys.number("solid.young", defaults.young, positive),
          .poisson = keys.number("solid.poisson", defaults.poisson, {.low = 0, .high = 0.5})};
}

COAPT_FUNC solid::Section read_section(Parameters& keys, solid::Section section) {
  section.thickness = keys.number("solid.thickness", section.thickness, positive);
  section.density = keys.number("solid.density", section.density, positive);
  return section;
}

}  // namespace coapt::driver
