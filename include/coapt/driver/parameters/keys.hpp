// The keys that programs share. Each reader takes the defaults, and gives what the user has made of them.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "coapt/driver/program.hpp"
#include "coapt/fluid/options.hpp"
#include "coapt/fluid/viscosity.hpp"
#include "coapt/solid/materials/material.hpp"
#include "coapt/solid/section.hpp"
#include "coapt/time/bdf.hpp"

namespace coapt::driver {

namespace detail {

/// By default for about 60 frames.
int read_output_every(Parameters& keys, const Schedule& schedule, std::optional<int> every = {});

template <CellType Cell>
std::string plural() {
  const std::string name(Cell::name);
  return name.ends_with("hedron") ? name.substr(0, name.size() - 2) + "a" : name + "s";
}

}  // namespace detail

/// `level`, as a factor on the divisions of level 1: each level doubles it.
int read_refinement(Parameters& keys, int finest_level = 7);

/// `time.step`, `time.end` and `output.every`. Without `every` there are about 60 frames.
Schedule read_schedule(Parameters& keys, const Schedule& defaults, std::optional<int> every = {});

/// `time.integrator`: bdf1 or bdf2.
stepping::Bdf read_bdf(Parameters& keys, double step);

/// `drive`: a factor on the inflow, the pressure or the load.
inline double read_drive(Parameters& keys) { return keys.number("drive", 1, non_negative); }

/// `fluid.density` and `fluid.viscosity`.
fluid::Newtonian read_fluid(Parameters& keys, const fluid::Newtonian& defaults);

/// `solver.tolerance`.
fluid::Options read_flow_options(Parameters& keys, fluid::Options options = {.tolerance = 1e-6});

/// `solid.young` and `solid.poisson`.
solid::SaintVenantKirchhoff read_material(Parameters& keys, const solid::SaintVenantKirchhoff& defaults);

/// `solid.thickness` and `solid.density`.
solid::Section read_section(Parameters& keys, solid::Section section);

/// The body of a program that leaves it to the key `mesh.cells` which of two bodies it is: the one for the `Usual`
/// cells or that for the `Other`.
template <CellType Usual, CellType Other>
std::function<void(Program&)> by_cells(void (*usual)(Program&), void (*other)(Program&)) {
  return [=](Program& program) {
    const std::vector names{detail::plural<Usual>(), detail::plural<Other>()};
    (program.parameters().choice("mesh.cells", names[0], names) == names[0] ? usual : other)(program);
  };
}

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/parameters/keys.ipp"
#endif
