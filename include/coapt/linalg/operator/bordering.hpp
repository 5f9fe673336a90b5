// The equations of some extra unknowns around a system, as they are gathered.
#pragma once

#include <algorithm>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::linalg {

/// The blocks E, F and G and the load c of [A E; F G] [x; y] = [b; c]. The unknowns y are numbered on from those of x.
class Bordering {
 public:
  explicit Bordering(int inner = 0) : inner_(inner) {}

  /// Gives the number of a new unknown, which is that of its equation too.
  int add_unknown() {
    load_.push_back(0);
    return size() - 1;
  }

  /// The row or the column is an extra one. The values of one place add up.
  void add_entry(int row, int column, double value) {
    require(std::min(row, column) >= 0 && std::max(row, column) >= inner_ && std::max(row, column) < size(),
            "the entry ({}, {}) is not in a border of {} unknowns around {}", row, column, count(), inner_);
    entries_.emplace_back(row, column, value);
  }

  /// To c.
  void add_given(int row, double value) {
    require(row >= inner_ && row < size(), "the row {} is not in a border of {} unknowns around {}", row, count(),
            inner_);
    load_[row - inner_] += value;
  }

  [[nodiscard]] int inner() const { return inner_; }
  [[nodiscard]] int count() const { return static_cast<int>(load_.size()); }
  [[nodiscard]] int size() const { return inner_ + count(); }
  [[nodiscard]] const Triplets& entries() const { return entries_; }
  [[nodiscard]] Vector load() const { return Vector::Map(load_.data(), count()); }

 private:
  int inner_;
  Triplets entries_;
  std::vector<double> load_;
};

}  // namespace coapt::linalg
