// The keys of a thin or a rigid solid, and of its contact.
#pragma once

#include <string>
#include <vector>

#include "coapt/cases/keys/shared.hpp"

namespace coapt::cases::detail::forms {

inline Key friction_key() { return {"friction", number(non_negative, 0), "Coulomb's coefficient."}; }

inline Form contact() {
  return either(
      {flag(false), group({{"gap", maybe(number(positive)), "Between mid-surfaces; the least thickness by default."},
                           friction_key(),
                           {"pressure", number(non_negative, 0), "That it bears at half the gap, at least."}})});
}

inline Form wall_contact() {
  return either(
      {flag(true), group({{"gap", maybe(number(positive)), "From the mid-surface; half the thickness by default."},
                          friction_key()})});
}

inline Form displacement() {
  const Form term = group({{"array", text(), "A point array of the mesh, with three components."},
                           {"times", datum(), "The length that one of its units stands for."}});
  return titled("displacement", either({data(), group({{"arrays", one_or_more(term), "Terms that are added up."}})}));
}

/// With those of a chord or a thread before them.
inline std::vector<Key> with_chord(std::vector<Key> keys) {
  const Form term = group({{"mu", number()}, {"alpha", number()}});
  const std::vector<Key> models{{"linear", group({{"young", number(positive)}})},
                                {"exponential", group({{"scale", number(positive)}, {"rate", number(positive)}})},
                                {"ogden", group({{"terms", one_or_more(term)}})}};
  keys.insert(keys.begin(), {{"material", titled("chord_material", chosen_by("model", {}, models))},
                             {"area", number(positive), "Of the cross-section; a width in 2D."}});
  return keys;
}

inline Form chordae() {
  const Key stretch{"stretch", number(positive, 1), "That they have in the mesh; below one they are slack."};
  const Key density{"density", maybe(number(positive)), "The solid's by default."};
  const Key tag{"tag", maybe(tags()), "Of the chordae's mesh; by default this entry's name."};
  return group(with_chord({
      {"mesh", mesh(), "Of lines. Its points that lie on nodes of the solid are shared with that."},
      stretch,
      density,
      {"regions", maybe(named(group(with_chord({tag, stretch, density})))), "Lines of another kind, by name."},
      {"anchors", maybe(named(group({tag, {"displacement", maybe(displacement())}}))),
       "Points that are held, by name. Any other loose end rests."},
  }));
}

inline Form rigid() {
  const Form hinge = group({{"point", vector()},
                            {"axis", maybe(vector()), "In 3D."},
                            {"stops", maybe(list(number(), 2, 2)),
                             R"(The least and the greatest angle from the mesh's, in radians or as "60 deg".)"}});
  return either(
      {flag(false), group({{"hinge", maybe(hinge)},
                           {"gravity", maybe(vector()), "A fluid buoys the body up, and needs no weight of its own."},
                           {"frequency", maybe(number(positive)), "Of the springs that keep its shape."}})});
}

inline Form any_solid() {
  const Key hinged{"hinged", flag(false), "Whether the edge is free to turn."};
  const Form edges = boundaries({
      {"clamped", group({})},
      {"pinned", group({})},
      {"fixed", fixed()},
      {"symmetry", group({{"normal", vector()}})},
      {"displacement", group({{"value", displacement()},
                              hinged,
                              {"axes", maybe(text()), "The letters of those that it holds; all by default."}})},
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
  const Key tag{"tag", maybe(tags()), "Of the mesh's cells; by default this entry's name."};
  const Key where{"where", maybe(text()), "A formula in x, y and z that holds at the centre of a cell."};
  const Key bulk{"bulk", maybe(number(positive)), "Without it a tissue is incompressible."};
  const Key shear{"transverse_shear", maybe(number(positive)), "The modulus; by default the material's at rest."};
  const Form region = group({tag, where, {"material", material()}, bulk, shear});
  const Form damping = group({{"mass", number(non_negative, 0), "Rayleigh's factor on the mass, per time."},
                              {"stiffness", number(non_negative, 0), "That on the stiffness, a time."}});
  const Form suture = group(with_chord({
      {"ends", list(vector(), 2, 2)},
      {"length", maybe(number(positive)), "Unstretched; by default from end to end."},
      {"tightening", maybe(number(non_negative)), "The time over which it is drawn to that length.",
       with("length", "there is no length to draw it to")},
  }));
  return titled(
      "solid",
      group(
          {
              {"mesh", mesh()},
              {"material", maybe(material())},
              {"rigid", rigid(), "In place of a material."},
              bulk,
              shear,
              {"regions", maybe(named(region)), "Cells of another material, by name."},
              {"density", number(positive)},
              {"thickness", maybe(either({number(positive), group({{"array", text()}, {"scale", number(positive)}})})),
               "A rigid solid without one is all that its mesh encloses."},
              {"fibres", maybe(either({data(), group({{"array", text()}})}))},
              {"boundaries", maybe(edges), "By name. Other edges are free."},
              {"tissue_support", maybe(tissue),
               "Springs and dashpots on the whole structure, for what lies around it."},
              {"prestress", maybe(number()),
               "The fluid's pressure at which a compliant wall has the shape of its mesh."},
              {"pressure", maybe(pressure)},
              {"pressures", maybe(named(group({tag, where, {"value", datum()}}))),
               "On some cells, along their normals in the file.", without("pressure", "the solid has a 'pressure'")},
              {"damping", maybe(damping), "Of the tissue itself."},
              {"surface_force", maybe(data()), "Per area, in a fixed direction."},
              {"contact", contact()},
              {"walls", maybe(one_or_more(titled("wall", wall))), "Planes that the structure cannot pass."},
              {"cords", maybe(one_or_more(titled("cord", cord))), "Single chords to fixed points."},
              {"chordae", maybe(chordae()), "A branching network of them."},
              {"sutures", maybe(one_or_more(titled("suture", suture))), "Threads between two points of the solid."},
          },
          {"material", "rigid"}));
}

}  // namespace coapt::cases::detail::forms
