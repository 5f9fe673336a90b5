// Reads STL files, ASCII and binary.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "coapt/formats/data/points.hpp"
#include "coapt/formats/readers/cursor.hpp"
#include "coapt/formats/readers/limits.hpp"

namespace coapt::io::detail {

inline constexpr std::size_t stl_header = 80;
inline constexpr std::size_t stl_record = 50;

/// Whether the size is just what a binary file's count asks for. Its header may say anything, even "solid".
inline bool fits_binary_stl(std::string_view bytes) {
  return bytes.size() >= stl_header + 4 &&
         bytes.size() - stl_header - 4 ==
             stl_record * std::uint64_t{from_bytes<std::uint32_t>(bytes.data() + stl_header, std::endian::little)};
}

inline std::vector<Point> read_binary_stl(Cursor& in, MeshData& data, Budget& budget) {
  in.use_binary(std::endian::little);
  in.take(stl_header, "the header of a binary STL file");
  const auto count = in.next<std::uint32_t>("the number of triangles");
  in.check(count <= in.rest().size() / stl_record,
           "{} triangles are declared, but the {} bytes that remain cannot hold them; the file is truncated, or is "
           "text that must be saved as UTF-8",
           count, in.rest().size());
  budget.claim_cells(count);
  std::vector<Point> corners;
  corners.reserve(std::size_t{3} * count);
  for (std::uint32_t i = 0; i < count; ++i) {
    in.take(12, "a normal");
    for (int a = 0; a < 3; ++a) {
      corners.push_back(in.point<float>());
    }
    in.take(2, "the end of a triangle");
  }
  in.check(in.rest().size() < stl_record || in.rest().find_first_not_of('\0') == std::string_view::npos,
           "{} triangles are declared, but {} more bytes follow them; the count is wrong", count, in.rest().size());
  data.format = "STL, binary";
  return corners;
}

/// The facets of one solid, and its last line. Normals are passed over, since the corners' order says the same.
inline void read_solid(Cursor& in, std::vector<Point>& corners, Budget& budget) {
  for (std::string word = lower_case(in.word()); word != "endsolid" && word != "end"; word = lower_case(in.word())) {
    if (word == "color") {
      in.line();
      continue;
    }
    if (word != "facet") {
      in.unexpected(word, "facet or endsolid");
    }
    budget.claim_cells(1);
    for (int i = 0; i < 4 && lower_case(in.peek()) != "outer"; ++i) {
      in.word();
    }
    in.expect("outer");
    in.expect("loop");
    for (int a = 0; a < 3; ++a) {
      in.expect("vertex");
      corners.push_back(in.point());
    }
    in.expect("endloop");
    in.expect("endfacet");
  }
  in.line();
}

/// Solids are tags, numbered from 1. Those of one name are one tag.
inline std::vector<Point> read_ascii_stl(Cursor& in, MeshData& data, Budget& budget) {
  std::vector<Point> corners;
  std::map<std::string, std::size_t> places;
  do {
    in.expect("solid");
    const std::string_view line = in.line();
    const std::string_view title = line.substr(0, line.find('\0'));
    const bool enclosed = title.size() > 1 && title.starts_with('"') && title.ends_with('"');
    const std::string name = in.text(enclosed ? title.substr(1, title.size() - 2) : title);
    const std::size_t first = corners.size();
    read_solid(in, corners, budget);
    const std::size_t place = name.empty() ? data.tags.size() : places.emplace(name, data.tags.size()).first->second;
    if (place == data.tags.size()) {
      data.tags.push_back({name, static_cast<int>(place) + 1, 2, {}});
    }
    for (std::size_t cell = first / 3; cell < corners.size() / 3; ++cell) {
      data.tags[place].cells.push_back(static_cast<int>(cell));
    }
  } while (!in.peek().empty());
  const bool lone = data.tags.size() == 1;
  std::erase_if(data.tags, [&](const Tag& tag) { return tag.cells.empty() || (lone && tag.name.empty()); });
  data.tag_array = data.tags.empty() ? "" : "stl:solid";
  data.format = "STL, ASCII";
  return corners;
}

/// Corners at exactly the same place become one point.
inline MeshData read_stl(std::string_view bytes, std::string_view source, Budget& budget) {
  MeshData data{.source = std::string(source)};
  Cursor in(bytes, source);
  const auto early = [&](std::string_view part) { return bytes.substr(0, 512).find(part) != std::string_view::npos; };
  const bool binary = fits_binary_stl(bytes) || (early({"\0", 1}) && !early("outer loop"));
  const std::vector<Point> corners = binary ? read_binary_stl(in, data, budget) : read_ascii_stl(in, data, budget);
  std::vector<int> numbers = first_equal(corners);
  for (int corner = 0; corner < std::ssize(corners); ++corner) {
    if (numbers[corner] == corner) {
      numbers[corner] = static_cast<int>(data.points.size());
      data.points.push_back(corners[corner]);
    } else {
      numbers[corner] = numbers[numbers[corner]];
    }
    if (corner % 3 == 2) {
      data.cells.add(CellShape::triangle, {&numbers[corner - 2], 3});
    }
  }
  budget.claim_points(data.points.size());
  return data;
}

}  // namespace coapt::io::detail
