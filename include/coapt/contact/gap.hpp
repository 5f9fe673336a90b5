// How near the separate sheets of a structure are to each other.
#pragma once

#include <optional>

#include "coapt/solid/any_structure.hpp"
#include "coapt/solid/structure.hpp"

namespace coapt::contact {

namespace detail {

template <int Dim>
std::optional<double> gap_between_sheets(const solid::StructureView<Dim>& structure);

}  // namespace detail

/// Whether the structure has more than one sheet.
template <solid::Structure S>
bool has_gap(const S& structure) {
  return detail::gap_between_sheets<S::dim>(structure).has_value();
}

/// The least distance between two sheets, such as the leaflets of a valve. Fixed nodes join no sheets and are left out,
/// and so are the edges and faces at them.
template <solid::Structure S>
double least_gap(const S& structure) {
  if (const auto gap = detail::gap_between_sheets<S::dim>(structure)) {
    return *gap;
  }
  throw InputError("the structure is a single sheet, so there is no gap between its sheets");
}

}  // namespace coapt::contact

#ifndef COAPT_COMPILED
#include "coapt/contact/gap.ipp"
#endif
