// An aortic root with three sinuses, and the leaflets that hang in it.
#pragma once

#include "coapt/mesh/generators/pipe.hpp"
#include "coapt/mesh/generators/trileaflet.hpp"

namespace coapt::mesh {

/// It lies about the z axis and opens upward, with the lowest points of the attachment at z = 0 and the first sinus
/// about the x axis. The first five lengths are the inputs of Labrosse et al. (2006), here of the unloaded valve. The
/// defaults are an adult's, in cm.
struct AorticRoot {
  double base_radius = 1.3;
  double commissure_radius = 1.2;
  double height = 1.5;          ///< of the commissures
  double free_edge = 2.4;       ///< its length, from one commissure to the next
  double leaflet_height = 1.9;  ///< the length of a leaflet's middle line
  double opening = 0.1;         ///< from the axis to the middle of a free edge, at rest
  double sinus_depth = 0.4;     ///< how far a sinus bulges
  double inflow = 0.8;          ///< the length of the tube below the valve
  double outflow = 1.3;         ///< and of that above the commissures

  /// The shut valve if its leaflets do not stretch, by Labrosse's relations.
  struct Closure {
    double slope = 0;       ///< of a leaflet's middle line, in radians
    double coaptation = 0;  ///< the height over which the leaflets meet on the axis; negative if they fall short
  };

  void check() const;
  [[nodiscard]] Closure closure() const;

  /// Widens a point within the cylinder of unit radius to the root without its sinuses.
  [[nodiscard]] Vec<3> tapered(const Vec<3>& x) const;

  /// How far the wall stands out from there. A sinus starts at the attachment, and ends a little above the commissures.
  [[nodiscard]] double bulge(double angle, double z) const;
};

/// About 6 `rows`^2 triangles, as those of `trileaflet`. Tags: `attachment` and `free_edge`.
Surface<Triangle> aortic_leaflets(const AorticRoot& root, int rows);

/// The blood in the root, as 18 `rings`^2 `layers` tetrahedra. Tags: `inlet`, `outlet` and `wall`.
Mesh<Tetrahedron> aortic_root(const AorticRoot& root, int rings, int layers);

/// The wall around that blood, facing outward, between the rims `inlet` and `outlet`. Its nodes match the blood's if it
/// has 6 `rings` cells around and as many layers.
Surface<Quadrilateral> aortic_wall(const AorticRoot& root, int around, int layers);

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/generators/aortic_root.ipp"
#endif
