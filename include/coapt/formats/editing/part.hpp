// Takes one tagged part out of a mesh file.
#pragma once

#include <string_view>

#include "coapt/formats/data/mesh_data.hpp"

namespace coapt::io {

/// The cells of a tag, such as one region, or a surface that is embedded in a volume. Its sides, edges and points stay
/// where they are cells, with their tags. All points stay too. Of tags with that label, it takes the one whose
/// dimension is the highest up to `dim`.
MeshData part_of(const MeshData& whole, std::string_view label, int dim = 3);

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/editing/part.ipp"
#endif
