// The bodies of what methods.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/driver/models/methods.hpp"

namespace coapt::driver::detail {

inline constexpr Interval fraction{.low = 0, .high = 1, .open_low = true};

inline interfaces::Slip read_slip(Parameters& keys, interfaces::Slip slip) {
  slip.normal = keys.number("interface.normal_slip", slip.normal, positive);
  slip.tangential = keys.number("interface.tangential_slip", slip.tangential, positive);
  return slip;
}

inline void read(Parameters& /*keys*/, interfaces::SealedFictitiousDomain& /*method*/) {}

inline void read(Parameters& keys, interfaces::FictitiousDomain& method) { method.slip = read_slip(keys, method.slip); }

inline void read(Parameters& keys, interfaces::StabilizedFictitiousDomain& method) {
  method.slip = read_slip(keys, method.slip);
  method.epsilon = keys.number("interface.epsilon", method.epsilon, fraction);
}

inline void read(Parameters& keys, interfaces::PiecewiseConstantFictitiousDomain& method) {
  method.slip = read_slip(keys, method.slip);
  method.epsilon = keys.number("interface.epsilon", method.epsilon, fraction);
  method.pressure_penalty = keys.number("interface.pressure_penalty", method.pressure_penalty, positive);
}

inline void read(Parameters& keys, interfaces::Ale<>& method) {
  method.lifting.exponent = keys.number("interface.stiffening", method.lifting.exponent, {.low = 0, .high = 4});
}

inline void read(Parameters& keys, interfaces::NitscheXfem& method) {
  auto& [nitsche, ghost, interior] = method.penalties;
  nitsche = keys.number("interface.nitsche_penalty", nitsche, positive);
  ghost = keys.number("interface.ghost_penalty", ghost, positive);
  interior.velocity = keys.number("interface.velocity_penalty", interior.velocity, non_negative);
  interior.pressure = keys.number("interface.pressure_penalty", interior.pressure, positive);
}

COAPT_FUNC Method read_method(Parameters& keys, const std::string& name) {
  const std::vector<std::string> names = method_names();
  const std::vector<Method> defaults{interfaces::SealedFictitiousDomain{},
                                     interfaces::FictitiousDomain{},
                                     interfaces::StabilizedFictitiousDomain{},
                                     interfaces::PiecewiseConstantFictitiousDomain{},
                                     interfaces::Ale<>{},
                                     interfaces::NitscheXfem{}};
  Method method = defaults[std::ranges::find(names, name) - names.begin()];
  std::visit([&](auto& chosen) { read(keys, chosen); }, method);
  for (const std::string parameter : {"normal_slip", "tangential_slip", "epsilon", "stiffening", "nitsche_penalty",
                                      "ghost_penalty", "velocity_penalty", "pressure_penalty"}) {
    if (const std::string key = "interface." + parameter;
        std::ranges::count(keys.declared(), key, &Parameter::key) == 0) {
      keys.inapplicable(key, fmt::format("the method '{}' has no such parameter", name));
    }
  }
  return method;
}

}  // namespace coapt::driver::detail
