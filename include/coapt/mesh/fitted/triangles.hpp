// Fills an outline with triangles. Points spread from its edges in rows, each proposing its neighbours in a lattice.
#pragma once

#include <algorithm>
#include <complex>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/geometry/triangulation.hpp"
#include "coapt/mesh/fitted/outline.hpp"
#include "coapt/mesh/fitted/smooth.hpp"

namespace coapt::mesh::detail {

/// A mesh in the making. Some points may be unused.
template <std::size_t N>
struct Draft {
  std::vector<Vec<2>> points;
  std::vector<std::array<int, N>> cells;
  std::vector<bool> fixed;       // by point: whether it lies on the curve or the boundary
  std::vector<int> curve_nodes;  // the point of each node of the curve, or -1
  std::vector<NodePair> rim;     // the edges on the rectangle, anticlockwise
};

struct Lattice {
  int neighbours = 6;  // 6 for equilateral triangles, 4 for right ones that pair into squares
  double scale = 1;    // of the outline's sizes
  bool holes = false;
};

class Filler {
 public:
  /// `chords` join nodes of the curve: they are its segments, or stand for several.
  Filler(const Outline& outline, const std::vector<NodePair>& chords, Lattice lattice)
      : outline_(&outline), lattice_(lattice), triangulation_(outline.box()) {
    draft_.curve_nodes.assign(outline.curve().node_count(), -1);
    for (auto chord : chords) {
      for (int& node : chord) {
        int& point = draft_.curve_nodes[node];
        node = point = point < 0 ? add(outline.curve().points()[node]) : point;
      }
      chords_.push_back(chord);
    }
    lay_rim();
  }

  /// Nothing if the chords cross.
  std::optional<Draft<3>> fill() {
    std::vector<std::complex<double>> bearings(triangulation_.points().size());
    for (const auto& edges : {chords_, draft_.rim}) {
      for (const auto [a, b] : edges) {
        if (!triangulation_.fix(a, b)) {
          return std::nullopt;
        }
        // Directions that the lattice cannot tell apart are the same in this power, so they can be added.
        const Vec<2> along = triangulation_.points()[b] - triangulation_.points()[a];
        const auto bearing = std::polar(1.0, lattice_.neighbours * std::atan2(along.y(), along.x()));
        bearings[a] += bearing;
        bearings[b] += bearing;
      }
    }
    triangulation_.legalize();
    for (const auto [a, b] : draft_.rim) {
      triangulation_.keep(a, b);
    }
    for (const auto [a, b] : lattice_.holes ? std::vector<NodePair>{} : chords_) {
      triangulation_.keep(a, b);
      triangulation_.keep(b, a);
    }
    draft_.fixed.assign(bearings.size(), true);
    spread(bearings);
    draft_.fixed.resize(triangulation_.points().size());
    for (int round = 0; round < (lattice_.neighbours == 6 ? 4 : 0); ++round) {
      auto points = triangulation_.points();
      smooth(points, triangulation_.triangles(), draft_.fixed, 2);
      triangulation_.move_to(std::move(points));
    }
    draft_.points = triangulation_.points();
    draft_.cells = triangulation_.triangles();
    return draft_;
  }

 private:
  int add(const Vec<2>& x) { return triangulation_.insert(x, static_cast<int>(triangulation_.points().size()) - 1); }

  /// The corners and the points where the curve touches the boundary, in order round it.
  std::vector<int> stops() {
    std::vector<int> result;
    for (int side = 0; side < 4; ++side) {
      std::vector<std::pair<double, int>> along;
      bool has_corner = false;
      for (const int point : draft_.curve_nodes) {
        if (point < 0) {
          continue;
        }
        const Vec<2>& x = triangulation_.points()[point];
        if (outline_->on_side(x, side) && !outline_->on_side(x, (side + 1) % 4)) {
          along.emplace_back((x - outline_->corner(side)).norm(), point);
          has_corner = has_corner || outline_->on_side(x, (side + 3) % 4);
        }
      }
      if (!has_corner) {
        result.push_back(add(outline_->corner(side)));
      }
      std::ranges::sort(along);
      for (const auto& [distance, point] : along) {
        result.push_back(point);
      }
    }
    return result;
  }

  void lay_rim() {
    const std::vector<int> ends = stops();
    for (std::size_t k = 0; k < ends.size(); ++k) {
      int from = ends[k];
      const int to = ends[(k + 1) % ends.size()];
      for (Vec<2> x : outline_->divide(triangulation_.points()[from], triangulation_.points()[to], lattice_.scale)) {
        for (int side = 0; side < 4; ++side) {
          x[1 - side % 2] = outline_->on_side(x, side) ? outline_->corner(side)[1 - side % 2] : x[1 - side % 2];
        }
        draft_.rim.push_back({from, add(x)});
        from = draft_.rim.back()[1];
      }
      draft_.rim.push_back({from, to});
    }
  }

  void spread(std::vector<std::complex<double>> bearings) {
    constexpr double room = 0.72;  // of the size: just enough to leave the middle of a square empty
    const auto size = [&](const Vec<2>& x) { return lattice_.scale * outline_->size(x); };
    for (int point = geometry::detail::Triangulation::frame; point < std::ssize(bearings); ++point) {
      const Vec<2> from = triangulation_.points()[point];
      const double here = size(from);
      for (int k = 0; k < lattice_.neighbours; ++k) {
        const double angle = (std::arg(bearings[point]) + 2 * std::numbers::pi * k) / lattice_.neighbours;
        const Vec<2> direction{std::cos(angle), std::sin(angle)};
        const double step = size(from + here / 2 * direction);
        const Vec<2> x = from + step * direction;
        if (outline_->box().contains(x) && triangulation_.has_room(x, room * step, point)) {
          triangulation_.insert(x, point);
          bearings.push_back(bearings[point]);
        }
      }
    }
  }

  const Outline* outline_;
  Lattice lattice_;
  geometry::detail::Triangulation triangulation_;
  std::vector<NodePair> chords_;  // between points
  Draft<3> draft_;
};

}  // namespace coapt::mesh::detail
