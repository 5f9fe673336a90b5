// What linear solvers are given: a block matrix, perhaps amended and bordered, and the norm to measure residuals in.
#pragma once

#include <concepts>
#include <functional>
#include <vector>

#include "coapt/linalg/matrix/block_matrix.hpp"
#include "coapt/linalg/matrix/vectors.hpp"
#include "coapt/linalg/operator/amendment.hpp"
#include "coapt/linalg/operator/border.hpp"

namespace coapt::linalg {

/// Extra unknowns that their owner eliminates, as a structure does with the factors that it has at hand.
struct Elimination {
  int size = 0;
  std::function<void(const Vector& x, Vector& y)> condense;  ///< adds what they do to y = A x
  /// For direct solvers: their entries in the whole matrix, where they are numbered from `first`.
  std::function<Triplets(int first)> entries;
  std::vector<int> reach{};  ///< the unknowns of x and y that `condense` reads or changes
};

namespace detail {

template <int B>
void require_whole(const BlockMatrix<B>& matrix) {
  require(!matrix.pattern().partition,
          "this solver needs the whole matrix, which is spread over ranks; keep the "
          "cluster's solver, and choose its method by PETSc's options");
}

}  // namespace detail

template <int B>
class Operator {
 public:
  explicit Operator(const BlockMatrix<B>& matrix);

  /// `model` has the pattern of `matrix`, and acts much like the amended matrix on smooth fields.
  Operator(const BlockMatrix<B>& matrix, const Amendment& amendment, const BlockMatrix<B>& model);

  explicit Operator(const BlockMatrix<B>&&) = delete;
  template <class Matrix, class Amended, class Model>
    requires(!(std::is_lvalue_reference_v<Matrix> && std::is_lvalue_reference_v<Amended> &&
               std::is_lvalue_reference_v<Model>))
  Operator(Matrix&&, Amended&&, Model&&) = delete;

  /// The same matrix with the extra unknowns of `border` eliminated.
  [[nodiscard]] Operator bordered(const Border& border) const;
  void bordered(const Border&&) const = delete;

  /// The same for unknowns that follow those of any border.
  [[nodiscard]] Operator without(const Elimination& elimination) const;
  void without(const Elimination&&) const = delete;

  /// What to build a preconditioner from. Without an amendment or a border it is the operator itself.
  [[nodiscard]] const BlockMatrix<B>& approximation() const { return *model_; }
  /// Null if there is none.
  [[nodiscard]] const Amendment* amendment() const { return amendment_; }
  [[nodiscard]] int size() const;
  [[nodiscard]] int border_size() const;

  /// One over the root of each diagonal entry. Weighted rows compare alike whatever their units.
  [[nodiscard]] const Vector& weights() const { return weights_; }
  [[nodiscard]] double norm(const Vector& residual) const { return detail::norm_of(residual.cwiseProduct(weights_)); }

  void multiply(const Vector& x, Vector& y) const;

  /// Adds to y = A x what the eliminated unknowns do.
  void add_border(const Vector& x, Vector& y) const;

  /// The unknowns of x and y that `add_border` reads or changes, some more than once.
  [[nodiscard]] std::vector<int> border_reach() const;

  /// Calls `visit(row, column, value)` for the given rows and for all of the border, whose unknowns come last.
  /// The values of one place add up.
  template <std::invocable<int, int, double> Visit>
  void for_each_entry(const std::vector<int>& rows, const Visit& visit) const {
    detail::require_whole(*matrix_);
    const Pattern& pattern = matrix_->pattern();
    for (const int row : rows) {
      if (const int node = row / B; node < pattern.rows()) {
        for (int k = B * pattern.starts[node]; k < B * pattern.starts[node + 1]; ++k) {
          visit(row, B * pattern.columns[k / B] + k % B, (*matrix_)[k / B](row % B, k % B));
        }
      }
      if (amendment_ != nullptr) {
        for (RowMatrix::InnerIterator entry(amendment_->addition, row); entry; ++entry) {
          visit(row, static_cast<int>(entry.col()), entry.value());
        }
      }
    }
    if (border_ != nullptr) {
      for (const auto& entry : border_->entries()) {
        visit(entry.row(), entry.col(), entry.value());
      }
    }
    if (elimination_ != nullptr) {
      for (const auto& entry : elimination_->entries(size() + border_size() - elimination_->size)) {
        visit(entry.row(), entry.col(), entry.value());
      }
    }
  }

  /// The whole matrix, with the border's unknowns last.
  [[nodiscard]] SparseMatrix to_sparse() const;

 private:
  [[nodiscard]] Vector weigh() const;

  const BlockMatrix<B>* matrix_;
  const BlockMatrix<B>* model_;
  const Amendment* amendment_ = nullptr;
  const Border* border_ = nullptr;
  const Elimination* elimination_ = nullptr;
  Vector weights_;
};

}  // namespace coapt::linalg

#include "coapt/linalg/operator/operator.ipp"

#ifdef COAPT_COMPILED
extern template class coapt::linalg::Operator<2>;
extern template class coapt::linalg::Operator<3>;
extern template class coapt::linalg::Operator<1>;
extern template class coapt::linalg::Operator<4>;
#endif
