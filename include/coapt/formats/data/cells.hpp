// The cells that a mesh file may hold, of any shapes, in the order of the file.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "coapt/core/config.hpp"

namespace coapt::io {

/// Corners are ordered as in Gmsh, which differs from VTK only for a wedge.
enum class CellShape : std::uint8_t {
  vertex,
  line,
  triangle,
  quadrilateral,
  polygon,
  tetrahedron,
  hexahedron,
  wedge,
  pyramid,
  polyhedron
};

namespace detail {

struct ShapeFacts {
  CellShape shape;
  std::string_view name;
  int dim;
  std::size_t corners;  ///< 0 if any number will do
};

inline constexpr std::array<ShapeFacts, 10> cell_shapes{{{CellShape::vertex, "vertex", 0, 1},
                                                         {CellShape::line, "line", 1, 2},
                                                         {CellShape::triangle, "triangle", 2, 3},
                                                         {CellShape::quadrilateral, "quadrilateral", 2, 4},
                                                         {CellShape::polygon, "polygon", 2, 0},
                                                         {CellShape::tetrahedron, "tetrahedron", 3, 4},
                                                         {CellShape::hexahedron, "hexahedron", 3, 8},
                                                         {CellShape::wedge, "wedge", 3, 6},
                                                         {CellShape::pyramid, "pyramid", 3, 5},
                                                         {CellShape::polyhedron, "polyhedron", 3, 0}}};

constexpr const ShapeFacts& facts(CellShape shape) { return cell_shapes[static_cast<std::size_t>(shape)]; }

}  // namespace detail

class Cells {
 public:
  /// Of a higher-order cell, whose corners come first among its nodes, only the corners are kept.
  void add(CellShape shape, std::span<const int> nodes);

  /// Adds the cells of another list, whose point 0 is `first_point` here.
  void append(const Cells& other, int first_point);

  /// Those cells, in that order.
  [[nodiscard]] Cells only(std::span<const int> kept) const;

  [[nodiscard]] int size() const { return static_cast<int>(shapes_.size()); }
  [[nodiscard]] int count(CellShape shape) const { return counts_[static_cast<std::size_t>(shape)]; }
  /// How many cells came with more nodes than corners.
  [[nodiscard]] int reduced() const { return reduced_; }
  [[nodiscard]] CellShape shape(int cell) const { return shapes_[cell]; }
  [[nodiscard]] int dim(int cell) const { return detail::facts(shapes_[cell]).dim; }

  [[nodiscard]] std::span<const int> operator[](int cell) const {
    return corners().subspan(starts_[cell], starts_[cell + 1] - starts_[cell]);
  }
  [[nodiscard]] std::span<int> operator[](int cell) {
    return corners().subspan(starts_[cell], starts_[cell + 1] - starts_[cell]);
  }

  /// Of all cells, one after another.
  [[nodiscard]] std::span<const int> corners() const { return corners_; }
  [[nodiscard]] std::span<int> corners() { return corners_; }

  friend bool operator==(const Cells& a, const Cells& b) {
    return a.shapes_ == b.shapes_ && a.starts_ == b.starts_ && a.corners_ == b.corners_;
  }

 private:
  std::vector<CellShape> shapes_;
  std::vector<std::size_t> starts_{0};
  std::vector<int> corners_;
  std::array<int, detail::cell_shapes.size()> counts_{};
  int reduced_ = 0;
};

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/data/cells.ipp"
#endif
