// The hand-built files in all their variants, and ways to read and to spoil them.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/formats/read.hpp"
#include "formats/files.hpp"
#include "io/scratch.hpp"

namespace coapt::testing {

struct SampleFile {
  std::string name;
  std::string bytes;
  bool text = false;
};

inline std::vector<SampleFile> sample_files() {
  std::vector<SampleFile> files;
  const auto add = [&](std::string_view extension, std::string bytes, bool text) {
    files.push_back({fmt::format("sample{}.{}", files.size(), extension), std::move(bytes), text});
  };
  for (const Form form : {Form::text, Form::little, Form::big}) {
    const bool text = form == Form::text;
    for (const std::string& bytes : {gmsh2_file(form), gmsh40_file(form), gmsh41_file(form, 4), gmsh41_file(form, 8)}) {
      add("msh", bytes, text);
    }
    for (const int version : {1, 2, 3, 4}) {
      add(text ? "mesh" : "meshb", medit_file(form, version), text);
    }
    if (form != Form::little) {
      add("vtk", legacy_file(form, false), text);
      add("vtk", legacy_file(form, true), text);
    }
  }
  add("vtu", vtu_file(), true);
  for (const std::string_view format : {"binary", "base64", "raw"}) {
    for (const std::string_view compressor : {"", "ZLib", "LZMA"}) {
      for (const int variant : {0, 1, 2, 3}) {
        add("vtu", vtu_file({format, compressor, variant < 2 ? Form::little : Form::big, 4 << variant % 2}),
            format != "raw");
      }
    }
  }
  return files;
}

inline io::MeshData make_data(std::vector<io::Point> points, io::CellShape shape,
                              const std::vector<std::vector<int>>& cells) {
  io::MeshData data{.source = "made", .points = std::move(points)};
  for (const auto& corners : cells) {
    data.cells.add(shape, corners);
  }
  return data;
}

inline std::vector<std::vector<int>> corner_lists(const io::MeshData& data) {
  std::vector<std::vector<int>> lists;
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    lists.emplace_back(data.cells[cell].begin(), data.cells[cell].end());
  }
  return lists;
}

/// The first `from` becomes `to`.
inline std::string altered(std::string text, std::string_view from, std::string_view to) {
  REQUIRE_MESSAGE(has_text(text, from), from);
  return text.replace(text.find(from), from.size(), to);
}

inline bool mentions(const std::vector<std::string>& notices, std::string_view part) {
  return std::ranges::any_of(notices, [&](const std::string& notice) { return has_text(notice, part); });
}

template <std::invocable Work>
void check_error(const Work& work, std::string_view part) {
  const std::string message = refusal(work);
  CHECK_MESSAGE(has_text(message, part), fmt::format("wanted '{}' in '{}'", part, message));
}

inline void check_refused(const std::string& name, const std::string& bytes, std::string_view part,
                          const io::ReadOptions& options = {}) {
  check_error([&] { io::parse_mesh(bytes, name, options); }, part);
}

}  // namespace coapt::testing
