// The bodies of what body.hpp declares.
#pragma once

#include <algorithm>
#include <variant>

#include "coapt/solid/volume/body.hpp"

namespace coapt::solid {

template <int Dim>
Body<Dim>::Body(const Tissue& tissue, BodyOptions<Dim> options)
    : law_(std::visit([&](const auto& law) { return split(law, options.bulk); }, tissue.law)),
      options_(std::move(options)) {
  check();
}

/// J - 1
template <int Dim>
auto Body<Dim>::swelling() -> coapt::detail::Smooth<strains> {
  const auto of = [](const auto& list) {
    const auto growth = detail::invariants(unlist_into<3>(list)).growth;
    return growth / (1.0 + sqrt(1.0 + growth));
  };
  return coapt::detail::Smooth<strains>(of, 1, 1);
}

/// The pressure takes over the term lambda (trace E)^2 / 2, or enough of it to have a compliance.
template <int Dim>
auto Body<Dim>::split(const SaintVenantKirchhoff& material, double bulk) -> Law {
  material.check();
  require(bulk == HUGE_VAL, "Saint Venant and Kirchhoff's law takes no bulk modulus; set its Poisson ratio");
  const double mu = material.shear_modulus();
  const bool incompressible = material.poisson == 0.5;
  const double lambda = incompressible ? HUGE_VAL : 2 * mu * material.poisson / (1 - 2 * material.poisson);
  const double taken = std::max(lambda, 1e-3 * (mu + 1.5 * lambda));
  const auto trace = [](const auto& list) { return Dim == 2 ? list[0] + list[1] : list[0] + list[1] + list[2]; };
  const auto energy = [=, left = incompressible ? 0 : lambda - taken](const auto& list) {
    return mu * dot(list, list) + left / 2 * (trace(list) * trace(list));
  };
  return {coapt::detail::Smooth<strains>(energy, mu, 1),
          incompressible ? swelling() : coapt::detail::Smooth<strains>(trace, 1, 1), 1 / taken, mu};
}

}  // namespace coapt::solid
