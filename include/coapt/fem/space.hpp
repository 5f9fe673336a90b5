// A finite-element space: a mesh, an element, `B` unknowns a node, and the place of each cell in the matrix.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "coapt/fem/element.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::fem {

template <Element E, int B = 1>
class Space {
 public:
  using Cell = typename E::Cell;
  /// `[a][b]` is the place of node b's block within node a's row.
  using Offsets = std::array<std::array<std::uint16_t, Cell::nodes>, Cell::nodes>;

  /// A cell, and where it goes in the matrix.
  struct Slot {
    int cell = 0;
    Offsets offsets{};
  };

  /// The matrix couples the nodes of each cell, and those of each of the `pairs`, both ways. With a partition, it has
  /// this rank's part, and assembly visits only the cells that touch that.
  explicit Space(const Mesh<Cell>& mesh, std::span<const mesh::NodePair> pairs = {},
                 const std::shared_ptr<const linalg::Partition>& partition = {})
      : mesh_(&mesh),
        pattern_(std::make_shared<const linalg::Pattern>(
            partition ? part_of_pattern(pairs, partition)
                      : linalg::Pattern(mesh::detail::node_neighbours(mesh.cells(), mesh.node_count(), pairs)))) {
    for (int node = 0; node < mesh.node_count(); ++node) {
      longest_row_ = std::max(longest_row_, pattern_->starts[node + 1] - pattern_->starts[node]);
    }
    require(longest_row_ <= std::numeric_limits<std::uint16_t>::max(), "a node of the mesh has {} neighbours",
            longest_row_);
    const auto own = [&](const auto& nodes) {
      return std::ranges::any_of(nodes, [&](int node) { return pattern_->owns(node); });
    };
    slots_.reserve(std::ranges::count_if(mesh.cells(), own));
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      if (own(mesh.cells()[cell])) {
        slots_.push_back({cell, offsets(mesh.cells()[cell])});
      }
    }
  }
  explicit Space(const Mesh<Cell>&&, std::span<const mesh::NodePair> = {},
                 const std::shared_ptr<const linalg::Partition>& = {}) = delete;

  [[nodiscard]] const Mesh<Cell>& mesh() const { return *mesh_; }
  [[nodiscard]] int size() const { return B * mesh_->node_count(); }
  [[nodiscard]] const linalg::Pattern& pattern() const { return *pattern_; }
  [[nodiscard]] const std::vector<Slot>& slots() const { return slots_; }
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
  [[nodiscard]] linalg::Pattern part_of_pattern(std::span<const mesh::NodePair> pairs,
                                                const std::shared_ptr<const linalg::Partition>& partition) const {
    require(std::ssize(partition->owners()) == mesh_->node_count(), "the partition is of {} nodes, and the mesh has {}",
            partition->owners().size(), mesh_->node_count());
    const auto own = [&](int node) { return partition->owns(node); };
    mesh::Connectivity<Cell> cells;
    std::ranges::copy_if(mesh_->cells(), std::back_inserter(cells),
                         [&](const auto& nodes) { return std::ranges::any_of(nodes, own); });
    auto rows = mesh::detail::node_neighbours(cells, mesh_->node_count(), pairs);
    for (int row = 0; row < mesh_->node_count(); ++row) {
      std::erase_if(rows[row], [&](int column) { return !own(row) && !own(column) && column != row; });
    }
    linalg::Pattern pattern(rows);
    pattern.partition = partition;
    return pattern;
  }

  /// What joins two nodes of other ranks goes to a diagonal entry, which nobody reads.
  [[nodiscard]] Offsets offsets(const std::array<int, Cell::nodes>& nodes) const {
    Offsets result{};
    for (int a = 0; a < Cell::nodes; ++a) {
      for (int b = 0; b < Cell::nodes; ++b) {
        const int column = pattern_->owns(nodes[a]) ? nodes[b] : nodes[a];
        result[a][b] = static_cast<std::uint16_t>(pattern_->offset(nodes[a], column) - pattern_->starts[nodes[a]]);
      }
    }
    return result;
  }

  const Mesh<Cell>* mesh_;
  std::shared_ptr<const linalg::Pattern> pattern_;
  std::vector<Slot> slots_;
  int longest_row_ = 0;
};

template <CellType Cell>
Space(const Mesh<Cell>&) -> Space<Lagrange<Cell>>;
template <CellType Cell>
Space(const Mesh<Cell>&, std::span<const mesh::NodePair>) -> Space<Lagrange<Cell>>;

}  // namespace coapt::fem
