// The ranks of `coapt run` under mpirun.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "coapt/linalg/ranks/cluster.hpp"

namespace coapt::cli {

using OpenCluster = std::unique_ptr<linalg::Cluster> (*)(const std::vector<std::string>& petsc_options);

/// A build with PETSc links the unit that sets this, which is the only one to see PETSc's names and macros.
inline constinit OpenCluster open_cluster = nullptr;

}  // namespace coapt::cli
