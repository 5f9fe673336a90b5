// The data of boundaries and loads: constants, formulas and tables.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/entry.hpp"
#include "coapt/cases/expression.hpp"
#include "coapt/core/field.hpp"
#include "coapt/io/csv_reader.hpp"
#include "coapt/time/waveform.hpp"

namespace coapt::cases::detail {

using Datum = std::function<double(const std::array<double, 3>&, double)>;

/// `variables` are those of "xyzt" that mean something here.
inline Expression read_expression(const Entry& entry, std::string_view variables) {
  const std::string text = entry.text();
  Expression formula = entry.blame([&] { return Expression(text); });
  for (const char name : std::string_view("xyzt")) {
    if (variables.find(name) == std::string_view::npos && formula.uses({name})) {
      entry.refuse(
          fmt::format("the formula uses {}, but here it can depend only on: {}", name, fmt::join(variables, ", ")));
    }
  }
  return formula;
}

/// What the name of a column has in brackets at its end, if that is a unit.
inline std::optional<Quantity> column_unit(const std::string& name) {
  const std::size_t open = name.ends_with(']') ? name.rfind('[') : name.find('(');
  if (open == std::string::npos || !(name.ends_with(']') || name.ends_with(')'))) {
    return std::nullopt;
  }
  try {
    return parse_unit(name.substr(open + 1, name.size() - open - 2));
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// The factor on a column: that of the key, and that of the unit in its header unless the key has the unit.
inline double column_scale(const Entry& entry, const std::string& column, Dimension dimension) {
  const double factor = entry.quantity(dimension, driver::finite, 1);
  const auto own = column_unit(column);
  const std::string spelt = entry.given() && !entry.is_number() ? entry.context().keys->given(entry.key())->text : "1";
  const auto parts = split_quantity(spelt);
  const std::string_view unit = parts ? parts->second : spelt;
  if (!own || own->dimension == dimensions::none) {
    return factor;
  }
  if (unit.empty()) {
    return factor * entry.express(*own, dimension, column);
  }
  if (own->dimension != dimension || std::abs(parse_unit(unit).value / own->value - 1) > 1e-9) {
    entry.refuse(fmt::format("the unit '{}' is not that of the column '{}'; leave one of them out", unit, column));
  }
  return factor;
}

/// By its name, or its place from 1.
inline std::string read_column(const Entry& entry, const post::Table& table, const std::optional<std::string>& usual) {
  const auto& names = table.names();
  const std::string all = post::detail::join(names, ", ");
  if (!entry.given() && !usual) {
    entry.refuse(fmt::format("is needed to choose among the table's columns: {}", all));
  }
  std::string wanted = entry.text(usual);
  const double place = io::detail::to_number(wanted).value_or(0);
  if (!table.has(wanted) && !(place >= 1 && place <= static_cast<double>(names.size()) && place == std::floor(place))) {
    entry.refuse(fmt::format("the table has no column '{}'; it has: {}", wanted, all));
  }
  return table.has(wanted) ? wanted : names[static_cast<std::size_t>(place) - 1];
}

inline stepping::Waveform read_waveform(const Entry& entry, Dimension dimension) {
  const auto path = entry["table"].path();
  const post::Table table = io::read_csv(path);
  if (table.names().size() < 2) {
    entry["table"].refuse(fmt::format("{} has one column, but needs one of times and one of values", path.string()));
  }
  const auto column = [&](const std::string& name, const Entry& scale, Dimension kind) {
    std::vector<double> numbers = table.column(name);
    const double factor = column_scale(scale, name, kind);
    std::ranges::for_each(numbers, [&](double& number) { number *= factor; });
    return numbers;
  };
  const auto second = table.names().size() == 2 ? std::optional<std::string>("2") : std::nullopt;
  const auto times = column(read_column(entry["time_column"], table, "1"), entry["time_scale"], dimensions::duration);
  const auto values = column(read_column(entry["column"], table, second), entry["scale"], dimension);
  const bool periodic = entry["periodic"].flag(true);
  if (!periodic) {
    entry["period"].forbid("the table is not periodic");
  }
  const auto period = periodic && entry["period"].given()
                          ? std::optional(entry["period"].quantity(dimensions::duration, driver::positive))
                          : std::nullopt;
  try {
    return periodic ? stepping::Waveform::periodic(times, values, period) : stepping::Waveform::held(times, values);
  } catch (const InputError& error) {
    entry.refuse(fmt::format("in {}, {}", path.string(), error.what()));
  }
}

/// Whether a text is meant as a quantity: a number, and then a word other than a variable.
inline bool is_quantity(const Entry& entry) {
  const auto* setting = entry.context().keys->given(entry.key());
  const auto parts = setting != nullptr ? split_quantity(setting->text) : std::nullopt;
  return parts && (parts->second.empty() ||
                   std::string_view("+-*/^<>=!?&|xyzt").find(parts->second[0]) == std::string_view::npos);
}

inline Datum read_datum(const Entry& entry, Dimension dimension, std::string_view variables) {
  entry.need();
  if (is_quantity(entry)) {
    return [value = entry.quantity(dimension)](const auto& /*x*/, double /*time*/) { return value; };
  }
  if (!entry.is_group()) {
    return read_expression(entry, variables);
  }
  Datum datum;
  if (entry["table"].given()) {
    entry["expression"].forbid("there is a table");
    datum = [waveform = read_waveform(entry, dimension)](const auto& /*x*/, double time) { return waveform(time); };
  } else {
    const Datum formula = entry["expression"].given() || !entry["scale"].given()
                              ? Datum(read_expression(entry["expression"], variables))
                              : Datum([](const auto& /*x*/, double /*time*/) { return 1.0; });
    datum = [formula, scale = entry["scale"].quantity(dimension, driver::finite, 1)](const auto& x, double time) {
      return scale * formula(x, time);
    };
  }
  const double ramp = entry["ramp"].quantity(dimensions::duration, driver::non_negative, 0);
  return [datum, ramp](const auto& x, double time) {
    const double s = time < ramp ? std::max(0.0, time / ramp) : 1;
    return s * s * s * (10 - 15 * s + 6 * s * s) * datum(x, time);
  };
}

template <int Dim>
inline constexpr std::string_view space = Dim == 2 ? "xy" : "xyz";
template <int Dim>
inline constexpr std::string_view space_and_time = Dim == 2 ? "xyt" : "xyzt";

template <int Dim>
std::array<double, 3> padded(const Vec<Dim>& x) {
  return {x[0], x[1], Dim == 3 ? x[Dim - 1] : 0};
}

template <int Dim>
Field<double, Dim> read_scalar_field(const Entry& entry, Dimension dimension) {
  return [datum = read_datum(entry, dimension, space_and_time<Dim>)](const Vec<Dim>& x, double time) {
    return datum(padded(x), time);
  };
}

template <int Dim>
Field<Vec<Dim>, Dim> read_vector_field(const Entry& entry, Dimension dimension,
                                       std::string_view variables = space_and_time<Dim>) {
  std::vector<Datum> parts;
  for (const Entry& part : entry.components(Dim)) {
    parts.push_back(read_datum(part, dimension, variables));
  }
  return [parts](const Vec<Dim>& x, double time) {
    Vec<Dim> value;
    std::ranges::transform(parts, value.begin(), [&](const Datum& part) { return part(padded(x), time); });
    return value;
  };
}

template <int Dim>
Vec<Dim> read_vector(const Entry& entry, Dimension dimension) {
  Vec<Dim> value;
  std::ranges::transform(entry.components(Dim), value.begin(),
                         [&](const Entry& part) { return part.quantity(dimension); });
  return value;
}

template <int Dim>
Vec<Dim> read_direction(const Entry& entry) {
  const Vec<Dim> value = read_vector<Dim>(entry, dimensions::none);
  if (!(value.norm() > 0)) {
    entry.refuse("a direction cannot be zero");
  }
  return value.normalized();
}

}  // namespace coapt::cases::detail
