// The bodies of what csv_reader.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <sstream>
#include <string_view>

#include "coapt/core/lists.hpp"
#include "coapt/io/csv_reader.hpp"
#include "coapt/io/file.hpp"
#include "coapt/io/text.hpp"

namespace coapt::io {

namespace detail {

COAPT_FUNC CsvParser::CsvParser(std::string file, const std::string& text) : file_(std::move(file)) {
  std::istringstream stream(text);
  int number = 1;
  for (std::string line; std::getline(stream, line); ++number) {
    if (trim(line).find_first_not_of(",;\t| \"") != std::string_view::npos && !line.starts_with("sep=")) {
      lines_.push_back({std::move(line), number});
    }
  }
  require(!lines_.empty(), "{} is empty", file_);
}

COAPT_FUNC post::Table CsvParser::parse() {
  const auto last = std::find_if_not(lines_.rbegin(), lines_.rend(), comment);
  require(last != lines_.rend(), "{} has nothing but comments", file_);
  choose_separator();
  for (const Line& line : tail()) {
    width_ =
        std::max(width_, comment(line) ? 0 : leading_numbers(split_fields(line.text, separator_, /*strict=*/false)));
  }
  width_ = width_ > 1 ? width_ : split_fields(last->text, separator_, /*strict=*/false).size();
  const auto first =
      std::ranges::find_if(lines_, [&](const Line& line) { return !comment(line) && starts_data(line); });
  const Line* at = first == lines_.end() ? &lines_.back() : &*first;
  try {
    // Such a last line would otherwise pass for the header of an empty table.
    const bool starts_with_digit = trim(last->text).find_first_of("0123456789") == 0;
    require(first != lines_.end() || lines_.size() == 1 || !starts_with_digit,
            "no line holds only numbers; give units in the header, as in 'time [ms]', and not beside the values");
    post::Table table(names({lines_.begin(), first}));
    for (const Line& line : std::span(first, lines_.end())) {
      at = &line;
      if (!comment(line)) {
        table.append(row(line, table.names()));
      }
    }
    if (grouped_ && !fractional_) {
      at = grouped_->first;
      throw InputError(fmt::format(
          "the comma in '{}' may be a decimal mark or group thousands; write a point, or nothing", grouped_->second));
    }
    return table;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}, line {}: {}", file_, at->number, error.what()));
  }
}

/// A spreadsheet's #DIV/0! or #N/A must not pass for one.
COAPT_FUNC bool CsvParser::comment(const Line& line) {
  const std::string_view text = trim(line.text);
  const bool fault = text.size() > 2 && text[1] >= 'A' && text[1] <= 'Z' &&
                     text.substr(0, 8).find_first_of("/!?") != std::string_view::npos;
  return (text.starts_with('#') && !fault) || text.starts_with('%') || text.starts_with("//");
}

COAPT_FUNC auto CsvParser::tail() const -> std::span<const Line> {
  return std::span(lines_).last(std::min<std::size_t>(lines_.size(), 50));
}

COAPT_FUNC std::size_t CsvParser::leading_numbers(const std::vector<std::string>& parts) {
  return std::ranges::find_if(parts, [](const auto& part) { return !spelt_number(part); }) - parts.begin();
}

/// The one that makes numbers of most fields among the last lines. A comma is the last resort, since it may be a
/// mark.
COAPT_FUNC void CsvParser::choose_separator() {
  std::pair<int, int> best{0, 0};
  for (const char candidate : {';', '\t', '|', ' ', ','}) {
    std::pair<int, int> score{0, 0};  // rows of several numbers, and other rows of several fields
    for (const Line& line : tail()) {
      const auto parts =
          comment(line) ? std::vector<std::string>{} : split_fields(line.text, candidate, /*strict=*/false);
      score.first += leading_numbers(parts) > 1 ? 1 : 0;
      score.second += leading_numbers(parts) < 2 && parts.size() > 1 && candidate != ' ' ? 1 : 0;
    }
    if (score > best) {
      best = score;
      separator_ = candidate;
    }
  }
}

/// Data with a slip in it still does, so that it is refused and not taken for a title. A title such as "12 May" does
/// not.
COAPT_FUNC bool CsvParser::starts_data(const Line& line) const {
  const auto parts = split_fields(line.text, separator_, /*strict=*/false);
  const auto numbers = std::ranges::count_if(parts, [](const auto& part) { return spelt_number(part).has_value(); });
  const bool first = &line == lines_.data();
  if (numbers == std::ssize(parts) || leading_numbers(parts) > 1) {
    return parts.size() > 1 || width_ == 1 || !first;
  }
  const auto mistyped = [](const std::string& part) {
    return part.starts_with('#') ||
           (part.find(' ') == std::string::npos && part.find_first_of(".,") != std::string::npos &&
            std::ranges::count_if(part, [](char c) { return c >= '0' && c <= '9'; }) > 0);
  };
  return parts.size() == width_ && numbers > 0 &&
         (mistyped(parts[0]) || (spelt_number(parts[0]) && (separator_ != ' ' || !first)));
}

/// From the nearest line above the data that has a field for each column. A line of units joins the line above it.
COAPT_FUNC std::vector<std::string> CsvParser::names(std::span<const Line> above) {
  std::vector<std::string> result;
  std::ranges::transform(above, std::back_inserter(title_), &Line::text);
  for (std::size_t k = above.size(); k > 0; --k) {
    const Line& line = above[k - 1];
    const std::string_view text = trim(line.text);
    const std::size_t start = comment(line) ? std::min(text.size(), text.find_first_not_of("#%/ ")) : 0;
    auto parts = header_fields(text.substr(start), separator_, width_);
    // A comment may stand between a header and its data, and have the right number of fields by chance.
    if (comment(line) && k > 1 && !comment(above[k - 2]) &&
        header_fields(above[k - 2].text, separator_, width_).size() == width_) {
      continue;
    }
    const bool remarks = parts.size() > width_ && separator_ != ' ' && !comment(line);
    if (parts.size() != width_ && !remarks) {
      require_no_header(line, parts, result.empty() && k == above.size());
      continue;
    }
    std::erase(title_, line.text);
    named_ = std::max(named_, parts.size());
    parts.resize(width_);
    for (std::size_t i = 0; i < result.size(); ++i) {
      const std::string unit =
          result[i].starts_with('[') || result[i].starts_with('(') ? result[i] : "[" + result[i] + "]";
      parts[i] += parts[i].ends_with(unit) ? "" : " " + unit;
    }
    const bool units = result.empty() && !parts.empty() && is_unit_of_time(parts[0]);
    result = std::move(parts);
    if (!units) {
      break;
    }
  }
  result.resize(width_);
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = result[i].empty() ? fmt::format("column {}", i + 1) : result[i];
  }
  return result;
}

