// Reads a table of numbers from a CSV file, as programs and spreadsheets write them.
#pragma once

#include <algorithm>
#include <filesystem>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/io/file.hpp"
#include "coapt/io/text.hpp"
#include "coapt/post/table.hpp"

namespace coapt::io {

namespace detail {

/// The trimmed fields of a line, without their quotes and without the empty ones at its end.
inline std::vector<std::string> split_fields(std::string_view line, char separator) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (quoted && line.substr(i, 2) == R"("")") {
      fields.back() += line[i++];
    } else if (line[i] == '"') {
      quoted = !quoted;
    } else if (line[i] == separator && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += line[i];
    }
  }
  require(!quoted, "a quote is not closed");
  for (auto& field : fields) {
    field = std::string(trim(field));
  }
  while (!fields.empty() && fields.back().empty()) {
    fields.pop_back();
  }
  return fields;
}

/// Takes the lines of a file one by one.
class CsvParser {
 public:
  void take(std::string_view line) {
    const std::string_view content = trim(line);
    // A spreadsheet's #DIV/0! in the first column must not pass for a comment.
    const bool comment = content == "#" || content.starts_with(table_.names().empty() ? "#" : "# ");
    if (comment || content.find_first_not_of(",;\t| \"") == std::string_view::npos) {
      return;
    }
    if (!table_.names().empty()) {
      take_row(line);
    } else if (!line.starts_with("sep=")) {
      take_header(line);
    }
  }

  [[nodiscard]] const post::Table& table() const { return table_; }

 private:
  void take_header(std::string_view line) {
    for (const char candidate : {';', '\t', '|'}) {
      if (split_fields(line, candidate).size() > split_fields(line, separator_).size()) {
        separator_ = candidate;
      }
    }
    const auto names = split_fields(line, separator_);
    require(!names.empty() && !to_number(names.front()), "expected the names of the columns, but found '{}'", line);
    table_ = post::Table(names);
  }

  void take_row(std::string_view line) {
    const auto fields = split_fields(line, separator_);
    const auto& names = table_.names();
    require(fields.size() == names.size(),
            "found {} values, but the header names {} ({}); a line that is not data must start with '# '",
            fields.size(), names.size(), post::detail::join(names, ", "));
    std::vector<double> row(fields.size());
    for (std::size_t i = 0; i < fields.size(); ++i) {
      row[i] = number(fields[i], names[i]);
    }
    table_.append(row);
  }

  /// Semicolons are what spreadsheets use where the comma is the decimal mark. A file with both marks may be using one
  /// of them to group thousands, and is refused.
  double number(const std::string& field, std::string_view column) {
    std::string text = field;
    if (separator_ == ';') {
      has_point_ = has_point_ || text.find('.') != std::string::npos;
      has_comma_ = has_comma_ || text.find(',') != std::string::npos;
      require(!(has_point_ && has_comma_), "at '{}' the file mixes points and commas in numbers; use only one", field);
      std::ranges::replace(text, ',', '.');
    }
    const auto value = to_number(text);
    require(value.has_value(), "'{}' in column {} is not a finite number such as -1234.5 or 1e-3", field, column);
    return *value;
  }

  post::Table table_;
  char separator_ = ',';
  bool has_point_ = false;
  bool has_comma_ = false;
};

}  // namespace detail

/// The first line names the columns, separated by commas, semicolons, tabs or bars. Empty lines and lines that start
/// with "# " are skipped.
inline post::Table read_csv(const std::filesystem::path& path) {
  std::istringstream lines(read_text(path));
  detail::CsvParser parser;
  int number = 1;
  for (std::string line; std::getline(lines, line); ++number) {
    try {
      parser.take(line);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}, line {}: {}", path.string(), number, error.what()));
    }
  }
  require(!parser.table().names().empty(), "{} is empty; it needs a line that names the columns", path.string());
  return parser.table();
}

}  // namespace coapt::io
