// The keys of a continuum.
#pragma once

#include <string>
#include <vector>

#include "coapt/cases/keys/of_ports.hpp"

namespace coapt::cases::detail::forms {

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

}  // namespace coapt::cases::detail::forms
