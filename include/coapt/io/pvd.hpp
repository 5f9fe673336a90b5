// Writes snapshots as a time series for ParaView: NAME.pvd, which lists NAME_000000.vtu, NAME_000001.vtu and so on.
#pragma once

#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/io/vtu.hpp"

namespace coapt::io {

namespace detail {

std::string frame_name(std::string_view series, std::size_t number, std::string_view extension);

/// That of a frame of the series, or of a piece of one, by its name alone.
std::optional<std::size_t> frame_number(std::string_view file, const std::string& series);

/// Whether a VTK file starts as Coapt's do.
bool written_by_coapt(const std::filesystem::path& path);

/// The frames that a list of Coapt's names, from number `first` on, with their pieces and with any of the `unlisted`
/// next ones that Coapt wrote.
std::vector<std::filesystem::path> listed_frames(const std::filesystem::path& list, std::size_t first = 0,
                                                 std::size_t unlisted = 0);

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
