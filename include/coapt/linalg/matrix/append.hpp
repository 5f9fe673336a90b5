// Builds a sparse matrix from blocks.
#pragma once

#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::linalg::detail {

/// Appends a sparse matrix times `factor` with its first entry at (row, column).
void append(const SparseMatrix& matrix, double factor, int row, int column, Triplets& entries);

/// Puts rows below those of a matrix or a vector, which may be empty.
void stack(RowMatrix& upper, const RowMatrix& lower);
void stack(Vector& upper, const Vector& lower);

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/matrix/append.ipp"
#endif
