// The bodies of what tissue_tests.hpp declares.
#pragma once

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>
#include <sstream>
#include <utility>

#include "coapt/core/lists.hpp"
#include "coapt/driver/units/headers.hpp"
#include "coapt/driver/units/tissue_tests.hpp"
#include "coapt/io/csv_reader.hpp"
#include "coapt/io/file.hpp"
#include "coapt/io/text.hpp"

namespace coapt::driver {
namespace detail {

/// The runs of letters and of digits, in lower case.
inline std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  int last = 0;
  for (const char c : io::detail::lower_case(text)) {
    const int kind = std::islower(static_cast<unsigned char>(c)) != 0
                         ? 1
                         : (std::isdigit(static_cast<unsigned char>(c)) != 0 ? 2 : 0);
    words.resize(words.size() + (kind != 0 && kind != last ? 1 : 0));
    if (last = kind; kind != 0) {
      words.back() += c;
    }
  }
  return words;
}

inline bool mentions(std::string_view text, const std::set<std::string>& any) {
  return std::ranges::any_of(words_of(text), [&](const std::string& word) { return any.contains(word); });
}

/// Counted from 1; zero if the text names none.
inline int axis_in(std::string_view text) {
  if (mentions(text, {"radial", "rad", "axial", "longitudinal", "cross", "transverse", "y", "yy"})) {
    return 2;
  }
  return mentions(text, {"circumferential", "circ", "fibre", "fiber", "x", "xx"}) ? 1 : 0;
}

/// The text, with the number of its axis for the first cell that only names one, in each line of numbers.
inline std::string with_axes_numbered(const std::string& text) {
  const auto numeric = [](const std::string& word) { return word[0] <= '9'; };
  std::istringstream lines(text);
  std::string result;
  for (std::string line; std::getline(lines, line); result += line + '\n') {
    if (std::ranges::count_if(words_of(line), numeric) < 2 || mentions(line, {"stress", "sigma"})) {
      continue;
    }
    for (std::size_t start = 0, end = 0; start < line.size(); start = end + 1) {
      end = std::min(line.find_first_of(",;|\t\r\" ", start), line.size());
      const std::string cell = line.substr(start, end - start);
      if (const auto words = words_of(cell); !words.empty() && std::ranges::all_of(words, axis_in)) {
        line.replace(start, cell.size(), std::to_string(axis_in(cell)));
        break;
      }
    }
  }
  return result;
}

/// Those that mention any of the words, the one along the fibres first.
inline std::vector<std::string> columns_of(const post::Table& table, const std::set<std::string>& words) {
  std::vector<std::string> names;
  std::ranges::copy_if(table.names(), std::back_inserter(names),
                       [&](const auto& name) { return mentions(name, words); });
  const auto across = [](const std::string& name) {
    return axis_in(name) == 2 || (axis_in(name) == 0 && mentions(name, {"2", "22"}));
  };
  if (names.size() == 2 && across(names[0]) && !across(names[1])) {
    std::swap(names[0], names[1]);
  }
  return names;
}

inline std::vector<double> stretches_in(const post::Table& table, const std::string& name) {
  std::vector<double> values = table.column(name);
  const double unit = name.find('%') != std::string::npos || mentions(name, {"percent"}) ? 0.01 : 1;
  for (double& value : values) {
    value *= unit;
    if (mentions(name, {"strain"})) {
      value = mentions(name, {"green", "lagrange"})
                  ? std::sqrt(1 + 2 * value)
                  : (mentions(name, {"true", "log", "logarithmic"}) ? std::exp(value) : 1 + value);
    }
  }
  return values;
}

inline std::optional<post::StressMeasure> measure_in(const std::string& name) {
  using enum post::StressMeasure;
  if (mentions(name, {"cauchy", "true"})) {
    return cauchy;
  }
  if (mentions(name, {"second", "nd"}) || io::detail::lower_case(name).find("pk2") != std::string::npos) {
    return second_piola;
  }
  return mentions(name, {"nominal", "engineering", "first", "pk"}) ? std::optional(nominal) : std::nullopt;
}

}  // namespace detail

COAPT_FUNC TissueTable read_tissue_tests(const std::filesystem::path& path) {
  const std::string file = path.string();
  const post::Table table =
      io::detail::CsvParser(file, detail::with_axes_numbered(io::detail::read_text(path, 1 << 24))).parse();
  const auto stretches = detail::columns_of(table, {"stretch", "lambda", "strain"});
  const auto stresses = detail::columns_of(table, {"stress", "sigma"});
  const auto directions = detail::columns_of(table, {"direction", "axis"});
  require(
      !stresses.empty() && stresses.size() == stretches.size() && stresses.size() + directions.size() <= 2,
      "{} needs a column of stretch and one of stress, with any of direction; or else both for two axes. It has: {}",
      file, coapt::detail::join(table.names(), ", "));
  const auto has_unit = [](const std::string& name) {
    return !detail::unit_in(name, dimensions::pressure).text.empty();
  };
  TissueTable result{.measure = detail::measure_in(stresses[0]), .in_pascals = has_unit(stresses[0])};
  require(detail::measure_in(stresses.back()) == result.measure && has_unit(stresses.back()) == result.in_pascals,
          "{} gives a unit or a measure for one of its stresses, and not the same for the other", file);
  for (std::size_t k = 0; k < stresses.size(); ++k) {
    const std::vector<double> values = column_in(table, stresses[k], "Pa");
    const std::vector<double> own = detail::stretches_in(table, stretches[k]);
    const std::vector<double> others = detail::stretches_in(table, stretches[stretches.size() - 1 - k]);
    const double usual = stresses.size() == 2 ? 1.0 + static_cast<double>(k)
                                              : std::max(1, detail::axis_in(stresses[0] + " " + stretches[0]));
    const std::vector<double> axes =
        directions.empty() ? std::vector(values.size(), usual) : table.column(directions[0]);
    for (std::size_t row = 0; row < values.size(); ++row) {
      require(axes[row] == 1 || axes[row] == 2,
              "{} has the direction {}, where 1 is along the fibres and 2 across them", file, axes[row]);
      result.readings.push_back({static_cast<int>(axes[row]) - 1, own[row], values[row],
                                 stresses.size() == 2 ? std::optional(others[row]) : std::nullopt});
    }
  }
  return result;
}

}  // namespace coapt::driver
