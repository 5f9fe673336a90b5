// `coapt mesh vessel`: meshes the wall and the lumen of an imaged vessel.
#pragma once

#include "cli/mesh_call.hpp"

namespace coapt::cli {

/// Writes nothing unless both meshes could be made.
void mesh_vessel(const MeshCall& call);

}  // namespace coapt::cli
