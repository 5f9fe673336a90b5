// Writes a CSV file row by row, so that it is complete up to the last row whenever the program stops.
#pragma once

#include <cmath>
#include <filesystem>
#include <fstream>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/io/file.hpp"
#include "coapt/post/table.hpp"

namespace coapt::io {

class CsvWriter {
 public:
  CsvWriter(std::filesystem::path path, std::vector<std::string> names)
      : path_(std::move(path)), names_(std::move(names)) {
    for (const auto& name : names_) {
      require(!name.empty() && name.find_first_of(",;|\"\t\r\n") == std::string::npos,
              "'{}' cannot name a column: it is empty, or holds a separator or a quote", name);
    }
    stream_.open(path_, std::ios::binary);
    put(fmt::format("{}\n", post::detail::join(names_, ",")));
  }

  /// Each number has the fewest digits that read back exactly. A row that is not finite is a SolveError.
  void write(std::span<const double> row) {
    require(row.size() == names_.size(), "a row has {} values, but the columns are: {}", row.size(),
            post::detail::join(names_, ", "));
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (!std::isfinite(row[i])) {
        throw SolveError(fmt::format("{} is not finite, so it was not written to {}", names_[i], path_.string()));
      }
      line += fmt::format("{}{}", row[i], i + 1 < row.size() ? ',' : '\n');
    }
    put(line);
  }

 private:
  void put(const std::string& line) {
    stream_ << line;
    detail::flush(stream_, path_);
  }

  std::filesystem::path path_;
  std::vector<std::string> names_;
  std::ofstream stream_;
};

}  // namespace coapt::io
