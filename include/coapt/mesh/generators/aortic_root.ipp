// The bodies of what aortic_root.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/mesh/generators/aortic_root.hpp"

namespace coapt::mesh {

COAPT_FUNC void AorticRoot::check() const {
  require_positive("the radius of the root's base", base_radius);
  require_positive("the radius at the commissures", commissure_radius);
  require_positive("the height of the commissures", height);
  require_positive("the length of the free edge", free_edge);
  require_positive("the height of a leaflet", leaflet_height);
  require_positive("the valve's opening", opening);
  require_non_negative("the depth of the sinuses", sinus_depth);
  require_positive("the length of the inflow", inflow);
  require_positive("the length of the outflow", outflow);
}

COAPT_FUNC auto AorticRoot::closure() const -> Closure {
  const double top = height - std::sqrt(std::max(0.0, std::pow(free_edge / 2, 2) - std::pow(commissure_radius, 2)));
  const double slope = std::numbers::pi / 2 - 2 * std::atan((leaflet_height - top) / base_radius);
  return {slope, leaflet_height - base_radius / std::cos(slope)};
}

COAPT_FUNC Vec<3> AorticRoot::tapered(const Vec<3>& x) const {
  const double s = std::clamp(x.z() / height, 0.0, 1.0);
  const double radius = std::lerp(base_radius, commissure_radius, s * s * (3 - 2 * s));
  return {radius * x.x(), radius * x.y(), x.z()};
}

COAPT_FUNC double AorticRoot::bulge(double angle, double z) const {
  const double top = height + std::min(0.3 * commissure_radius, outflow / 2);
  if (z <= 0 || z >= top) {
    return 0;
  }
  const double across = std::remainder(angle, 2 * std::numbers::pi / 3) / Trileaflet::half_angle(z / height);
  return sinus_depth * std::pow(std::max(0.0, 1 - across * across) * std::sin(std::numbers::pi * z / top), 0.8);
}

namespace detail {

/// The value between two bounds at which a length, which falls as the value grows, is the wanted one.
template <std::invocable<double> Length>
double fit_length(std::string_view what, double wanted, double low, double high, const Length& length) {
  require(wanted <= length(low) && wanted >= length(high), "{} must lie between {:.4g} and {:.4g} in this root, not {}",
          what, length(high), length(low), wanted);
  for (int halving = 0; halving < 50; ++halving) {
    (length((low + high) / 2) > wanted ? low : high) = (low + high) / 2;
  }
  return low;
}

/// The leaflets in the cylinder of unit radius that have the root's lengths once they are tapered.
inline Trileaflet fitted_leaflets(const AorticRoot& root) {
  Trileaflet shape{.height = root.height, .opening = root.opening / root.commissure_radius};
  const auto length = [&](const Vec<2>& from, const Vec<2>& to) {
    constexpr int parts = 200;
    const auto at = [&](int k) {
      const Vec<2> place = from + (to - from) * k / parts;
      return root.tapered(shape.at(place[0], place[1]));
    };
    double sum = 0;
    for (int k = 0; k < parts; ++k) {
      sum += (at(k + 1) - at(k)).norm();
    }
    return sum;
  };
  shape.centre = fit_length("the free edge", root.free_edge, root.height / 10, root.height, [&](double centre) {
    shape.centre = centre;
    return length({-1, 1}, {1, 1});
  });
  shape.belly = -fit_length("a leaflet's height", root.leaflet_height, -root.height, 0.9 * shape.centre, [&](double z) {
    shape.belly = -z;
    return length({0, 0}, {0, 1});
  });
  return shape;
}

/// Turns a pipe of unit radius, or its wall, into the root.
template <CellType Cell>
void shape_root(const AorticRoot& root, Mesh<Cell, 3>& pipe) {
  std::vector<Vec<3>> points = pipe.points();
  for (Vec<3>& x : points) {
    x.z() -= root.inflow;
    const Vec<3> outward{x.x(), x.y(), 0};
    x = root.tapered(x) + std::sqrt(outward.norm()) * root.bulge(std::atan2(x.y(), x.x()), x.z()) * outward;
  }
  pipe.move_to(std::move(points));
}

}  // namespace detail

COAPT_FUNC Surface<Triangle> aortic_leaflets(const AorticRoot& root, int rows) {
  root.check();
  Surface<Triangle> result = trileaflet(detail::fitted_leaflets(root), rows);
  std::vector<Vec<3>> points = result.points();
  std::ranges::transform(points, points.begin(), [&](const Vec<3>& x) { return root.tapered(x); });
  result.move_to(std::move(points));
  return result;
}

COAPT_FUNC Mesh<Tetrahedron> aortic_root(const AorticRoot& root, int rings, int layers) {
  root.check();
  Mesh<Tetrahedron> result = pipe(1, root.inflow + root.height + root.outflow, rings, layers);
  try {
    detail::shape_root(root, result);
  } catch (const TangledMesh&) {
    throw InputError(fmt::format("sinuses {} deep are too steep for {} rings and {} layers of cells in this root",
                                 root.sinus_depth, rings, layers));
  }
  return result;
}

COAPT_FUNC Surface<Quadrilateral> aortic_wall(const AorticRoot& root, int around, int layers) {
  root.check();
  Surface<Quadrilateral> result = tube(1, root.inflow + root.height + root.outflow, around, layers);
  detail::shape_root(root, result);
  return result;
}

}  // namespace coapt::mesh
