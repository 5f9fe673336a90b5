// The bodies of what csv_writer.hpp declares.
#pragma once

#include <cmath>

#include "coapt/io/csv_writer.hpp"
#include "coapt/io/text.hpp"

namespace coapt::io {

namespace detail {

COAPT_FUNC std::string csv_field(const std::string& name) {
  require(name.find_first_of("\r\n") == std::string::npos, "'{}' cannot name a column: it has a line break", name);
  std::string text = trim(name).find_first_of("=+-@") == 0 ? "'" : "";
  for (const char c : name) {
    text.append(c == '"' ? 2 : 1, c);
  }
  return text.find_first_of(",;|\"\t #") == std::string::npos ? text : '"' + text + '"';
}

}  // namespace detail

COAPT_FUNC void CsvWriter::write(std::span<const double> row) {
  const std::string text = line(row);
  if (!(stream_ << text).flush()) {
    const int reason = errno;
    std::error_code ignored;
    stream_.close();
    std::filesystem::resize_file(path_, size_, ignored);  // half a number would read as a wrong one
    detail::fail_to_write(path_, reason);
  }
  size_ += text.size();
}

COAPT_FUNC std::string CsvWriter::line(std::span<const double> row) const {
  require(row.size() == names_.size(), "a row has {} values, but the columns are: {}", row.size(),
          coapt::detail::join(names_, ", "));
  std::string text;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (!std::isfinite(row[i])) {
      throw SolveError(fmt::format("{} is not finite, so it was not written to {}", names_[i], path_.string()));
    }
    text += fmt::format("{}{}", row[i], i + 1 < row.size() ? ',' : '\n');
  }
  return text;
}

}  // namespace coapt::io
