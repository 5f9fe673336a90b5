// Finds the displacements of given nodes in one file after another.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "coapt/formats/data/mesh_data.hpp"

namespace coapt::io::detail {

/// The nodes whose motion is wanted.
struct DrivenNodes {
  int dim = 3;
  std::vector<Point> places{};
  std::vector<double> tolerances{};  ///< within which a point of a file is the node
  bool all = false;                  ///< whether the mesh has no others
  double extent = 0;                 ///< the diagonal of the box around the whole mesh
};

class DisplacementReader {
 public:
  /// `scale` has been applied to the points of the files, and is yet to be to their arrays.
  DisplacementReader(DrivenNodes nodes, std::optional<std::string> array, double scale);

  /// That was taken from the first file; empty if the points themselves move.
  [[nodiscard]] const std::string& array() const { return array_; }

  /// Appends the components of node after node.
  void read(MeshData data, std::vector<double>& values);

 private:
  /// The point of a file at each node, or -1.
  using Sources = std::vector<int>;

  static auto missing(const Sources& sources) { return std::ranges::count(sources, -1); }

  [[nodiscard]] Sources match(const std::vector<Point>& points) const;
  [[nodiscard]] bool as_before(const std::vector<Point>& points) const;
  std::vector<Point> from_points(const MeshData& data);
  std::vector<Point> from_array(const MeshData& data);
  void choose(Sources resting, Sources moved, const MeshData& data, const std::vector<Point>& shifts);
  void adopt(Sources sources, const MeshData& data);
  [[nodiscard]] std::string hint(const MeshData& data) const;
  [[noreturn]] void refuse_value(const MeshData& data, std::size_t point) const;

  DrivenNodes nodes_;
  std::optional<std::string> named_;
  double scale_;
  std::string array_;
  std::optional<MeshData> first_;
  Sources sources_;
};

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/motion/displacements.ipp"
#endif
