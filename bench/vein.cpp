// The time and the memory of a step of the venous valve, on meshes with four times the unknowns of the one before.
#include "thick/vein.hpp"

#include <benchmark/benchmark.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace vein_bench {

using namespace coapt;

/// Zero where the C library does not tell.
double allocated() {
#ifdef __GLIBC__
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
#else
  return 0;
#endif
}

/// The mean of the 8 steps in which the valve opens fastest, after 8 from rest.
void vein_step(benchmark::State& state) {
  const double start = allocated();
  continuum::Model model = vein::Valve{}.model(static_cast<int>(state.range(0)));
  const stepping::Staggered integrator{1.0 / 64};
  for (int k = 0; k < 8; ++k) {
    model.advance(integrator);
  }
  const auto before = model.statistics().counts;
  for ([[maybe_unused]] const auto iteration : state) {
    model.advance(integrator);
  }
  for (const char* name : {"newton_iterations", "linear_iterations"}) {
    state.counters[name] = benchmark::Counter(static_cast<double>(model.statistics().counts.at(name) - before.at(name)),
                                              benchmark::Counter::kAvgIterations);
  }
  state.counters["unknowns"] = model.space().layout()->size();
  state.counters["MB"] = (allocated() - start) / 1e6;
}

BENCHMARK(vein_step)->DenseRange(1, 3)->Iterations(8)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace vein_bench
