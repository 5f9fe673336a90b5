// A waveform from a table, in the units that its header or its case gives.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "coapt/cases/language/entry.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/driver/units/headers.hpp"
#include "coapt/io/csv_reader.hpp"
#include "coapt/io/text.hpp"
#include "coapt/time/waveform.hpp"

namespace coapt::cases::detail {

/// A line of the title may give the unit of a column whose name has none. But it may speak of another, so the case has
/// to say unless that makes no difference.
inline void require_no_unit_in_title(const Entry& entry, const std::vector<std::string>& title, Dimension dimension) {
  for (const std::string& line : entry.given() ? std::vector<std::string>{} : title) {
    const auto [text, unit] = driver::detail::unit_in_title(line, dimension);
    const auto system = dimension == dimensions::duration ? UnitSystem{} : entry.context().units;
    if (unit && system && std::abs(system->express(*unit) - 1) > 1e-9) {
      entry.refuse(fmt::format(
          "is needed, since a line above the table speaks of '{}', and the column's name has no unit", text));
    }
  }
}

/// The factor on a column. If its header has a unit the key need not, and whatever could apply one twice is refused.
inline double column_scale(const Entry& entry, const std::string& column, const std::vector<std::string>& title,
                           Dimension dimension) {
  const auto [stated, own] = driver::detail::unit_in(column, dimension);
  if (stated.empty() || (own && own->dimension == dimensions::none)) {
    require_no_unit_in_title(entry, title, dimension);
    return entry.quantity(dimension);
  }
  if (!own) {
    if (!entry.given()) {
      entry.refuse(
          fmt::format("is needed, since '{}' in the column '{}' is not a unit that Coapt knows for a quantity in {}",
                      stated, column, dimension.text()));
    }
    return entry.quantity(dimension);
  }
  if (own->dimension != dimension) {
    entry.refuse(
        fmt::format("the column '{}' is in {}, but this needs {}; choose the columns by 'time_column' and 'column'",
                    column, own->dimension.text(), dimension.text()));
  }
  if (!entry.given()) {
    return entry.express(*own, dimension, column);
  }
  const double factor = entry.quantity(dimension);
  const std::string spelt = entry.context().keys->given(entry.key())->text;
  const auto parts = split_quantity(spelt);
  const auto unit = driver::unit_or_none(parts ? parts->second : spelt);
  if (!unit || std::abs(unit->value / own->value - 1) > 1e-9) {
    entry.refuse(fmt::format(
        R"(the unit of '{}' is not that of the column '{}'; leave the key out, or write a factor as "2 {}")", spelt,
        column, driver::unit_or_none(stated) ? stated : "UNIT"));
  }
  return factor;
}

/// By its place from 1, or by its name.
inline std::string read_column(const Entry& entry, const post::Table& table) {
  const auto& names = table.names();
  std::string wanted = entry.text();
  const double place = io::detail::to_number(wanted).value_or(0);
  if (place >= 1 && place <= static_cast<double>(names.size()) && place == std::floor(place)) {
    return names[static_cast<std::size_t>(place) - 1];
  }
  if (!table.has(wanted)) {
    entry.refuse(fmt::format("the table has no column '{}'; it has: {}", wanted, coapt::detail::join(names, ", ")));
  }
  return wanted;
}

/// SimVascular's files may start with two counts: that of the samples, and that of the Fourier modes to fit to them.
inline post::Table without_counts(const post::Table& table, const std::filesystem::path& path) {
  if (table.names().size() != 2 || table.rows() < 3) {
    return table;
  }
  const auto times = table.column(table.names()[0]);
  const auto values = table.column(table.names()[1]);
  const bool whole = times[0] == std::floor(times[0]) && values[0] == std::floor(values[0]) && values[0] >= 0;
  const bool counts = times[0] == table.rows() - 1;
  const bool flow_file = io::detail::lower_case(path.extension().string()) == ".flow";
  require(!whole || !flow_file || counts || times[0] < times[1],
          "the first line of {} counts {} samples, but {} follow", path.string(), times[0], table.rows() - 1);
  if (!whole || !counts || (!flow_file && times[0] < times[1])) {
    return table;
  }
  post::Table samples(table.names());
  for (int row = 1; row < table.rows(); ++row) {
    samples.append({times[row], values[row]});
  }
  return samples;
}

/// From -1 for samples that are all negative to 1, by the trapezoidal rule.
inline double leaning(const std::vector<double>& times, const std::vector<double>& values) {
  double sum = 0;
  double size = 0;
  for (std::size_t k = 1; k < times.size(); ++k) {
    sum += (times[k] - times[k - 1]) * (values[k] + values[k - 1]);
    size += (times[k] - times[k - 1]) * (std::abs(values[k]) + std::abs(values[k - 1]));
  }
  return size > 0 ? sum / size : 0;
}

inline stepping::Waveform read_waveform(const Entry& entry, Dimension dimension) {
  const auto path = entry["table"].path();
  std::vector<std::string> title;
  const post::Table table = without_counts(io::read_csv(path, &title), path);
  if (table.names().size() < 2 || table.rows() < 2) {
    entry["table"].refuse(
        fmt::format("{} needs at least two rows with a time and a value, as plain numbers", path.string()));
  }
  const auto column = [&](const std::string& name, const Entry& scale, Dimension kind) {
    std::vector<double> numbers = table.column(name);
    const double factor = column_scale(scale, name, title, kind);
    std::ranges::for_each(numbers, [&](double& number) { number *= factor; });
    return numbers;
  };

  const auto times = column(read_column(entry["time_column"], table), entry["time_scale"], dimensions::duration);
  if (!entry["column"].given() && table.names().size() > 2) {
    entry["column"].refuse("is needed to choose among the table's columns: " +
                           coapt::detail::join(table.names(), ", "));
  }
  const std::string name = read_column(entry["column"], table);
  const auto values = column(name, entry["scale"], dimension);
  entry.context().leanings[entry.key()] = leaning(times, values);
  const bool periodic = entry["periodic"].flag();
  std::optional<double> period;
  if (!periodic) {
    entry["period"].forbid("the table is not periodic");
  } else if (entry["period"].given()) {
    period = entry["period"].quantity(dimensions::duration);
  }
  entry.context().tables.push_back(
      fmt::format("{}: {} samples of '{}', from {:.5g} to {:.5g} in the case's units, {} {:.5g} s", entry.key(),
                  table.rows(), name, std::ranges::min(values), std::ranges::max(values),
                  periodic ? "repeating every" : "spanning", period.value_or(times.back() - times.front())));
  try {
    return periodic ? stepping::Waveform::periodic(times, values, period) : stepping::Waveform::held(times, values);
  } catch (const InputError& error) {
    entry.refuse(fmt::format("in {}, {}", path.string(), error.what()));
  }
}

}  // namespace coapt::cases::detail
