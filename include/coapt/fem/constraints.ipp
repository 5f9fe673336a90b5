// The bodies of what constraints.hpp declares. It always includes them, at its end.
#pragma once

#include <algorithm>
#include <cmath>

namespace coapt::fem {

template <int B>
Constraints<B>::Constraints(int nodes) : slots_(nodes, -1) {}

template <int B>
void Constraints<B>::fix(int node, const Vec<B>& direction, double value) {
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

template <int B>
void Constraints<B>::copy(int from, int to) {
  require(slots_.at(to) < 0, "node {} cannot take the constraints of node {}: it has its own", to, from);
  if (slots_.at(from) >= 0) {
    slots_[to] = static_cast<int>(entries_.size());
    entries_.push_back({.node = to, .free = free(from), .value = value(from)});
  }
}

template <int B>
void Constraints<B>::release(int node) {
  if (const int slot = slots_.at(node); slot >= 0) {
    slots_[entries_.back().node] = slot;
    entries_[slot] = entries_.back();
    entries_.pop_back();
    slots_[node] = -1;
  }
}

template <int B>
void Constraints<B>::clear() {
  for (const Entry& entry : entries_) {
    slots_[entry.node] = -1;
  }
  entries_.clear();
}

template <int B>
Mat<B> Constraints<B>::free(int node) const {
  return slots_[node] < 0 ? Mat<B>::Identity() : entries_[slots_[node]].free;
}

template <int B>
Vec<B> Constraints<B>::value(int node) const {
  return slots_[node] < 0 ? Vec<B>::Zero() : entries_[slots_[node]].value;
}

template <int B>
void Constraints<B>::impose(Vector& x) const {
  check_size(x);
  for (const Entry& entry : entries_) {
    auto part = x.segment<B>(B * entry.node);
    part = entry.free * part + entry.value;
  }
}

template <int B>
void Constraints<B>::apply(linalg::System<B>& system) const {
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

template <int B>
void Constraints<B>::apply(linalg::System<B>& system, int row) const {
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

template <int B>
void Constraints<B>::check_size(const Vector& x) const {
  require(x.size() == B * std::ssize(slots_), "the constraints are for {} nodes of {} unknowns, not for {} unknowns",
          slots_.size(), B, x.size());
}

}  // namespace coapt::fem
