// A matrix kept as the dense blocks of its cells, which for elements of second order is about as small as their sum.
#pragma once

#include <memory>
#include <vector>

#include "coapt/core/parallel.hpp"
#include "coapt/core/types.hpp"

namespace coapt::linalg::detail {

/// Which unknowns each cell has. Multipliers, such as pressures, come last in a cell and in the whole.
struct CellLayout {
  Eigen::MatrixXi unknowns;  ///< a column for each cell
  int primal = 0;            ///< the unknowns of a cell that are no multipliers
  std::vector<int> nodes;    ///< for each unknown, a node whose unknowns all have the same neighbours

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  [[nodiscard]] int cells() const { return static_cast<int>(unknowns.cols()); }
  [[nodiscard]] int rows() const { return static_cast<int>(unknowns.rows()); }
};

class CellMatrix {
 public:
  /// With `primal_only` the blocks have no columns for the multipliers.
  explicit CellMatrix(std::shared_ptr<const CellLayout> layout, bool primal_only = false);

  [[nodiscard]] const CellLayout& layout() const { return *layout_; }
  [[nodiscard]] Eigen::Map<Eigen::MatrixXd> operator[](int cell) {
    return {blocks_.col(cell).data(), layout_->rows(), columns_};
  }
  [[nodiscard]] Eigen::Map<const Eigen::MatrixXd> operator[](int cell) const {
    return {blocks_.col(cell).data(), layout_->rows(), columns_};
  }
  void set_zero() { blocks_.setZero(); }

  /// y += factor A x
  void add_product(const double* x, Vector& y, double factor = 1) const;

  /// One over the root of each diagonal entry, where a multiplier's is what eliminating its neighbours would leave.
  /// Weighted rows compare alike whatever their units.
  [[nodiscard]] Vector weights() const;

 private:
  std::shared_ptr<const CellLayout> layout_;
  int columns_;
  Eigen::MatrixXd blocks_;
};

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/matrix/cell_matrix.ipp"
#endif
