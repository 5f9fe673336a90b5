// The assembly loop. Each thread owns a range of rows and visits the cells that touch it, so none waits for another.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <limits>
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

/// Gets rows into the cache just before their cells arrive, so that the additions need not wait. A row is zeroed
/// when first reached. Where the front is wider than the cache, it is fetched again when it returns after a while.
template <int B>
class RowFront {
 public:
  RowFront(linalg::System<B>& system, Range rows, bool keep)
      : system_(&system),
        starts_(system.matrix.pattern().starts.data()),
        rows_(rows),
        zeroed_(keep ? rows.end : rows.begin),
        visited_(rows.size(), std::numeric_limits<int>::max()) {}

  /// `for_each_node(visit)` gives the nodes of the next cells.
  template <class ForEachNode>
  COAPT_INLINE void reach(int cells, const ForEachNode& for_each_node) {
    int first = rows_.end - 1;
    int last = rows_.begin;
    for_each_node([&](int node) {
      first = std::min(first, std::max(node, rows_.begin));
      last = std::max(last, node < rows_.end ? node : 0);
    });
    if (last >= zeroed_) {
      zero(std::min(last + stride, rows_.end));
    }
    done_ += cells;
    if (starts_[last] - starts_[first] > cached_bytes / static_cast<int>(sizeof(Mat<B>))) {
      for_each_node([&](int node) {
        if (rows_.contains(node) && done_ - std::exchange(visited_[node - rows_.begin], done_) > cached_cells) {
          coapt::detail::fetch(&system_->matrix[starts_[node]], starts_[node + 1] - starts_[node]);
        }
      });
    }
  }

 private:
  static constexpr int stride = 4;  // rows zeroed at once
  static constexpr int cached_cells = 1024;
  static constexpr int cached_bytes = 256 << 10;

  void zero(int end) {
    Mat<B>* blocks = &system_->matrix[starts_[zeroed_]];
    const int count = starts_[end] - starts_[zeroed_];
    std::memset(blocks->data(), 0, sizeof(Mat<B>) * count);
    coapt::detail::fetch(blocks + count, std::min(count, 64));
    system_->load.segment(B * zeroed_, B * (end - zeroed_)).setZero();
    zeroed_ = end;
  }

  linalg::System<B>* system_;
  const int* starts_;
  Range rows_;
  int zeroed_;
  int done_ = 0;              // cells
  std::vector<int> visited_;  // how many were done at the last visit of each row
};

/// Calls `work(rows)` from as many threads as the space is worth, each with as many entries of the matrix.
template <Element E, int B, std::invocable<Range> Work>
void share_nodes(const Space<E, B>& space, const Work& work) {
  const int parts = part_count(static_cast<int>(space.slots().size()), 2048);
  for_each_part(parts, [&](int part) { work(space.pattern().part(part, parts)); });
}

/// Calls `visit(batch)` for the cells that touch some rows.
template <Real T, Element E, int B, std::invocable<const Batch<E, B, T>&> Visit>
void for_each_batch(const Space<E, B>& space, Range rows, const Visit& visit) {
  const auto& cells = space.cells();
  const bool all = rows.size() == space.node_count();
  for (auto slot = space.slots().begin(), end = space.slots().end(); slot != end;) {
    Batch<E, B, T> batch;
    for (; slot != end && batch.count < lanes<T>; ++slot) {
      if (all || std::ranges::any_of(cells[slot->cell], [&](int node) { return rows.contains(node); })) {
        batch.cells[batch.count] = slot->cell;
        batch.offsets[batch.count++] = &slot->offsets;
      }
    }
    for (int lane = batch.count; lane < lanes<T>; ++lane) {
      batch.cells[lane] = batch.cells[0];
      batch.offsets[lane] = batch.offsets[0];
    }
    if (batch.count > 0) {
      visit(batch);
    }
  }
}

template <Real T, Element E, int B, class F>
void assemble_rows(const Space<E, B>& space, const F& form, linalg::System<B>& system, Range rows, bool keep) {
  RowFront<B> front(system, rows, keep);
  std::vector<Mat<B>> sink(space.longest_row(), Mat<B>::Zero());
  for_each_batch<T>(space, rows, [&](const Batch<E, B, T>& batch) {
    front.reach(lanes<T>, [&](const auto& visit) {
      for (const int cell : batch.cells) {
        for (const int node : space.cells()[cell]) {
          visit(node);
        }
      }
    });
    const Cells<E, T> cells(space.points(), space.cells(), batch.cells);
    Local<E, B, T> local(system, batch, cells, rows, sink[0].data());
    form(cells, local);
  });
}

}  // namespace detail

/// Fills a system made by `space.zero_system()`. The number of threads changes only its round-off. On a space in
/// parts, only the rank's own rows are right, in the load too.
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
  detail::share_nodes(space, fill);
}

template <Element E, int B, Form<E, B> F>
linalg::System<B> assemble(const Space<E, B>& space, const F& form) {
  auto system = space.zero_system();
  assemble(space, form, system);
  return system;
}

}  // namespace coapt::fem
