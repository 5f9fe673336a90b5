// Medit's keywords that say in which order the nodes of a kind of cell are listed.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "coapt/formats/data/cells.hpp"

namespace coapt::io::detail {

/// A row of such a keyword gives a node's place as whole numbers up to the degree: barycentric ones in a triangle or a
/// tetrahedron, and along the axes otherwise.
struct MeditOrdering {
  std::string_view name;  ///< without "Ordering"
  int cells;              ///< the code of the cells that it is for
  CellShape shape;

  [[nodiscard]] int degree() const { return name.back() - '0'; }

  /// The rows of the corners, in their usual order.
  [[nodiscard]] std::vector<std::vector<int>> corners() const {
    const int d = degree();
    switch (shape) {
      case CellShape::line:
        return {{0}, {d}};
      case CellShape::triangle:
        return {{d, 0, 0}, {0, d, 0}, {0, 0, d}};
      case CellShape::quadrilateral:
        return {{0, 0}, {d, 0}, {d, d}, {0, d}};
      case CellShape::tetrahedron:
        return {{d, 0, 0, 0}, {0, d, 0, 0}, {0, 0, d, 0}, {0, 0, 0, d}};
      case CellShape::pyramid:
        return {{0, 0, 0}, {d, 0, 0}, {d, d, 0}, {0, d, 0}, {0, 0, d}};
      case CellShape::wedge:
        return {{d, 0, 0, 0}, {0, d, 0, 0}, {0, 0, d, 0}, {d, 0, 0, d}, {0, d, 0, d}, {0, 0, d, d}};
      default:
        return {{0, 0, 0}, {d, 0, 0}, {d, d, 0}, {0, d, 0}, {0, 0, d}, {d, 0, d}, {d, d, d}, {0, d, d}};
    }
  }
};

/// In a binary file their codes follow on from this one, as in libMeshb 7.
inline constexpr int medit_first_ordering = 127;

inline constexpr auto medit_orderings = [] {
  using enum CellShape;
  return std::to_array<MeditOrdering>({{"EdgesP2", 25, line},
                                       {"EdgesP3", 92, line},
                                       {"TrianglesP2", 24, triangle},
                                       {"TrianglesP3", 90, triangle},
                                       {"QuadrilateralsQ2", 27, quadrilateral},
                                       {"QuadrilateralsQ3", 88, quadrilateral},
                                       {"TetrahedraP2", 30, tetrahedron},
                                       {"TetrahedraP3", 96, tetrahedron},
                                       {"PyramidsP2", 87, pyramid},
                                       {"PyramidsP3", 100, pyramid},
                                       {"PrismsP2", 86, wedge},
                                       {"PrismsP3", 102, wedge},
                                       {"HexahedraQ2", 33, hexahedron},
                                       {"HexahedraQ3", 98, hexahedron},
                                       {"EdgesP1", 5, line},
                                       {"EdgesP4", 93, line},
                                       {"TrianglesP1", 6, triangle},
                                       {"TrianglesP4", 91, triangle},
                                       {"QuadrilateralsQ1", 7, quadrilateral},
                                       {"QuadrilateralsQ4", 89, quadrilateral},
                                       {"TetrahedraP1", 8, tetrahedron},
                                       {"TetrahedraP4", 97, tetrahedron},
                                       {"PyramidsP1", 49, pyramid},
                                       {"PyramidsP4", 101, pyramid},
                                       {"PrismsP1", 9, wedge},
                                       {"PrismsP4", 103, wedge},
                                       {"HexahedraQ1", 10, hexahedron},
                                       {"HexahedraQ4", 99, hexahedron}});
}();

}  // namespace coapt::io::detail
