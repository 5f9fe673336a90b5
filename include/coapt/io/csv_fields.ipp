// The bodies of what csv_fields.hpp declares.
#pragma once

#include <algorithm>
#include <array>

#include "coapt/io/csv_fields.hpp"
#include "coapt/io/text.hpp"

namespace coapt::io::detail {

COAPT_FUNC std::vector<std::string> split_fields(std::string_view line, char separator, bool strict) {
  constexpr std::size_t most = 10000;
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (quoted && line.substr(i, 2) == R"("")") {
      fields.back() += line[i++];
    } else if (line[i] == '"') {
      quoted = !quoted;
    } else if (quoted || (line[i] != separator && (separator != ' ' || line[i] != '\t'))) {
      fields.back() += line[i];
    } else if ((separator != ' ' && separator != '\t') || !fields.back().empty()) {
      fields.emplace_back();
    }
  }
  for (auto& field : fields) {
    field = std::string(trim(field));
  }
  while (!fields.empty() && fields.back().empty()) {
    fields.pop_back();
  }
  fields.erase(fields.begin(), std::ranges::find_if(fields, [](const auto& field) { return !field.empty(); }));
  require(!strict || !quoted, "a quote is not closed");
  require(!strict || fields.size() <= most, "a table may have {} columns, not {}", most, fields.size());
  return fields;
}

COAPT_FUNC std::vector<std::string> header_fields(std::string_view line, char separator, std::size_t width) {
  std::vector<std::string> words = split_fields(line, separator, /*strict=*/false);
  if (separator != ' ') {
    return words;
  }
  const auto joined = [&](const auto& continues) {
    std::vector<std::string> names;
    for (const auto& word : words) {
      if (!names.empty() && continues(names.back(), word)) {
        names.back() += " " + word;
      } else {
        names.push_back(word);
      }
    }
    return names;
  };
  const auto open = [](const std::string& name) { return !name.ends_with(']') && !name.ends_with(')'); };
  auto names = joined([&](const auto& name, const auto& word) { return open(name) && word.find_first_of("[(") == 0; });
  auto phrases = joined([&](const auto& name, const auto& /*word*/) { return open(name); });
  return names.size() > width && phrases.size() == width && width > 1 ? phrases : names;
}

COAPT_FUNC std::optional<double> spelt_number(std::string field) {
  if (field.ends_with(',') || field.starts_with(',')) {
    return std::nullopt;
  }
  constexpr std::string_view minus = "\u2212";
  for (std::size_t at = field.find(minus); at != std::string::npos; at = field.find(minus, at)) {
    field.replace(at, minus.size(), "-");
  }
  std::ranges::replace(field, ',', '.');
  std::ranges::replace_if(field, [](char c) { return c == 'D' || c == 'd'; }, 'e');
  return to_number(field);
}

COAPT_FUNC bool may_group_thousands(std::string_view field) {
  const std::size_t first = field.find_first_of("0123456789");
  const std::size_t comma = field.find(',');
  return first < comma && field[first] != '0' && comma - first <= 3 && field.size() - comma == 4 &&
         field.find_first_not_of("0123456789", comma + 1) == std::string_view::npos;
}

COAPT_FUNC bool is_unit_of_time(std::string_view field) {
  if (field.size() > 2 && (field.starts_with('[') || field.starts_with('('))) {
    field = field.substr(1, field.size() - 2);
  }
  return std::ranges::count(std::array<std::string_view, 7>{"s", "sec", "seconds", "ms", "msec", "milliseconds", "min"},
                            field) > 0;
}

}  // namespace coapt::io::detail
