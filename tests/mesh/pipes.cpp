// Pipes of either kind of cell, and the tube around them.
#include <doctest/doctest.h>

#include "coapt/fem/volume.hpp"
#include "coapt/mesh/generators/pipe.hpp"
#include "support/approx.hpp"

namespace pipe_meshes {

using namespace coapt;

TEST_CASE("a pipe of hexahedra fills its prism, and has the nodes of a tube on its wall") {
  for (int rings = 1; rings <= 7; ++rings) {
    const int around = 4 * ((3 * rings + 1) / 2);
    const auto pipe = mesh::pipe<Hexahedron>(2, 3, rings, 2);
    const auto tube = mesh::tube(2, 3, around, 2);
    CHECK(fem::enclosed_volume(pipe, pipe.boundary()) ==
          approx(3 * around * 2 * std::sin(2 * std::numbers::pi / around)));
    CHECK(std::ssize(pipe.nodes("wall")) == tube.node_count());
    CHECK(pipe.boundary().size() == pipe.facets("wall").size() + 2 * pipe.facets("inlet").size());
    for (const Vec<3>& x : tube.points()) {
      CHECK_NOTHROW(static_cast<void>(pipe.node_at(x)));
    }
    CHECK(tube.map(0).normal().x() > 0);
  }
  CHECK_THROWS_AS(mesh::tube(1, 1, 2, 1), InputError);
}

}  // namespace pipe_meshes
