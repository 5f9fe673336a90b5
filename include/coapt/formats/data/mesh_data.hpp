// What a mesh file holds, whatever its format and the shapes of its cells.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/formats/data/cells.hpp"

namespace coapt::io {

using Point = std::array<double, 3>;

/// Numbers given at each point, or at each cell.
struct DataArray {
  std::string name;
  int components = 1;
  std::vector<double> values;  ///< point after point, or cell after cell; NaN where a file gives none
};

/// A set of cells of one dimension. It has a name, a number or both, and is known by either.
struct Tag {
  std::string name;
  std::optional<int> number;
  int dim = 0;
  std::vector<int> cells;

  [[nodiscard]] std::string label() const { return name.empty() && number ? std::to_string(*number) : name; }

  friend bool operator==(const Tag&, const Tag&) = default;
};

/// The cells of the highest dimension. `mixed` is triangles with quadrilaterals.
enum class MainType : std::uint8_t { line, triangle, quadrilateral, tetrahedron, hexahedron, mixed };

namespace detail {

inline bool is_finite(const Point& x) { return std::isfinite(x[0]) && std::isfinite(x[1]) && std::isfinite(x[2]); }

inline bool is_int(double value) { return std::abs(value) <= INT32_MAX && value == std::trunc(value); }

inline std::string place_text(const Point& x) { return fmt::format("({:g}, {:g}, {:g})", x[0], x[1], x[2]); }

const DataArray* find_array(const std::vector<DataArray>& arrays, std::string_view name);

}  // namespace detail

struct MeshData {
  std::string source;  ///< the file, as messages name it
  std::string format;  ///< such as "Gmsh 4.1, binary"
  std::vector<Point> points;
  Cells cells;
  std::vector<Tag> tags;
  std::string tag_array;  ///< where the tags came from, such as "gmsh:physical" or "CellEntityIds"
  std::vector<DataArray> point_arrays;
  std::vector<DataArray> cell_arrays;
  std::vector<std::string> notices;  ///< what a user should know of how the file was read

  /// The highest dimension of a cell.
  [[nodiscard]] int dim() const;

  /// The lowest and the highest corner of the box around all points.
  [[nodiscard]] std::array<Point, 2> bounds() const;

  /// Whether all points have the same z, but for rounding.
  [[nodiscard]] bool planar() const;

  /// Throws, naming the shape, unless Coapt solves on these cells.
  [[nodiscard]] MainType main_type() const;

  /// Multiplies the coordinates. Arrays stay as they are.
  void scale(double factor);

  /// They have zeros in the cell arrays.
  void add_cells(const Cells& more);

  /// Drops all other cells, from the arrays and the tags too. A tag that is left with none goes.
  void keep_cells(const std::vector<int>& kept);

  /// An unknown name is an error that lists the known ones.
  [[nodiscard]] const DataArray& point_array(std::string_view name) const { return array(point_arrays, "point", name); }
  [[nodiscard]] const DataArray& cell_array(std::string_view name) const { return array(cell_arrays, "cell", name); }

  /// Throws unless the points are finite, and cells, tags and arrays refer to what exists.
  void check() const;

  template <class... Args>
  void notify(fmt::format_string<Args...> message, Args&&... args) {
    notices.push_back(source + ": " + fmt::format(message, std::forward<Args>(args)...));
  }

 private:
  [[nodiscard]] const DataArray& array(const std::vector<DataArray>& arrays, std::string_view kind,
                                       std::string_view name) const;
  void check_arrays(const std::vector<DataArray>& arrays, std::string_view kind, std::size_t size) const;
};

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/data/mesh_data.ipp"
#endif
