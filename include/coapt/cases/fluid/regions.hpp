// The regions of a case's continuum: what fills them.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "coapt/cases/fluid/flow.hpp"
#include "coapt/cases/meshes/cells.hpp"
#include "coapt/cases/solid/material.hpp"
#include "coapt/continuum/medium.hpp"
#include "coapt/solid/shell/layers.hpp"

namespace coapt::cases::detail {

/// In 3D the angles of the families turn from the `fibres` towards `cross_fibres`.
template <int Dim>
std::function<Mat<Dim>(const Vec<Dim>&)> read_axes(const Entry& entry, const Tissue& tissue) {
  const auto* families = std::get_if<solid::HolzapfelGasserOgden>(&tissue.law);
  const bool turned = Dim == 3 && families != nullptr && families->angles != std::vector{0.0};
  if (!turned) {
    entry["cross_fibres"].forbid("it is for families of fibres at angles, in 3D");
  }
  if (!solid::detail::any_material(tissue).anisotropic()) {
    entry["fibres"].forbid("the material is the same in every direction");
    return {};
  }
  const auto along = read_vector_field<Dim>(entry["fibres"], dimensions::none, space<Dim>);
  const auto across = turned ? read_vector_field<Dim>(entry["cross_fibres"], dimensions::none, space<Dim>) : nullptr;
  return [along, across](const Vec<Dim>& x) {
    Mat<Dim> axes;
    const Vec<Dim> first = along(x, 0).normalized();
    const Vec<Dim> second = across ? across(x, 0) : Vec<Dim>(first.unitOrthogonal());
    axes.col(0) = first;
    axes.col(1) = (second - second.dot(first) * first).normalized();
    if constexpr (Dim == 3) {
      axes.col(2) = first.cross(axes.col(1));
    }
    return axes;
  };
}

template <int Dim>
continuum::Medium<Dim> read_medium(const Entry& entry) {
  if (entry["type"].text() == "fluid") {
    const fluid::CarreauYasuda law = read_fluid(entry);
    if (law.newtonian()) {
      return {entry.name(), fluid::Newtonian{law.density, law.zero_shear}};
    }
    return {entry.name(), law};
  }
  const Tissue tissue = read_tissue(entry["material"]);
  const solid::BodyOptions<Dim> options{
      .density = entry["density"].quantity(dimensions::density),
      .bulk = entry["bulk"].given() ? entry["bulk"].quantity(dimensions::pressure) : HUGE_VAL,
      .axes = read_axes<Dim>(entry, tissue)};
  return {entry.name(), entry["bulk"].blame([&] { return solid::Body<Dim>(tissue, options); })};
}

}  // namespace coapt::cases::detail
