// The bodies of what pattern.hpp declares.
#pragma once

#include "coapt/linalg/matrix/pattern.hpp"

namespace coapt::linalg {

COAPT_FUNC Pattern::Pattern(const std::vector<std::vector<int>>& rows) {
  std::size_t total = 0;
  std::ranges::for_each(rows, [&](const auto& row) { total += row.size(); });
  columns.reserve(total);
  for (const auto& row : rows) {
    columns.insert(columns.end(), row.begin(), row.end());
    end_row();
  }
}

COAPT_FUNC Range Pattern::part(int part, int parts) const {
  const Range share = part_of(entries(), part, parts);
  const auto row_at = [&](int entry) {
    return static_cast<int>(std::ranges::lower_bound(starts, entry) - starts.begin());
  };
  return {row_at(share.begin), part + 1 == parts ? rows() : row_at(share.end)};
}

COAPT_FUNC int Pattern::offset(int row, int column) const {
  const auto last = columns.begin() + starts[row + 1];
  const auto found = std::lower_bound(columns.begin() + starts[row], last, column);
  if (found == last || *found != column) {
    require(!owns(row), "the matrix has no entry ({}, {}): these nodes share no cell", row, column);
    return entries();
  }
  return static_cast<int>(found - columns.begin());
}

COAPT_FUNC void Pattern::archive(Archive& archive) {
  archive("starts", starts);
  archive("columns", columns);
}

}  // namespace coapt::linalg
