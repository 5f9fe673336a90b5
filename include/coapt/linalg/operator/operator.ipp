// The bodies of what operator.hpp declares. It always includes them, at its end.
#pragma once

#include <algorithm>
#include <numeric>

namespace coapt::linalg {

template <int B>
Operator<B>::Operator(const BlockMatrix<B>& matrix) : matrix_(&matrix), model_(&matrix), weights_(weigh()) {}

template <int B>
Operator<B>::Operator(const BlockMatrix<B>& matrix, const Amendment& amendment, const BlockMatrix<B>& model)
    : matrix_(&matrix), model_(&model), amendment_(&amendment), weights_(weigh()) {}

template <int B>
auto Operator<B>::bordered(const Border& border) const -> Operator {
  Operator result = *this;
  result.border_ = &border;
  return result;
}

template <int B>
auto Operator<B>::without(const Elimination& elimination) const -> Operator {
  Operator result = *this;
  result.elimination_ = &elimination;
  return result;
}

template <int B>
int Operator<B>::size() const {
  return amendment_ != nullptr ? static_cast<int>(amendment_->addition.rows()) : matrix_->size();
}

template <int B>
int Operator<B>::border_size() const {
  return (border_ != nullptr ? border_->size() : 0) + (elimination_ != nullptr ? elimination_->size : 0);
}

template <int B>
void Operator<B>::multiply(const Vector& x, Vector& y) const {
  y.resize(size());
  matrix_->multiply(x, y.head(matrix_->size()));
  if (amendment_ != nullptr) {
    y.tail(size() - matrix_->size()).setZero();
    y.noalias() += amendment_->addition * x;
  }
  add_border(x, y);
}

template <int B>
void Operator<B>::add_border(const Vector& x, Vector& y) const {
  if (border_ != nullptr) {
    border_->condense(x, y);
  }
  if (elimination_ != nullptr) {
    elimination_->condense(x, y);
  }
}

template <int B>
std::vector<int> Operator<B>::border_reach() const {
  std::vector<int> unknowns = elimination_ != nullptr ? elimination_->reach : std::vector<int>{};
  for (std::size_t k = 0; border_ != nullptr && k < border_->entries().size(); ++k) {
    if (const int inner = std::min(border_->entries()[k].row(), border_->entries()[k].col()); inner < size()) {
      unknowns.push_back(inner);
    }
  }
  return unknowns;
}

template <int B>
SparseMatrix Operator<B>::to_sparse() const {
  std::vector<int> rows(size());
  std::iota(rows.begin(), rows.end(), 0);
  Triplets entries;
  for_each_entry(rows, [&](int row, int column, double value) { entries.emplace_back(row, column, value); });
  return sparse_matrix(size() + border_size(), size() + border_size(), entries);
}

template <int B>
Vector Operator<B>::weigh() const {
  require(size() >= matrix_->size(), "an amendment of {} unknowns cannot hold the matrix's {}", size(),
          matrix_->size());
  Vector diagonal = amendment_ != nullptr ? Vector(amendment_->addition.diagonal()) : Vector::Zero(size());
  const auto invert = [](auto part) { part = (part.array() != 0).select(part.array().abs().rsqrt(), 1.0); };
  matrix_->pattern().share_rows([&](Range rows) {
    for (int node = rows.begin; node < rows.end; ++node) {
      diagonal.segment<B>(B * node) += (*matrix_)(node, node).diagonal();
    }
    invert(diagonal.segment(B * rows.begin, B * rows.size()));
  });
  invert(diagonal.segment(matrix_->size(), size() - matrix_->size()));
  matrix_->complete(diagonal.data());
  return diagonal;
}

}  // namespace coapt::linalg
