// Aids to a moving wall: a motion that follows a given volume, and a mesh that is stiffer near a valve.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/fem/volume.hpp"
#include "coapt/geometry/box_tree.hpp"

namespace coapt::fluid {

/// For a Stiffened lifting: `factor` within `distance` of a node of the tags, and one elsewhere (Thesis, 4.2.3).
template <CellType Cell, int Dim = Cell::dim>
std::function<double(const Vec<Dim>&)> stiffer_near(const Mesh<Cell>& mesh, const std::vector<std::string>& tags,
                                                    double distance, double factor = 200) {
  require(!tags.empty(), "the stiffening needs a tag to be near to");
  require_positive("the distance of the stiffening", distance);
  require_positive("the factor of the stiffening", factor);
  std::vector<Eigen::AlignedBox<double, Dim>> points;
  for (const auto& tag : tags) {
    std::ranges::for_each(mesh.nodes(tag), [&](int node) { points.emplace_back(mesh.points()[node]); });
  }
  return [points, tree = geometry::BoxTree<Dim>(points), distance, factor](const Vec<Dim>& x) {
    bool found = false;
    tree.search({x.array() - distance, x.array() + distance},
                [&](int k) { found = found || (points[k].min() - x).norm() <= distance; });
    return found ? factor : 1;
  };
}

namespace detail {

/// The change of a volume with the amplitude a of a displacement: terms . (a, a^2, a^3).
struct VolumeCubic {
  Vec<3> terms;

  [[nodiscard]] double amplitude(double change, double time) const;
};

/// For a `shift` of the mesh's nodes, one a column.
template <CellType Cell>
VolumeCubic volume_cubic(const Mesh<Cell>& mesh, const Nodal<Cell::dim>& shift) {
  // Sampled at amplitudes that displace the wall by as much as the mesh is large, whatever the unit of the shape.
  const double unit = mesh.bounds().diagonal().norm() / shift.cwiseAbs().maxCoeff();
  const double rest = fem::enclosed_volume(mesh, mesh.boundary());
  const auto gain = [&](double a) { return fem::enclosed_volume(mesh, mesh.boundary(), a * unit * shift) - rest; };
  const double odd = (gain(1) - gain(-1)) / 2;
  const double even = (gain(1) + gain(-1)) / 2;
  const double third = (gain(2) - 2 * odd - 4 * even) / 6;
  require(std::abs(odd - third) > 1e-9 * rest, "the wall's displacement is not finite, or does not change the volume");
  return {{(odd - third) / unit, even / (unit * unit), third / (unit * unit * unit)}};
}

}  // namespace detail

/// For a MeshMotion: the multiple of `shape(x)` that changes the mesh's volume by exactly `change(t)`, if it moves the
/// nodes of the tags and the rest of the boundary stays. Without tags it moves every node.
template <CellType Cell, FieldOf<Vec<Cell::dim>, Cell::dim> Shape, int Dim = Cell::dim>
Field<Vec<Dim>, Dim> with_volume(const Mesh<Cell>& mesh, const std::vector<std::string>& tags, Shape shape,
                                 std::function<double(double)> change) {
  const auto mode = as_field<Vec<Dim>, Dim>(std::move(shape));
  Nodal<Dim> shift = Nodal<Dim>::Zero(Dim, mesh.node_count());
  for (int node = 0; node < mesh.node_count() && tags.empty(); ++node) {
    shift.col(node) = mode(mesh.points()[node], 0);
  }
  for (const auto& tag : tags) {
    std::ranges::for_each(mesh.nodes(tag), [&](int node) { shift.col(node) = mode(mesh.points()[node], 0); });
  }
  const detail::VolumeCubic cubic = detail::volume_cubic(mesh, shift);
  const auto last = std::make_shared<std::array<double, 2>>(std::array{std::nan(""), 0.0});  // a time and its amplitude
  return [=, change = std::move(change)](const Vec<Dim>& x, double time) -> Vec<Dim> {
    if (time != (*last)[0]) {
      *last = {time, cubic.amplitude(change(time), time)};
    }
    return (*last)[1] * mode(x, 0);
  };
}

}  // namespace coapt::fluid

#ifndef COAPT_COMPILED
#include "coapt/fluid/motion/wall_motion.ipp"
#endif
