// What this machine can do at most, measured just before a kernel is, since a shared machine changes by the minute.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "coapt/core/pages.hpp"
#include "coapt/core/parallel.hpp"
#include "coapt/core/statistics.hpp"

namespace bench {

template <std::invocable Work>
double seconds_of(const Work& work) {
  double seconds = 0;
  {
    const coapt::Stopwatch watch(seconds);
    work();
  }
  return seconds;
}

/// Bytes a second, as all threads sum an array that no cache holds. It has large pages, and each thread reads four
/// streams of it at once, which is the fastest way that we know.
inline double bandwidth() {
  using Line = Eigen::Array<double, 8, 1>;
  static const coapt::detail::Paged<Line> lines((std::size_t{1} << 22) + 8000, Line::Ones());
  const auto read = [](coapt::Range range) {
    Line sum = Line::Zero();
    const int quarter = range.size() / 4;
    for (int k = range.begin; k < range.begin + quarter; ++k) {
      sum += (lines[k] + lines[k + quarter]) + (lines[k + 2 * quarter] + lines[k + 3 * quarter]);
    }
    benchmark::DoNotOptimize(sum.sum());
  };
  const int count = static_cast<int>(lines.size());
  return sizeof(Line) * count / seconds_of([&] { coapt::parallel_for(count, read); });
}

/// Operations in double precision a second, as all threads multiply and add in whole registers.
inline double arithmetic() {
  constexpr int rounds = 1 << 20;
  constexpr int chains = 12;
  const auto spin = [](int part) {
    std::array<coapt::Pack, chains> sums{};
    for (int k = 0; k < chains; ++k) {
      sums[k] = coapt::Pack(part + k);
    }
    for (int round = 0; round < rounds; ++round) {
      COAPT_UNROLL
      for (int k = 0; k < chains; ++k) {
        using std::fma;
        sums[k] = fma(sums[k], coapt::Pack(0.5), coapt::Pack(1.0));
      }
    }
    std::ranges::for_each(sums, [](const coapt::Pack& sum) { benchmark::DoNotOptimize(coapt::lane(sum, 0)); });
  };
  const int threads = coapt::thread_count();
  return 2.0 * rounds * chains * coapt::lanes<coapt::Pack> * threads /
         seconds_of([&] { coapt::for_each_part(threads, spin); });
}

/// Times a kernel that must move so many bytes and do so many operations, turn about with both limits. The counters
/// compare the best of each.
template <std::invocable Kernel>
void against_limits(benchmark::State& state, double bytes, double operations, const Kernel& kernel) {
  double best = HUGE_VAL;
  double most_bytes = 0;
  double most_operations = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    most_operations = std::max(most_operations, arithmetic());
    most_bytes = std::max(most_bytes, bandwidth());  // which also empties the caches
    const double seconds = seconds_of(kernel);
    best = std::min(best, seconds);
    state.SetIterationTime(seconds);
  }
  state.counters["best_ms"] = 1e3 * best;
  state.counters["of_bandwidth"] = bytes / best / most_bytes;
  state.counters["of_arithmetic"] = operations / best / most_operations;
}

}  // namespace bench
