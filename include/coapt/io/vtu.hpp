// Writes a snapshot as a compressed VTK unstructured grid.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/core/parallel.hpp"
#include "coapt/io/compress.hpp"
#include "coapt/io/text.hpp"
#include "coapt/post/snapshot.hpp"

namespace coapt::io {

namespace detail {

/// How each of Coapt's VTK files starts, which tells them from anybody else's.
inline constexpr std::string_view vtk_prologue = "<?xml version=\"1.0\"?>\n<!-- Written by Coapt -->\n";

void check_snapshot(const post::Snapshot& snapshot);

/// The start of a file whose arrays come from `data_array`.
std::string vtk_opening(std::string_view type);

/// VTK's inline compressed form: base64 of a table of blocks, followed by base64 of the blocks.
template <Plain T>
std::string data_array(std::string_view type, std::string_view name, int components, const std::vector<T>& values,
                       std::string_view attributes = "") {
  constexpr std::size_t block = 1 << 16;
  const std::string_view bytes = bytes_of(values);
  std::vector<std::uint64_t> table{(bytes.size() + block - 1) / block, block, bytes.size() % block};
  std::vector<std::string> packed(table[0]);
  const auto pack = [&](Range range) {
    for (int k = range.begin; k < range.end; ++k) {
      packed[k] = deflated(bytes.substr(k * block, block));
    }
  };
  parallel_for(static_cast<int>(packed.size()), pack, 1);
  std::string blocks;
  for (const std::string& one : packed) {
    table.push_back(one.size());
    blocks += one;
  }
  const std::string shape = components == 1 ? "" : fmt::format(R"( NumberOfComponents="{}")", components);
  return fmt::format("<DataArray type=\"{}\" Name=\"{}\"{}{} format=\"binary\">{}{}</DataArray>\n", type, escape(name),
                     shape, attributes, base64(bytes_of(table)), base64(blocks));
}

}  // namespace detail

/// A snapshot that is not finite is a SolveError, and nothing is written.
void write_vtu(const std::filesystem::path& path, const post::Snapshot& snapshot);

}  // namespace coapt::io

#ifndef COAPT_COMPILED
#include "coapt/io/vtu.ipp"
#endif
