// Loops shared among threads. Work is cut into fixed parts, so a run repeats bit for bit.
#pragma once

#include <algorithm>
#include <concepts>

#include "coapt/core/error.hpp"

#ifdef _OPENMP
#include <omp.h>
#endif

namespace coapt {

/// The threads that loops may use: OpenMP's setting, or 1 without OpenMP.
int thread_count();

void set_thread_count(int threads);

/// The indices from `begin` up to, but not including, `end`.
struct Range {
  int begin = 0;
  int end = 0;

  [[nodiscard]] int size() const { return end - begin; }
  [[nodiscard]] bool contains(int i) const { return begin <= i && i < end; }
};

/// How many parts to cut `size` items into, so that each is worth waking a thread for.
inline int part_count(int size, int grain = 4096) { return std::clamp(size / grain, 1, thread_count()); }

/// Part `part` of `parts` nearly equal ranges that cover `size` items.
Range part_of(int size, int part, int parts);

namespace detail {

/// No template, so that it is compiled once.
void run_parts(int parts, void (*call)(const void*, int), const void* work);

}  // namespace detail

/// Calls `work(part)` for every part, and rethrows the first exception. Each part has its own thread; if there are more
/// parts than threads, they go to whichever is free.
template <std::invocable<int> Work>
void for_each_part(int parts, const Work& work) {
  if (parts == 1) {
    work(0);
  } else if (parts > 1) {
    detail::run_parts(parts, [](const void* held, int part) { (*static_cast<const Work*>(held))(part); }, &work);
  }
}

/// Calls `work(range)` on disjoint ranges that cover `size` items.
template <std::invocable<Range> Work>
void parallel_for(int size, const Work& work, int grain = 4096) {
  const int parts = part_count(size, grain);
  for_each_part(parts, [&](int part) { work(part_of(size, part, parts)); });
}

}  // namespace coapt

#ifndef COAPT_COMPILED
#include "coapt/core/parallel.ipp"
#endif
