// The bodies of what pipe.hpp declares.
#pragma once

#include <algorithm>
#include <array>

#include "coapt/mesh/generators/pipe.hpp"
#include "coapt/mesh/generators/prisms.hpp"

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

/// A disc of unit radius.
template <CellType Cell>
struct Disc {
  std::vector<Vec<2>> points;
  Connectivity<Cell> cells;
};

inline Disc<Triangle> disc_of_triangles(int rings) {
  Disc<Triangle> disc{{Vec<2>::Zero()}, ring_triangles(rings)};
  for (int ring = 1; ring <= rings; ++ring) {
    for (int place = 0; place < 6 * ring; ++place) {
      disc.points.emplace_back(ring * on_circle(place, 6 * ring) / rings);
    }
  }
  return disc;
}

/// A grid in the middle, which bulges a little, and rings from it to the rim that are 1 / `rings` wide or less.
inline Disc<Quadrilateral> disc_of_quadrilaterals(int rings) {
  const int side = (3 * rings + 1) / 2;
  const int outer = (rings + 1) / 2;
  const double core = 1 - 1.0 * outer / std::max(2, rings);
  Disc<Quadrilateral> disc;
  for (int j = 0; j <= side; ++j) {
    for (int i = 0; i <= side; ++i) {
      const double u = 2.0 * i / side - 1;
      const double v = 2.0 * j / side - 1;
      const Vec<2> x{u * (1 - 0.2 * v * v), v * (1 - 0.2 * u * u)};
      disc.points.emplace_back(core / std::numbers::sqrt2 * Vec<2>{-x[0] - x[1], x[0] - x[1]});
      if (const int node = j * (side + 1) + i; i < side && j < side) {
        disc.cells.push_back({node, node + 1, node + side + 2, node + side + 1});
      }
    }
  }
  const int around = 4 * side;
  const auto node = [&](int ring, int place) {
    place %= around;
    const int k = place % side;
    const int last = (side + 1) * (side + 1) - 1;
    const std::array edge{k, side + k * (side + 1), last - k, last - side - k * (side + 1)};
    return ring == 0 ? edge.at(place / side) : last + 1 + (ring - 1) * around + place;
  };
  for (int ring = 1; ring <= outer; ++ring) {
    for (int place = 0; place < around; ++place) {
      const double share = 1.0 * ring / outer;
      const Vec<2> inner = disc.points[node(0, place)];
      disc.points.emplace_back((1 - share) * inner + share * on_circle(place, around));
      disc.cells.push_back(
          {node(ring - 1, place), node(ring, place), node(ring, place + 1), node(ring - 1, place + 1)});
    }
  }
  return disc;
}

inline void extrude(const std::array<int, 3>& face, int first, int up, Connectivity<Tetrahedron>& cells) {
  split_prism(face, [&](int node) { return first + node; }, [&](int node) { return first + up + node; }, cells);
}

inline void extrude(const std::array<int, 4>& face, int first, int up, Connectivity<Hexahedron>& cells) {
  auto& nodes = cells.emplace_back();
  for (int a = 0; a < Hexahedron::nodes; ++a) {
    nodes[a] = first + face[a % 4] + a / 4 * up;
  }
}

}  // namespace detail

template <CellType Cell>
  requires(Cell::dim == 3)
Mesh<Cell> pipe(double radius, double length, int rings, int layers) {
  require_positive("the pipe's radius", radius);
  require_positive("the pipe's length", length);
  require(rings >= 1 && layers >= 1 && 18.0 * rings * rings * layers < 1e9,
          "a pipe cannot have {} rings and {} layers of cells", rings, layers);
  detail::Disc<typename Cell::Facet> disc;
  if constexpr (Cell::simplex) {
    disc = detail::disc_of_triangles(rings);
  } else {
    disc = detail::disc_of_quadrilaterals(rings);
  }
  const int up = static_cast<int>(disc.points.size());
  std::vector<Vec<3>> points;
  Connectivity<Cell> cells;
  for (int layer = 0; layer <= layers; ++layer) {
    for (const Vec<2>& x : disc.points) {
      points.emplace_back(radius * x[0], radius * x[1], length * layer / layers);
    }
    for (int face = 0; face < std::ssize(disc.cells) && layer < layers; ++face) {
      detail::extrude(disc.cells[face], layer * up, up, cells);
    }
  }
  Mesh<Cell> result{std::move(points), std::move(cells)};
  result.tag("inlet", [&](const Vec<3>& x) { return x.z() == 0; });
  result.tag("outlet", [&](const Vec<3>& x) { return x.z() > length * (1 - 0.5 / layers); });
  result.tag("wall", [&](const Vec<3>& x) { return x.head<2>().norm() > radius * (1 - 1e-9); });
  return result;
}

}  // namespace coapt::mesh
