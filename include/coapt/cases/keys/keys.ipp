// The bodies of what keys.hpp declares.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "coapt/cases/keys/keys.hpp"

namespace coapt::cases::detail::forms {

using driver::finite, driver::non_negative, driver::positive;

inline Form vector() { return titled("vector", list(number(), 2, 3)); }

inline Form tags() { return titled("tags", one_or_more(text())); }

inline Form files() { return titled("files", one_or_more(text())); }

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

inline Form mesh() {
  const Form options = group({
      {"file", files(), "A path from the case file, or a list of them."},
      {"scale", number(positive, 1), R"(The length of one unit of the file, such as "mm".)"},
      {"part", maybe(text()), "A tag: only its cells are taken."},
      {"tag_array", maybe(text()), "The cell array that holds the tags."},
      {"weld", maybe(flag()), "Whether to join cells where their points coincide; true by default for several files."},
      {"faces", maybe(either({files(), named(files())})),
       "Files of faces or edges: by tag, or with tags of their own."},
  });
  return titled("mesh", either({text(), options}));
}

/// Boundaries or regions by name, each of one of the types.
inline Form parts_of_mesh(const std::string& where, const std::vector<Key>& types) {
  return named(chosen_by(
      "type",
      {{"tag", maybe(tags()), R"(Of the mesh; by default this entry's name. "*" takes what the others leave.)"},
       {"where", maybe(text()), "A formula in x, y and z that holds at " + where + "."}},
      types));
}

inline Form boundaries(const std::vector<Key>& types) { return parts_of_mesh("every corner of a face", types); }

inline Form viscosity() {
  const Form thinning = group({
      {"model", choice({"carreau_yasuda"})},
      {"zero_shear", number(positive)},
      {"infinite_shear", number(positive)},
      {"time", number(positive)},
      {"power", number({.low = 0, .high = 1, .open_low = true})},
      {"transition", number(positive, 2)},
  });
  return titled("viscosity", either({number(positive), thinning}));
}

inline Form material() {
  const std::vector<Key> models{
      {"saint_venant_kirchhoff",
       group({{"young", number(positive)}, {"poisson", number({.low = -1, .high = 0.5, .open_low = true})}})},
      {"neo_hookean", group({{"shear", number(positive)}})},
      {"mooney_rivlin", group({{"c1", number(positive)}, {"c2", number(non_negative)}})},
      {"lee_sacks", group({{"c0", number(positive)},
                           {"c1", number(non_negative)},
                           {"c2", number(non_negative)},
                           {"c3", number(non_negative, 0)},
                           {"isotropic", number({.low = 0, .high = 1}, 1)}})},
      {"holzapfel_gasser_ogden", group({{"shear", number(positive)},
                                        {"k1", number(non_negative)},
                                        {"k2", number(positive)},
                                        {"dispersion", number({.low = 0, .high = 1.0 / 3}, 0)},
                                        {"angles", maybe(one_or_more(number({.low = -3.15, .high = 3.15}))),
                                         R"(Of the families from the fibres, in radians or as "30 deg".)"}})},
  };
  return titled("material", chosen_by("model", {}, models));
}

inline Key backflow_key() {
  return {
      "backflow", maybe(number(non_negative)),
      "The share of the dynamic pressure of what enters that the value includes: 0 for a pressure, 1 for an outlet."};
}

/// Some types of boundary, and then those with a flow rate or a law for one, which a continuum has too.
inline Form boundaries_and_ports(std::vector<Key> types) {
  const Key distal{"distal_pressure", number(finite, 0), "Beyond the resistance."};
  const Form matched = choice({"matched"});
  const Form resistance = group(
      {{"value", either({number(positive), matched}), R"(Pressure over outflow, or "matched" to a compliant wall.)"},
       distal,
       backflow_key()});
  const Form windkessel =
      group({{"proximal_resistance", either({number(non_negative), matched}), R"(Or "matched" to a compliant wall.)"},
             {"compliance", number(positive)},
             {"distal_resistance", number(positive)},
             {"initial_pressure", maybe(number()), "In the compliance; the distal pressure by default."},
             distal,
             backflow_key()});
  const Key sign{"positive", maybe(choice({"inflow", "outflow"})),
                 "What a positive value means, where a table leaves doubt."};
  // The choices are in the order of fluid::Profile.
  const Key profile{"profile", choice({"parabolic", "womersley", "plug"}, "parabolic")};
  types.insert(types.end(),
               {{"flow_rate", group({{"value", datum(), "Into the fluid; per depth in 2D."}, profile, sign})},
                {"resistance", resistance},
                {"windkessel", windkessel},
                {"network", group({{"node", text(), "That it opens into."}})}});
  return boundaries(types);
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

/// The keys of an elastance, and some others.
inline std::vector<Key> with_elastance(std::vector<Key> members) {
  // The choices are in the order of heart::Chamber.
  const Form contraction = group({{"chamber", choice({"ventricle", "atrium"}, "ventricle")},
                                  {"least", number(positive)},
                                  {"greatest", number(positive)},
                                  {"period", number(positive)}});
  members.insert(members.end(),
                 {{"elastance", maybe(datum()), "Pressure over the volume above that at rest."},
                  {"contraction", maybe(titled("contraction", contraction)), "The elastance of a chamber of the heart.",
                   without("elastance", "there is an elastance")},
                  {"rest_volume", number(non_negative, 0)}});
  return members;
}

inline Form network() {
  const Form node = group(with_elastance({{"compliance", number(non_negative, 0)},
                                          {"pressure", maybe(datum()), "Of a reservoir."},
                                          {"initial_pressure", number(finite, 0)}}));
  const Form branch = group({{"from", text(), "A node."},
                             {"to", text()},
                             {"resistance", number(non_negative, 0)},
                             {"inertance", number(non_negative, 0)},
                             {"diode", flag(false), "Whether it lets nothing back."},
                             {"initial_flow", number(finite, 0), "Through an inertance."}});
  return group({{"nodes", named(node), "By name."}, {"branches", maybe(named(branch)), "By name."}});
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

inline Form fixed() { return group({{"axes", text(), R"(The letters of those that it holds, such as "xz".)"}}); }

inline Form contact() {
  return either({flag(false),
                 group({{"gap", maybe(number(positive)), "Between mid-surfaces; the least thickness by default."}})});
}

COAPT_FUNC Form solid() {
  const Key hinged{"hinged", flag(false), "Whether the edge is free to turn."};
  const Form edges = boundaries({
      {"clamped", group({})},
      {"pinned", group({})},
      {"fixed", fixed()},
      {"symmetry", group({{"normal", vector()}})},
      {"displacement", group({{"value", data()}, hinged})},
      {"attached", group({{"to", text(), R"(Another of the solids, or "fluid" for its moving boundary.)"}, hinged})},
      {"force", group({{"value", data(), "Per length of the edge, or on each tagged point; per depth in 2D."}})},
  });
  const Form pressure = group({{"value", datum()},
                               {"towards", maybe(vector()), "The direction that it pushes in."},
                               {"from", maybe(vector()), "A point on the side that it acts on.",
                                without("towards", "'towards' says already which way the pressure pushes")}},
                              {"towards", "from"});
  const Form wall = group({
      {"point", vector()},
      {"normal", vector(), "Towards the structure."},
      {"gap", number(positive), "The distance at which it acts."},
  });
  const Form cord = group({
      {"node", vector()},
      {"anchor", vector()},
      {"stiffness", number(positive), "Young's modulus times the cross-section; per depth in 2D."},
      {"length", maybe(number(positive)), "Unstretched; by default from the node to the anchor."},
  });
  const Form tissue = group({{"stiffness", number(non_negative, 0), "Pressure over displacement."},
                             {"damping", number(non_negative, 0), "Pressure over velocity."}});
  const Form region = group({{"tag", maybe(tags()), "Of the mesh's cells; by default this entry's name."},
                             {"where", maybe(text()), "A formula in x, y and z that holds at the centre of a cell."},
                             {"material", material()}});
  return titled(
      "solid",
      group({
          {"mesh", mesh()},
          {"material", material()},
          {"regions", maybe(named(region)), "Cells of another material, by name."},
          {"density", number(positive)},
          {"thickness", either({number(positive), group({{"array", text()}, {"scale", number(positive)}})})},
          {"fibres", maybe(either({data(), group({{"array", text()}})}))},
          {"boundaries", maybe(edges), "By name. Other edges are free."},
          {"tissue_support", maybe(tissue), "Springs and dashpots on the whole structure, for what lies around it."},
          {"prestress", maybe(number()), "The fluid's pressure at which a compliant wall has the shape of its mesh."},
          {"pressure", maybe(pressure)},
          {"surface_force", maybe(data()), "Per area, in a fixed direction."},
          {"contact", contact()},
          {"walls", maybe(one_or_more(titled("wall", wall))), "Planes that the structure cannot pass."},
          {"cords", maybe(one_or_more(titled("cord", cord))), "Chordae."},
      }));
}

inline Form continuum_boundaries() {
  const Key perpendicular{"perpendicular", flag(false)};
  const Key backflow{"backflow", number(non_negative, 0),
                     "The share of the dynamic pressure of what enters that the value includes."};
  const Partner plane = without("centre", "the obstacle is a sphere");
  const Partner sphere = with("centre", "the obstacle is a plane");
  const std::vector<Key> contact{
      {"point", maybe(vector()), "Of a plane.", plane},
      {"normal", maybe(vector()), "Towards the solid.", plane},
      {"centre", maybe(vector()), "Of a sphere."},
      {"radius", maybe(number(positive)), "Of a sphere.", sphere},
      {"hollow", flag(false), "Whether the solid is inside the sphere.", sphere},
      {"stiffness", maybe(number(positive)), "Pressure per depth within the obstacle.",
       without("springs", "there are springs")},
      {"springs", maybe(group({{"pressure", number(positive)}, {"range", number(positive)}}))},
  };
  return boundaries_and_ports({
      {"no_slip", group({})},
      {"velocity", group({{"value", data()}})},
      {"pressure", group({{"value", datum()}, {"developed", flag(true)}, perpendicular, backflow})},
      {"total_pressure", group({{"value", datum()}, {"developed", flag(true)}, perpendicular})},
      {"traction", group({{"value", data()}, perpendicular, backflow})},
      {"symmetry", group({})},
      {"clamped", group({})},
      {"fixed", fixed()},
      {"displacement", group({{"value", data()}})},
      {"force", group({{"value", data(), "Per undeformed area."}})},
      {"solid_pressure", group({{"value", datum()}})},
      {"contact", group(contact, {"point", "centre"})},
  });
}

inline Form continuum() {
  const std::vector<Key> media{
      {"fluid", group({{"density", number(positive)},
                       {"viscosity", viscosity(), "Dynamic."},
                       {"body_force", maybe(data()), "Per volume."}})},
      {"solid", group({{"density", number(positive)},
                       {"material", material()},
                       {"bulk", maybe(number(positive)), "Without it the solid is incompressible."},
                       {"fibres", maybe(data())},
                       {"cross_fibres", maybe(data())},
                       {"body_force", maybe(data()), "Per undeformed volume."}})},
  };
  const Form lifting = group({
      {"law", choice({"rubber", "harmonic"}, "rubber")},
      {"exponent", number({.low = 0, .high = 4}, 1)},
      {"tip", maybe(vector())},
      {"length", maybe(number(positive))},
      {"power", number({.low = 0, .high = 4}, 1)},
      {"regions", maybe(named(number(positive))), "Factors on the stiffness."},
  });
  return group({
      {"mesh", mesh()},
      {"refine", integer({.low = 0, .high = 8}, 0)},
      {"pressure", maybe(choice({"continuous", "discontinuous"}))},
      {"regions", parts_of_mesh("the centre of a cell", media), "By name. Every cell needs one."},
      {"boundaries", maybe(continuum_boundaries()), "By name. Every outer face of a fluid needs one."},
      {"supg", flag(false)},
      {"lifting", maybe(lifting)},
      {"motion", maybe(data()), "The displacement of the mesh of a fluid that is alone."},
      {"initial_velocity", maybe(data())},
  });
}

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
      {"contact", contact(), "Among all the solids. Each then needs none of its own."},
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
