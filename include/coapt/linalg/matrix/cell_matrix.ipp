// The bodies of what cell_matrix.hpp declares.
#pragma once

#include <cmath>
#include <utility>

#include "coapt/linalg/matrix/cell_matrix.hpp"

namespace coapt::linalg::detail {

COAPT_FUNC CellMatrix::CellMatrix(std::shared_ptr<const CellLayout> layout, bool primal_only)
    : layout_(std::move(layout)),
      columns_(primal_only ? layout_->primal : layout_->rows()),
      blocks_(Eigen::MatrixXd::Zero(layout_->rows() * columns_, layout_->cells())) {}

COAPT_FUNC void CellMatrix::add_product(const double* x, Vector& y, double factor) const {
  const int parts = part_count(layout_->cells(), 1 + 200000 / static_cast<int>(blocks_.rows()));
  std::vector<Vector> others(parts - 1, Vector::Zero(parts > 1 ? y.size() : 0));
  for_each_part(parts, [&](int part) {
    Vector& sum = part == 0 ? y : others[part - 1];
    Vector in(columns_);
    Vector out(layout_->rows());
    const Range cells = part_of(layout_->cells(), part, parts);
    for (int cell = cells.begin; cell < cells.end; ++cell) {
      const int* unknowns = layout_->unknowns.col(cell).data();
      for (int j = 0; j < columns_; ++j) {
        in[j] = factor * x[unknowns[j]];
      }
      out.noalias() = (*this)[cell] * in;
      for (int i = 0; i < out.size(); ++i) {
        sum[unknowns[i]] += out[i];
      }
    }
  });
  for (const Vector& other : others) {
    y += other;
  }
}

COAPT_FUNC Vector CellMatrix::weights() const {
  Vector sizes = Vector::Zero(layout_->size());
  for (int cell = 0; cell < layout_->cells(); ++cell) {
    for (int i = 0; i < layout_->rows(); ++i) {
      sizes[layout_->unknowns(i, cell)] += std::abs((*this)[cell](i, i));
    }
  }
  for (int cell = 0; cell < layout_->cells(); ++cell) {
    const auto block = (*this)[cell];
    for (int j = 0; j < layout_->primal; ++j) {
      const double pivot = sizes[layout_->unknowns(j, cell)];
      for (int i = layout_->primal; i < layout_->rows() && pivot > 0; ++i) {
        sizes[layout_->unknowns(i, cell)] += std::abs(block(i, j) * block(j, i)) / pivot;
      }
    }
  }
  for (double& size : sizes) {
    size = size == 0 ? 1 : 1 / std::sqrt(size);
  }
  return sizes;
}

}  // namespace coapt::linalg::detail
