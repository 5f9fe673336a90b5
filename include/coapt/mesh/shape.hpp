// The kinds of cell, as a run-time value for code that is not templated on the cell.
#pragma once

#include <cstdint>

namespace coapt::mesh {

/// Nodes are ordered as in VTK.
enum class Shape : std::uint8_t { vertex, line, triangle, quadrilateral, tetrahedron, hexahedron };

}  // namespace coapt::mesh
