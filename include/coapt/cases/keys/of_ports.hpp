// The keys of inlets, outlets and networks.
#pragma once

#include <string>
#include <vector>

#include "coapt/cases/keys/shared.hpp"

namespace coapt::cases::detail::forms {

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

}  // namespace coapt::cases::detail::forms
