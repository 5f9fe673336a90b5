// Writes a mesh in Medit's formats, .mesh and .meshb.
#pragma once

#include <algorithm>
#include <bit>
#include <climits>
#include <cstdint>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>

#include "coapt/formats/readers/medit.hpp"
#include "coapt/formats/writers/selection.hpp"

namespace coapt::io::detail {

/// The two forms hold the same numbers. The binary one is of version 3, whose offsets reach beyond 2 GB.
class MeditOutput {
 public:
  explicit MeditOutput(bool binary) : binary_(binary), bytes_(binary ? "" : "MeshVersionFormatted 2\n") {
    if (binary) {
      put(1);
      put(3);
    }
  }

  template <Number T>
  void put(T value) {
    if (binary_) {
      put_bytes(bytes_, value, std::endian::little);
    } else {
      fmt::format_to(std::back_inserter(bytes_), "{} ", value);
    }
  }

  void put_last(std::int32_t value) {
    put(value);
    if (!binary_) {
      bytes_.back() = '\n';
    }
  }

  /// `size` is what the binary form takes until the next keyword, and 0 at the end.
  void keyword(std::string_view word, std::int32_t code, std::uint64_t size) {
    if (binary_) {
      put(code);
      put<std::uint64_t>(size == 0 ? 0 : bytes_.size() + 8 + size);
    } else {
      bytes_ += fmt::format("\n{}{}", word, code == medit_dimension ? ' ' : '\n');
    }
  }

  std::string finish() && {
    keyword("End", medit_end, 0);
    return std::move(bytes_);
  }

 private:
  bool binary_;
  std::string bytes_;
};

inline std::string encode_medit(const MeshData& data, bool binary, Losses& losses) {
  const NumberedTags tags(data, INT_MIN);
  const auto is_reference = [](const DataArray& array) { return array.name == "medit:ref" && holds_tags(array); };
  lose_arrays(data.point_arrays, "point", is_reference, losses);
  lose_arrays(data.cell_arrays, "cell", [](const DataArray& /*array*/) { return false; }, losses);
  lose_overlaps(tags, losses);
  for (const auto& [name, number, dim] : tags.entries()) {
    if (!name.empty()) {
      losses.push_back(fmt::format("the tag '{}' loses its name, and is the reference {}", name, number));
    }
  }
  MeditOutput out(binary);
  out.keyword("Dimension", medit_dimension, 4);
  out.put_last(3);
  out.keyword("Vertices", medit_vertices, 4 + data.points.size() * (3 * 8 + 4));
  out.put_last(static_cast<int>(data.points.size()));
  const auto references = std::ranges::find_if(data.point_arrays, is_reference);
  for (std::size_t point = 0; point < data.points.size(); ++point) {
    std::ranges::for_each(data.points[point], [&](double x) { out.put(x); });
    out.put_last(references == data.point_arrays.end() ? 0 : static_cast<int>(references->values[point]));
  }
  for (const ShapeFacts& kind : cell_shapes) {
    const int count = data.cells.count(kind.shape);
    if (count == 0) {
      continue;
    }
    const MeditType& type = *std::ranges::find(medit_types, kind.shape, &MeditType::shape);
    out.keyword(type.keyword, type.code, 4 + 4 * (kind.corners + 1) * count);
    out.put_last(count);
    for (int cell = 0; cell < data.cells.size(); ++cell) {
      if (data.cells.shape(cell) == kind.shape) {
        std::ranges::for_each(data.cells[cell], [&](int corner) { out.put(corner + 1); });
        out.put_last(tags.of(cell).empty() ? 0 : tags.of(cell)[0]);
      }
    }
  }
  return std::move(out).finish();
}

}  // namespace coapt::io::detail
