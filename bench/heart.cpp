// Times a step in the left heart with its valves and its moving wall, and a plain step on the same mesh.
#include "coapt/heart.hpp"

#include <benchmark/benchmark.h>

#include "coapt/fluid.hpp"

namespace heart_bench {

using namespace coapt;

/// The mean of 40 steps as the atrium contracts, after 20 from rest. In the plain flow the wall rests and there are no
/// valves, so that the same flow rate comes in from the atrium and leaves by the aorta.
template <bool Beating>
void step(benchmark::State& state) {
  constexpr int steps = 40;
  const heart::LeftHeart anatomy;
  const heart::Beat beat(heart::Circulation{});
  const auto mesh = heart::left_heart(anatomy, 1e-3 * static_cast<double>(state.range(0)));
  const stepping::Bdf2 integrator{1e-3};
  fluid::NavierStokes<Tetrahedron> flow{mesh, {1.06, 0.04}, {}, {.tolerance = 1e-6}};
  flow.set("wall", fluid::NoSlip{});
  flow.set("ventricle", fluid::NoSlip{});
  flow.set("outlet", fluid::Pressure{Beating ? beat.aortic_pressure(0) : 0});
  if (Beating) {
    flow.set("inlet", fluid::TotalPressure{beat.atrial_pressure});
    flow.set(fluid::ResistiveValves<3>{
        .valves = {{.name = "mitral", .closed = {"mitral_closed"}, .open = {"mitral_open"}, .resistance = 1e7},
                   {.name = "aortic", .closed = {"aortic_closed"}, .resistance = 1e7}}});
    const auto change = [&](double t) { return beat.volume(t) - beat.volume(0); };
    flow.set(fluid::MeshMotion{fluid::with_volume(mesh, {"ventricle"}, heart::Filling{anatomy}, change)},
             {{"ventricle"}},
             fluid::Stiffened{fluid::Elastic{},
                              fluid::stiffer_near(mesh, {"mitral_closed", "mitral_open", "aortic_closed"}, 0.27)});
  } else {
    flow.set("inlet", fluid::FlowRate{[&](double t) { return 1e3 * (beat.volume(t) - beat.volume(t - 1e-3)); },
                                      fluid::Profile::plug});
  }
  for (int k = 0; k < steps / 2; ++k) {
    flow.advance(integrator);
  }
  const Statistics before = flow.statistics();
  for ([[maybe_unused]] const auto iteration : state) {
    flow.advance(integrator);
  }
  state.counters["cells"] = mesh.cell_count();
  state.counters["linear_iterations"] =
      static_cast<double>(flow.statistics().counts["linear_iterations"] - before.counts.at("linear_iterations")) /
      steps;
}

void sizes(benchmark::internal::Benchmark* bench) {
  bench->Arg(360)->Arg(153)->Iterations(40)->Unit(benchmark::kMillisecond)->UseRealTime();
}

BENCHMARK(step<false>)->Name("heart/step/plain")->Apply(sizes);
BENCHMARK(step<true>)->Name("heart/step/beating")->Apply(sizes);

}  // namespace heart_bench
