// Turns the lists of a VTK data set into points, cells and arrays.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/formats/data/measures.hpp"
#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/formats/readers/limits.hpp"
#include "coapt/formats/vtk/numbers.hpp"

namespace coapt::io::detail {

struct VtkType {
  int code;
  CellShape shape;
  std::size_t nodes;  ///< 0 if any number will do
};

/// The plain type of a shape comes before its others.
inline constexpr auto vtk_types = [] {
  using enum CellShape;
  return std::to_array<VtkType>(
      {{10, tetrahedron, 4},   {5, triangle, 3},       {9, quadrilateral, 4},  {12, hexahedron, 8},
       {3, line, 2},           {1, vertex, 1},         {7, polygon, 0},        {13, wedge, 6},
       {14, pyramid, 5},       {42, polyhedron, 0},    {2, vertex, 0},         {4, line, 0},
       {6, triangle, 0},       {8, quadrilateral, 4},  {11, hexahedron, 8},    {15, polyhedron, 10},
       {16, polyhedron, 12},   {21, line, 3},          {22, triangle, 6},      {23, quadrilateral, 8},
       {24, tetrahedron, 10},  {25, hexahedron, 20},   {26, wedge, 15},        {27, pyramid, 13},
       {28, quadrilateral, 9}, {29, hexahedron, 27},   {30, quadrilateral, 6}, {31, wedge, 12},
       {32, wedge, 18},        {33, hexahedron, 24},   {34, triangle, 7},      {35, line, 4},
       {36, polygon, 0},       {37, pyramid, 19},      {41, polyhedron, 0},    {68, line, 0},
       {69, triangle, 0},      {70, quadrilateral, 0}, {71, tetrahedron, 0},   {72, hexahedron, 0},
       {73, wedge, 0},         {74, pyramid, 0},       {75, line, 0},          {76, triangle, 0},
       {77, quadrilateral, 0}, {78, tetrahedron, 0},   {79, hexahedron, 0},    {80, wedge, 0},
       {81, pyramid, 0}});
}();

/// The types that are more than a shape's corners in order.
enum class VtkCode : std::uint8_t {
  empty = 0,
  poly_vertex = 2,
  poly_line = 4,
  strip = 6,
  polygon = 7,
  pixel = 8,
  voxel = 11,
  polyhedron = 42
};

/// The lists of polygonal data, in the order in which their cells are numbered.
struct PolyList {
  std::string_view xml;
  std::string_view legacy;
  VtkCode code;
};

inline constexpr std::array<PolyList, 4> poly_lists{{{"Verts", "vertices", VtkCode::poly_vertex},
                                                     {"Lines", "lines", VtkCode::poly_line},
                                                     {"Polys", "polygons", VtkCode::polygon},
                                                     {"Strips", "triangle_strips", VtkCode::strip}}};

/// Between the order of a wedge's corners in VTK up to 9.6 and that in Gmsh, either way.
inline void turn_wedge(std::span<int> corners) {
  std::swap(corners[1], corners[2]);
  std::swap(corners[4], corners[5]);
}

struct VtkCells {
  Numbers ends;  ///< where each cell ends in the connectivity
  Numbers connectivity;
  Numbers types;
};

class VtkPiece {
 public:
  VtkPiece(std::string_view source, Budget& budget) : budget_(budget) { data_.source = source; }

  [[nodiscard]] MeshData& data() { return data_; }
  /// As the file counts them: a strip is one.
  [[nodiscard]] int stored_cells() const { return stored_; }

  void set_points(const Numbers& coordinates, std::size_t dim) {
    data_.points.assign(coordinates.size() / dim, {});
    for (std::size_t point = 0; point < data_.points.size(); ++point) {
      std::copy_n(&coordinates[point * dim], dim, data_.points[point].begin());
      require(is_finite(data_.points[point]), "{}: point {} has a coordinate that is not finite", data_.source, point);
    }
  }

  /// `face_lists` says that a polyhedron lists its faces, as in a legacy file, and not just its points.
  void add_cells(const VtkCells& cells, bool face_lists = false) {
    require(cells.types.size() == cells.ends.size(), "{} has {} cell types for {} cells", data_.source,
            cells.types.size(), cells.ends.size());
    double start = 0;
    for (std::size_t i = 0; i < cells.ends.size(); ++i, ++stored_) {
      const double end = cells.ends[i];
      require(end >= start && end <= static_cast<double>(cells.connectivity.size()) && end == std::trunc(end),
              "{}: the offset of cell {} is {}, but it must lie between that of the cell before, {}, and {}",
              data_.source, stored_, end, start, cells.connectivity.size());
      const std::span<const double> list(cells.connectivity.data() + static_cast<std::size_t>(start),
                                         static_cast<std::size_t>(end - start));
      nodes_.clear();
      if (face_lists && cells.types[i] == static_cast<int>(VtkCode::polyhedron)) {
        take_faces(list);
      } else {
        take_nodes(list);
      }
      add_cell(cells.types[i]);
      start = end;
    }
  }

