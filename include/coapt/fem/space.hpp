// A finite-element space: a mesh, an element, `B` unknowns a node, and the place of each cell in the matrix.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "coapt/fem/element.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::fem {

/// The nodes of an element that has `N` in each cell.
template <int Dim, int N>
struct Numbering {
  std::vector<Vec<Dim>> points;
  std::vector<std::array<int, N>> cells;
  std::map<std::string, std::vector<int>, std::less<>> tags;  ///< the nodes of each of the mesh's, in increasing order
};

template <Element E, int B = 1>
class Space {
 public:
  using Cell = typename E::Cell;
  static constexpr int cell_nodes = fem::node_count<E>;
  /// `[a][b]` is the place of node b's block within node a's row.
  using Offsets = std::array<std::array<std::uint16_t, cell_nodes>, cell_nodes>;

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
        numbering_(number(mesh)),
        pattern_(std::make_shared<const linalg::Pattern>(
            partition ? part_of_pattern(pairs, partition)
                      : linalg::Pattern(mesh::detail::node_neighbours(cells(), node_count(), pairs)))) {
    for (int node = 0; node < node_count(); ++node) {
      longest_row_ = std::max(longest_row_, pattern_->starts[node + 1] - pattern_->starts[node]);
    }
    require(longest_row_ <= std::numeric_limits<std::uint16_t>::max(), "a node of the mesh has {} neighbours",
            longest_row_);
    const auto own = [&](const auto& nodes) {
      return std::ranges::any_of(nodes, [&](int node) { return pattern_->owns(node); });
    };
    slots_.reserve(std::ranges::count_if(cells(), own));
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      if (own(cells()[cell])) {
        slots_.push_back({cell, offsets(cells()[cell])});
      }
    }
  }
  explicit Space(const Mesh<Cell>&&, std::span<const mesh::NodePair> = {},
                 const std::shared_ptr<const linalg::Partition>& = {}) = delete;

  [[nodiscard]] const Mesh<Cell>& mesh() const { return *mesh_; }
  /// Its nodes, which are the mesh's unless the element has more.
  [[nodiscard]] const std::vector<Vec<Cell::dim>>& points() const {
    return numbering_ ? numbering_->points : mesh_->points();
  }
  [[nodiscard]] int node_count() const { return static_cast<int>(points().size()); }
  [[nodiscard]] const std::vector<std::array<int, cell_nodes>>& cells() const {
    if constexpr (cell_nodes > Cell::nodes) {
      return numbering_->cells;
    } else {
      return mesh_->cells();
    }
  }
  /// Those of a tag, in increasing order.
  [[nodiscard]] std::vector<int> nodes(std::string_view tag) const {
    return numbering_ && numbering_->tags.contains(tag) ? numbering_->tags.find(tag)->second : mesh_->nodes(tag);
  }

  [[nodiscard]] int size() const { return B * node_count(); }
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
    for (int node = 0; node < node_count(); ++node) {
      values.segment<B>(B * node) = Vec<B>(function(points()[node]));
    }
    return values;
  }

 private:
  using Numbers = std::shared_ptr<const Numbering<Cell::dim, cell_nodes>>;

  static Numbers number([[maybe_unused]] const Mesh<Cell>& mesh) {
    if constexpr (cell_nodes > Cell::nodes) {
      return std::make_shared<Numbering<Cell::dim, cell_nodes>>(E::number(mesh));
    } else {
      return nullptr;
    }
  }

  [[nodiscard]] linalg::Pattern part_of_pattern(std::span<const mesh::NodePair> pairs,
                                                const std::shared_ptr<const linalg::Partition>& partition) const {
    require(std::ssize(partition->owners()) == node_count(), "the partition is of {} nodes, and the mesh has {}",
            partition->owners().size(), node_count());
    const auto own = [&](int node) { return partition->owns(node); };
    std::vector<std::array<int, cell_nodes>> touched;
    std::ranges::copy_if(cells(), std::back_inserter(touched),
                         [&](const auto& nodes) { return std::ranges::any_of(nodes, own); });
    auto rows = mesh::detail::node_neighbours(touched, node_count(), pairs);
    for (int row = 0; row < node_count(); ++row) {
      std::erase_if(rows[row], [&](int column) { return !own(row) && !own(column) && column != row; });
    }
    linalg::Pattern pattern(rows);
    pattern.partition = partition;
    return pattern;
  }

  /// What joins two nodes of other ranks goes to a diagonal entry, which nobody reads.
  [[nodiscard]] Offsets offsets(const std::array<int, cell_nodes>& nodes) const {
    Offsets result{};
    for (int a = 0; a < cell_nodes; ++a) {
      for (int b = 0; b < cell_nodes; ++b) {
        const int column = pattern_->owns(nodes[a]) ? nodes[b] : nodes[a];
        result[a][b] = static_cast<std::uint16_t>(pattern_->offset(nodes[a], column) - pattern_->starts[nodes[a]]);
      }
    }
    return result;
  }

  const Mesh<Cell>* mesh_;
  Numbers numbering_;
  std::shared_ptr<const linalg::Pattern> pattern_;
  std::vector<Slot> slots_;
  int longest_row_ = 0;
};

template <CellType Cell>
Space(const Mesh<Cell>&) -> Space<Lagrange<Cell>>;
template <CellType Cell>
Space(const Mesh<Cell>&, std::span<const mesh::NodePair>) -> Space<Lagrange<Cell>>;

}  // namespace coapt::fem
