// Runs the Gmsh program on a script, so that nothing has to link to it.
#pragma once

#include <unistd.h>

#include <string>

#include "coapt/formats/read.hpp"
#include "coapt/formats/write.hpp"

#ifdef __APPLE__
extern char** environ;
#endif

namespace coapt::io::detail {

/// Has Gmsh load a mesh, follow a script and mesh in 3D. Its failure is a SolveError with its own message.
MeshData run_gmsh(const std::string& program, const MeshData& input, const std::string& script);

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/gmsh/program.ipp"
#endif
