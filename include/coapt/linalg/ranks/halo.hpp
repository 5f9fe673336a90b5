// What a level of multigrid exchanges with other ranks. On one rank that is nothing.
#pragma once

#include <concepts>
#include <vector>

#include "coapt/linalg/multigrid/transfer.hpp"

namespace coapt::linalg::detail {

/// A vector of a level has the rank's own nodes and then its ghosts.
///  - `update` gives each ghost its owner's value, and `accumulate` adds each ghost's value to its owner's.
///  - `sum` is over all ranks, and `before` over the earlier ones.
///  - `coarsen` takes a prolongation whose columns are numbered across all ranks, `own` of them here. It forms the
///    coarse matrix, renumbers the prolongation for it, and gives the coarse halo.
template <class H>
concept Halo = requires(H& halo, CompactVector& x, CompactMatrix<1>& matrix, Transfer& prolongation) {
  { halo.split() } -> std::same_as<bool>;
  { halo.ghosts() } -> std::same_as<int>;
  halo.update(x);
  halo.accumulate(x);
  { halo.sum(1.0) } -> std::same_as<double>;
  { halo.before(1) } -> std::same_as<int>;
  { halo.coarsen(matrix, prolongation, 1, matrix) } -> std::same_as<H>;
};

struct Alone {
  static bool split() { return false; }
  static int ghosts() { return 0; }
  template <class T>
  static void update(std::vector<T>& /*values*/) {}
  static void accumulate(CompactVector& /*values*/) {}
  static double sum(double value) { return value; }
  static int before(int /*count*/) { return 0; }

  template <int B>
  static Alone coarsen(const CompactMatrix<B>& fine, const Transfer& prolongation, int /*own*/,
                       CompactMatrix<B>& coarse) {
    coarse = galerkin_product(prolongation.transposed(), fine, prolongation);
    return {};
  }
};

}  // namespace coapt::linalg::detail
