// The assembly loop. Each thread owns a range of rows and visits the cells that touch it, so none waits for another.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <limits>
#include <numeric>
#include <utility>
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

/// Gets rows into the cache just before their cells arrive, since memory is what assembly waits for.
/// A row is zeroed when first reached, and fetched when it returns after so many cells that it has been evicted.
template <int B>
class RowFront {
 public:
  RowFront(linalg::System<B>& system, Range rows, bool keep)
      : system_(&system),
        starts_(system.matrix.pattern().starts.data()),
        rows_(rows),
        zeroed_(keep ? rows.end : rows.begin),
        visited_(rows.size(), std::numeric_limits<int>::max()) {}

  COAPT_INLINE void reach(int row, int cell) {
    auto& matrix = system_->matrix;
    if (row >= zeroed_) {
      const int end = std::min(row + stride, rows_.end);
      std::memset(matrix[starts_[zeroed_]].data(), 0, sizeof(Mat<B>) * (starts_[end] - starts_[zeroed_]));
      system_->load.segment(B * zeroed_, B * (end - zeroed_)).setZero();
      zeroed_ = end;
    }
    if (cell - std::exchange(visited_[row - rows_.begin], cell) > cached_cells) {
      const double* entries = matrix[starts_[row]].data();
      for (int k = 0; k < B * B * (starts_[row + 1] - starts_[row]); k += cache_line) {
        __builtin_prefetch(entries + k, 1);
      }
    }
  }

 private:
  static constexpr int stride = 4;  // rows zeroed at once
  static constexpr int cached_cells = 1024;
  static constexpr int cache_line = 8;  // doubles

  linalg::System<B>* system_;
  const int* starts_;
  Range rows_;
  int zeroed_;
  std::vector<int> visited_;  // the last cell at each row
};

template <CellType Cell>
std::vector<int> cells_touching(const Mesh<Cell>& mesh, Range rows) {
  std::vector<int> cells(mesh.cell_count());
  std::iota(cells.begin(), cells.end(), 0);
  if (rows.size() < mesh.node_count()) {
    const auto owned = [&](int node) { return rows.contains(node); };
    std::erase_if(cells, [&](int cell) { return std::ranges::none_of(mesh.cells()[cell], owned); });
  }
  return cells;
}

template <Real T, Element E, int B, class F>
void assemble_rows(const Space<E, B>& space, const F& form, linalg::System<B>& system, Range rows, bool keep) {
  const auto& mesh = space.mesh();
  std::vector<int> list = cells_touching(mesh, rows);
  const int count = static_cast<int>(list.size());
  list.resize(count + lanes<T>);  // the spare lanes of the last batch compute cell 0, for the sink
  RowFront<B> front(system, rows, keep);
  std::vector<Mat<B>> sink(space.longest_row(), Mat<B>::Zero());
  for (int first = 0; first < count; first += lanes<T>) {
    typename Cells<E, T>::Indices batch{};
    std::copy_n(list.begin() + first, lanes<T>, batch.begin());
    for (const int cell : batch) {
      for (const int node : mesh.cells()[cell]) {
        if (rows.contains(node)) {
          front.reach(node, cell);
        }
      }
    }
    const Cells<E, T> cells(mesh, batch);
    Local<E, B, T> local(space, system, cells, count - first, rows, sink[0].data());
    form(cells, local);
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
