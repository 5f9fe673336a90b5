// The bodies of what vtu.hpp declares.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>

#include "coapt/io/file.hpp"
#include "coapt/io/vtu.hpp"

namespace coapt::io {

namespace detail {

inline std::uint8_t vtk_cell_type(mesh::Shape shape, int nodes) {
  struct Known {
    mesh::Shape shape;
    int nodes;
    std::uint8_t type;
  };
  using enum mesh::Shape;
  for (const Known& known : std::initializer_list<Known>{{vertex, 1, 1},
                                                         {line, 2, 3},
                                                         {triangle, 3, 5},
                                                         {quadrilateral, 4, 9},
                                                         {tetrahedron, 4, 10},
                                                         {hexahedron, 8, 12}}) {
    if (known.shape == shape && known.nodes == nodes) {
      return known.type;
    }
  }
  throw InputError(fmt::format("a snapshot has {} nodes to a cell, which does not fit the shape of its cells", nodes));
}

COAPT_FUNC void check_snapshot(const post::Snapshot& snapshot) {
  const auto finite = [](const auto& values) {
    return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
  };
  const auto nodes = snapshot.points.size();
  require(snapshot.connectivity.size() % snapshot.nodes_per_cell == 0, "the last cell of a snapshot is incomplete");
  for (const int node : snapshot.connectivity) {
    require(node >= 0 && node < std::ssize(snapshot.points), "a cell refers to node {} of {}", node, nodes);
  }
  if (!std::ranges::all_of(snapshot.points, finite)) {
    throw SolveError("the position of a node is not finite");
  }
  for (const auto& field : snapshot.fields) {
    require(field.components > 0 && field.values.size() == nodes * field.components,
            "the field {} has {} values for {} nodes and {} components", field.name, field.values.size(), nodes,
            field.components);
    if (!finite(field.values)) {
      throw SolveError(fmt::format("the field {} is not finite", field.name));
    }
  }
}

COAPT_FUNC std::string vtk_opening(std::string_view type) {
  return fmt::format(
      "{0}<VTKFile type=\"{1}\" version=\"1.0\" byte_order=\"{2}\" header_type=\"UInt64\" "
      "compressor=\"vtkZLibDataCompressor\">\n<{1}>\n",
      vtk_prologue, type, std::endian::native == std::endian::little ? "LittleEndian" : "BigEndian");
}

}  // namespace detail

COAPT_FUNC void write_vtu(const std::filesystem::path& path, const post::Snapshot& snapshot) {
  const std::uint8_t type = detail::vtk_cell_type(snapshot.shape, snapshot.nodes_per_cell);
  detail::check_snapshot(snapshot);
  std::vector<std::int64_t> offsets(snapshot.connectivity.size() / snapshot.nodes_per_cell);
  std::ranges::generate(offsets, [&, end = std::int64_t{0}]() mutable { return end += snapshot.nodes_per_cell; });

  std::string xml = detail::vtk_opening("UnstructuredGrid");
  xml += fmt::format("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n<Points>\n", snapshot.points.size(),
                     offsets.size());
  xml += detail::data_array("Float64", "points", 3, snapshot.points);
  xml += "</Points>\n<Cells>\n";
  xml += detail::data_array("Int32", "connectivity", 1, snapshot.connectivity);
  xml += detail::data_array("Int64", "offsets", 1, offsets);
  xml += detail::data_array("UInt8", "types", 1, std::vector<std::uint8_t>(offsets.size(), type));
  xml += "</Cells>\n<PointData>\n";
  for (const auto& field : snapshot.fields) {
    xml += detail::data_array("Float64", field.name, field.components, field.values);
  }
  xml += "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
  detail::write_file(path, xml);
}

}  // namespace coapt::io
