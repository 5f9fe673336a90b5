// What fills a region of a continuum.
#pragma once

#include <string>
#include <utility>
#include <variant>

#include "coapt/continuum/forms/fluid_forms.hpp"
#include "coapt/solid/volume/body.hpp"

namespace coapt::continuum {

/// A region of the mesh, and the solid::Body or the fluid::Viscosity in it.
template <int Dim>
struct Medium {
  std::string region;
  std::variant<solid::Body<Dim>, detail::Liquid> matter;

  Medium(std::string name, solid::Body<Dim> body) : region(std::move(name)), matter(std::move(body)) {}

  template <fluid::Viscosity V>
  Medium(std::string name, const V& liquid) : region(std::move(name)), matter(detail::Liquid(liquid)) {}

  [[nodiscard]] bool is_fluid() const { return std::holds_alternative<detail::Liquid>(matter); }
};

}  // namespace coapt::continuum
