// The bodies of what displacements.hpp declares.
#pragma once

#include <fmt/ranges.h>

#include <array>
#include <cmath>
#include <string_view>
#include <utility>

#include "coapt/formats/data/points.hpp"
#include "coapt/formats/motion/displacements.hpp"
#include "coapt/io/text.hpp"

namespace coapt::io::detail {

inline double extent_of(const MeshData& data) {
  const auto [low, high] = data.bounds();
  return distance(low, high);
}

/// The name of the point array that a file without further notice means as its displacement; empty if it has none.
inline std::string usual_displacement(const MeshData& data) {
  constexpr std::array<std::string_view, 8> others{"veloc", "accel",    "normal", "shear",
                                                   "force", "traction", "vortic", "fib"};
  std::vector<std::string> vectors;
  for (const DataArray& array : data.point_arrays) {
    const std::string name = lower_case(array.name);
    if (name == "displacement") {
      return array.name;
    }
    if ((array.components == 2 || array.components == 3) &&
        std::ranges::none_of(others, [&](std::string_view part) { return name.find(part) != std::string::npos; })) {
      vectors.push_back(array.name);
    }
  }
  require(vectors.size() <= 1, "{} has several arrays that may be the displacement: {}; name one as the 'array'",
          data.source, fmt::join(vectors, ", "));
  return vectors.empty() ? "" : vectors[0];
}

COAPT_FUNC DisplacementReader::DisplacementReader(DrivenNodes nodes, std::optional<std::string> array, double scale)
    : nodes_(std::move(nodes)), named_(std::move(array)), scale_(scale) {}

COAPT_FUNC void DisplacementReader::read(MeshData data, std::vector<double>& values) {
  if (nodes_.dim == 2) {
    require(data.planar(), "{} does not lie in a plane of x and y, but the mesh is in 2D", data.source);
    std::ranges::for_each(data.points, [](Point& x) { x[2] = 0; });
  }
  const std::string name = named_ ? *named_ : usual_displacement(data);
  if (!first_) {
    first_ = MeshData{.source = data.source, .points = data.points, .cells = data.cells};
    array_ = name;
  }
  require(data.points.size() == first_->points.size(), "{} has {} points, but {} has {}", data.source,
          data.points.size(), first_->source, first_->points.size());
  require(name.empty() || !array_.empty(), "{} has the array '{}', which {} lacks", data.source, name, first_->source);
  const std::vector<Point> shifts = array_.empty() ? from_points(data) : from_array(data);
  for (std::size_t node = 0; node < sources_.size(); ++node) {
    const Point& shift = shifts[sources_[node]];
    if (!is_finite(shift)) {
      refuse_value(data, sources_[node]);
    }
    require(nodes_.dim == 3 || std::abs(shift[2]) <= nodes_.tolerances[node],
            "{}: the array '{}' has a component of {:g} along z, but the mesh is in 2D", data.source, array_, shift[2]);
    values.insert(values.end(), shift.begin(), shift.begin() + nodes_.dim);
  }
}

COAPT_FUNC auto DisplacementReader::match(const std::vector<Point>& points) const -> Sources {
  const PointTree tree(points);
  Sources sources(nodes_.places.size(), -1);
  for (std::size_t node = 0; node < sources.size(); ++node) {
    const Point& x = nodes_.places[node];
    int& best = sources[node];
    tree.search(x, nodes_.tolerances[node], [&](int point) {
      best = best < 0 || distance(points[point], x) < distance(points[best], x) ? point : best;
    });
  }
  return sources;
}

/// Whether the points are numbered as those of the file before.
COAPT_FUNC bool DisplacementReader::as_before(const std::vector<Point>& points) const {
  for (std::size_t node = 0; node < sources_.size(); ++node) {
    if (!(distance(points[sources_[node]], nodes_.places[node]) <= nodes_.tolerances[node])) {
      return false;
    }
  }
  return !sources_.empty();
}

COAPT_FUNC std::vector<Point> DisplacementReader::from_points(const MeshData& data) {
  if (sources_.empty()) {
    adopt(match(data.points), data);
  }
  require(data.cells == first_->cells || data.cells.size() == 0,
          "{} does not have the cells of {}; without an array of displacements, all files must number their points "
          "alike",
          data.source, first_->source);
  std::vector<Point> shifts(data.points.size());
  std::ranges::transform(first_->points, data.points, shifts.begin(), between);
  return shifts;
}

COAPT_FUNC std::vector<Point> DisplacementReader::from_array(const MeshData& data) {
  const DataArray& array = data.point_array(array_);
  require(array.components == 3 || array.components == nodes_.dim,
          "{}: the array '{}' has {} components, but a displacement has {}", data.source, array_, array.components,
          nodes_.dim);
  std::vector<Point> shifts(data.points.size());
  std::vector<Point> origins = data.points;
  for (std::size_t point = 0; point < shifts.size(); ++point) {
    for (int i = 0; i < array.components; ++i) {
      shifts[point][i] = scale_ * array.values[point * array.components + i];
      origins[point][i] -= i < nodes_.dim ? shifts[point][i] : 0;
    }
  }
  if (!as_before(data.points) && !as_before(origins)) {
    choose(match(data.points), match(origins), data, shifts);
  }
  return shifts;
}

/// Between taking the points to be at their reference places, and to have moved.
COAPT_FUNC void DisplacementReader::choose(Sources resting, Sources moved, const MeshData& data,
                                           const std::vector<Point>& shifts) {
  if (missing(resting) == 0 && missing(moved) == 0) {
    for (std::size_t node = 0; node < resting.size(); ++node) {
      require(!(distance(shifts[resting[node]], shifts[moved[node]]) > nodes_.tolerances[node]),
              "{} fits the mesh whether its points have moved or not; start the series with a file at rest",
              data.source);
    }
  }
  const auto stray = std::ranges::find_if_not(shifts, is_finite);
  if (missing(resting) > 0 && missing(moved) > 0 && stray != shifts.end()) {
    refuse_value(data, stray - shifts.begin());
  }
  adopt(missing(moved) < missing(resting) ? std::move(moved) : std::move(resting), data);
}

COAPT_FUNC void DisplacementReader::adopt(Sources sources, const MeshData& data) {
  if (const auto lost = std::ranges::find(sources, -1); lost != sources.end()) {
    throw InputError(fmt::format(
        "{} does not match the mesh: it has no point at {} of the {} nodes that it is to move, such as {}{}{}",
        data.source, missing(sources), sources.size(), place_text(nodes_.places[lost - sources.begin()]),
        array_.empty() ? "" : fmt::format(", with or without its array '{}'", array_), hint(data)));
  }
  sources_ = std::move(sources);
}

COAPT_FUNC std::string DisplacementReader::hint(const MeshData& data) const {
  const double own = extent_of(data);
  const double driven = extent_of({.points = nodes_.places});
  if (own > 2 * nodes_.extent || 2 * own < driven) {
    return fmt::format("; it measures {:.4g} across and those nodes {:.4g}, so it may need a 'scale'", own, driven);
  }
  if (nodes_.all && data.dim() < nodes_.dim) {
    return "; for a file of the wall alone, give the 'tags' that it moves";
  }
  return array_.empty() ? "; without an array of displacements, the first file must be the mesh at rest" : "";
}

COAPT_FUNC void DisplacementReader::refuse_value(const MeshData& data, std::size_t point) const {
  throw InputError(fmt::format("{}: the array '{}' is not finite at the point {}", data.source, array_,
                               place_text(data.points[point])));
}

}  // namespace coapt::io::detail
