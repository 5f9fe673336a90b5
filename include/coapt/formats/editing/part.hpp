// Takes one tagged part out of a mesh file.
#pragma once

#include <string_view>

#include "coapt/formats/data/mesh_data.hpp"

namespace coapt::io {

/// The cells of a tag, such as one region, or a surface that is embedded in a volume. The cells of lower dimension on
/// its points stay, with their tags. All points stay too.
MeshData part_of(const MeshData& whole, std::string_view label);

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/editing/part.ipp"
#endif
