// Meshes in 2D.
#include "coapt/mesh/mesh.hpp"

#include "coapt/geometry/box_tree.ipp"
#include "coapt/mesh/editing/renumber.ipp"
#include "coapt/mesh/editing/slit.ipp"
#include "coapt/mesh/grids.ipp"
#include "coapt/mesh/search/locator.ipp"

namespace coapt {

template class Mesh<Line, 2>;
template class Mesh<Triangle, 2>;
template class Mesh<Quadrilateral, 2>;

}  // namespace coapt

namespace coapt::mesh {

template Slit<Triangle> slit<Triangle>(const Mesh<Triangle>&, std::span<const Facet>);
template Slit<Quadrilateral> slit<Quadrilateral>(const Mesh<Quadrilateral>&, std::span<const Facet>);
template class Locator<Triangle>;
template class Locator<Quadrilateral>;
template Mesh<Triangle> rectangle<Triangle>(const Vec<2>&, const Vec<2>&, const std::array<int, 2>&);
template Mesh<Quadrilateral> rectangle<Quadrilateral>(const Vec<2>&, const Vec<2>&, const std::array<int, 2>&);
template Mesh<Line, 2> renumbered<Line, 2>(const Mesh<Line, 2>&);
template Mesh<Triangle, 2> renumbered<Triangle, 2>(const Mesh<Triangle, 2>&);
template Mesh<Quadrilateral, 2> renumbered<Quadrilateral, 2>(const Mesh<Quadrilateral, 2>&);

}  // namespace coapt::mesh

namespace coapt::geometry {

template class BoxTree<2>;

}  // namespace coapt::geometry
