// The extensions by which mesh formats are known.
#pragma once

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <string>
#include <string_view>

#include "coapt/core/error.hpp"
#include "coapt/io/text.hpp"

namespace coapt::io {

inline constexpr std::array<std::string_view, 8> mesh_extensions{".msh", ".mesh", ".meshb", ".vtu",
                                                                 ".vtp", ".vtk",  ".stl",   ".inp"};

/// In lower case. Throws unless it is that of a mesh format.
inline std::string mesh_extension(const std::filesystem::path& path) {
  std::string extension = detail::lower_case(path.extension().string());
  require(std::ranges::find(mesh_extensions, extension) != mesh_extensions.end(),
          "{}: '{}' is not the extension of a mesh format that Coapt knows; use one of {}", path.string(),
          path.extension().string(), fmt::join(mesh_extensions, ", "));
  return extension;
}

}  // namespace coapt::io
