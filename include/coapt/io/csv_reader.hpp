// Reads a table of numbers from a text file, as programs, instruments and spreadsheets write them.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/io/csv_fields.hpp"
#include "coapt/post/histories/table.hpp"

namespace coapt::io {

namespace detail {

class CsvParser {
 public:
  CsvParser(std::string file, const std::string& text);
  post::Table parse();

  /// The lines above the data that `parse` took no names from.
  [[nodiscard]] const std::vector<std::string>& title() const { return title_; }

 private:
  struct Line {
    std::string text;
    int number = 0;
  };

  static bool comment(const Line& line);

  [[nodiscard]] std::vector<std::string> fields(const Line& line) const { return split_fields(line.text, separator_); }

  [[nodiscard]] std::span<const Line> tail() const;
  static std::size_t leading_numbers(const std::vector<std::string>& parts);
  void choose_separator();
  [[nodiscard]] bool starts_data(const Line& line) const;
  std::vector<std::string> names(std::span<const Line> above);
  void require_no_header(const Line& line, const std::vector<std::string>& parts, bool nearest) const;
  std::vector<double> row(const Line& line, const std::vector<std::string>& names);

  std::string file_;
  std::vector<Line> lines_;
  std::vector<std::string> title_;
  char separator_ = ',';
  std::size_t width_ = 0;  // the columns of numbers
  std::size_t named_ = 0;  // with those of remarks after them
  bool has_point_ = false;
  bool has_comma_ = false;
  bool fractional_ = false;                                     // some comma cannot be one between thousands
  std::optional<std::pair<const Line*, std::string>> grouped_;  // the first comma
};

}  // namespace detail

/// Fields are separated by commas, semicolons, tabs, bars or blanks, and may have decimal commas. Lines of a title and
/// a header may come first; without a header the columns are "column 1", "column 2" and so on. The other lines above
/// the data go to `title`.
post::Table read_csv(const std::filesystem::path& path, std::vector<std::string>* title = nullptr);

}  // namespace coapt::io

#ifndef COAPT_COMPILED
#include "coapt/io/csv_reader.ipp"
#endif
