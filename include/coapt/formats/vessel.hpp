// From an imaged surface to a wall of quadrilaterals and a lumen of tetrahedra on the same nodes. It runs Gmsh.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "coapt/formats/editing/merge.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::io {

struct VesselOptions {
  std::optional<int> around{};    ///< the cells round a vessel; unless given 28, or as the volume needs
  std::optional<double> size{};   ///< one length for all edges, in place of `around`
  std::optional<Vec<3>> inlet{};  ///< the end nearest to this place is the inlet; the largest unless given
  std::string gmsh = "gmsh";      ///< the program, which is sought on the PATH unless it has a slash
};

struct VesselEnd {
  std::string name;
  Vec<3> centre;
  Vec<3> normal;  ///< out of the lumen
  double area = 0;
};

/// Of some measure of the cells.
struct CellFigures {
  double least = std::numeric_limits<double>::infinity();
  double mean = 0;
  double greatest = -std::numeric_limits<double>::infinity();
};

struct VesselReport {
  std::optional<int> around;   ///< as it was used; none with a size
  CellFigures wall_quality;    ///< `mesh::angle_quality`
  CellFigures wall_warp;       ///< `mesh::warp`, in degrees
  CellFigures wall_edge;       ///< lengths
  CellFigures lumen_quality;   ///< the volume over that of a regular cell with the same mean square of the edges
  CellFigures lumen_dihedral;  ///< a cell's least dihedral angle, in degrees
  int cells_on_wall = 0;       ///< tetrahedra with all their corners on the wall
  double input_volume = 0;
  double volume = 0;
  std::vector<VesselEnd> ends;       ///< the inlet, and then the outlets by their numbers
  std::vector<std::string> notices;  ///< what was mended, and what to beware of
};

struct Vessel {
  Mesh<Quadrilateral, 3> wall;  ///< it faces out of the lumen, and each rim is tagged with the name of its end
  Mesh<Tetrahedron> lumen;      ///< with the tags `wall`, `inlet`, `outlet_1`, `outlet_2` and so on
  VesselReport report;
};

/// Mends the surface, opens its flat caps, and meshes it and what it encloses. Of a volume mesh it takes the boundary.
/// A fault that has no safe remedy is an InputError with its place, and so is a missing Gmsh.
Vessel mesh_vessel(const MeshData& surface, const VesselOptions& options = {});

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/vessel.ipp"
#endif