  /// Gives each part of a cell that was split the values of the whole.
  MeshData finish() && {
    for (DataArray& array : data_.cell_arrays) {
      const std::size_t components = array.components;
      require(array.values.size() == stored_ * components, "{}: the array '{}' has {} values for {} cells",
              data_.source, array.name, array.values.size(), stored_);
      if (split_ + empty_ > 0) {
        budget_.claim_numbers(static_cast<double>(origins_.size() * components), "its cell arrays");
        Numbers values;
        for (const int origin : origins_) {
          values.insert(values.end(), &array.values[origin * components],
                        &array.values[origin * components] + components);
        }
        array.values = std::move(values);
      }
    }
    settle_wedges();
    if (split_ > 0) {
      data_.notify("strips, polylines or sets of vertices split into triangles, lines or vertices: {}", split_);
    }
    if (empty_ > 0) {
      data_.notify("empty cells left out: {}", empty_);
    }
    return std::move(data_);
  }

 private:
  /// VTK has ordered a wedge's corners both ways, by the type and by its own version, and a file does not tell which.
  /// So the order is that in which most of them have a positive volume.
  void settle_wedges() {
    std::vector<int> wedges;
    int votes = 0;
    for (int cell = 0; cell < data_.cells.size() && data_.cells.count(CellShape::wedge) > 0; ++cell) {
      if (data_.cells.shape(cell) == CellShape::wedge) {
        wedges.push_back(cell);
        votes += cell_measure(data_.points, data_.cells, cell) > 0 ? 1 : -1;
      }
    }
    std::ranges::for_each(wedges, [&](int cell) { votes <= 0 ? turn_wedge(data_.cells[cell]) : void(); });
  }

  void take_nodes(std::span<const double> list) {
    for (const double node : list) {
      require(node >= 0 && node < static_cast<double>(data_.points.size()) && node == static_cast<int>(node),
              "{}: cell {} names point {}, counting from 0, but there are {} points", data_.source, stored_, node,
              data_.points.size());
      nodes_.push_back(static_cast<int>(node));
    }
  }

  /// The number of faces, and then each as its size and its points.
  void take_faces(std::span<const double> list) {
    for (std::size_t at = 1; at < list.size(); at += 1 + static_cast<std::size_t>(list[at])) {
      require(list[at] >= 0 && list[at] < static_cast<double>(list.size() - at),
              "{}: a face of cell {} runs past the end of the cell", data_.source, stored_);
      take_nodes(list.subspan(at + 1, static_cast<std::size_t>(list[at])));
    }
    coapt::detail::sort_unique(nodes_);
  }

  void add_cell(double number) {
    if (number == static_cast<int>(VtkCode::empty)) {
      ++empty_;
      return;
    }
    const auto type = std::ranges::find(vtk_types, number, &VtkType::code);
    require(type != vtk_types.end(), "{}: cell {} has VTK's type {}, which Coapt does not read", data_.source, stored_,
            number);
    const auto code = static_cast<VtkCode>(type->code);
    CellShape shape = type->shape;
    if (code == VtkCode::polygon && !nodes_.empty() && nodes_.size() <= 4) {
      shape = cell_shapes[nodes_.size() - 1].shape;  // SimVascular stores edges as polygons of two points
    }
    const ShapeFacts& kind = facts(shape);
    require(type->nodes > 0 ? nodes_.size() == type->nodes
                            : nodes_.size() >= std::max<std::size_t>(kind.corners, kind.dim + 1),
            "{}: cell {} has {} points, which does not fit its type {}, a {}", data_.source, stored_, nodes_.size(),
            type->code, kind.name);
    if (code == VtkCode::pixel || code == VtkCode::voxel) {
      for (std::size_t a = 2; a < nodes_.size(); a += 4) {
        std::swap(nodes_[a], nodes_[a + 1]);
      }
    }
    if (code == VtkCode::poly_vertex || code == VtkCode::poly_line || code == VtkCode::strip) {
      add_chain(kind);
    } else {
      add(shape, nodes_);
    }
  }

  /// Each run of neighbours is a cell. Every other triangle of a strip is listed backwards.
  void add_chain(const ShapeFacts& kind) {
    const std::size_t count = nodes_.size() - kind.corners + 1;
    budget_.claim_cells(count - 1);
    split_ += count > 1 ? 1 : 0;
    for (std::size_t i = 0; i < count; ++i) {
      add(kind.shape, {&nodes_[i], kind.corners});
      if (const auto last = data_.cells[data_.cells.size() - 1]; kind.dim == 2 && i % 2 == 1) {
        std::swap(last[0], last[1]);
      }
    }
  }

  void add(CellShape shape, std::span<const int> nodes) {
    data_.cells.add(shape, nodes);
    origins_.push_back(stored_);
  }

  Budget& budget_;
  MeshData data_;
  std::vector<int> origins_;  ///< the stored cell that each cell comes from
  std::vector<int> nodes_;
  int stored_ = 0;
  int split_ = 0;
  int empty_ = 0;
};

}  // namespace coapt::io::detail
