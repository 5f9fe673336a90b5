// The boundary of a mesh in 3D, searched for its nearest point.
#pragma once

#include <vector>

#include "coapt/geometry/triangle_tree.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh::detail {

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

  static std::vector<geometry::TriangleTree::Triangle> triangles(const Mesh<Cell>& mesh);

  const Mesh<Cell>* mesh_;
  geometry::TriangleTree tree_;
};

}  // namespace coapt::mesh::detail

#ifndef COAPT_COMPILED
#include "coapt/mesh/search/hull.ipp"
#endif
