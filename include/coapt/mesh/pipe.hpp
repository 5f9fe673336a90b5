// A straight pipe of tetrahedra.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "coapt/mesh/mesh.hpp"
#include "coapt/mesh/prisms.hpp"

namespace coapt::mesh {
namespace detail {

/// The triangles of a disc whose ring k has 6 k nodes, numbered outward from the centre.
inline Connectivity<Triangle> ring_triangles(int rings) {
  const auto node = [](int ring, int place) { return ring == 0 ? 0 : 1 + 3 * ring * (ring - 1) + place % (6 * ring); };
  Connectivity<Triangle> triangles;
  for (int ring = 1; ring <= rings; ++ring) {
    for (int place = 0; place < 6 * ring; ++place) {
      const int inner = place - place / ring;
      triangles.push_back({node(ring, place), node(ring, place + 1), node(ring - 1, inner)});
      if ((place + 1) % ring != 0) {
        triangles.push_back({node(ring, place + 1), node(ring - 1, inner + 1), node(ring - 1, inner)});
      }
    }
  }
  return triangles;
}

}  // namespace detail

/// Runs along z from the tag "inlet" at zero to "outlet", within "wall". It has 18 rings^2 layers cells.
inline Mesh<Tetrahedron> pipe(double radius, double length, int rings, int layers) {
  require_positive("the pipe's radius", radius);
  require_positive("the pipe's length", length);
  require(rings >= 1 && layers >= 1 && 18.0 * rings * rings * layers < 1e9,
          "a pipe cannot have {} rings and {} layers of cells", rings, layers);
  std::vector<Vec<3>> points;
  for (int layer = 0; layer <= layers; ++layer) {
    for (int ring = 0; ring <= rings; ++ring) {
      for (int place = 0, places = std::max(1, 6 * ring); place < places; ++place) {
        const double angle = 2 * std::numbers::pi * place / places;
        const double r = radius * ring / rings;
        points.emplace_back(r * std::cos(angle), r * std::sin(angle), length * layer / layers);
      }
    }
  }
  const int up = 1 + 3 * rings * (rings + 1);
  Connectivity<Tetrahedron> cells;
  const auto section = detail::ring_triangles(rings);
  for (int first = 0; first < layers * up; first += up) {
    for (const auto& triangle : section) {
      detail::split_prism(
          triangle, [&](int node) { return first + node; }, [&](int node) { return first + up + node; }, cells);
    }
  }
  Mesh<Tetrahedron> result{std::move(points), std::move(cells)};
  result.tag("inlet", [&](const Vec<3>& x) { return x.z() == 0; });
  result.tag("outlet", [&](const Vec<3>& x) { return x.z() > length * (1 - 0.5 / layers); });
  result.tag("wall", [&](const Vec<3>& x) { return x.head<2>().norm() > radius * (1 - 0.5 / rings); });
  return result;
}

}  // namespace coapt::mesh
