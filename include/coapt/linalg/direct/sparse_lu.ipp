// The bodies of what sparse_lu.hpp declares.
#pragma once

#include <Eigen/OrderingMethods>
#include <Eigen/SparseLU>
#include <memory>

#include "coapt/linalg/direct/sparse_lu.hpp"

#ifdef COAPT_HAS_SUITESPARSE
#include <klu.h>
#endif

namespace coapt::linalg::detail {

COAPT_FUNC void SparseLu::compute(const SparseMatrix& matrix) {
  *this = {};                               // The old factors make room for the new.
  if (matrix.nonZeros() < matrix.rows()) {  // It is singular, and SparseLU may never return from so empty a matrix.
    return;
  }
  if (!compute_thin(matrix)) {
    compute_supernodal(matrix);
  }
}

COAPT_FUNC void SparseLu::compute_supernodal(const SparseMatrix& matrix) {
  // Eigen's own ordering returns the inverse of the permutation that its SparseLU expects, which leaves several
  // times the fill.
  struct MinimumDegree {
    using PermutationType = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int>;

    void operator()(const SparseMatrix& pattern, PermutationType& permutation) const {
      PermutationType order;
      Eigen::AMDOrdering<int>{}(pattern, order);
      permutation = order.inverse();
    }
  };
  const auto factors = std::make_shared<Eigen::SparseLU<SparseMatrix, MinimumDegree>>();
  factors->isSymmetric(true);
  factors->setPivotThreshold(pivot_threshold);
  factors->compute(matrix);
  if (factors->info() == Eigen::Success) {
    fill_ = factors->nnzL();
    solve_ = [factors](const Vector& b) -> Vector { return factors->solve(b); };
  }
}

/// KLU forms no dense blocks, so it is faster only where the factors have short columns, as those of a beam or of a
/// band of cells do. Returns false if the matrix is left to Eigen, which also has the last word on a singular one.
COAPT_FUNC bool SparseLu::compute_thin([[maybe_unused]] const SparseMatrix& matrix) {
#ifdef COAPT_HAS_SUITESPARSE
  // The two libraries were measured to be level between 77 and 108 operations an entry of L. Larger systems lie
  // beyond that, and are spared an analysis that would be thrown away.
  constexpr double most_operations = 80;
  constexpr int most_rows = 2000;
  const int size = static_cast<int>(matrix.rows());
  if (size == 0 || size > most_rows) {
    return false;
  }
  struct Factors {  // NOLINT(*-special-member-functions): only ever held by pointer
    klu_common common{};
    klu_symbolic* symbolic = nullptr;
    klu_numeric* numeric = nullptr;

    ~Factors() {
      klu_free_numeric(&numeric, &common);
      klu_free_symbolic(&symbolic, &common);
    }
  };
  const auto factors = std::make_shared<Factors>();
  klu_common& common = factors->common;
  klu_defaults(&common);
  common.btf = 0;     // A finite-element matrix has no triangular form of blocks to find.
  common.scale = -1;  // Callers scale it where they need to.
  common.tol = pivot_threshold;
  SparseMatrix packed = matrix;  // KLU takes pointers that are not const.
  packed.makeCompressed();
  factors->symbolic = klu_analyze(size, packed.outerIndexPtr(), packed.innerIndexPtr(), &common);
  if (factors->symbolic == nullptr || factors->symbolic->est_flops > most_operations * factors->symbolic->lnz ||
      !packed.coeffs().allFinite()) {
    return false;
  }
  factors->numeric =
      klu_factor(packed.outerIndexPtr(), packed.innerIndexPtr(), packed.valuePtr(), factors->symbolic, &common);
  if (factors->numeric == nullptr) {
    return false;
  }
  fill_ = factors->numeric->lnz;
  solve_ = [factors, size](Vector x) {
    klu_solve(factors->symbolic, factors->numeric, size, 1, x.data(), &factors->common);
    return x;
  };
  return true;
#else
  return false;
#endif
}

}  // namespace coapt::linalg::detail
