// Reads a mesh file of any format that Coapt knows.
#pragma once

#include <filesystem>
#include <string>

#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/formats/extensions.hpp"
#include "coapt/formats/readers/limits.hpp"

namespace coapt::io {

struct ReadOptions {
  double scale = 1;       ///< a factor on the coordinates
  std::string tag_array;  ///< the cell array that gives the tags, in place of the file's own or the usual ones
  Limits limits;
};

/// Reads the content of a mesh file. The extension of `name` gives the format.
MeshData parse_mesh(std::string bytes, const std::filesystem::path& name, const ReadOptions& options = {});

/// The extension gives the format, in either case: .msh, .mesh, .meshb, .vtu, .vtp, .vtk, .stl or .inp.
MeshData read_mesh(const std::filesystem::path& path, const ReadOptions& options = {});

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/read.ipp"
#endif
