// `coapt import`: a case and its meshes from an Abaqus input.
#pragma once

#include "cli/mesh_call.hpp"

namespace coapt::cli {

/// `user_material` is empty, or names the law that such a material has.
void import_model(const MeshCall& call, const std::string& user_material);

}  // namespace coapt::cli
