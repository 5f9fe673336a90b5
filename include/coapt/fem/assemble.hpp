// The assembly loop. Each thread owns a range of rows and visits the cells that touch it, so none waits for another.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <vector>

#include "coapt/fem/local.hpp"

namespace coapt::fem {

/// Called once for each cell, perhaps from several threads, to add the cell's share to the system.
template <class F, class E, int B>
concept Form = Element<E> && std::invocable<const F&, const Cells<E>&, Local<E, B>&>;

/// A form that declares `vectorized` is given as many cells at once as a SIMD register holds.
template <class F, class E, int B>
concept VectorizedForm = Form<F, E, B> && F::vectorized;

enum class Kernel : std::uint8_t { scalar, simd };

struct AssemblyOptions {
  Kernel kernel = Kernel::simd;  ///< scalar in any case without xsimd, or for a form that is not vectorized
  bool keep = false;             ///< add to what the system holds, rather than replace it
};

namespace detail {

template <Real T, Element E, int B, class F>
void assemble_rows(const Space<E, B>& space, const F& form, linalg::System<B>& system, Range rows, bool keep) {
  const auto& mesh = space.mesh();
  const auto& starts = system.matrix.pattern().starts;
  std::vector<Mat<B>> sink(space.longest_row(), Mat<B>::Zero());
  typename Cells<E, T>::Indices batch{};
  int count = 0;
  int reached = rows.begin;
  // Rows are zeroed just before their first cell arrives, which spares one pass through memory.
  int zeroed = keep ? rows.end : rows.begin;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    bool touches = false;
    for (const int node : mesh.cells()[cell]) {
      touches |= rows.contains(node);
      reached = std::max(reached, rows.contains(node) ? node + 1 : 0);
    }
    batch[count] = cell;
    count += touches ? 1 : 0;
    if (count == lanes<T> || (count > 0 && cell + 1 == mesh.cell_count())) {
      if (reached > zeroed) {
        std::memset(system.matrix[starts[zeroed]].data(), 0, sizeof(Mat<B>) * (starts[reached] - starts[zeroed]));
        system.load.segment(B * zeroed, B * (reached - zeroed)).setZero();
        zeroed = reached;
      }
      const Cells<E, T> cells(mesh, batch);
      Local<E, B, T> local(space, system, cells, std::exchange(count, 0), rows, sink[0].data());
      form(cells, local);
    }
  }
}

}  // namespace detail

/// Fills a system made by `space.zero_system()`. The number of threads changes only its round-off.
template <Element E, int B, Form<E, B> F>
void assemble(const Space<E, B>& space, const F& form, linalg::System<B>& system, AssemblyOptions options = {}) {
  require(space.owns(system), "the system was not made by this space; use zero_system()");
  const auto fill = [&](Range rows) {
    if constexpr (VectorizedForm<F, E, B>) {
      if (options.kernel == Kernel::simd) {
        detail::assemble_rows<Pack>(space, form, system, rows, options.keep);
        return;
      }
    }
    detail::assemble_rows<double>(space, form, system, rows, options.keep);
  };
  parallel_for(space.mesh().node_count(), fill, 1024);
}

template <Element E, int B, Form<E, B> F>
linalg::System<B> assemble(const Space<E, B>& space, const F& form) {
  auto system = space.zero_system();
  assemble(space, form, system);
  return system;
}

}  // namespace coapt::fem
