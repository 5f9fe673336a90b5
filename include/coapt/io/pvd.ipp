// The bodies of what pvd.hpp declares.
#pragma once

#include <cmath>
#include <optional>
#include <utility>

#include "coapt/io/file.hpp"
#include "coapt/io/pvd.hpp"

namespace coapt::io {

namespace detail {

COAPT_FUNC bool written_by_coapt(const std::filesystem::path& path) {
  std::string start(vtk_prologue.size(), '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == vtk_prologue;
}

COAPT_FUNC std::optional<std::size_t> frame_number(std::string_view file, const std::string& series) {
  const std::size_t digits = series.size() + 1;
  const std::size_t end = file.find_first_not_of("0123456789", digits);
  if (!file.starts_with(series + "_") || end == std::string_view::npos || end < digits + 6 || end > digits + 12) {
    return std::nullopt;
  }
  const std::size_t dot =
      file[end] == '_' ? file.find_first_not_of("0123456789", end + 1) : end;  // past a piece's rank
  const bool frame = dot != std::string_view::npos && (file.substr(dot) == ".vtu" || file.substr(end) == ".pvtu");
  return frame ? std::optional<std::size_t>(std::stoull(std::string(file.substr(digits, end - digits)))) : std::nullopt;
}

COAPT_FUNC std::vector<std::filesystem::path> listed_frames(const std::filesystem::path& list, std::size_t first,
                                                            std::size_t unlisted) {
  std::vector<std::filesystem::path> frames;
  if (!written_by_coapt(list)) {
    return frames;
  }
  const std::string text = read_bytes(list);
  std::size_t end = unlisted;
  for (std::size_t at = text.find("<DataSet "); at != std::string::npos; at = text.find("<DataSet ", at + 1)) {
    ++end;
  }
  for (const auto& entry : std::filesystem::directory_iterator(list.has_parent_path() ? list.parent_path() : ".")) {
    const auto frame = frame_number(entry.path().filename().string(), list.stem().string());
    if (frame && *frame >= first && *frame < end && entry.is_regular_file() && written_by_coapt(entry.path())) {
      frames.push_back(entry.path());
    }
  }
  return frames;
}

COAPT_FUNC std::string frame_name(std::string_view series, std::size_t number, std::string_view extension) {
  return fmt::format("{}_{:06}{}", series, number, extension);
}

}  // namespace detail

COAPT_FUNC PvdWriter::PvdWriter(std::filesystem::path path, const std::vector<double>& kept) : path_(std::move(path)) {
  std::string text =
      fmt::format("{}<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n", detail::vtk_prologue);
  for (const double time : kept) {
    const bool in_pieces = std::filesystem::exists(path_.parent_path() / next_name(".pvtu"));
    text += next_entry(time, in_pieces ? ".pvtu" : ".vtu");
  }
  end_ = std::ssize(text);
  for (const auto& frame : detail::listed_frames(path_, kept.size())) {  // while the old list still names them
    std::filesystem::remove(frame);
  }
  detail::write_file(path_, text.append(closing));
  stream_.open(path_, std::ios::binary | std::ios::in);
}

COAPT_FUNC void PvdWriter::write(double time, const post::Snapshot& snapshot) {
  require(std::isfinite(time), "the time of a frame must be finite, not {}", time);
  write_vtu(path_.parent_path() / next_name(".vtu"), snapshot);
  list(time, ".vtu");
}

COAPT_FUNC void PvdWriter::list(double time, std::string_view extension) {
  const std::string entry = next_entry(time, extension);
  stream_.seekp(end_);
  stream_ << entry << closing;
  detail::flush(stream_, path_);
  end_ += std::ssize(entry);
}

COAPT_FUNC std::string PvdWriter::next_name(std::string_view extension) const {
  return detail::frame_name(path_.stem().string(), frames_, extension);
}

COAPT_FUNC std::string PvdWriter::next_entry(double time, std::string_view extension) {
  const std::string name = next_name(extension);
  ++frames_;
  return fmt::format("<DataSet timestep=\"{:.13g}\" file=\"{}\"/>\n", time, detail::escape(name));
}

}  // namespace coapt::io
