// Reads ParaView's list of files and their times (.pvd).
#pragma once

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "coapt/formats/cursor.hpp"
#include "coapt/io/file.hpp"

namespace coapt::io {

/// One file of a series.
struct TimedFile {
  double time = 0;
  std::filesystem::path path;
};

namespace detail {

class PvdReader {
 public:
  explicit PvdReader(const std::filesystem::path& path) : path_(path), text_(read_text(path, std::size_t{64} << 20)) {}

  [[nodiscard]] std::vector<TimedFile> read() const {
    pugi::xml_document document;
    const auto result = document.load_buffer(text_.data(), text_.size(), pugi::parse_escapes, pugi::encoding_utf8);
    if (!result) {
      fail(result.offset, fmt::format("this is not well-formed XML ({}); the file may be truncated",
                                      lower_case(result.description())));
    }
    const pugi::xml_node root = document.document_element();
    if (root.child("Collection").child("DataSet").empty()) {
      fail(root.offset_debug(), "expected a <Collection> within <VTKFile>, with a <DataSet> for each time");
    }
    std::vector<TimedFile> series;
    for (const pugi::xml_node collection : root.children("Collection")) {
      for (const pugi::xml_node set : collection.children("DataSet")) {
        const double time = read_time(set, series);
        series.push_back({time, read_path(set)});
      }
    }
    return series;
  }

 private:
  [[noreturn]] void fail(std::ptrdiff_t offset, std::string_view reason) const {
    const std::string_view before = std::string_view(text_).substr(0, std::max<std::ptrdiff_t>(offset, 0));
    throw InputError(fmt::format("{}, line {}: {}", path_.string(), line_after(before), reason));
  }

  [[nodiscard]] double read_time(pugi::xml_node set, const std::vector<TimedFile>& earlier) const {
    const std::string_view spelt = trim(set.attribute("timestep").value());
    const auto time = parse_real(spelt);
    if (spelt.empty()) {
      fail(set.offset_debug(), "this <DataSet> has no timestep");
    }
    if (!time || !std::isfinite(*time)) {
      fail(set.offset_debug(),
           fmt::format("the timestep {} is not a finite number{}", excerpt(spelt),
                       spelt.find(',') != std::string_view::npos ? "; write it with a decimal point" : ""));
    }
    if (!earlier.empty() && *time <= earlier.back().time) {
      const bool parts = *time == earlier.back().time && set.attribute("part").as_int() > 0;
      fail(set.offset_debug(), fmt::format("the times must increase, but {} comes after {}{}", *time,
                                           earlier.back().time, parts ? "; merge the parts of each time" : ""));
    }
    return *time;
  }

  [[nodiscard]] std::filesystem::path read_path(pugi::xml_node set) const {
    std::string spelt(trim(set.attribute("file").value()));
    if (spelt.empty()) {
      fail(set.offset_debug(), "this <DataSet> names no file");
    }
    std::error_code ignored;
    if (!std::filesystem::exists(path_.parent_path() / spelt, ignored)) {  // as Windows may have written it
      std::ranges::replace(spelt, '\\', '/');
    }
    std::filesystem::path result = path_.parent_path() / spelt;
    if (!std::filesystem::is_regular_file(result, ignored)) {
      fail(set.offset_debug(),
           fmt::format("there is no file {}; a relative path starts at the list", printable(result.string())));
    }
    return result;
  }

  std::filesystem::path path_;
  std::string text_;
};

}  // namespace detail

/// Throws unless the times increase and the files exist. A relative path starts at the list.
inline std::vector<TimedFile> read_pvd(const std::filesystem::path& path) { return detail::PvdReader(path).read(); }

}  // namespace coapt::io
