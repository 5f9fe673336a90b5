// The elements of Abaqus, and their faces.
#pragma once

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <map>
#include <span>
#include <string_view>
#include <vector>

#include "coapt/formats/data/cells.hpp"

namespace coapt::io::detail::abaqus {

/// What an element is as a structure, if it is one that Coapt has.
enum class Family : std::uint8_t { truss, shell, solid, other };

struct ElementType {
  std::string_view name;  ///< without the letters that choose its integration
  CellShape shape;
  std::size_t nodes;
  Family family = Family::other;
};

/// Null if it is unknown.
inline const ElementType* element_type(std::string_view name) {
  using enum CellShape;
  static constexpr auto types = std::to_array<ElementType>({
      {"t3d2", line, 2, Family::truss},
      {"t2d2", line, 2},
      {"b21", line, 2},
      {"b31", line, 2},
      {"s3", triangle, 3, Family::shell},
      {"stri3", triangle, 3, Family::shell},
      {"stri65", triangle, 6},
      {"s4", quadrilateral, 4, Family::shell},
      {"s8", quadrilateral, 8},
      {"m3d3", triangle, 3},
      {"m3d4", quadrilateral, 4},
      {"m3d6", triangle, 6},
      {"m3d8", quadrilateral, 8},
      {"r3d3", triangle, 3},
      {"r3d4", quadrilateral, 4},
      {"cps3", triangle, 3},
      {"cps4", quadrilateral, 4},
      {"cps6", triangle, 6},
      {"cps8", quadrilateral, 8},
      {"cpe3", triangle, 3},
      {"cpe4", quadrilateral, 4},
      {"cpe6", triangle, 6},
      {"cpe8", quadrilateral, 8},
      {"c3d4", tetrahedron, 4, Family::solid},
      {"c3d10", tetrahedron, 10, Family::solid},
      {"c3d8", hexahedron, 8, Family::solid},
      {"c3d20", hexahedron, 20, Family::solid},
      {"c3d5", pyramid, 5},
      {"c3d6", wedge, 6},
      {"c3d15", wedge, 15},
      {"fc3d4", tetrahedron, 4},
      {"fc3d6", wedge, 6},
      {"fc3d8", hexahedron, 8},
  });
  const auto* const found = std::ranges::find_if(types, [&](const ElementType& type) {
    return name.starts_with(type.name) &&
           (name == type.name || std::isdigit(static_cast<unsigned char>(name[type.name.size()])) == 0);
  });
  return found == types.end() ? nullptr : &*found;
}

/// The corners of S1, S2 and so on, turned so that they face outward. Those of a surface are its edges.
inline std::vector<std::vector<int>> faces_of(CellShape shape, std::span<const int> corners) {
  using enum CellShape;
  static const std::map<CellShape, std::vector<std::vector<int>>> tables{
      {triangle, {{0, 1}, {1, 2}, {2, 0}}},
      {quadrilateral, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
      {tetrahedron, {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}},
      {pyramid, {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
      {wedge, {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}},
      {hexahedron, {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}}};
  auto faces = tables.contains(shape) ? tables.at(shape) : std::vector<std::vector<int>>{};
  for (auto& face : faces) {
    std::ranges::transform(face, face.begin(), [&](int corner) { return corners[corner]; });
  }
  return faces;
}

inline CellShape shape_of_face(const std::vector<int>& corners) {
  return std::array{CellShape::vertex, CellShape::line, CellShape::triangle, CellShape::quadrilateral}.at(
      corners.size() - 1);
}

/// The faces that only one of the cells of a volume has.
inline std::vector<std::vector<int>> outer_faces(const Cells& cells) {
  std::map<std::vector<int>, std::vector<int>> once;
  for (int cell = 0; cell < cells.size(); ++cell) {
    for (const auto& face :
         cells.dim(cell) == 3 ? faces_of(cells.shape(cell), cells[cell]) : decltype(faces_of({}, {})){}) {
      std::vector<int> key = face;
      std::ranges::sort(key);
      if (once.erase(key) == 0) {
        once[key] = face;
      }
    }
  }
  std::vector<std::vector<int>> faces;
  std::ranges::transform(once, std::back_inserter(faces), [](const auto& entry) { return entry.second; });
  return faces;
}

}  // namespace coapt::io::detail::abaqus
