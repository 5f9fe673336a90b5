// Makes the main cells of a file fit to solve on, and finds the sides that its tags name.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/formats/data/sides.hpp"
#include "coapt/mesh/topology.hpp"

namespace coapt::io::detail {

struct Mended {
  Cells cells;               ///< their corners count the used points
  std::vector<int> sources;  ///< the stored point of each used one
  std::map<std::string, std::vector<mesh::Facet>> tags;
  std::map<std::string, std::vector<int>> point_tags;  ///< of a surface in space
  std::vector<std::string> notices;
};

/// What becomes of quadrilaterals, and of those that name a corner twice and so are triangles.
enum class Quadrilaterals : std::uint8_t { only, beside_triangles, halved };

class Mender {
 public:
  /// `space` is 2 if the points are to lose their z.
  Mender(const MeshData& data, int space, Quadrilaterals quadrilaterals);

  Mended mend() &&;

 private:
  void notify(std::size_t count, std::string_view what);
  [[nodiscard]] std::string place(int cell) const;
  std::vector<int> distinct_cells();
  static void distinct_corners(std::span<const int> corners, std::vector<int>& result);
  void take_cells();
  void start_at_diagonal(std::vector<int>& corners) const;
  [[nodiscard]] std::optional<mesh::Facet> find_facet(const Incidence& incidence, std::span<const int> corners) const;
  void find_tags();
  void drop_unused_points();
  void find_point_tags(std::span<const Point> used, std::span<const int> numbers);
  [[nodiscard]] bool is_shell() const { return dim_ == 2 && space_ == 3; }

  const MeshData& data_;
  int dim_;
  int space_;
  Quadrilaterals quadrilaterals_;
  Mended result_;
};

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/editing/mend.ipp"
#endif
