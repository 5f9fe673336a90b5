// The keys that choose an interface method and its parameters.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "coapt/driver/parameters/parameters.hpp"
#include "coapt/interface.hpp"

namespace coapt::driver::detail {

using Method = std::variant<interfaces::SealedFictitiousDomain, interfaces::FictitiousDomain,
                            interfaces::StabilizedFictitiousDomain, interfaces::PiecewiseConstantFictitiousDomain,
                            interfaces::Ale<>, interfaces::NitscheXfem>;

inline std::vector<std::string> method_names() { return {"sealed", "fd", "fd_stab", "fd_p0", "ale", "nxfem"}; }

/// The method of one of those names, with its parameters.
Method read_method(Parameters& keys, const std::string& name);

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/models/methods.ipp"
#endif
