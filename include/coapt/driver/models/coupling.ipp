// The bodies of what coupling.hpp declares.
#pragma once

#include "coapt/driver/models/coupling.hpp"

namespace coapt::driver {

COAPT_FUNC ImmersedCoupling::ImmersedCoupling(Parameters& keys, const Demands& demands) {
  auto& [name, method, scheme, second_order, options, accelerator] = choices_;
  name = keys.choice("method", "sealed", detail::method_names());
  method = detail::read_method(keys, name);
  scheme = keys.choice("scheme", "implicit", {"implicit", "semi_implicit", "explicit", "partitioned"});
  // The split schemes are first order with either formula, and are proved stable with BDF1.
  const bool split = scheme == "explicit" || scheme == "semi_implicit";
  second_order = keys.choice("time.integrator", split ? "bdf1" : "bdf2", {"bdf1", "bdf2"}) == "bdf2";
  if (partitioned()) {
    options = detail::read_iteration_options(keys, 1e-12);
    accelerator = detail::ChosenAccelerator(keys, {"aitken", "iqn_ils"});
  } else {
    for (const char* key : {"coupling.tolerance", "coupling.iteration_limit", "accelerator", "secants"}) {
      keys.inapplicable(key, fmt::format("the scheme is '{}'", scheme));
    }
  }
  require(demands.cells != mesh::Shape::quadrilateral || (name != "nxfem" && name != "fd_p0"),
          "'method' = {} cuts triangles only; leave 'mesh.cells' out, or choose another method", name);
  require(!(demands.contact && fitted()),
          "'method' = ale cannot run this case: the cells between the structure and the wall would be crushed "
          "when they touch; use an unfitted method: sealed or nxfem");
  slide_along(demands.sliding);
}

COAPT_FUNC void ImmersedCoupling::slide_along(const std::vector<std::string>& tags) {
  if (auto* ale = std::get_if<interfaces::Ale<>>(&choices_.method)) {
    ale->sliding = tags;
  }
}

}  // namespace coapt::driver
