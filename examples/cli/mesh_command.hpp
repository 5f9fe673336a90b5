// `coapt mesh`: describes and converts mesh files, and meshes vessels.
#pragma once

#include <span>
#include <string>

namespace coapt::cli {

/// Takes the arguments after the word "mesh", and returns the exit status. Bad input is an InputError.
int mesh_command(std::span<const std::string> arguments);

}  // namespace coapt::cli
