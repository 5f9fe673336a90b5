// The bodies of what table.hpp declares.
#pragma once

#include <cmath>

#include "coapt/core/lists.hpp"
#include "coapt/post/histories/table.hpp"

namespace coapt::post {

COAPT_FUNC Table::Table(std::vector<std::string> names, std::initializer_list<std::initializer_list<double>> rows)
    : names_(std::move(names)) {
  for (const auto& name : names_) {
    require(!name.empty(), "a column has no name; the columns are: {}", coapt::detail::join(names_, ", "));
    require(std::ranges::count(names_, name) == 1, "two columns are named '{}'", name);
  }
  for (const auto& row : rows) {
    append(row);
  }
}

COAPT_FUNC void Table::append(std::span<const double> row) {
  require(row.size() == names_.size(), "a row has {} values, but the columns are: {}", row.size(),
          coapt::detail::join(names_, ", "));
  for (std::size_t i = 0; i < row.size(); ++i) {
    require(std::isfinite(row[i]), "{} is not finite in row {}", names_[i], rows_ + 1);
  }
  if (values_.size() < (rows_ + 1) * row.size()) {
    values_ = with_rows(2 * rows_ + 16);
  }
  std::ranges::copy(row, values_.data() + rows_++ * row.size());
}

COAPT_FUNC std::vector<double> Table::column(std::string_view name) const {
  require(has(name), "there is no column '{}'; the columns are: {}", name, coapt::detail::join(names_, ", "));
  const auto index = std::ranges::find(names_, name) - names_.begin();
  std::vector<double> result(rows_);
  for (std::size_t row = 0; row < rows_; ++row) {
    result[row] = values_(row, index);
  }
  return result;
}

COAPT_FUNC void Table::archive(Archive& archive) {
  std::vector<double> numbers(values_.data(), values_.data() + rows_ * names_.size());
  archive("names", names_);
  archive("numbers", numbers);
  if (archive.loading()) {
    *this = Table(names_);
    for (std::size_t first = 0; !names_.empty() && first + names_.size() <= numbers.size(); first += names_.size()) {
      append(std::span(numbers).subspan(first, names_.size()));
    }
  }
}

COAPT_FUNC xt::xtensor<double, 2> Table::with_rows(std::size_t rows) const {
  xt::xtensor<double, 2> result(xt::xtensor<double, 2>::shape_type{rows, names_.size()}, 0.0);
  std::copy_n(values_.data(), rows_ * names_.size(), result.data());
  return result;
}

}  // namespace coapt::post
