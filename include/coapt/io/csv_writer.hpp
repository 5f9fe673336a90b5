// Writes a CSV file row by row, so that it is complete up to the last row whenever the program stops.
#pragma once

#include <filesystem>
#include <fstream>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/io/file.hpp"
#include "coapt/post/histories/table.hpp"

namespace coapt::io {

namespace detail {

/// A name as a field. One that a spreadsheet would take for a formula is marked as text.
std::string csv_field(const std::string& name);

}  // namespace detail

class CsvWriter {
 public:
  CsvWriter(std::filesystem::path path, std::vector<std::string> names)
      : CsvWriter(std::move(path), post::Table(std::move(names))) {}

  /// Replaces the file, in one step, by the header and the rows of `start`.
  template <std::same_as<post::Table> Start>
  CsvWriter(std::filesystem::path path, const Start& start) : path_(std::move(path)), names_(start.names()) {
    std::vector<std::string> fields;
    std::ranges::transform(names_, std::back_inserter(fields), detail::csv_field);
    std::string text = coapt::detail::join(fields, ",") + "\n";
    const auto numbers = start.array();
    for (std::size_t first = 0; first < numbers.size(); first += names_.size()) {
      text += line(std::span(numbers.data() + first, names_.size()));
    }
    detail::write_file(path_, text);
    size_ = text.size();
    stream_.open(path_, std::ios::binary | std::ios::app);
  }

  /// Each number has the fewest digits that read back exactly. A row that is not finite is a SolveError.
  void write(std::span<const double> row);

 private:
  [[nodiscard]] std::string line(std::span<const double> row) const;

  std::filesystem::path path_;
  std::vector<std::string> names_;
  std::ofstream stream_;
  std::size_t size_ = 0;
};

inline void write_csv(const std::filesystem::path& path, const post::Table& table) { CsvWriter{path, table}; }

}  // namespace coapt::io

#ifndef COAPT_COMPILED
#include "coapt/io/csv_writer.ipp"
#endif
