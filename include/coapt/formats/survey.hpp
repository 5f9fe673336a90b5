// Figures that tell whether a mesh is fit to solve on, and which tag is which.
#pragma once

#include <limits>

#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/mesh/topology.hpp"

namespace coapt::io {

/// Of the cells of the highest dimension. Quality is the scaled Jacobian: 1 for a regular cell, and 0 for a flat one.
struct Survey {
  static constexpr double poor = 0.1;

  double measure = 0;  ///< length, area or volume
  double shortest_edge = std::numeric_limits<double>::infinity();
  double longest_edge = 0;
  double least_quality = 1;
  double mean_quality = 0;
  Point worst_place{};
  int poor_cells = 0;
  int inside_out = 0;
  int unused_points = 0;
  int parts = 0;            ///< that share no point
  int boundary_sides = 0;   ///< of one cell
  int branching_sides = 0;  ///< of more than two
};

/// Polyhedra and vertices count only towards the points and the parts.
Survey survey(const MeshData& data);

struct TagExtent {
  double measure = 0;  ///< length, area or volume
  Point centre{};
};

TagExtent extent(const MeshData& data, const Tag& tag);

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/survey.ipp"
#endif
