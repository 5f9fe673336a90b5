// The motion of a mesh, or of its walls, from a series of files.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "coapt/formats/data/points.hpp"
#include "coapt/formats/motion/displacements.hpp"
#include "coapt/formats/motion/series.hpp"
#include "coapt/formats/read.hpp"
#include "coapt/mesh/mesh.hpp"
#include "coapt/time/cubics.hpp"

namespace coapt::io {

struct MotionOptions {
  std::vector<std::string> tags{};  ///< whose nodes the files move; by default they move all nodes
  /// The point array of displacements. By default it is "displacement" in any case, or else the only vector whose name
  /// is not that of another quantity. If it is empty, or there is none, a displacement is from the first file's point.
  std::optional<std::string> array{};
  double scale = 1;  ///< a factor on the coordinates and the displacements
  bool periodic = false;
  std::optional<double> period{};  ///< makes it periodic; by default the span of the times
  Limits limits{};
};

namespace detail {

template <CellType Cell>
DrivenNodes driven_nodes(const Mesh<Cell>& mesh, const std::vector<std::string>& tags) {
  std::vector<double> sizes(mesh.node_count(), HUGE_VAL);
  for (const auto& corners : mesh.cells()) {
    for (const int node : corners) {
      for (const int other : corners) {
        const double size = (mesh.points()[node] - mesh.points()[other]).norm();
        sizes[node] = other != node ? std::min(sizes[node], size) : sizes[node];
      }
    }
  }
  std::vector<bool> driven(mesh.node_count(), tags.empty());
  for (const auto& tag : tags) {
    std::ranges::for_each(mesh.nodes(tag), [&](int node) { driven[node] = true; });
  }
  DrivenNodes nodes{.dim = Cell::dim, .all = tags.empty(), .extent = mesh.bounds().diagonal().norm()};
  for (int node = 0; node < mesh.node_count(); ++node) {
    if (driven[node]) {
      nodes.places.push_back(coapt::detail::padded<Cell::dim>(mesh.points()[node]));
      nodes.tolerances.push_back(same_point * sizes[node]);
    }
  }
  return nodes;
}

/// What a series says of some nodes.
struct Recording {
  stepping::Cubics cubics;  ///< with a channel for each component of each node
  std::unordered_map<Point, std::size_t, PointHash> ranks{};
  std::string array{};
};

Recording record(const std::vector<TimedFile>& series, const DrivenNodes& nodes, const MotionOptions& options);

}  // namespace detail

/// The `value` of a fluid::MeshMotion. The files are read at once, and their points are matched to the nodes by place,
/// whether they are stored at rest or moved. Copies share the data.
template <int Dim>
class RecordedMotion {
 public:
  /// `mesh` is at rest, as a flow's `reference_mesh()` is.
  template <CellType Cell>
  RecordedMotion(const std::vector<TimedFile>& series, const Mesh<Cell, Dim>& mesh, const MotionOptions& options = {})
      : recording_(std::make_shared<detail::Recording>(
            detail::record(series, detail::driven_nodes(mesh, options.tags), options))) {}

  /// The array that gave the displacements; empty if the points did.
  [[nodiscard]] const std::string& array() const { return recording_->array; }

  /// That its samples and their slopes take.
  [[nodiscard]] std::size_t bytes() const {
    return 2 * sizeof(double) * Dim * recording_->ranks.size() * recording_->cubics.times().size();
  }

  /// Throws unless the series repeats, or spans these times.
  void require_covers(double from, double to) const {
    const auto& times = recording_->cubics.times();
    const double slack = 1e-6 * (times.back() - times.front());
    require(recording_->cubics.repeats() || (from >= times.front() - slack && to <= times.back() + slack),
            "the files of the motion go from t = {:g} to {:g}, and do not cover t = {:g}; add files, or make them "
            "periodic",
            times.front(), times.back(), from < times.front() - slack ? from : to);
  }

  /// The displacement of the node that is at `place` in the mesh at rest.
  [[nodiscard]] Vec<Dim> operator()(const Vec<Dim>& place, double time) const {
    require_covers(time, time);
    const auto found = recording_->ranks.find(coapt::detail::padded<Dim>(place));
    if (found == recording_->ranks.end()) {
      throw InputError(
          fmt::format("the motion has no node at {}; read it for the mesh and the tags that it moves", to_text(place)));
    }
    const auto instant = recording_->cubics.at(time);
    Vec<Dim> value;
    for (int i = 0; i < Dim; ++i) {
      value[i] = recording_->cubics(instant, Dim * found->second + i);
    }
    return value;
  }

 private:
  std::shared_ptr<const detail::Recording> recording_;
};

}  // namespace coapt::io

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/motion/motion.ipp"
#endif
