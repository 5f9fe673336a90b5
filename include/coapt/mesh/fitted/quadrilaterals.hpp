// Fills an outline with quadrilaterals: triangles of twice the size are paired where they can be, then every edge is
// halved. A segment of the curve that is an edge by itself must stay whole, and so must a row of edges from it to
// another such or to the boundary, since only a cell with an even number of sides can be cut into quadrilaterals.
#pragma once

#include <optional>
#include <vector>

#include "coapt/mesh/fitted/triangles.hpp"

namespace coapt::mesh::detail {

/// One segment of the curve, or two and the node between them.
struct Chord {
  NodePair ends{};
  int middle = -1;
};

/// Joins segments two by two, but not across a corner, a junction, a jump in length or a point on the boundary.
std::vector<Chord> paired_segments(const Outline& outline);

/// Nothing if the chords cut corners that matter: they cross, or the curve that they stand for inverts a cell.
std::optional<Draft<4>> quadrilaterals(const Outline& outline, const std::vector<Chord>& chords, bool holes);

}  // namespace coapt::mesh::detail

#ifndef COAPT_COMPILED
#include "coapt/mesh/fitted/quadrilaterals.ipp"
#endif
