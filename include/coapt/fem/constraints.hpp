// Prescribed values at nodes, along any directions, eliminated so that a symmetric matrix stays symmetric.
#pragma once

#include <algorithm>
#include <concepts>
#include <string_view>
#include <vector>

#include "coapt/fem/space.hpp"

namespace coapt::fem {

template <int B>
class Constraints {
 public:
  explicit Constraints(int nodes) : slots_(nodes, -1) {}

  template <Element E>
  explicit Constraints(const Space<E, B>& space) : Constraints(space.mesh().node_count()) {}

  /// Prescribes `direction . x = value` at a node. What earlier calls have settled there stands.
  void fix(int node, const Vec<B>& direction, double value) {
    require(node >= 0 && node < std::ssize(slots_), "cannot constrain node {} of {}", node, slots_.size());
    require(direction.allFinite(), "the direction of a constraint at node {} is not finite", node);
    if (slots_[node] < 0) {
      slots_[node] = static_cast<int>(entries_.size());
      entries_.push_back({.node = node});
    }
    Entry& entry = entries_[slots_[node]];
    const Vec<B> fresh = entry.free * direction;
    const double square = fresh.squaredNorm();
    if (square > 1e-8 * direction.squaredNorm()) {
      entry.value += (value - direction.dot(entry.value)) / square * fresh;
      entry.free -= fresh / square * fresh.transpose();
    }
  }

  /// Prescribes every component as `value(x)` on a tag.
  template <CellType Cell, std::invocable<const Vec<Cell::dim>&> Value>
  void fix(const Mesh<Cell>& mesh, std::string_view tag, const Value& value) {
    for (const int node : mesh.nodes(tag)) {
      const Vec<B> given(value(mesh.points()[node]));
      for (int i = 0; i < B; ++i) {
        fix(node, Vec<B>::Unit(i), given[i]);
      }
    }
  }

  /// Gives a node that has no constraints yet those of another.
  void copy(int from, int to) {
    require(slots_.at(to) < 0, "node {} cannot take the constraints of node {}: it has its own", to, from);
    if (slots_.at(from) >= 0) {
      slots_[to] = static_cast<int>(entries_.size());
      entries_.push_back({.node = to, .free = free(from), .value = value(from)});
    }
  }

  void clear() {
    for (const Entry& entry : entries_) {
      slots_[entry.node] = -1;
    }
    entries_.clear();
  }

  /// The projector onto the directions that are free at a node.
  [[nodiscard]] Mat<B> free(int node) const {
    return slots_[node] < 0 ? Mat<B>::Identity() : entries_[slots_[node]].free;
  }

  /// The prescribed part of the unknowns at a node.
  [[nodiscard]] Vec<B> value(int node) const {
    return slots_[node] < 0 ? Vec<B>::Zero() : entries_[slots_[node]].value;
  }

  /// Makes x take the prescribed values.
  void impose(Vector& x) const {
    check_size(x);
    for (const Entry& entry : entries_) {
      auto part = x.segment<B>(B * entry.node);
      part = entry.free * part + entry.value;
    }
  }

  /// Turns the equations of the fixed directions into x = value, on the scale of those they replace.
  void apply(linalg::System<B>& system) const {
    check_size(system.load);
    const linalg::Pattern& pattern = system.matrix.pattern();
    std::vector<char> affected(slots_.size());
    for (const Entry& entry : entries_) {
      std::ranges::for_each(pattern.row(entry.node), [&](int row) { affected[row] = 1; });
    }
    pattern.share_rows([&](Range rows) {
      for (int row = rows.begin; row < rows.end; ++row) {
        if (affected[row] != 0 && pattern.owns(row)) {
          apply(system, row);
        }
      }
    });
  }

 private:
  struct Entry {
    int node = 0;
    Mat<B> free = Mat<B>::Identity();
    Vec<B> value = Vec<B>::Zero();
  };

  void apply(linalg::System<B>& system, int row) const {
    const linalg::Pattern& pattern = system.matrix.pattern();
    const Entry* own = slots_[row] < 0 ? nullptr : &entries_[slots_[row]];
    Vec<B> load = system.load.template segment<B>(B * row);
    double scale = 0;
    for (int k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k) {
      Mat<B>& block = system.matrix[k];
      coapt::detail::fetch_ahead(&block);
      const int slot = slots_[pattern.columns[k]];
      if (slot >= 0 && slot == slots_[row]) {
        const Mat<B> fixed = Mat<B>::Identity() - entries_[slot].free;
        scale = std::abs(fixed.cwiseProduct(block).sum()) / fixed.trace();
      }
      if (slot >= 0) {
        load -= block * entries_[slot].value;
        block *= entries_[slot].free;
      }
      if (own != nullptr) {
        block = own->free * block;
      }
    }
    if (own != nullptr) {
      scale = scale > 0 ? scale : 1;
      system.matrix(row, row) += scale * (Mat<B>::Identity() - own->free);
      load = own->free * load + scale * own->value;
    }
    system.load.template segment<B>(B * row) = load;
  }

  void check_size(const Vector& x) const {
    require(x.size() == B * std::ssize(slots_), "the constraints are for {} nodes of {} unknowns, not for {} unknowns",
            slots_.size(), B, x.size());
  }

  std::vector<int> slots_;
  std::vector<Entry> entries_;
};

}  // namespace coapt::fem
