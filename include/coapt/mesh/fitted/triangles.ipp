// The bodies of what triangles.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "coapt/mesh/fitted/smooth.hpp"
#include "coapt/mesh/fitted/triangles.hpp"

namespace coapt::mesh::detail {

COAPT_FUNC Filler::Filler(const Outline& outline, const std::vector<NodePair>& chords, Lattice lattice)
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

COAPT_FUNC std::optional<Draft<3>> Filler::fill() {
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

/// The corners and the points where the curve touches the boundary, in order round it.
COAPT_FUNC std::vector<int> Filler::stops() {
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

COAPT_FUNC void Filler::lay_rim() {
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

COAPT_FUNC void Filler::spread(std::vector<std::complex<double>> bearings) {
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

}  // namespace coapt::mesh::detail
