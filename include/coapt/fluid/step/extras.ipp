// The bodies of what extras.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/fluid/step/extras.hpp"
#include "coapt/linalg/matrix/append.hpp"

namespace coapt::fluid::detail {

template <int Dim>
Extras<Dim>::Extras(const Contribution<Dim>& sum, std::span<const mesh::Twin> twins, std::span<const int> tied,
                    const Nodal<Dim>& w)
    : inner_(sum.inner()), load_(sum.load()), borne_(Vector::Zero(sum.count())) {
  const int first_twin = inner_ / block - static_cast<int>(twins.size());
  const auto is_velocity = [&](int unknown) { return unknown < inner_ && unknown % block < Dim; };
  const auto folded = [&](int unknown) {
    const int twin = is_velocity(unknown) ? unknown / block - first_twin : -1;
    return twin < 0 ? unknown : block * twins[twin].original + unknown % block;
  };
  linalg::Triplets columns;
  for (const auto& entry : sum.entries()) {
    const int column = folded(entry.col());
    if (entry.row() < inner_) {
      columns.emplace_back(folded(entry.row()), column - inner_, entry.value());
    } else if (is_velocity(column) && std::ranges::binary_search(tied, column / block)) {
      load_[entry.row() - inner_] -= entry.value() * w(column % block, column / block);
    } else {
      rows_.emplace_back(entry.row(), column, entry.value());
    }
  }
  columns_ = linalg::sparse_matrix(inner_, sum.count(), columns);
  steering_ = linalg::sparse_matrix(inner_, sum.count(), sum.steering());
  for (const auto [original, twin] : sum.steering().empty() ? twins.first(0) : twins) {
    for (int k = 0; k < Dim * sum.count(); ++k) {
      if (const double factor = steering_.coeff(block * original + k % Dim, k / Dim); factor != 0) {
        steering_.coeffRef(block * twin + k % Dim, k / Dim) = factor;
      }
    }
  }
}

/// A steered velocity s y adds A s y to the other equations, and turns its own into x - s y = value.
template <int Dim>
void Extras<Dim>::constrain(const fem::Constraints<block>& constraints, linalg::System<block>& system) {
  const auto images = [&] {
    linalg::SparseMatrix result(inner_, load_.size());
    Vector image;
    for (int k = 0; k < load_.size(); ++k) {
      if (steering_.col(k).nonZeros() > 0) {
        system.matrix.multiply(steering_.col(k), image);
        result.col(k) = image.sparseView();
      }
    }
    return result;
  };
  const linalg::SparseMatrix forces = columns_ + images();
  constraints.apply(system);
  system.matrix.complete(system.load.data());
  linalg::Triplets entries = rows_;
  linalg::detail::append(fem::unconstrained(constraints, forces) - images(), 1, 0, inner_, entries);
  border_ = linalg::Border(inner_, static_cast<int>(load_.size()), entries);
  system.load -= border_.columns() * border_.extras(load_);
}

template <int Dim>
linalg::SparseMatrix Extras<Dim>::relayed(const linalg::SparseMatrix& forces) const {
  linalg::SparseMatrix result(inner_, forces.cols());
  for (int k = 0; k < forces.cols() && steering_.nonZeros() > 0; ++k) {
    const Vector work = steering_.transpose() * Vector(forces.col(k));
    result.col(k) = Vector(border_.columns() * border_.extras(work)).sparseView();
  }
  return result;
}

template <int Dim>
Vector Extras<Dim>::completed(const Vector& x) const {
  Vector whole(inner_ + load_.size());
  whole.head(inner_) = x.head(inner_);
  whole.tail(load_.size()) = border_.extras(load_ - borne_, x);
  return whole;
}

}  // namespace coapt::fluid::detail
