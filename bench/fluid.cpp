// Times one Navier-Stokes step, and its assembly alone, on the channels that docs/performance.md describes.
#include "coapt/fluid.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>

#include "coapt/driver/summary.hpp"
#include "coapt/mesh.hpp"

namespace {

using namespace coapt;

template <CellType Cell>
struct Channel {
  Mesh<Cell> mesh;
  fluid::Newtonian liquid;
  stepping::Bdf1 integrator;
  double peak;

  /// At rest, with a parabolic inflow on the left and a free outlet on the right.
  [[nodiscard]] fluid::NavierStokes<Cell> flow(fem::Kernel kernel) const {
    constexpr int dim = Cell::dim;
    fluid::NavierStokes result{mesh, liquid, fluid::SupgPspg::thesis(), {.kernel = kernel}};
    for (const auto& [tag, facets] : mesh.tags()) {
      if (tag != "left" && tag != "right") {
        result.set(tag, fluid::NoSlip{});
      }
    }
    result.set("left", fluid::Velocity{[this, size = Vec<dim>(mesh.bounds().sizes())](const Vec<dim>& x) {
                 const Eigen::Array<double, dim, 1> s = x.cwiseQuotient(size);
                 return Vec<dim>(peak * (4 * s * (1 - s)).tail(dim - 1).prod() * Vec<dim>::UnitX());
               }});
    return result;
  }
};

Channel<Triangle> plane() {
  return {mesh::rectangle<Triangle>({0, 0}, {8, 0.805}, {512, 64}), {100, 10}, stepping::Bdf1{2.5e-3}, 3.5};
}

Channel<Tetrahedron> space() {
  return {mesh::box<Tetrahedron>({0, 0, 0}, {3, 2.5, 2.5}, {39, 38, 38}), {1, 0.03}, stepping::Bdf1{1e-3}, 20};
}

/// Zeroes and fills matrix and load, boundary conditions included, about a flow that has taken one step.
template <auto Make, fem::Kernel Kernel>
void assemble(benchmark::State& state) {
  const auto channel = Make();
  auto flow = channel.flow(Kernel);
  flow.advance(channel.integrator);
  const stepping::Step step = flow.clock().next(channel.integrator);
  for ([[maybe_unused]] const auto iteration : state) {
    flow.assemble(step);
    benchmark::DoNotOptimize(flow.constrain(step));
  }
  state.SetItemsProcessed(state.iterations() * channel.mesh.cell_count());
}

/// The mean of steps 2 to 6 from rest. `residual` is the worst of theirs, unweighted, over the load.
template <auto Make>
void step(benchmark::State& state) {
  constexpr int steps = 5;
  const auto channel = Make();
  double worst = 0;
  while (state.KeepRunningBatch(steps)) {
    state.PauseTiming();
    {
      auto flow = channel.flow(fem::Kernel::simd);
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
  state.counters["peak_MB"] = static_cast<double>(driver::detail::peak_memory_bytes()) / 1e6;
}

constexpr auto scalar = fem::Kernel::scalar;
constexpr auto simd = fem::Kernel::simd;
constexpr auto ms = benchmark::kMillisecond;

BENCHMARK(assemble<plane, scalar>)->Name("fluid/assemble/2d/scalar")->Unit(ms);
BENCHMARK(assemble<plane, simd>)->Name("fluid/assemble/2d/simd")->Unit(ms);
BENCHMARK(step<plane>)->Name("fluid/step/2d")->Unit(ms);
BENCHMARK(assemble<space, scalar>)->Name("fluid/assemble/3d/scalar")->Unit(ms);
BENCHMARK(assemble<space, simd>)->Name("fluid/assemble/3d/simd")->Unit(ms);
BENCHMARK(step<space>)->Name("fluid/step/3d")->Unit(ms);

}  // namespace
