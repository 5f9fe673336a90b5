// The bodies of what slice.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "coapt/driver/report/slice.hpp"

namespace coapt::driver::detail {

COAPT_FUNC void Plane::archive(Archive& archive) {
  archive("axes", axes);
  archive("offset", offset);
}

/// Where a plane meets the line between two nodes.
struct Crossing {
  std::array<std::size_t, 2> nodes{};
  double share = 0;
  Triple place{};  ///< in the plane's axes
};

/// The corners of the section of one cell, in order round it. A warped face leaves points just inside it, too.
inline std::vector<Crossing> section_of(const post::Snapshot& whole, std::size_t first,
                                        const std::vector<Triple>& turned, double offset) {
  std::vector<Crossing> corners;
  const int count = whole.nodes_per_cell;
  const bool simplex = count == 3 || whole.shape == mesh::Shape::tetrahedron;
  for (int a = 0; a < count; ++a) {
    for (int b = a + 1; b < count; ++b) {
      const std::size_t from = whole.connectivity[first + a];
      const std::size_t to = whole.connectivity[first + b];
      const bool edge = simplex || b == a + 4 || (a / 4 == b / 4 && (b - a) % 2 == 1);
      if (edge && (turned[from][2] < offset) != (turned[to][2] < offset)) {
        const double share = (offset - turned[from][2]) / (turned[to][2] - turned[from][2]);
        corners.push_back(
            {{from, to},
             share,
             {std::lerp(turned[from][0], turned[to][0], share), std::lerp(turned[from][1], turned[to][1], share), 0}});
      }
    }
  }
  Triple middle{};
  for (const Crossing& corner : corners) {
    middle = {middle[0] + corner.place[0] / static_cast<double>(corners.size()),
              middle[1] + corner.place[1] / static_cast<double>(corners.size()), 0};
  }
  std::ranges::sort(
      corners, {}, [&](const Crossing& one) { return std::atan2(one.place[1] - middle[1], one.place[0] - middle[0]); });
  return corners;
}

COAPT_FUNC post::Snapshot sliced(const post::Snapshot& whole, const Plane& plane) {
  const bool volume = whole.shape == mesh::Shape::tetrahedron || whole.shape == mesh::Shape::hexahedron;
  post::Snapshot result{.shape = volume ? mesh::Shape::triangle : mesh::Shape::line, .nodes_per_cell = volume ? 3 : 2};
  std::vector<Triple> turned(whole.points.size());
  std::ranges::transform(whole.points, turned.begin(), [&](const Triple& x) { return plane.turn(x); });
  std::vector<Crossing> all;
  for (std::size_t first = 0; first < whole.connectivity.size(); first += whole.nodes_per_cell) {
    const int start = static_cast<int>(all.size());
    std::ranges::copy(section_of(whole, first, turned, plane.offset), std::back_inserter(all));
    for (int k = start + result.nodes_per_cell - 1; k < std::ssize(all); ++k) {
      result.connectivity.insert(result.connectivity.end(), volume ? 1 : 0, start);
      result.connectivity.insert(result.connectivity.end(), {k - 1, k});
    }
  }
  std::ranges::transform(all, std::back_inserter(result.points), &Crossing::place);
  for (const post::NodalField& field : whole.fields) {
    post::NodalField& cut = result.fields.emplace_back(post::NodalField{field.name, field.components, {}});
    for (const auto& [nodes, share, place] : all) {
      Triple value{};
      for (int i = 0; i < field.components; ++i) {
        value[i] = std::lerp(field.values[field.components * nodes[0] + i],
                             field.values[field.components * nodes[1] + i], share);
      }
      value = field.components == 3 ? plane.turn(value) : value;
      cut.values.insert(cut.values.end(), value.begin(), value.begin() + field.components);
    }
  }
  return result;
}

COAPT_FUNC double area_of(const post::Snapshot& triangles) {
  double twice = 0;
  for (std::size_t first = 0; first + 2 < triangles.connectivity.size(); first += 3) {
    const auto corner = [&](int k) { return triangles.points[triangles.connectivity[first + k]]; };
    twice += std::abs((corner(1)[0] - corner(0)[0]) * (corner(2)[1] - corner(0)[1]) -
                      (corner(1)[1] - corner(0)[1]) * (corner(2)[0] - corner(0)[0]));
  }
  return twice / 2;
}

COAPT_FUNC Plane longest_section(const post::Snapshot& whole) {
  Triple middle{};
  for (const Triple& x : whole.points) {
    std::ranges::transform(middle, x, middle.begin(), [&](double sum, double part) {
      return sum + part / static_cast<double>(whole.points.size());
    });
  }
  constexpr int turns = 8;
  Plane best;
  double most = -1;
  for (int k = 0; k < turns * turns; ++k) {
    const int row = k / turns;
    const double tilt = std::numbers::pi * row / turns;
    const double azimuth = std::numbers::pi * (k % turns) / turns;
    Plane plane{
        .axes = {Triple{std::cos(tilt) * std::cos(azimuth), std::cos(tilt) * std::sin(azimuth), -std::sin(tilt)},
                 Triple{-std::sin(azimuth), std::cos(azimuth), 0},
                 Triple{std::sin(tilt) * std::cos(azimuth), std::sin(tilt) * std::sin(azimuth), std::cos(tilt)}}};
    plane.offset = dot(plane.axes[2], middle);
    const bool upright = row % (turns / 2) == 0 && k % (turns / 2) == 0;
    const post::Snapshot section =
        sliced({whole.dim, whole.shape, whole.nodes_per_cell, whole.points, whole.connectivity}, plane);
    if (const double shown = area_of(section) * (upright ? 1.5 : 1); shown > 1.001 * most && !section.points.empty()) {
      const auto length = [&](int axis) {
        const auto [low, high] = std::ranges::minmax(section.points, {}, [&](const Triple& x) { return x[axis]; });
        return high[axis] - low[axis];
      };
      if (length(1) > length(0)) {
        std::swap(plane.axes[0], plane.axes[1]);
      }
      if (dot(plane.axes[0], {1, 1, 1}) < 0) {
        std::ranges::transform(plane.axes[0], plane.axes[0].begin(), std::negate{});
      }
      most = shown;
      best = plane;
    }
  }
  return best;
}

}  // namespace coapt::driver::detail
