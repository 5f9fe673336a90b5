// The bodies of what read.hpp declares.
#pragma once

#include <string_view>
#include <utility>

#include "coapt/formats/abaqus/reader.hpp"
#include "coapt/formats/gmsh/reader.hpp"
#include "coapt/formats/read.hpp"
#include "coapt/formats/readers/medit.hpp"
#include "coapt/formats/readers/stl.hpp"
#include "coapt/formats/vtk/legacy.hpp"
#include "coapt/formats/vtk/xml.hpp"

namespace coapt::io {

namespace detail {

inline MeshData parse_format(std::string_view bytes, std::string_view extension, std::string_view source,
                             Budget& budget) {
  if (extension.starts_with(".mesh")) {
    return MeditReader(bytes, source, budget).read();
  }
  if (extension == ".stl") {
    return read_stl(bytes, source, budget);
  }
  // The other formats start with text, even if they go on in binary.
  const std::string_view first = decode_text(Cursor(bytes, source).word(), source);
  if (extension == ".msh") {
    return GmshReader(bytes, source, budget).read();
  }
  // VTK's two kinds of file often bear each other's extension.
  if (first.starts_with('#') || (extension == ".vtk" && !first.starts_with('<'))) {
    return VtkLegacyReader(bytes, source, budget).read();
  }
  return VtkXmlReader(bytes, source, budget).read();
}

}  // namespace detail

COAPT_FUNC MeshData parse_mesh(std::string bytes, const std::filesystem::path& name, const ReadOptions& options) {
  const std::string extension = mesh_extension(name);
  const std::string source = name.string();
  require_positive("the scale of a mesh", options.scale);
  detail::Budget budget(options.limits, bytes.size(), source);
  // Any file may have binary parts, so the readers decode its names one by one.
  if (extension != ".stl" || !detail::fits_binary_stl(bytes)) {
    bytes.erase(0, bytes.size() - detail::without_mark(bytes).size());
    require(!bytes.empty(), "{} is empty", source);
    require(!bytes.starts_with("\x1F\x8B\x08"), "{} is compressed with gzip; unpack it first", source);
    require(!bytes.starts_with("version https://git-lfs"),
            "{} is a Git LFS pointer and not the mesh itself; fetch that with 'git lfs pull'", source);
  }
  MeshData data = extension == ".inp" ? detail::abaqus::read_mesh(std::move(bytes), name, options.limits)
                                      : detail::parse_format(bytes, extension, source, budget);
  require(!data.points.empty(), "{} holds no points", source);
  data.check();
  const std::string wanted =
      options.tag_array.empty() && data.tags.empty() ? detail::usual_tag_array(data) : options.tag_array;
  if (!wanted.empty() && wanted != data.tag_array) {
    detail::tag_by_array(data, wanted);
  }
  detail::unite_repeats(data);
  if (data.cells.reduced() > 0) {
    data.notify("higher-order cells reduced to their corners: {}", data.cells.reduced());
  }
  data.scale(options.scale);
  return data;
}

COAPT_FUNC MeshData read_mesh(const std::filesystem::path& path, const ReadOptions& options) {
  mesh_extension(path);
  return parse_mesh(detail::read_mesh_bytes(path, options.limits), path, options);
}

}  // namespace coapt::io
