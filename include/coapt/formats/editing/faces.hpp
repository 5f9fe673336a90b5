// Tags the sides of a mesh that a separate file of faces or edges lists.
#pragma once

#include <string_view>

#include "coapt/formats/data/mesh_data.hpp"

namespace coapt::io {

/// Tags, as `name`, the sides of `mesh` that are the cells of the highest dimension in `faces`. With an empty name the
/// tags of `faces` are taken over. A tag of the same name grows. Sides that were not cells of `mesh` are added to them,
/// with zeros in the cell arrays. Of a mesh of higher order, `faces` may have the pieces that its further nodes cut
/// its sides into. A face that is not in the mesh is an error, which leaves the mesh as it was.
void add_faces(MeshData& mesh, std::string_view name, const MeshData& faces);

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/editing/faces.ipp"
#endif
