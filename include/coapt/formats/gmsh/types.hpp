// Gmsh's numbers for kinds of element, and its numbering of nodes and elements.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <vector>

#include "coapt/formats/data/cells.hpp"

namespace coapt::io::detail {

struct GmshType {
  CellShape shape = CellShape::vertex;
  int nodes = 0;  ///< 0 for a type that is not read
};

/// By Gmsh's number. The linear type of a shape comes before its others.
inline constexpr auto gmsh_types = [] {
  std::array<GmshType, 138> types{};
  const auto from = [&](int first, CellShape shape, std::initializer_list<int> sizes) {
    for (const int nodes : sizes) {
      types[first++] = {shape, nodes};
    }
  };
  using enum CellShape;
  int number = 1;
  for (const GmshType type : std::initializer_list<GmshType>{{line, 2},
                                                             {triangle, 3},
                                                             {quadrilateral, 4},
                                                             {tetrahedron, 4},
                                                             {hexahedron, 8},
                                                             {wedge, 6},
                                                             {pyramid, 5},
                                                             {line, 3},
                                                             {triangle, 6},
                                                             {quadrilateral, 9},
                                                             {tetrahedron, 10},
                                                             {hexahedron, 27},
                                                             {wedge, 18},
                                                             {pyramid, 14},
                                                             {vertex, 1},
                                                             {quadrilateral, 8},
                                                             {hexahedron, 20},
                                                             {wedge, 15},
                                                             {pyramid, 13}}) {
    types[number++] = type;
  }
  from(20, triangle, {9, 10, 12, 15, 15, 21});
  from(26, line, {4, 5, 6});
  from(29, tetrahedron, {20, 35, 56, 22, 28});
  from(36, quadrilateral, {16, 25, 36, 12, 16, 20});
  from(42, triangle, {28, 36, 45, 55, 66});
  from(47, quadrilateral, {49, 64, 81, 100, 121});
  from(52, triangle, {18, 21, 24, 27, 30});
  from(57, quadrilateral, {24, 28, 32, 36, 40});
  from(62, line, {7, 8, 9, 10, 11});
  from(71, tetrahedron, {84, 120, 165, 220, 286});
  from(79, tetrahedron, {34, 40, 46, 52, 58});
  from(90, wedge, {40, 75});
  from(92, hexahedron, {64, 125, 216, 343, 512, 729, 1000, 32, 44, 56, 68, 80, 92, 104});
  from(106, wedge, {126, 196, 288, 405, 550, 24, 33, 42, 51, 60, 69, 78});
  from(118, pyramid, {30, 55, 91, 140, 204, 285, 385, 21, 29, 37, 45, 53, 61, 69});
  from(137, tetrahedron, {16});
  return types;
}();

/// From a file's identifiers, which may have gaps, to places in a list.
class Identifiers {
 public:
  /// Those below `dense` go in a table, so it bounds the memory that a few large ones can take.
  explicit Identifiers(std::size_t dense) : dense_(dense) {}

  /// Whether the identifier is new.
  bool add(std::uint64_t id, int place) {
    if (id >= dense_) {
      return sparse_.emplace(id, place).second;
    }
    if (id >= table_.size()) {
      table_.resize(id + 1, -1);
    }
    const bool fresh = table_[id] < 0;
    table_[id] = fresh ? place : table_[id];
    return fresh;
  }

  /// -1 if it is unknown.
  [[nodiscard]] int find(std::uint64_t id) const {
    if (id < table_.size()) {
      return table_[id];
    }
    const auto found = sparse_.find(id);
    return found == sparse_.end() ? -1 : found->second;
  }

 private:
  std::size_t dense_;
  std::vector<int> table_;
  std::map<std::uint64_t, int> sparse_;
};

}  // namespace coapt::io::detail
