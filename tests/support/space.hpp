// Shells in flows in 3D, on the types that the schemes are compiled for once.
#pragma once

#include <cmath>
#include <map>
#include <string>

#include "coapt/driver/models/coupling.hpp"
#include "coapt/mesh.hpp"
#include "coapt/post/measures.hpp"
#include "support/meshes.hpp"

namespace space {

using namespace coapt;
using Flow = fluid::NavierStokes<Tetrahedron, fluid::CarreauYasuda>;
using Sheet = solid::Shell<Triangle, solid::Tissue>;

inline Flow flow(Mesh<Tetrahedron> mesh, double density, double viscosity, double tolerance = 1e-8) {
  return {std::move(mesh), {density, viscosity, viscosity}, {}, {.tolerance = tolerance}};
}

/// With keys as a user gives them.
inline driver::Coupled couple(Flow& flow, Sheet& sheet, double step,
                              const std::map<std::string, std::string>& given = {},
                              coupling::Responder<3> responder = {}) {
  driver::detail::Settings settings;
  for (const auto& [key, text] : given) {
    settings[key] = {.text = text};
  }
  driver::Parameters keys(settings);
  return driver::ImmersedCoupling(keys).bind(flow, sheet, step, std::move(responder));
}

inline void march(const driver::Coupled& coupled, int steps) {
  for (int k = 0; k < steps; ++k) {
    coupled.model.advance();
  }
}

/// A channel of unit section, with walls below and above and planes of symmetry at its sides.
inline Flow channel(double length, const std::array<int, 3>& divisions, double viscosity = 10) {
  Flow result = flow(support::irregular(mesh::box<Tetrahedron>({0, 0, 0}, {length, 1, 1}, divisions)), 100, viscosity);
  result.set("bottom", fluid::NoSlip{});
  result.set("top", fluid::NoSlip{});
  result.set("back", fluid::Symmetry{});
  result.set("front", fluid::Symmetry{});
  return result;
}

/// A beam of the 2D benchmarks, drawn across that channel. Its ends are tagged `left` and `right`.
inline Sheet extruded(const Vec<2>& from, const Vec<2>& to, const std::array<int, 2>& divisions, double young = 5.6e7) {
  const auto at = [&](double along, double z) { return (Vec<3>() << from + along * (to - from), z).finished(); };
  Sheet sheet{mesh::patch<Triangle>(divisions, at),
              {solid::SaintVenantKirchhoff{young, 0.4}},
              {.thickness = 0.0212, .density = 100}};
  sheet.set("bottom", solid::Symmetry<3>{Vec<3>::UnitZ()});
  sheet.set("top", solid::Symmetry<3>{Vec<3>::UnitZ()});
  return sheet;
}

struct Rest {
  double deflection = 0;
  double leak = 0;
  double upstream = 0;  ///< the least pressure well before the valve
};

/// The closed valve of the Thesis, appendix E.5. Backward Euler at a long step damps its ringing.
inline Rest closed_valve(const std::string& method, int across, int segments, int steps) {
  Flow blood = channel(4, {4 * across, across, across});
  blood.set("left", fluid::Pressure{[](double t) { return 3e5 * std::tanh(10 * t); }});
  Sheet valve = extruded({2, 0}, {2, 1}, {segments, segments});
  valve.set("left", solid::Clamped{});
  valve.set("right", solid::Clamped{});
  const auto coupled = couple(blood, valve, 0.025, {{"method", method}, {"time.integrator", "bdf1"}});
  march(coupled, steps);
  Rest rest{valve.displacement()(0, valve.mesh().node_at({2, 0.5, 0.5})), post::outflow(blood, "right"), HUGE_VAL};
  for (int node = 0; const double pressure : coupled.pressure()) {
    rest.upstream = blood.mesh().points()[node++].x() < 1.9 ? std::min(rest.upstream, pressure) : rest.upstream;
  }
  return rest;
}

}  // namespace space
