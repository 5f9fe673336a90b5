// The bodies of what mesh_data.hpp declares.
#pragma once

#include <fmt/ranges.h>

#include <algorithm>

#include "coapt/core/lists.hpp"
#include "coapt/formats/data/mesh_data.hpp"

namespace coapt::io {

namespace detail {

COAPT_FUNC const DataArray* find_array(const std::vector<DataArray>& arrays, std::string_view name) {
  const auto found = std::ranges::find(arrays, name, &DataArray::name);
  return found == arrays.end() ? nullptr : &*found;
}

}  // namespace detail

COAPT_FUNC int MeshData::dim() const {
  int highest = 0;
  for (const detail::ShapeFacts& kind : detail::cell_shapes) {
    highest = cells.count(kind.shape) > 0 ? kind.dim : highest;
  }
  return highest;
}

COAPT_FUNC std::array<Point, 2> MeshData::bounds() const {
  Point low = points.empty() ? Point{} : points[0];
  Point high = low;
  for (const Point& x : points) {
    for (int i = 0; i < 3; ++i) {
      low[i] = std::min(low[i], x[i]);
      high[i] = std::max(high[i], x[i]);
    }
  }
  return {low, high};
}

COAPT_FUNC bool MeshData::planar() const {
  const auto [low, high] = bounds();
  return high[2] - low[2] <= 1e-10 * std::max(high[0] - low[0], high[1] - low[1]);
}

COAPT_FUNC MainType MeshData::main_type() const {
  using enum CellShape;
  const int highest = dim();
  require(highest > 0, "{} has no cells to solve on{}", source,
          cells.size() > 0 ? ", only cells of the type vertex" : "");
  std::vector<std::string> foreign;
  for (const CellShape shape : {polygon, wedge, pyramid, polyhedron}) {
    if (detail::facts(shape).dim == highest && cells.count(shape) > 0) {
      foreign.push_back(fmt::format("{} of the type {}", cells.count(shape), detail::facts(shape).name));
    }
  }
  require(foreign.empty(), "{} has cells that Coapt does not solve on: {}; mesh it with {}", source,
          fmt::join(foreign, ", "),
          highest == 3 ? "tetrahedra alone or hexahedra alone" : "triangles or quadrilaterals");
  if (highest == 3) {
    require(cells.count(tetrahedron) == 0 || cells.count(hexahedron) == 0,
            "{} mixes {} cells of the type tetrahedron with {} of the type hexahedron; mesh it with one of them",
            source, cells.count(tetrahedron), cells.count(hexahedron));
    return cells.count(tetrahedron) > 0 ? MainType::tetrahedron : MainType::hexahedron;
  }
  if (highest == 1) {
    return MainType::line;
  }
  if (cells.count(quadrilateral) == 0) {
    return MainType::triangle;
  }
  return cells.count(triangle) == 0 ? MainType::quadrilateral : MainType::mixed;
}

COAPT_FUNC void MeshData::scale(double factor) {
  require_positive("the scale of a mesh", factor);
  for (const Point& x : bounds()) {
    require(detail::is_finite({factor * x[0], factor * x[1], factor * x[2]}),
            "{}: the scale {} makes a coordinate infinite", source, factor);
  }
  for (Point& x : points) {
    x = {factor * x[0], factor * x[1], factor * x[2]};
  }
}

COAPT_FUNC void MeshData::add_cells(const Cells& more) {
  cells.append(more, 0);
  for (DataArray& one : cell_arrays) {
    one.values.resize(static_cast<std::size_t>(cells.size()) * one.components);
  }
}

COAPT_FUNC void MeshData::keep_cells(const std::vector<int>& kept) {
  std::vector<int> places(cells.size(), -1);
  for (int place = 0; const int cell : kept) {
    places[cell] = place++;
  }
  cells = cells.only(kept);
  for (DataArray& one : cell_arrays) {
    std::vector<double> values;
    for (const std::ptrdiff_t cell : kept) {
      std::copy_n(one.values.begin() + cell * one.components, one.components, std::back_inserter(values));
    }
    one.values = std::move(values);
  }
  for (Tag& tag : tags) {
    std::erase_if(tag.cells, [&](int cell) { return places[cell] < 0; });
    std::ranges::for_each(tag.cells, [&](int& cell) { cell = places[cell]; });
  }
  std::erase_if(tags, [](const Tag& tag) { return tag.cells.empty(); });
}

COAPT_FUNC void MeshData::check() const {
  const auto stray = std::ranges::find_if_not(points, detail::is_finite);
  require(stray == points.end(), "{}: point {} has a coordinate that is not finite", source, stray - points.begin());
  for (int cell = 0; cell < cells.size(); ++cell) {
    const detail::ShapeFacts& kind = detail::facts(cells.shape(cell));
    require(cells[cell].size() >= std::max<std::size_t>(kind.corners, kind.dim + 1),
            "{}: cell {} has only {} corners, too few for a {}", source, cell, cells[cell].size(), kind.name);
    for (const int corner : cells[cell]) {
      require(corner >= 0 && corner < std::ssize(points),
              "{}: cell {} names point {}, counting from 0, but there are {} points", source, cell, corner,
              points.size());
    }
  }
  for (const Tag& tag : tags) {
    const auto fits = [&](int cell) { return cell >= 0 && cell < cells.size() && cells.dim(cell) == tag.dim; };
    require(!tag.label().empty(), "{}: a tag has neither a name nor a number", source);
    require(std::ranges::all_of(tag.cells, fits), "{}: the tag '{}' names a cell that is not one of dimension {}",
            source, tag.label(), tag.dim);
  }
  check_arrays(point_arrays, "point", points.size());
  check_arrays(cell_arrays, "cell", cells.size());
}

COAPT_FUNC const DataArray& MeshData::array(const std::vector<DataArray>& arrays, std::string_view kind,
                                            std::string_view name) const {
  if (const DataArray* found = detail::find_array(arrays, name)) {
    return *found;
  }
  throw InputError(fmt::format("{} has no {} array '{}'; it has: {}", source, kind, name,
                               coapt::detail::listed(arrays, &DataArray::name)));
}

COAPT_FUNC void MeshData::check_arrays(const std::vector<DataArray>& arrays, std::string_view kind,
                                       std::size_t size) const {
  for (const DataArray& one : arrays) {
    require(one.components > 0 && one.values.size() == size * one.components,
            "{}: the array '{}' has {} values for {} {}s and {} components", source, one.name, one.values.size(), size,
            kind, one.components);
  }
}

}  // namespace coapt::io
