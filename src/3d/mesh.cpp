// Meshes in 3D.
#include "coapt/mesh/mesh.hpp"

#include "coapt/geometry/box_tree.ipp"
#include "coapt/geometry/span.ipp"
#include "coapt/geometry/triangle_tree.ipp"
#include "coapt/mesh/editing/renumber.ipp"
#include "coapt/mesh/editing/slit.ipp"
#include "coapt/mesh/generators/pipe.ipp"
#include "coapt/mesh/grids.ipp"
#include "coapt/mesh/search/hull.ipp"
#include "coapt/mesh/search/locator.ipp"

namespace coapt {

template class Mesh<Triangle, 3>;
template class Mesh<Quadrilateral, 3>;
template class Mesh<Tetrahedron, 3>;
template class Mesh<Hexahedron, 3>;

}  // namespace coapt

namespace coapt::mesh {

template Slit<Tetrahedron> slit<Tetrahedron>(const Mesh<Tetrahedron>&, std::span<const Facet>);
template Slit<Hexahedron> slit<Hexahedron>(const Mesh<Hexahedron>&, std::span<const Facet>);
template class Locator<Tetrahedron>;
template class Locator<Hexahedron>;
template Mesh<Tetrahedron> box<Tetrahedron>(const Vec<3>&, const Vec<3>&, const std::array<int, 3>&);
template Mesh<Hexahedron> box<Hexahedron>(const Vec<3>&, const Vec<3>&, const std::array<int, 3>&);
template Mesh<Triangle, 3> renumbered<Triangle, 3>(const Mesh<Triangle, 3>&);
template Mesh<Quadrilateral, 3> renumbered<Quadrilateral, 3>(const Mesh<Quadrilateral, 3>&);
template Mesh<Tetrahedron, 3> renumbered<Tetrahedron, 3>(const Mesh<Tetrahedron, 3>&);
template Mesh<Hexahedron, 3> renumbered<Hexahedron, 3>(const Mesh<Hexahedron, 3>&);
template Mesh<Tetrahedron> pipe<Tetrahedron>(double, double, int, int);
template Mesh<Hexahedron> pipe<Hexahedron>(double, double, int, int);

}  // namespace coapt::mesh

namespace coapt::geometry {

template class BoxTree<3>;

}  // namespace coapt::geometry

namespace coapt::mesh::detail {

template class Hull<Tetrahedron>;
template class Hull<Hexahedron>;

}  // namespace coapt::mesh::detail
