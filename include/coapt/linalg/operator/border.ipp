// The bodies of what border.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/linalg/operator/border.hpp"

namespace coapt::linalg {

COAPT_FUNC Border::Border(int inner, int extra, const Triplets& entries)
    : entries_(entries), columns_(inner, extra), rows_(extra, inner) {
  Triplets columns;
  Triplets rows;
  Triplets corner;
  for (const auto& entry : entries) {
    const int last = std::max(entry.row(), entry.col());
    require(std::min(entry.row(), entry.col()) >= 0 && last >= inner && last < inner + extra,
            "the entry ({}, {}) is not in a border of {} unknowns around {}", entry.row(), entry.col(), extra, inner);
    if (entry.row() < inner) {
      columns.emplace_back(entry.row(), entry.col() - inner, entry.value());
    } else if (entry.col() < inner) {
      rows.emplace_back(entry.row() - inner, entry.col(), entry.value());
    } else {
      corner.emplace_back(entry.row() - inner, entry.col() - inner, entry.value());
    }
  }
  if (extra == 0) {
    return;
  }
  columns_ = sparse_matrix(inner, extra, columns);
  rows_.setFromTriplets(rows.begin(), rows.end());
  corner_.compute(sparse_matrix(extra, extra, corner));
  if (corner_.info() != Eigen::Success) {
    throw SolveError("the equations that border the matrix are singular");
  }
}

COAPT_FUNC void Border::condense(const Vector& x, Vector& y) const {
  if (size() > 0) {
    y.noalias() -= columns_ * corner_.solve(rows_ * x);
  }
}

COAPT_FUNC Vector Border::extras(const Vector& load, const Vector& x) const {
  return size() == 0 ? Vector() : corner_.solve(x.size() > 0 ? Vector(load - rows_ * x.head(rows_.cols())) : load);
}

}  // namespace coapt::linalg
