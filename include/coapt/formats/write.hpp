// Writes a mesh in the format that a file's extension names.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/formats/extensions.hpp"

namespace coapt::io {

namespace detail {

struct EncodedMesh {
  std::string bytes;
  std::vector<std::string> losses;  ///< what the format cannot keep
};

/// The content of a mesh file of that name. A format for surfaces gets the boundary of a volume.
EncodedMesh encode_mesh(const MeshData& data, const std::filesystem::path& name);

}  // namespace detail

/// Replaces the file in one step. Returns what its format cannot keep.
std::vector<std::string> write_mesh(const std::filesystem::path& path, const MeshData& data);

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/write.ipp"
#endif
