// The triangles or tetrahedra whose sides a structure crosses.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <vector>

#include "coapt/contact/skin.hpp"
#include "coapt/interface/cut/cutter.hpp"
#include "coapt/interface/sealed/sides.hpp"

namespace coapt::interfaces::detail {

/// For each such cell, which of its inner sides are crossed.
template <CellType Cell>
using Strip = std::map<int, std::array<bool, Cell::nodes>>;

template <CellType Cell>
class Strips;

template <>
class Strips<Triangle> : public Cutter {
 public:
  using Cutter::Cutter;

  [[nodiscard]] Strip<Triangle> find(const solid::StructureView<2>& structure, const Vector& placement) const {
    Strip<Triangle> result;
    for (const auto& [cell, found] : chords(segments(structure, placement))) {
      for (int k = 0; k < 2 * std::ssize(found); ++k) {
        if (const int side = found[k / 2].sides[k % 2]; side >= 0 && across({cell, side})) {
          result[cell][side] = true;
        }
      }
    }
    return result;
  }
};

template <>
class Strips<Tetrahedron> {
 public:
  explicit Strips(const Mesh<Tetrahedron>& mesh)
      : mesh_(&mesh),
        probes_(probes(mesh)),
        around_(mesh::detail::cells_around(mesh.cells(), mesh.node_count())),
        across_(mesh::detail::facets_across<Tetrahedron>(mesh.cells())) {}

  [[nodiscard]] const std::vector<int>& cells_around(int node) const { return around_[node]; }
  [[nodiscard]] std::optional<mesh::Facet> across(mesh::Facet facet) const { return across_[facet.cell][facet.side]; }

  /// A side counts as crossed if one of its edges is.
  [[nodiscard]] Strip<Tetrahedron> find(const solid::StructureView<3>& structure, const Vector& placement) const {
    const geometry::TriangleTree surface(
        geometry::detail::placed(contact::detail::skin_of(structure).faces(), structure.positions(placement)));
    Strip<Tetrahedron> result;
    for (int k = 0; k < 4 * mesh_->cell_count(); ++k) {
      const mesh::Facet facet{k / 4, k % 4};
      const auto other = across(facet);
      const auto [a, b, c] = mesh_->nodes(facet);
      const auto crossed = [&](int from, int to) { return surface.passages(probes_[from], probes_[to]) != 0; };
      if (other && other->cell > facet.cell && (crossed(a, b) || crossed(b, c) || crossed(c, a))) {
        result[facet.cell][facet.side] = result[other->cell][other->side] = true;
      }
    }
    return result;
  }

 private:
  const Mesh<Tetrahedron>* mesh_;
  std::vector<Vec<3>> probes_;
  std::vector<std::vector<int>> around_;
  mesh::detail::Across<Tetrahedron> across_;
};

}  // namespace coapt::interfaces::detail
