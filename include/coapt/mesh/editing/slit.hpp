// Slits a mesh along facets inside it.
#pragma once

#include <span>
#include <vector>

#include "coapt/mesh/editing/facets.hpp"

namespace coapt::mesh {

/// A node that was added by slitting, and the node that it is a copy of.
struct Twin {
  int original = 0;
  int twin = 0;
};

template <CellType Cell>
struct Slit {
  Mesh<Cell> mesh;          ///< with the cells, facets, tags and nodes that it had, and then the twins
  std::vector<Twin> twins;  ///< in the order of their numbers
};

/// Cuts a mesh open along interior facets. A node gets a copy for each further side that the cut gives it: none on a
/// free rim, and two where three sheets meet. The cell of the first facet that names a node keeps the original.
template <CellType Cell>
Slit<Cell> slit(const Mesh<Cell>& mesh, std::span<const Facet> facets);

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/editing/slit.ipp"
#endif
