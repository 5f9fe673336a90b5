// From a scanned surface to a wall of quadrilaterals with named ends.
#pragma once

#include <algorithm>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/geometry/distance.hpp"
#include "coapt/mesh/quads/quadrangulate.hpp"
#include "coapt/mesh/vessel/caps.hpp"
#include "coapt/mesh/vessel/lattice.hpp"

namespace coapt::mesh::detail {

/// Leaves one piece that faces outwards and is open at its ends alone. Returns the volume that it encloses, as it was
/// before points were moved. Its triangles must agree with their neighbours.
inline double prepare_vessel(Skin& skin, Notices& notices) {
  drop_fins(skin, notices);
  note(notices, "specks left out, each with less than 1 % of the area", keep_largest_piece(skin, 0.01));
  const double area = skin.area();
  if (!(std::abs(enclosed_volume(skin)) > 1e-6 * area * std::sqrt(area))) {
    throw InputError("the surface encloses no volume, so it is not that of a vessel");
  }
  if (enclosed_volume(skin) < 0) {
    std::ranges::for_each(skin.triangles, [](auto& corners) { std::swap(corners[1], corners[2]); });
    notices.emplace_back("the surface is turned over, since it faced inwards");
  }
  close_holes(skin, notices);
  require_no_pinch(skin);
  const double volume = enclosed_volume(skin);
  const std::vector<Opening> opened = open_caps(skin, notices);
  Notices of_caps;  // what a rough cap leaves beside its rim was no fault of the input
  close_holes(skin, of_caps, opened);
  require(!rims(skin.triangles).empty(),
          "the surface is closed and has no flat cap to open; cut its ends off with planes");
  undo_crossings(skin, notices);
  flatten_ends(skin, notices);
  require_no_pinch(skin);
  return volume;
}

/// Beyond this many cells on the wall, the tetrahedra would not fit in memory.
inline void require_few_cells(double count) {
  constexpr double most = 5e5;
  require(count <= most, "the wall would have some {:.2g} cells, and {:g} is the most; ask for larger ones", count,
          most);
}

/// Triangles with `around` edges to a full turn of the surface.
inline Patchwork remesh_by_curvature(const Skin& skin, const TrueSurface& truth, int around) {
  const double angle = 2 * std::numbers::pi / around;
  const double typical = angle * typical_radius(skin);
  require_few_cells(skin.area() / (typical * typical));
  Patchwork work(skin, typical);
  split_long_edges(work);
  work.compact();
  work.update_normals();
  for (int stage = 0; stage < 3; ++stage) {  // curvature needs even triangles to be measured on
    const std::vector<double> radii = stage == 0 ? lumen_radii(work, truth) : bending_radii(work, truth);
    double count = 0;
    for (int node = 0; node < work.count(); ++node) {
      work.set_size(node, angle * radii[node]);
      count += work.area(node).norm() / (3 * work[node].size * work[node].size);
    }
    require_few_cells(count);
    remesh(work, truth, 3);
  }
  return work;
}

inline Patchwork remesh_evenly(const Skin& skin, const TrueSurface& truth, double size) {
  require_few_cells(skin.area() / (size * size));
  for (const Loop& rim : rims(skin.triangles)) {
    if (const Opening end(skin.places(rim)); end.perimeter < 12 * size) {
      refuse_at(end.centre, "fewer than 12 cells would go round the end",
                fmt::format("ask for a size below {:.3g}", end.perimeter / 12));
    }
  }
  Patchwork work(skin, size);
  remesh(work, truth, 6);
  return work;
}

inline std::string end_name(std::size_t rank) { return rank == 0 ? "inlet" : fmt::format("outlet_{}", rank); }

/// Tags the rims. The inlet is the end nearest to the given place, or else
/// the largest; outlets follow by area. The ends are measured on `truth`, so that names do not depend on the mesh.
inline void name_ends(Mesh<Triangle, 3>& wall, const Skin& truth, const std::optional<Vec<3>>& inlet) {
  std::vector<Opening> ends;
  std::ranges::for_each(rims(truth.triangles), [&](const Loop& rim) { ends.emplace_back(truth.places(rim)); });
  std::ranges::sort(ends, {}, [](const Opening& end) { return -end.area; });
  const auto nearest = [&](const Vec<3>& x) {
    return std::ranges::min_element(ends, {}, [&](const Opening& end) { return (end.centre - x).norm(); });
  };
  if (inlet) {
    std::rotate(ends.begin(), nearest(*inlet), nearest(*inlet) + 1);
  }
  const Skin own{wall.points(), wall.cells()};
  for (const Loop& rim : rims(own.triangles)) {
    std::vector<Facet> facets = wall.boundary();
    std::erase_if(facets, [&](Facet facet) { return std::ranges::find(rim, wall.nodes(facet)[0]) == rim.end(); });
    const auto rank = nearest(Opening(own.places(rim)).centre) - ends.begin();
    wall.tag(end_name(rank), std::move(facets));
  }
}

/// Of a prepared surface. Edges are `size` long, or without one follow the curvature.
inline Mesh<Quadrilateral, 3> vessel_wall(const Skin& skin, int around, std::optional<double> size,
                                          const std::optional<Vec<3>>& inlet) {
  const TrueSurface truth(skin);
  Skin coarse =
      thin_to_lattice(size ? remesh_evenly(skin, truth, *size) : remesh_by_curvature(skin, truth, around), truth);
  Mesh<Triangle, 3> triangles{std::move(coarse.points), std::move(coarse.triangles)};
  name_ends(triangles, skin, inlet);
  return quadrangulate(triangles, truth, {});
}

}  // namespace coapt::mesh::detail
