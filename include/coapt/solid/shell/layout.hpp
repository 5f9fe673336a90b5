// The cells of a shell by kind, where a pair of triangles stands for a quadrilateral.
#pragma once

#include <algorithm>
#include <array>
#include <set>
#include <utility>
#include <vector>

#include "coapt/mesh/generators/patches.hpp"

namespace coapt::solid::detail {

struct Layout {
  mesh::Connectivity<Triangle> triangles;
  mesh::Connectivity<Quadrilateral> quadrilaterals;

  explicit Layout(const mesh::Surface<Quadrilateral>& mesh) : quadrilaterals(mesh.cells()) {}

  explicit Layout(const mesh::Surface<Triangle>& mesh, const std::vector<std::array<int, 2>>& pairs = {}) {
    std::vector<bool> paired(mesh.cell_count());
    for (const auto& pair : pairs) {
      for (const int cell : pair) {
        require(cell >= 0 && cell < mesh.cell_count() && !paired[cell],
                "triangle {} is paired twice, or does not exist", cell);
        paired[cell] = true;
      }
      quadrilaterals.push_back(join(mesh, pair[0], pair[1]));
      for (const auto [a, b] : Quadrilateral::facets) {
        rims_.insert(std::minmax(quadrilaterals.back()[a], quadrilaterals.back()[b]));
      }
    }
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      if (!paired[cell]) {
        triangles.push_back(mesh.cells()[cell]);
      }
    }
  }

  /// Which edges of a triangle a quadrilateral has too.
  [[nodiscard]] std::array<bool, 3> seams(const std::array<int, 3>& nodes) const {
    std::array<bool, 3> result{};
    std::ranges::transform(Triangle::facets, result.begin(), [&](const auto& ends) {
      return rims_.contains(std::minmax(nodes[ends[0]], nodes[ends[1]]));
    });
    return result;
  }
  [[nodiscard]] static std::array<bool, 4> seams(const std::array<int, 4>& /*nodes*/) { return {}; }

 private:
  static std::array<int, 4> join(const mesh::Surface<Triangle>& mesh, int first, int second) {
    const auto& one = mesh.cells()[first];
    const auto& other = mesh.cells()[second];
    for (int k = 0; k < 9; ++k) {
      const int i = k / 3;
      const int j = k % 3;
      if (one[i] == other[(j + 1) % 3] && one[(i + 1) % 3] == other[j]) {
        return {one[i], other[(j + 2) % 3], other[j], one[(i + 2) % 3]};
      }
    }
    throw InputError(fmt::format("the triangles {} and {} are paired, but share no edge", first, second));
  }

  std::set<std::pair<int, int>> rims_;  // the edges of the pairs
};

}  // namespace coapt::solid::detail
