// The data of boundaries and loads: constants, formulas, tables and the curves of a circulation.
#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/fluid/circulation.hpp"
#include "coapt/cases/language/entry.hpp"
#include "coapt/cases/language/expression.hpp"
#include "coapt/cases/language/tables.hpp"
#include "coapt/core/field.hpp"
#include "coapt/fluid/conditions.hpp"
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

/// Whether a text is meant as a quantity: a number, and then a word other than a variable or a function.
inline bool is_quantity(const Entry& entry) {
  const auto* setting = entry.context().keys->given(entry.key());
  const auto parts = setting != nullptr ? split_quantity(setting->text) : std::nullopt;
  const std::size_t bracket = parts ? parts->second.find('(') : 0;
  const bool call = bracket > 0 && bracket != std::string_view::npos &&
                    std::isalpha(static_cast<unsigned char>(parts->second[bracket - 1])) != 0;
  return parts && !call &&
         (parts->second.empty() ||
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
  if (entry["circulation"].given()) {
    entry["expression"].forbid("there is a curve of the circulation");
    entry["table"].forbid("there is a curve of the circulation");
    datum = [curve = read_curve(entry, dimension)](const auto& /*x*/, double time) { return curve(time); };
  } else if (entry["table"].given()) {
    entry["expression"].forbid("there is a table");
    datum = [waveform = read_waveform(entry, dimension)](const auto& /*x*/, double time) { return waveform(time); };
  } else {
    const Datum formula = entry["expression"].given() || !entry["scale"].given()
                              ? Datum(read_expression(entry["expression"], variables))
                              : Datum([](const auto& /*x*/, double /*time*/) { return 1.0; });
    datum = [formula, scale = entry["scale"].quantity(dimension)](const auto& x, double time) {
      return scale * formula(x, time);
    };
  }
  const double ramp = entry["ramp"].quantity(dimensions::duration);
  return [datum, ramp](const auto& x, double time) {
    return stepping::ramp(time < ramp ? time / ramp : 1) * datum(x, time);
  };
}

inline fluid::Opening read_opening(const Entry& boundary, std::optional<bool> developed = {}) {
  return boundary["developed"].flag(developed) ? fluid::Opening::developed : fluid::Opening::free;
}

inline std::function<double(double)> read_function_of_time(const Entry& entry, Dimension dimension) {
  return [datum = read_datum(entry, dimension, "t")](double time) { return datum({}, time); };
}

template <int Dim>
inline constexpr std::string_view space = Dim == 2 ? "xy" : "xyz";
template <int Dim>
inline constexpr std::string_view space_and_time = Dim == 2 ? "xyt" : "xyzt";

template <int Dim>
Field<double, Dim> as_scalar_field(Datum datum) {
  return [datum = std::move(datum)](const Vec<Dim>& x, double time) { return datum(coapt::detail::padded(x), time); };
}

template <int Dim>
Field<double, Dim> read_scalar_field(const Entry& entry, Dimension dimension) {
  return as_scalar_field<Dim>(read_datum(entry, dimension, space_and_time<Dim>));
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
    std::ranges::transform(parts, value.begin(),
                           [&](const Datum& part) { return part(coapt::detail::padded(x), time); });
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
