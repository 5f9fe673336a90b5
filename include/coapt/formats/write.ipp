// The bodies of what write.hpp declares.
#pragma once

#include <algorithm>
#include <string_view>
#include <utility>

#include "coapt/formats/write.hpp"
#include "coapt/formats/writers/gmsh.hpp"
#include "coapt/formats/writers/medit.hpp"
#include "coapt/formats/writers/stl.hpp"
#include "coapt/formats/writers/vtk.hpp"
#include "coapt/io/file.hpp"

namespace coapt::io {

namespace detail {

inline bool format_holds(std::string_view extension, const ShapeFacts& kind) {
  if (extension == ".stl" || extension == ".vtp") {
    return kind.dim == 2 || (kind.dim < 2 && extension == ".vtp");
  }
  if (extension.starts_with(".vt")) {
    return kind.shape != CellShape::polyhedron;
  }
  return kind.corners > 0 && (kind.dim > 0 || extension == ".msh");
}

/// The cells that a format holds, in an order that it allows.
inline MeshData held_cells(const MeshData& data, std::string_view extension, Losses& losses) {
  std::vector<int> cells;
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    if (format_holds(extension, facts(data.cells.shape(cell)))) {
      cells.push_back(cell);
    }
  }
  for (const ShapeFacts& kind : cell_shapes) {
    if (data.cells.count(kind.shape) > 0 && !format_holds(extension, kind)) {
      losses.push_back(fmt::format("cells of the type {} left out: {}", kind.name, data.cells.count(kind.shape)));
    }
  }
  if (extension == ".vtp") {
    std::ranges::sort(cells, {}, [&](int cell) { return std::pair{data.cells.dim(cell), cell}; });
  }
  return select_cells(data, cells);
}

COAPT_FUNC EncodedMesh encode_mesh(const MeshData& data, const std::filesystem::path& name) {
  const std::string extension = mesh_extension(name);
  require(extension != ".inp", "cannot write {}: Coapt only reads Abaqus input; choose another format", name.string());
  data.check();
  EncodedMesh file;
  const bool skin = data.dim() == 3 && (extension == ".stl" || extension == ".vtp");
  if (skin) {
    file.losses.emplace_back("the volume is replaced by its boundary");
  }
  const MeshData held = skin ? detail::held_cells(detail::with_boundary(data), extension, file.losses)
                             : detail::held_cells(data, extension, file.losses);
  require(held.cells.size() > 0, "cannot write {}: {} has no cells that this format holds", name.string(), data.source);
  if (extension == ".vtu") {
    file.bytes = detail::encode_vtu(held);
  } else if (extension == ".vtp") {
    file.bytes = detail::encode_vtp(held);
  } else if (extension == ".vtk") {
    file.bytes = detail::encode_legacy_vtk(held);
  } else if (extension == ".msh") {
    file.bytes = detail::encode_gmsh(held, file.losses);
  } else if (extension == ".stl") {
    file.bytes = detail::encode_stl(held, file.losses);
  } else {
    file.bytes = detail::encode_medit(held, extension == ".meshb", file.losses);
  }
  for (std::string& loss : file.losses) {
    loss = fmt::format("{}: {}", name.string(), loss);
  }
  return file;
}

}  // namespace detail

COAPT_FUNC std::vector<std::string> write_mesh(const std::filesystem::path& path, const MeshData& data) {
  detail::EncodedMesh file = detail::encode_mesh(data, path);
  detail::write_file(path, file.bytes);
  return std::move(file.losses);
}

}  // namespace coapt::io
