// Named columns of numbers, such as the history of a run.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/archive.hpp"
#include "coapt/core/xtensor.hpp"

namespace coapt::post {

/// Every entry is finite. A history has a column "time".
class Table {
 public:
  Table() = default;

  /// For example `Table({"time", "dx"}, {{0.1, 2}, {0.2, 3}})`.
  explicit Table(std::vector<std::string> names) : Table(std::move(names), {}) {}
  Table(std::vector<std::string> names, std::initializer_list<std::initializer_list<double>> rows);

  void append(std::initializer_list<double> row) { append(std::span(row.begin(), row.size())); }
  void append(std::span<const double> row);

  [[nodiscard]] int rows() const { return static_cast<int>(rows_); }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] bool has(std::string_view name) const { return std::ranges::find(names_, name) != names_.end(); }

  [[nodiscard]] std::vector<double> column(std::string_view name) const;

  /// All the numbers, indexed by row and column.
  [[nodiscard]] xt::xtensor<double, 2> array() const { return with_rows(rows_); }

  void archive(Archive& archive);

 private:
  [[nodiscard]] xt::xtensor<double, 2> with_rows(std::size_t rows) const;

  std::vector<std::string> names_;
  xt::xtensor<double, 2> values_;  ///< has spare rows, so that appending is cheap
  std::size_t rows_ = 0;
};

}  // namespace coapt::post

#ifndef COAPT_COMPILED
#include "coapt/post/histories/table.ipp"
#endif
