// The bodies of what part.hpp declares.
#pragma once

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/formats/data/sides.hpp"
#include "coapt/formats/editing/part.hpp"

namespace coapt::io {

COAPT_FUNC MeshData part_of(const MeshData& whole, std::string_view label, int dim) {
  std::vector<const Tag*> named;
  for (const Tag& tag : whole.tags) {
    if (tag.name == label || (tag.number && std::to_string(*tag.number) == label)) {
      named.push_back(&tag);
    }
  }
  require(!named.empty(), "{} has no tag '{}'; it has: {}", whole.source, label,
          coapt::detail::listed(whole.tags, &Tag::label));
  const Tag& chosen = *std::ranges::max(
      named, {}, [&](const Tag* tag) { return std::tuple(tag->dim <= dim, tag->dim, tag->name == label); });
  const Cells own = whole.cells.only(chosen.cells);
  const detail::Incidence incidence(own, whole.points.size());
  std::vector<int> kept = chosen.cells;
  for (int cell = 0; cell < whole.cells.size(); ++cell) {
    const auto holds = [&](int one) {
      return std::ranges::all_of(whole.cells[cell], [&](int point) { return std::ranges::count(own[one], point) > 0; });
    };
    if (whole.cells.dim(cell) < chosen.dim && std::ranges::any_of(incidence.around(whole.cells[cell]), holds)) {
      kept.push_back(cell);
    }
  }
  MeshData part = whole;
  part.keep_cells(kept);
  return part;
}

}  // namespace coapt::io
