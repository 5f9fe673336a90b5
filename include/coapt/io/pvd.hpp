// Writes snapshots as a time series for ParaView: NAME.pvd, which lists NAME_000000.vtu, NAME_000001.vtu and so on.
#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/io/vtu.hpp"

namespace coapt::io {

namespace detail {

std::string frame_name(std::string_view series, std::size_t number, std::string_view extension);

/// Removes a series and its frames. A file has to bear both their name and Coapt's mark to be removed.
void remove_series(const std::filesystem::path& path);

}  // namespace detail

/// The list is valid after every frame, and names only complete frames.
class PvdWriter {
 public:
  /// Replaces any earlier series at `path`, except for as many of its first frames as `kept` has times.
  explicit PvdWriter(std::filesystem::path path, const std::vector<double>& kept = {});

  void write(double time, const post::Snapshot& snapshot);

  /// Adds the next frame, which has been written under its `frame_name`. This writes over the closing tags and repeats
  /// them, which keeps the cost of a frame independent of their number.
  void list(double time, std::string_view extension);

 private:
  static constexpr std::string_view closing = "</Collection>\n</VTKFile>\n";

  [[nodiscard]] std::string next_name(std::string_view extension) const;
  std::string next_entry(double time, std::string_view extension);

  std::filesystem::path path_;
  std::ofstream stream_;
  std::streamoff end_ = 0;
  int frames_ = 0;
};

}  // namespace coapt::io

#ifndef COAPT_COMPILED
#include "coapt/io/pvd.ipp"
#endif
