// The channels on which a Navier-Stokes step is timed, which docs/performance.md describes.
#pragma once

#include <array>

#include "coapt/fluid.hpp"
#include "coapt/mesh/grids.hpp"

namespace bench {

template <coapt::CellType Cell>
struct Channel {
  static constexpr int dim = Cell::dim;

  coapt::Mesh<Cell> mesh;
  coapt::fluid::Newtonian liquid;
  coapt::stepping::Bdf1 integrator;
  double peak;

  /// At rest, with a parabolic inflow on the left and a free outlet on the right.
  [[nodiscard]] coapt::fluid::NavierStokes<Cell> flow(coapt::fluid::Options options = {}) const {
    namespace fluid = coapt::fluid;
    using Point = coapt::Vec<dim>;
    fluid::NavierStokes result{mesh, liquid, fluid::SupgPspg::thesis(), options};
    for (const auto& [tag, facets] : mesh.tags()) {
      if (tag != "left" && tag != "right") {
        result.set(tag, fluid::NoSlip{});
      }
    }
    result.set("left", fluid::Velocity{[this, size = Point(mesh.bounds().sizes())](const Point& x) {
                 const Eigen::Array<double, dim, 1> s = x.cwiseQuotient(size);
                 return Point(peak * (4 * s * (1 - s)).tail(dim - 1).prod() * Point::UnitX());
               }});
    return result;
  }
};

inline Channel<coapt::Triangle> plane() {
  return {coapt::mesh::rectangle<coapt::Triangle>({0, 0}, {8, 0.805}, {512, 64}),
          {100, 10},
          coapt::stepping::Bdf1{2.5e-3},
          3.5};
}

inline Channel<coapt::Tetrahedron> duct(const std::array<int, 3>& divisions) {
  return {coapt::mesh::box<coapt::Tetrahedron>({0, 0, 0}, {3, 2.5, 2.5}, divisions),
          {1, 0.03},
          coapt::stepping::Bdf1{1e-3},
          20};
}

inline Channel<coapt::Tetrahedron> space() { return duct({39, 38, 38}); }
inline Channel<coapt::Tetrahedron> large_space() { return duct({84, 82, 82}); }

}  // namespace bench
