// Named columns of numbers, such as the history of a run, and the figures by which two of them are compared.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/archive.hpp"
#include "coapt/core/xtensor.hpp"

namespace coapt::post {

namespace detail {

/// Stands in for fmt::join, which compiles fmt's formatters anew and draws false warnings from GCC in doing so.
inline std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    text.append(i == 0 ? "" : separator).append(words[i]);
  }
  return text;
}

}  // namespace detail

/// Every entry is finite. A history has a column "time".
class Table {
 public:
  Table() = default;

  /// For example `Table({"time", "dx"}, {{0.1, 2}, {0.2, 3}})`.
  explicit Table(std::vector<std::string> names) : Table(std::move(names), {}) {}
  Table(std::vector<std::string> names, std::initializer_list<std::initializer_list<double>> rows)
      : names_(std::move(names)) {
    for (const auto& name : names_) {
      require(!name.empty(), "a column has no name; the columns are: {}", detail::join(names_, ", "));
      require(std::ranges::count(names_, name) == 1, "two columns are named '{}'", name);
    }
    for (const auto& row : rows) {
      append(row);
    }
  }

  void append(std::initializer_list<double> row) { append(std::span(row.begin(), row.size())); }
  void append(std::span<const double> row) {
    require(row.size() == names_.size(), "a row has {} values, but the columns are: {}", row.size(),
            detail::join(names_, ", "));
    for (std::size_t i = 0; i < row.size(); ++i) {
      require(std::isfinite(row[i]), "{} is not finite in row {}", names_[i], rows_ + 1);
    }
    if (values_.size() < (rows_ + 1) * row.size()) {
      values_ = with_rows(2 * rows_ + 16);
    }
    std::ranges::copy(row, values_.data() + rows_++ * row.size());
  }

  [[nodiscard]] int rows() const { return static_cast<int>(rows_); }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] bool has(std::string_view name) const { return std::ranges::find(names_, name) != names_.end(); }

  [[nodiscard]] std::vector<double> column(std::string_view name) const {
    require(has(name), "there is no column '{}'; the columns are: {}", name, detail::join(names_, ", "));
    const auto index = std::ranges::find(names_, name) - names_.begin();
    std::vector<double> result(rows_);
    for (std::size_t row = 0; row < rows_; ++row) {
      result[row] = values_(row, index);
    }
    return result;
  }

  /// All the numbers, indexed by row and column.
  [[nodiscard]] xt::xtensor<double, 2> array() const { return with_rows(rows_); }

  void archive(Archive& archive) {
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

 private:
  [[nodiscard]] xt::xtensor<double, 2> with_rows(std::size_t rows) const {
    xt::xtensor<double, 2> result(xt::xtensor<double, 2>::shape_type{rows, names_.size()}, 0.0);
    std::copy_n(values_.data(), rows_ * names_.size(), result.data());
    return result;
  }

  std::vector<std::string> names_;
  xt::xtensor<double, 2> values_;  ///< has spare rows, so that appending is cheap
  std::size_t rows_ = 0;
};

namespace detail {

/// Whether `from <= time <= to`, allowing for the round-off that a sum of steps gathers.
inline bool within(double time, double from, double to) {
  const double slack = 1e-9 * std::abs(time);
  return from - slack <= time && time <= to + slack;
}

/// The cubic through the four samples around `time`; of lower degree if there are fewer.
inline double interpolate(const std::vector<double>& times, const std::vector<double>& values, double time) {
  const auto count = std::min<std::ptrdiff_t>(4, std::ssize(times));
  const auto after = std::ranges::upper_bound(times, time) - times.begin();
  const auto first = std::clamp<std::ptrdiff_t>(after - 2, 0, std::ssize(times) - count);
  double sum = 0;
  for (auto i = first; i < first + count; ++i) {
    double term = values[i];
    for (auto j = first; j < first + count; ++j) {
      term *= j == i ? 1 : (time - times[j]) / (times[i] - times[j]);
    }
    sum += term;
  }
  return sum;
}

/// The times of a reference curve, checked to be fit for interpolation.
inline std::vector<double> sample_times(const Table& reference) {
  auto times = reference.column("time");
  require(!times.empty(), "the reference has no rows");
  for (std::size_t i = 1; i < times.size(); ++i) {
    require(times[i - 1] < times[i], "the times of a reference must increase, but {} follows {}", times[i],
            times[i - 1]);
  }
  return times;
}

}  // namespace detail

/// sqrt(sum |d - d_ref|^2 / sum |d_ref|^2), where d is the vector of `columns`. The sums go over the rows of `run` that
/// lie at or after `from` and within the time span of `reference`, which is interpolated by cubics.
inline double relative_error(const Table& run, const Table& reference, const std::vector<std::string>& columns,
                             double from = -std::numeric_limits<double>::infinity()) {
  const auto times = run.column("time");
  const auto samples = detail::sample_times(reference);
  const double start = std::max(from, samples.front());
  const auto counts = [&](double time) { return detail::within(time, start, samples.back()); };
  require(std::ranges::any_of(times, counts), "the run has no step between t = {:g} and t = {:g}", start,
          samples.back());
  double difference = 0;
  double size = 0;
  for (const auto& name : columns) {
    const auto values = run.column(name);
    const auto expected = reference.column(name);
    for (std::size_t row = 0; row < times.size(); ++row) {
      if (counts(times[row])) {
        const double exact = detail::interpolate(samples, expected, times[row]);
        difference += (values[row] - exact) * (values[row] - exact);
        size += exact * exact;
      }
    }
  }
  require(size > 0, "the reference is zero wherever it is compared, so no error is relative to it");
  return std::sqrt(difference / size);
}

/// The mean of a column over the rows with `from <= time <= to`.
inline double mean(const Table& table, std::string_view column, double from, double to) {
  const auto times = table.column("time");
  const auto values = table.column(column);
  double sum = 0;
  int count = 0;
  for (std::size_t row = 0; row < times.size(); ++row) {
    if (detail::within(times[row], from, to)) {
      sum += values[row];
      ++count;
    }
  }
  require(count > 0, "the table has no row between t = {:g} and t = {:g}", from, to);
  return sum / count;
}

}  // namespace coapt::post
