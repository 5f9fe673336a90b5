// An answer does not depend on the units, the axes, the numbering or the normals of a mesh.
#include <doctest/doctest.h>

#include "cases/variations.hpp"

namespace {

void check_invariance(const std::string& name, double limit = 1e-6) {
  for (const auto& [variation, difference] : support::variation_differences(name)) {
    CHECK_MESSAGE(difference < limit, variation);
  }
}

TEST_CASE("a flow is the same however its mesh is given") { check_invariance("artery"); }
TEST_CASE("a structure in contact is the same however its mesh is given") {
  check_invariance("valve", support::structure_tolerance);
}
TEST_CASE("a coupled case is the same however its meshes are given") { check_invariance("leaflet"); }

}  // namespace
