// The cluster of a build with PETSc.
#include "cli/ranks.hpp"
#include "coapt/cluster.hpp"

namespace {

std::unique_ptr<coapt::linalg::Cluster> open_session(const std::vector<std::string>& petsc_options) {
  return std::make_unique<coapt::cluster::Session>(coapt::cluster::Options{.petsc = petsc_options});
}

[[maybe_unused]] const bool offered = (coapt::cli::open_cluster = open_session) != nullptr;

}  // namespace
