// How tightly a collocation ties a structure to its fluid.
#pragma once

namespace coapt::interfaces {

/// How far the fluid may slip past the structure under a traction f, in units of how one cell yields to it:
/// across the structure by `normal` f / hypot(4 mu/h, 2 rho h/tau), and along it by `tangential` f h/(6 mu).
struct Slip {
  double normal = 0;
  double tangential = 0;
};

}  // namespace coapt::interfaces
