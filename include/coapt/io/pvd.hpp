// Writes snapshots as a time series for ParaView: NAME.pvd, which lists NAME_000000.vtu, NAME_000001.vtu and so on.
#pragma once

#include <cmath>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/io/file.hpp"
#include "coapt/io/vtu.hpp"

namespace coapt::io {

namespace detail {

inline bool written_by_coapt(const std::filesystem::path& path) {
  std::string start(vtk_prologue.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == vtk_prologue;
}

inline bool is_frame_name(std::string_view file, const std::string& series) {
  const std::size_t digits = series.size() + 1;
  const std::size_t end = file.find_first_not_of("0123456789", digits);
  return file.starts_with(series + "_") && end != std::string_view::npos && end >= digits + 6 &&
         file.substr(end) == ".vtu";
}

}  // namespace detail

/// Removes a series and its frames. A file has to bear both their name and Coapt's mark to be removed.
inline void remove_series(const std::filesystem::path& path) {
  std::vector<std::filesystem::path> stale;
  std::error_code no_directory;
  const auto directory = path.has_parent_path() ? path.parent_path() : ".";
  for (const auto& entry : std::filesystem::directory_iterator(directory, no_directory)) {
    const auto name = entry.path().filename();
    const bool named = name == path.filename() || detail::is_frame_name(name.string(), path.stem().string());
    if (named && entry.is_regular_file() && detail::written_by_coapt(entry.path())) {
      stale.push_back(entry.path());
    }
  }
  for (const auto& file : stale) {
    std::filesystem::remove(file);
  }
}

/// Replaces any earlier series at `path`. The list is valid after every frame, and names only complete frames.
class PvdWriter {
 public:
  explicit PvdWriter(std::filesystem::path path) : path_(std::move(path)) {
    remove_series(path_);
    stream_.open(path_, std::ios::binary);
    add(fmt::format("{}<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n", detail::vtk_prologue));
  }

  void write(double time, const post::Snapshot& snapshot) {
    require(std::isfinite(time), "the time of a frame must be finite, not {}", time);
    const std::string name = fmt::format("{}_{:06}.vtu", path_.stem().string(), frames_);
    write_vtu(path_.parent_path() / name, snapshot);
    ++frames_;
    add(fmt::format("<DataSet timestep=\"{:.13g}\" file=\"{}\"/>\n", time, detail::escape(name)));
  }

 private:
  /// Writes over the closing tags and repeats them, which keeps the cost of a frame independent of their number.
  void add(const std::string& text) {
    stream_.seekp(end_);
    stream_ << text << "</Collection>\n</VTKFile>\n";
    detail::flush(stream_, path_);
    end_ += std::ssize(text);
  }

  std::filesystem::path path_;
  std::ofstream stream_;
  std::streamoff end_ = 0;
  int frames_ = 0;
};

}  // namespace coapt::io
