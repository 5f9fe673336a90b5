// The bodies of what series.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <system_error>

#include "coapt/formats/motion/series.hpp"
#include "coapt/formats/readers/cursor.hpp"

namespace coapt::io::detail {

COAPT_FUNC std::vector<TimedFile> PvdReader::read() const {
  pugi::xml_document document;
  const auto result = document.load_buffer(text_.data(), text_.size(), pugi::parse_escapes, pugi::encoding_utf8);
  if (!result) {
    fail(result.offset,
         fmt::format("this is not well-formed XML ({}); the file may be truncated", lower_case(result.description())));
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

COAPT_FUNC void PvdReader::fail(std::ptrdiff_t offset, std::string_view reason) const {
  const std::string_view before = std::string_view(text_).substr(0, std::max<std::ptrdiff_t>(offset, 0));
  throw InputError(fmt::format("{}, line {}: {}", path_.string(), line_after(before), reason));
}

COAPT_FUNC double PvdReader::read_time(pugi::xml_node set, const std::vector<TimedFile>& earlier) const {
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
    fail(set.offset_debug(), fmt::format("the times must increase, but {} comes after {}{}", *time, earlier.back().time,
                                         parts ? "; merge the parts of each time" : ""));
  }
  return *time;
}

COAPT_FUNC std::filesystem::path PvdReader::read_path(pugi::xml_node set) const {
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

}  // namespace coapt::io::detail
