// A finite-element space: a mesh, an element, `B` unknowns a node, and the place of each cell in the matrix.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "coapt/fem/element.hpp"
#include "coapt/linalg/block_matrix.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::fem {

template <Element E, int B = 1>
class Space {
 public:
  using Cell = typename E::Cell;
  /// `[a][b]` is the place of node b's block within node a's row.
  using Offsets = std::array<std::array<std::uint16_t, Cell::nodes>, Cell::nodes>;

  /// The matrix couples the nodes of each cell, and those of each of the `pairs`, both ways.
  explicit Space(const Mesh<Cell>& mesh, std::span<const mesh::NodePair> pairs = {})
      : mesh_(&mesh),
        pattern_(
            std::make_shared<const linalg::Pattern>(mesh::node_neighbours(mesh.cells(), mesh.node_count(), pairs))) {
    for (int node = 0; node < mesh.node_count(); ++node) {
      longest_row_ = std::max(longest_row_, pattern_->starts[node + 1] - pattern_->starts[node]);
    }
    require(longest_row_ <= std::numeric_limits<std::uint16_t>::max(), "a node of the mesh has {} neighbours",
            longest_row_);
    offsets_.reserve(mesh.cell_count());
    for (const auto& nodes : mesh.cells()) {
      Offsets& offsets = offsets_.emplace_back();
      for (int a = 0; a < Cell::nodes; ++a) {
        for (int b = 0; b < Cell::nodes; ++b) {
          offsets[a][b] = static_cast<std::uint16_t>(pattern_->offset(nodes[a], nodes[b]) - pattern_->starts[nodes[a]]);
        }
      }
    }
  }
  explicit Space(const Mesh<Cell>&&, std::span<const mesh::NodePair> = {}) = delete;

  [[nodiscard]] const Mesh<Cell>& mesh() const { return *mesh_; }
  [[nodiscard]] int size() const { return B * mesh_->node_count(); }
  [[nodiscard]] const Offsets& offsets(int cell) const { return offsets_[cell]; }
  [[nodiscard]] int longest_row() const { return longest_row_; }

  [[nodiscard]] linalg::System<B> zero_system() const {
    return {linalg::BlockMatrix<B>(pattern_), Vector::Zero(size())};
  }
  [[nodiscard]] bool owns(const linalg::System<B>& system) const {
    return system.matrix.shared_pattern() == pattern_ && system.load.size() == size();
  }

  /// The member of the space that equals `function` at the nodes.
  template <std::invocable<const Vec<Cell::dim>&> Function>
  [[nodiscard]] Vector interpolate(const Function& function) const {
    Vector values(size());
    for (int node = 0; node < mesh_->node_count(); ++node) {
      values.segment<B>(B * node) = Vec<B>(function(mesh_->points()[node]));
    }
    return values;
  }

 private:
  const Mesh<Cell>* mesh_;
  std::shared_ptr<const linalg::Pattern> pattern_;
  std::vector<Offsets> offsets_;
  int longest_row_ = 0;
};

template <CellType Cell>
Space(const Mesh<Cell>&) -> Space<Lagrange<Cell>>;
template <CellType Cell>
Space(const Mesh<Cell>&, std::span<const mesh::NodePair>) -> Space<Lagrange<Cell>>;

}  // namespace coapt::fem
