// The boundary of a mesh in 3D, searched for its nearest point.
#pragma once

#include <algorithm>
#include <vector>

#include "coapt/geometry/triangle_tree.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh::detail {

/// In the order of the boundary's facets, and facing outwards. A quadrilateral gives two.
template <CellType Cell, int Dim = Cell::dim>
std::vector<geometry::detail::Face<Dim>> boundary_faces(const Mesh<Cell>& mesh) {
  std::vector<geometry::detail::Face<Dim>> faces;
  for (const Facet facet : mesh.boundary()) {
    const auto corners = mesh.map(facet).corners;
    for (int part = 0; part + Dim <= Cell::Facet::nodes; ++part) {
      std::copy_n(corners.begin() + part, Dim, faces.emplace_back().begin());
      faces.back()[0] = corners[0];
    }
  }
  return faces;
}

/// Refers to the mesh, as it is at construction.
template <CellType Cell>
  requires(Cell::dim == 3)
class Hull {
 public:
  struct Foot {
    Vec<3> point;
    Vec<3> normal;  ///< outward, of unit length
    int cell = 0;
    double distance = 0;
    double size = 0;  ///< of the cell
  };

  explicit Hull(const Mesh<Cell>& mesh);
  explicit Hull(const Mesh<Cell>&&) = delete;
  [[nodiscard]] Foot nearest(const Vec<3>& x) const;

  /// A unit vector that leads out of the mesh from a foot. At a fold the foot's own normal may run along the other
  /// face, so this lies amid the normals of all that are near.
  [[nodiscard]] Vec<3> way_out(const Foot& foot) const;

 private:
  static constexpr int halves = Cell::Facet::nodes - 2;

  const Mesh<Cell>* mesh_;
  geometry::TriangleTree tree_;
};

}  // namespace coapt::mesh::detail

#ifndef COAPT_COMPILED
#include "coapt/mesh/search/hull.ipp"
#endif
