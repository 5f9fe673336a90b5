// Follows a point from cell to neighbouring cell, which is far cheaper than a search when it has not gone far.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "coapt/mesh/search/locator.hpp"

namespace coapt::mesh::detail {

/// Refers to the mesh, whose nodes may move.
template <CellType Cell>
class Walker {
 public:
  static constexpr int dim = Cell::dim;

  struct Arrival {
    Location<Cell> location;
    std::optional<Facet> stopped;  ///< the boundary that the point lies beyond; the location is then on that
    double overshoot = 0;          ///< by how far, in heights of the cell
  };

  explicit Walker(const Mesh<Cell>& mesh) : mesh_(&mesh), neighbours_(mesh.cell_count()) {
    for (auto& sides : neighbours_) {
      sides.fill(-1);
    }
    for (const auto [one, other] : interior_facets<Cell>(mesh.cells())) {
      join(one, other);
    }
  }
  explicit Walker(const Mesh<Cell>&&) = delete;

  /// Lets walks pass a facet that the mesh is slit along.
  void join(Facet one, Facet other) {
    neighbours_[one.cell][one.side] = other.cell;
    neighbours_[other.cell][other.side] = one.cell;
  }

  /// Goes from a cell near x towards it, and through no boundary.
  [[nodiscard]] Arrival walk(int cell, const Vec<dim>& x) const {
    constexpr int longest = 200;  // which also ends a walk in circles
    for (int steps = 0;; ++steps) {
      Arrival arrival{.location = {cell, Cell::values(mesh_->map(cell).invert(x))}};
      int next = -1;
      double lead = 1e-12;
      for (int side = 0; side < sides; ++side) {
        double beyond = -1;
        for (const int a : Cell::facets[side]) {
          beyond += arrival.location.weights[a];
        }
        if (neighbours_[cell][side] >= 0 && beyond > lead) {
          lead = beyond;
          next = neighbours_[cell][side];
        } else if (neighbours_[cell][side] < 0 && beyond > std::max(1e-12, arrival.overshoot)) {
          arrival.overshoot = beyond;
          arrival.stopped = Facet{cell, side};
        }
      }
      if (next < 0 || steps == longest) {
        arrival.location.clamp();
        return arrival;
      }
      cell = next;
    }
  }

 private:
  static constexpr int sides = Cell::facets.size();

  const Mesh<Cell>* mesh_;
  std::vector<std::array<int, sides>> neighbours_;  // or -1
};

}  // namespace coapt::mesh::detail
