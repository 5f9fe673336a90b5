// What the equations of a form leave unbalanced at a given state, found without a matrix.
#pragma once

#include <array>

#include "coapt/fem/assemble.hpp"

namespace coapt::fem {
namespace detail {

/// A Sink that multiplies each block at once by the state.
template <Element E, int B, Real T>
class Unbalanced {
 public:
  COAPT_INLINE Unbalanced(const Cells<E, T>& cells, const Vector& x) : x_(cells.template nodal<B>(x.data(), B)) {}

  COAPT_INLINE void add(int a, int b, const SmallMatrix<T, B>& block) {
    COAPT_UNROLL
    for (int i = 0; i < B; ++i) {
      sums_[a][i] -= dot(block[i], x_[b]);
    }
  }

  COAPT_INLINE void add(int a, const Small<T, B>& load) { add_scaled(sums_[a], T(1), load); }

  /// From the first `count` lanes, and to `rows` only.
  COAPT_INLINE void add_to(Vector& residual, const Cells<E, T>& cells, int count, Range rows) const {
    std::array<double, B> lost{};
    for (int a = 0; a < node_count<E>; ++a) {
      std::array<double*, lanes<T>> targets{};
      for (int lane = 0; lane < lanes<T>; ++lane) {
        const int node = cells.node(a, lane);
        targets[lane] = lane < count && rows.contains(node) ? &residual[B * node] : lost.data();
      }
      coapt::detail::scatter_add(sums_[a], targets);
    }
  }

 private:
  std::array<Small<T, B>, node_count<E>> x_;
  std::array<Small<T, B>, node_count<E>> sums_ = filled<node_count<E>>(filled<B>(T(0)));
};

template <Real T, Element E, int B, Form<E, B> F>
void add_residual(const Space<E, B>& space, const F& form, const Vector& x, Range rows, Vector& result) {
  for_each_batch<T>(space, rows, [&](const auto& batch) {
    const Cells<E, T> cells(space.points(), space.cells(), batch.cells);
    Unbalanced<E, B, T> sums(cells, x);
    form(cells, sums);
    sums.add_to(result, cells, batch.count, rows);
  });
}

}  // namespace detail

/// load - matrix x, for a form that takes any Sink. On a space in parts, only the rank's own rows are right.
template <Element E, int B, Form<E, B> F>
  requires std::invocable<const F&, const Cells<E, double>&, detail::Unbalanced<E, B, double>&>
Vector residual(const Space<E, B>& space, const F& form, const Vector& x, Kernel kernel = Kernel::simd) {
  require(x.size() == space.size(), "the state has {} unknowns, and the space {}", x.size(), space.size());
  Vector result = Vector::Zero(x.size());
  detail::share_nodes(space, [&](Range rows) {
    if constexpr (VectorizedForm<F, E, B>) {
      if (kernel == Kernel::simd) {
        detail::add_residual<Pack>(space, form, x, rows, result);
        return;
      }
    }
    detail::add_residual<double>(space, form, x, rows, result);
  });
  return result;
}

}  // namespace coapt::fem
