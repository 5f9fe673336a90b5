// Reads ParaView's list of files and their times (.pvd).
#pragma once

#include <filesystem>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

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

  [[nodiscard]] std::vector<TimedFile> read() const;

 private:
  [[noreturn]] void fail(std::ptrdiff_t offset, std::string_view reason) const;
  [[nodiscard]] double read_time(pugi::xml_node set, const std::vector<TimedFile>& earlier) const;
  [[nodiscard]] std::filesystem::path read_path(pugi::xml_node set) const;

  std::filesystem::path path_;
  std::string text_;
};

}  // namespace detail

/// Throws unless the times increase and the files exist. A relative path starts at the list.
inline std::vector<TimedFile> read_pvd(const std::filesystem::path& path) { return detail::PvdReader(path).read(); }

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/motion/series.ipp"
#endif
