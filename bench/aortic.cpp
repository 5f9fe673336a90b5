// Times a step of the aortic valve in a rigid root and in an elastic one.
#include <benchmark/benchmark.h>

#include "aortic/study.hpp"
#include "coapt/solve.hpp"

namespace {

using namespace coapt;

/// The mean of a whole beat of `aortic_valve` with a Windkessel, at level 1.
template <bool Elastic>
void root_step(benchmark::State& state) {
  driver::Parameters keys;
  const aortic::Resolution resolution = aortic::read_resolution(keys, true);
  const aortic::Load load = aortic::physiological(keys, true);
  fluid::NavierStokes blood{mesh::aortic_root(load.root, resolution.rings, resolution.layers),
                            fluid::Newtonian{.density = 1, .viscosity = 0.03},
                            fluid::SupgPspg{},
                            {.tolerance = 1e-5}};
  blood.set("wall", fluid::NoSlip{});
  blood.set("inlet", fluid::TotalPressure{load.inlet});
  blood.set("outlet", load.outlet.value_or(fluid::Windkessel{}));
  solid::Shell valve{mesh::aortic_leaflets(load.root, resolution.rows), load.tissue, load.section};
  valve.add(contact::Barrier{.gap = load.gap});
  solid::Shell wall = aortic::read_wall(keys, load.root, resolution);
  coupling::System heart{blood, stepping::Bdf2{1e-3}};
  if (Elastic) {
    coupling::prestress(wall, blood, {"wall"}, load.afterload);
    valve.set("attachment", solid::AttachedTo{wall});
    heart.add(wall, interfaces::Boundary{"wall"});
  } else {
    valve.set("attachment", solid::Clamped{});
  }
  heart.add(valve);
  for ([[maybe_unused]] const auto iteration : state) {
    heart.advance();
  }
}

void one_beat(benchmark::internal::Benchmark* run) { run->Iterations(860)->Unit(benchmark::kMillisecond); }

BENCHMARK(root_step<false>)->Name("aortic/step/rigid")->Apply(one_beat);
BENCHMARK(root_step<true>)->Name("aortic/step/elastic")->Apply(one_beat);

}  // namespace
