// Times one Navier-Stokes step, and its assembly alone, on the channels that docs/performance.md describes.
#include <benchmark/benchmark.h>

#include <algorithm>

#include "channel.hpp"
#include "coapt/driver/run/record.hpp"

namespace {

using namespace coapt;

using bench::large_space;
using bench::plane;
using bench::space;

/// Zeroes and fills matrix and load, boundary conditions included, about a flow that has taken one step.
template <auto Make>
void assemble(benchmark::State& state) {
  const auto channel = Make();
  auto flow = channel.flow();
  flow.advance(channel.integrator);
  const stepping::Step step = flow.clock().next(channel.integrator);
  for ([[maybe_unused]] const auto iteration : state) {
    flow.assemble(step);
    benchmark::DoNotOptimize(flow.constrain(step));
  }
  state.SetItemsProcessed(state.iterations() * channel.mesh.cell_count());
}

/// The mean of steps 2 to 6 from rest. `residual` is the worst of theirs, unweighted, over the load. The memory
/// is the peak of the process, so it means something only for the first benchmark of a run.
template <auto Make>
void step(benchmark::State& state) {
  constexpr int steps = 5;
  const auto channel = Make();
  double worst = 0;
  while (state.KeepRunningBatch(steps)) {
    state.PauseTiming();
    {
      auto flow = channel.flow();
      flow.advance(channel.integrator);
      const auto iterations = [&] { return static_cast<double>(flow.statistics().counts["linear_iterations"]); };
      const double before = iterations();
      Vector product;
      for (int k = 0; k < steps; ++k) {
        state.ResumeTiming();
        flow.advance(channel.integrator);
        state.PauseTiming();
        flow.system().matrix.multiply(flow.state(), product);
        worst = std::max(worst, (flow.system().load - product).norm() / flow.system().load.norm());
      }
      state.counters["linear_iterations"] = (iterations() - before) / steps;
    }
    state.ResumeTiming();
  }
  if (worst > 1e-8) {
    state.SkipWithError("the residual exceeds 1e-8");
  }
  state.counters["residual"] = worst;
  state.counters["peak_bytes_a_cell"] =
      static_cast<double>(driver::detail::peak_memory_bytes()) / channel.mesh.cell_count();
}

constexpr auto ms = benchmark::kMillisecond;

BENCHMARK(assemble<plane>)->Name("fluid/assemble/2d")->Unit(ms)->UseRealTime();
BENCHMARK(step<plane>)->Name("fluid/step/2d")->Unit(ms)->UseRealTime();
BENCHMARK(assemble<space>)->Name("fluid/assemble/3d")->Unit(ms)->UseRealTime();
BENCHMARK(step<space>)->Name("fluid/step/3d")->Unit(ms)->UseRealTime();
BENCHMARK(step<large_space>)->Name("fluid/large_step")->Unit(ms)->UseRealTime();

}  // namespace
