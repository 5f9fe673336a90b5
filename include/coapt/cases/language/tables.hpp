// A waveform from a table, in the units that its header or its case gives.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "coapt/cases/language/entry.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/io/csv_reader.hpp"
#include "coapt/io/text.hpp"
#include "coapt/time/waveform.hpp"

namespace coapt::cases::detail {

inline std::optional<Quantity> unit_or_none(std::string_view text) {
  try {
    return parse_unit(text);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// What the name of a column says of its unit, as "flow [mL/s]", "Q (mean) (L/min)", "t/ms" and "ms" do. Empty if
/// nothing.
inline std::string unit_in(const std::string& name, Dimension dimension) {
  int depth = 0;
  for (std::size_t k = name.size(); k > 0 && (name.ends_with(']') || name.ends_with(')')); --k) {
    depth += name[k - 1] == ']' || name[k - 1] == ')' ? 1 : 0;
    depth -= name[k - 1] == '[' || name[k - 1] == '(' ? 1 : 0;
    if (depth == 0) {
      return name.substr(k, name.size() - k - 1);
    }
  }
  for (std::size_t start = 0; start < name.size();
       start = std::min(name.find_first_of("/ _", start), name.size()) + 1) {
    if (const auto unit = unit_or_none(name.substr(start)); unit && unit->dimension == dimension) {
      return name.substr(start);
    }
  }
  return "";
}

/// The factor on a column. If its header has a unit the key need not, and whatever could apply one twice is refused.
inline double column_scale(const Entry& entry, const std::string& column, Dimension dimension) {
  const std::string stated = unit_in(column, dimension);
  const auto own = unit_or_none(stated);
  if (stated.empty() || (own && own->dimension == dimensions::none)) {
    return entry.quantity(dimension);
  }
  if (!own) {
    if (!entry.given()) {
      entry.refuse(
          fmt::format("is needed, since '{}' in the column '{}' is not a unit that Coapt knows", stated, column));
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
  const auto unit = unit_or_none(parts ? parts->second : spelt);
  if (!unit || std::abs(unit->value / own->value - 1) > 1e-9) {
    entry.refuse(fmt::format(
        R"(the unit of '{}' is not that of the column '{}'; leave the key out, or write a factor as "2 {}")", spelt,
        column, stated));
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

inline stepping::Waveform read_waveform(const Entry& entry, Dimension dimension) {
  const auto path = entry["table"].path();
  const post::Table table = io::read_csv(path);
  if (table.names().size() < 2 || table.rows() < 2) {
    entry["table"].refuse(
        fmt::format("{} needs at least two rows with a time and a value, as plain numbers", path.string()));
  }
  const auto column = [&](const std::string& name, const Entry& scale, Dimension kind) {
    std::vector<double> numbers = table.column(name);
    const double factor = column_scale(scale, name, kind);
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