/// A line that is passed over must not be a header whose units would be lost, nor show that commas are decimal marks.
COAPT_FUNC void CsvParser::require_no_header(const Line& line, const std::vector<std::string>& parts,
                                             bool nearest) const {
  const bool timed = std::ranges::any_of(std::array{"(ms)", "[ms]", "(min)", "[min]"},
                                         [&](const char* unit) { return line.text.find(unit) != std::string::npos; });
  const bool marks = nearest && separator_ == ',' && !comment(line) && parts.size() > 1 && width_ <= 2 * parts.size();
  require(!timed && !marks, "found {} values, but the header in line {} names {} ({})", width_, line.number,
          parts.size(), coapt::detail::join(parts, ", "));
}

COAPT_FUNC std::vector<double> CsvParser::row(const Line& line, const std::vector<std::string>& names) {
  auto parts = fields(line);
  if (parts.size() > width_ && parts.size() <= named_ && !spelt_number(parts[width_])) {
    parts.resize(width_);
  }
  require(parts.size() == names.size(),
          "found {} values, but the table has {} columns ({}); a line that is not data must start with '# '",
          parts.size(), names.size(), coapt::detail::join(names, ", "));
  std::vector<double> values;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::string& field = parts[i];
    has_point_ = has_point_ || field.find('.') != std::string::npos;
    if (field.find(',') != std::string::npos) {
      has_comma_ = true;
      fractional_ = fractional_ || !may_group_thousands(field);
      grouped_ = grouped_.value_or(std::pair{&line, field});
    }
    require(!(has_point_ && has_comma_), "at '{}' the file mixes points and commas in numbers; use only one", field);
    const auto value = spelt_number(field);
    require(value.has_value(), "'{}' in column {} is not a finite number such as -1234.5 or 1e-3", field, names[i]);
    values.push_back(*value);
  }
  return values;
}

}  // namespace detail

COAPT_FUNC post::Table read_csv(const std::filesystem::path& path, std::vector<std::string>* title) {
  constexpr std::size_t limit = std::size_t{1} << 30;
  detail::CsvParser parser(path.string(), detail::read_text(path, limit));
  post::Table table = parser.parse();
  if (title != nullptr) {
    *title = parser.title();
  }
  return table;
}

}  // namespace coapt::io
