// `coapt mesh`: describes and converts mesh files.
#pragma once

#include "cli/mesh_call.hpp"

namespace coapt::cli {

void mesh_info(const MeshCall& call);
void mesh_convert(const MeshCall& call);

}  // namespace coapt::cli
