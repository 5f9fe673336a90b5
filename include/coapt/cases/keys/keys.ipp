// The bodies of what keys.hpp declares.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "coapt/cases/keys/keys.hpp"
#include "coapt/cases/keys/of_continua.hpp"
#include "coapt/cases/keys/of_solids.hpp"
#include "coapt/solid/solvers/relaxation.hpp"

namespace coapt::cases::detail::forms {

COAPT_FUNC Form datum() {
  const Key scale{"scale", number(finite, 1), "A factor, which may carry the unit."};
  const Key ramp{"ramp", number(non_negative, 0), "The time over which it rises smoothly from zero."};
  const Form formula = group({{"expression", maybe(text()), "A formula in x, y, z and t."}, scale, ramp});
  const Form table = group({
      {"table", text(), "A file with a column of times and one of values."},
      {"column", text("2"), "By name, or by place from 1. It is needed if there are more than two."},
      {"time_column", text("1"), "By name, or by place from 1."},
      {"time_scale", number(finite, 1), "A factor on the times, which may carry their unit."},
      {"periodic", flag(true), "If not, the ends are held."},
      {"period", maybe(number(positive)), "By default the span of the times."},
      scale,
      ramp,
  });
  const Form curve = choice({"volume_change", "ventricular_pressure", "atrial_pressure", "aortic_pressure"});
  return titled("datum", either({number(), text(), formula, table, group({{"circulation", curve}, scale, ramp})}));
}

inline Form fluid_boundaries() {
  const Key backflow = backflow_key();
  const Key developed{"developed", maybe(flag()),
                      "Whether the vessel goes on beyond it; true by default on the outside."};
  return boundaries_and_ports({
      {"no_slip", group({})},
      {"compliant", group({{"solid", maybe(text()), "The one of the solids that lines it."}})},
      {"symmetry", group({})},
      {"velocity", group({{"value", data()}})},
      {"pressure", group({{"value", datum(), "The static pressure."}, developed, backflow})},
      {"total_pressure",
       group({{"value", datum(), "That of a reservoir, which what enters has as p + rho u^2 / 2."}, developed})},
      {"traction", group({{"value", data()}, backflow})},
  });
}

inline Form motion() {
  const Partner recorded = with("files", "it is for a motion from files");
  const Partner lifted = with("tags", "without 'tags' the motion gives the displacement of every node");
  const Form stiffening = group({{"near", tags()}, {"distance", number(positive)}, {"factor", number(positive, 200)}});
  const std::vector<Key> members{
      {"displacement", maybe(data()), "Of the node that is at x, y, z in the mesh's file.",
       without("files", "there are files")},
      {"volume", maybe(datum()), "The change of volume that the displacement is scaled to.",
       with("displacement", "it scales a 'displacement', and the files give the motion as it is")},
      {"chamber", maybe(group(with_elastance({{"initial_volume", number(positive)}}), {"elastance", "contraction"})),
       "Scales the displacement to the volume that the pressure and an elastance agree on.",
       with("displacement", "it scales a 'displacement', and the files give the motion as it is")},
      {"files", maybe(files()), "A .pvd file, or a mesh file for each of the times."},
      {"times", maybe(one_or_more(number())), "One for each mesh file.", recorded},
      {"time_scale", number(positive, 1), "The unit of the times in a .pvd file.", recorded},
      {"array", maybe(text()), "The point array of displacements; if empty, the points move.", recorded},
      {"scale", number(positive, 1), "The length of one unit of the files.", recorded},
      {"periodic", maybe(flag()), "False by default, unless there is a period.", recorded},
      {"period", maybe(number(positive)), "By default the span of the times.", recorded},
      {"tags", maybe(tags()), "Whose nodes it moves; by default it moves all."},
      {"sliding", maybe(tags()), "Planes along which the other nodes may slide.", lifted},
      {"lifting", choice({"elastic", "harmonic"}, "elastic"), "How the other nodes follow.", lifted},
      {"stiffening", maybe(stiffening), "Makes the mesh stiffer near some tags.", lifted},
  };
  return group(members, {"displacement", "files"});
}

inline Form resistive_valve() {
  const Form spans = titled("spans", one_or_more(list(number(), 2, 2)));
  return group({
      {"closed", maybe(tags()), "Across the passage; by default the name of this entry."},
      {"open", maybe(tags()), "The open leaflets, if they matter."},
      {"resistance", number(positive), "Stress over velocity."},
      {"refractory", number(non_negative, 0), "The least time from one switch to the next.",
       without("schedule", "the schedule alone says when the valve switches")},
      {"starts_open", flag(false), "Its first state.",
       without("schedule", "the schedule alone says when the valve is open")},
      {"schedule", maybe(either({spans, group({{"open", spans}, {"period", maybe(number(positive))}})})),
       "When it is open, whatever the flow does: [from, to], or a list of them."},
      {"leak", maybe(group({{"centre", vector()}, {"radius", number(positive)}})),
       "A hole: what lies of the closed surface within a sphere."},
  });
}

COAPT_FUNC Form fluid() {
  const Form cavity = group({
      {"pressure", maybe(datum()), "Its target while all its valves are shut."},
      // The choices are in the order of fluid::Correction.
      {"correction", maybe(choice({"none", "partial", "full"})), "By default full, given a pressure."},
      {"volume_tolerance", maybe(number(positive)), "The share of its volume that a sealed chamber may gain or lose."},
  });
  return group({
      {"mesh", mesh()},
      {"density", number(positive)},
      {"viscosity", viscosity(), "Dynamic."},
      {"boundaries", fluid_boundaries(), "By name. Every face of the boundary needs one."},
      {"body_force", maybe(data()), "Per volume."},
      {"initial_velocity", maybe(data())},
      {"motion", maybe(motion()), "Of the fluid's mesh."},
      {"valves", maybe(named(resistive_valve())), "Resistive valves, by name."},
      {"inlet", maybe(text()), R"(A tag upstream of the valves; "inlet" by default.)",
       with("valves", "it tells which way the valves open, and there are none")},
      {"cavity", maybe(cavity), "The chamber behind the valve that lies furthest upstream.",
       with("valves", "a cavity lies behind a valve, and there is none")},
  });
}

/// The defaults are those of heart::Circulation, in the units of the case.
inline Form circulation() {
  return group({
      {"period", maybe(number(positive))},
      {"greatest_elastance", maybe(number(positive))},
      {"least_elastance", maybe(number(positive))},
      {"rest_volume", maybe(number(non_negative))},
      {"atrial_pressure", maybe(number(positive))},
      {"atrial_kick", maybe(number(non_negative)), "The pressure that the atrium's contraction adds."},
      {"mitral_resistance", maybe(number(positive))},
      {"aortic_resistance", maybe(number(non_negative))},
      {"proximal_resistance", maybe(number(non_negative))},
      {"compliance", maybe(number(positive))},
      {"distal_resistance", maybe(number(positive))},
  });
}

COAPT_FUNC Form solid() { return any_solid(); }

inline Form output() {
  const Form wall_shear = group({
      {"tags", maybe(tags()), "All no-slip walls by default."},
      {"from", number(non_negative, 0), "When the averages start."},
      {"smoothing", integer({.low = 1, .high = 100}, 3)},
  });
  const Form valve = group({
      {"inlet", text(), "A tag before the valve."},
      {"outlet", text(), "A tag behind it."},
      {"period", maybe(number(positive)), "Of a beat; by default the whole run."},
      {"solid", maybe(text()), "The leaflets, if several solids are immersed."},
      {"axis", maybe(vector()), "That the orifice is seen along."},
      {"upstream_tap", maybe(either({text(), vector()})),
       "A tag or a point at which the pressure is read; the inlet by default."},
      {"downstream_tap", maybe(either({text(), vector()})), "Likewise; the outlet by default."},
  });
  const Form particles = group({
      {"points", maybe(one_or_more(vector())), "To start from."},
      {"on", maybe(tags()), "One starts on each face."},
      {"from", number(non_negative, 0), "The first release."},
      {"every", maybe(number(positive)), "The time between releases; by default there is one."},
  });
  return group({
      {"every", shared(), "Steps between frames."},
      {"probes", maybe(named(vector())), "Points of the fluid, by name."},
      {"solid_probes", maybe(named(vector())), "Points of the undeformed structure, by name."},
      {"sections", maybe(tags()), "Further tags for the flux and the mean pressure."},
      {"forces", maybe(tags())},
      {"wall_shear", either({flag(false), wall_shear})},
      {"valve", maybe(valve), "The figures of a valve, or of a bare duct, in 3D."},
      {"vorticity", flag(false)},
      {"coaptation", flag(false), "Its area, and the greatest pressure of any contact."},
      {"energy", flag(false)},
      {"residence_time", flag(false)},
      {"particles", either({flag(false), particles})},
  });
}

COAPT_FUNC Form whole_case() {
  std::vector<std::string> systems(unit_systems.size());
  std::ranges::transform(unit_systems, systems.begin(), &UnitSystem::name);
  const Form timing = group({
      {"step", maybe(number(positive)), "It is needed unless the integrator is steady."},
      {"end", maybe(number(positive)), "It is needed unless the integrator is steady."},
      {"spectral_radius", number({.low = 0, .high = 1}, 0.5), "Of generalized_alpha."},
      {"tolerance", number({.low = 1e-10, .high = 0.1}, coapt::solid::Relaxation{}.tolerance),
       "Of quasi_static: the way still to go at the end, over the displacement."},
      {"dissipation", shared(), "Of dissipative."},
      {"points", shared(), "Of staggered."},
  });
  const Key tolerance{
      "tolerance", number({.low = 1e-13, .high = 1e-2}, 1e-7),
      "The error of a solve over the velocities, and over the pressure differences. A continuum has a wider range."};
  const std::vector<Key> members{
      {"$schema", maybe(text())},
      {"format", integer({.low = 1, .high = format_version}, 1)},
      {"title", maybe(text())},
      {"description", maybe(text())},
      {"units", maybe(choice(systems)),
       "Of plain numbers, scaled meshes and all results: m and kg, cm and g, or mm and g, with seconds."},
      {"fluid", maybe(fluid())},
      {"circulation", maybe(circulation()),
       "A lumped heart and arteries, whose curves a datum may take. By default an adult's at rest. It needs units."},
      {"network", maybe(network()), "A lumped circulation that is solved with the flow."},
      {"solid", maybe(solid())},
      {"solids", maybe(named(solid())), "Several, by name.",
       without("solid", R"(there is a "solid"; make that one of them)")},
      {"contact", contact(), "Among all the solids, in place of each one's own."},
      {"wall_contact", wall_contact(), "Of what is immersed with the fluid's walls."},
      {"continuum", maybe(continuum()), "Thick solids and fluids on one mesh, instead of fluid and solid."},
      {"interface", maybe(group({})), "The parameters of the method."},
      {"accelerator", shared(), "Of a compliant wall, or of the partitioned scheme."},
      {"secants", maybe(group({{"reuse", shared(), "The earlier steps whose secants are kept."}})),
       "What iqn_ils and added_mass keep of earlier exchanges."},
      {"coupling",
       maybe(group({{"tolerance", shared(),
                     "Over the largest displacement of a wall, or over the size of an immersed structure."}})),
       "The iteration between a flow and its compliant wall, or of the partitioned scheme."},
      {"time", timing},
      {"solver", maybe(group({tolerance}))},
      {"output", maybe(output())},
  };
  return group(members, {"fluid", "solid", "solids", "continuum"});
}

}  // namespace coapt::cases::detail::forms
