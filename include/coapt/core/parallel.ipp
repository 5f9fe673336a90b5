// The bodies of what parallel.hpp declares.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <vector>

#include "coapt/core/parallel.hpp"

namespace coapt {

COAPT_FUNC int thread_count() {
#ifdef _OPENMP
  return omp_get_max_threads();
#else
  return 1;
#endif
}

COAPT_FUNC void set_thread_count(int threads) {
  require(threads >= 1, "the number of threads must be at least 1, not {}", threads);
#ifdef _OPENMP
  omp_set_num_threads(threads);
#else
  require(threads == 1, "{} threads were asked for, but this program was built without OpenMP", threads);
#endif
}

COAPT_FUNC Range part_of(int size, int part, int parts) {
  const auto edge = [&](int k) { return static_cast<int>(std::int64_t{size} * k / parts); };
  return {edge(part), edge(part + 1)};
}

namespace detail {

COAPT_FUNC void run_parts(int parts, void (*call)(const void*, int), const void* work) {
  std::vector<std::exception_ptr> failures(parts);
  const int threads = std::min(parts, thread_count());
  std::atomic<int> next = threads;
#ifdef _OPENMP
#pragma omp parallel for schedule(static, 1)
#endif
  for (int thread = 0; thread < threads; ++thread) {
    for (int part = thread; part < parts; part = next++) {
      try {
        call(work, part);
      } catch (...) {
        failures[part] = std::current_exception();
      }
    }
  }
  for (const auto& failure : failures) {
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
}

}  // namespace detail

}  // namespace coapt
