// `coapt mesh vessel`: meshes the wall and the lumen of an imaged vessel.
#pragma once

#include <optional>
#include <string>

#include "cli/mesh_call.hpp"
#include "coapt/formats/vessel.hpp"

namespace coapt::cli {

struct VesselCall {
  io::VesselOptions options;
  std::optional<std::string> unit;
};

/// Writes nothing unless both meshes could be made.
void mesh_vessel(const MeshCall& call, const VesselCall& wanted);

}  // namespace coapt::cli
