// Has Gmsh fill a closed surface with tetrahedra.
#pragma once

#include <string>
#include <vector>

#include "coapt/formats/data/points.hpp"
#include "coapt/formats/gmsh/program.hpp"
#include "coapt/formats/to_mesh.hpp"
#include "coapt/mesh/vessel/lumen.hpp"

namespace coapt::io::detail {

/// The sizes inside follow from those of the triangles. Options that a user's own settings could change are set here.
inline constexpr const char* filling_script = R"(Surface Loop(1) = {1};
Volume(1) = {1};
General.NumThreads = 1;
Mesh.Algorithm3D = 1;
Mesh.ElementOrder = 1;
Mesh.SubdivisionAlgorithm = 0;
Mesh.ScalingFactor = 1;
Mesh.CharacteristicLengthFactor = 1;
Mesh.CharacteristicLengthMin = 0;
Mesh.CharacteristicLengthMax = 1e22;
Mesh.CharacteristicLengthExtendFromBoundary = 1;
Mesh.Optimize = 1;
Mesh.OptimizeThreshold = 0.5;
Mesh.OptimizeNetgen = 0;
)";

/// Gmsh gets the surface at unit size about the origin, since some of its tolerances are lengths. It rounds and
/// renumbers the surface's points, so they are found again by place.
inline mesh::detail::Filling fill_by_gmsh(const mesh::detail::Skin& skin, const std::string& program) {
  Eigen::AlignedBox3d box;
  std::ranges::for_each(skin.points, [&](const Vec<3>& x) { box.extend(x); });
  const double unit = box.diagonal().norm();
  MeshData surface{.source = "the wall"};
  for (const Vec<3>& x : skin.points) {
    const Vec<3> scaled = (x - box.center()) / unit;
    surface.points.push_back({scaled.x(), scaled.y(), scaled.z()});
  }
  std::ranges::for_each(skin.triangles, [&](const auto& nodes) { surface.cells.add(CellShape::triangle, nodes); });
  const MeshData volume = run_gmsh(program, surface, filling_script);

  mesh::detail::Filling filling{skin.points, cells_of<Tetrahedron>(volume.cells)};
  const PointTree given(surface);
  std::vector<int> numbers(volume.points.size(), -1);
  for (auto& cell : filling.cells) {
    for (int& node : cell) {
      const Point& x = volume.points[node];
      if (numbers[node] < 0) {
        given.search(x, 1e-12, [&](int same) { numbers[node] = same; });
      }
      if (numbers[node] < 0) {
        numbers[node] = static_cast<int>(filling.points.size());
        filling.points.emplace_back(box.center() + unit * Vec<3>(x[0], x[1], x[2]));
      }
      node = numbers[node];
    }
  }
  return filling;
}

}  // namespace coapt::io::detail
