// Times one implicit step of the sealed method and of Nitsche-XFEM on the same mesh, and the cutting of a mesh alone.
#include "coapt/interface.hpp"

#include <benchmark/benchmark.h>

#include <cstdint>
#include <numbers>

#include "coapt/contact/skin.hpp"
#include "coapt/coupling.hpp"
#include "coapt/fluid.hpp"
#include "coapt/interface/cut/cut.hpp"
#include "coapt/interface/layers/cut_surface.hpp"
#include "coapt/mesh.hpp"
#include "coapt/solid.hpp"

namespace {

using namespace coapt;

struct Coupled {
  fluid::NavierStokes<Triangle> flow;
  solid::Shell<Line> structure;
  stepping::Bdf2 integrator;
};

/// A soft ring under the lid of a cavity of n by n squares.
Coupled vesicle(int n) {
  Coupled result{.flow = {mesh::rectangle<Triangle>({0, 0}, {1, 1}, {n, n}), {.density = 100, .viscosity = 10}},
                 .structure = {mesh::circle({0.6, 0.5}, 0.2, 2 * n), {.young = 5.6e3, .poisson = 0.4}, {0.0212, 100}},
                 .integrator = stepping::Bdf2{5e-3}};
  for (const char* wall : {"left", "right", "bottom"}) {
    result.flow.set(wall, fluid::NoSlip{});
  }
  result.flow.set("top", fluid::Velocity{Vec<2>{1, 0}});
  return result;
}

/// A leaflet in half a channel of 8 n by n cells, whose inflow grows from rest.
Coupled leaflet(int n) {
  Coupled result{.flow = {mesh::rectangle<Triangle>({0, 0}, {8, 0.805}, {8 * n, n}), {.density = 100, .viscosity = 10}},
                 .structure = {mesh::segment({2, 0}, {2, 0.7}, 2 * n), {.young = 5.6e7, .poisson = 0.4}, {0.0212, 100}},
                 .integrator = stepping::Bdf2{5e-3}};
  result.flow.set(
      "left", fluid::Velocity{[](const Vec<2>& x, double t) { return Vec<2>{30 * t * x.y() * (1.61 - x.y()), 0}; }});
  result.flow.set("bottom", fluid::NoSlip{});
  result.flow.set("top", fluid::Symmetry{});
  result.structure.set("start", solid::Clamped{});
  return result;
}

/// The mean of steps 6 to 25 from rest.
template <auto Make, class Method>
void coupled_step(benchmark::State& state) {
  constexpr int untimed = 5;
  constexpr int steps = 20;
  while (state.KeepRunningBatch(steps)) {
    state.PauseTiming();
    {
      Coupled models = Make(static_cast<int>(state.range(0)));
      coupling::Implicit fsi{models.flow, models.structure, Method{}, models.integrator};
      const auto march = [&](int count) {
        for (int k = 0; k < count; ++k) {
          fsi.advance();
        }
      };
      march(untimed);
      Statistics before = fsi.statistics();
      state.ResumeTiming();
      march(steps);
      state.PauseTiming();
      Statistics after = fsi.statistics();
      for (const char* name : {"linear_iterations", "newton_iterations"}) {
        state.counters[name] = static_cast<double>(after.counts[name] - before.counts[name]) / steps;
      }
      state.counters["cells"] = models.flow.mesh().cell_count();
    }
    state.ResumeTiming();
  }
}

/// Cuts a mesh of n by n unit squares along a ring, in segments of about half a unit. Items are cut cells.
void cut_ring(benchmark::State& state) {
  const int n = static_cast<int>(state.range(0));
  const auto radius = static_cast<double>(state.range(1));
  const auto grid = mesh::rectangle<Triangle>({0, 0}, Vec<2>::Constant(n), {n, n});
  const solid::Shell<Line> ring{mesh::circle(Vec<2>::Constant(n / 2.0) + Vec<2>{0.3, 0.1}, radius,
                                             static_cast<int>(4 * std::numbers::pi * radius)),
                                {.young = 1, .poisson = 0},
                                {.thickness = 1, .density = 1}};
  const interfaces::detail::Cutter cutter(grid);
  const auto segments = cutter.segments(ring, ring.motion().displacement().last());
  for ([[maybe_unused]] const auto iteration : state) {
    interfaces::detail::Cut cut(cutter, segments);
    benchmark::DoNotOptimize(cut);
  }
  const auto cut_cells = std::ssize(cutter.chords(segments));
  state.SetItemsProcessed(state.iterations() * cut_cells);
  state.counters["cut_cells"] = static_cast<double>(cut_cells);
  state.counters["cells"] = grid.cell_count();
}

/// Cuts the tetrahedra of n by n by n unit cubes with a tilted square sheet of triangles of half a unit, as the sealed
/// method does. Items are cut cells.
void cut_sheet(benchmark::State& state) {
  const int n = static_cast<int>(state.range(0));
  const int side = static_cast<int>(state.range(1));
  const auto grid = mesh::box<Tetrahedron>({0, 0, 0}, Vec<3>::Constant(n), {n, n, n});
  const contact::detail::Skin<3> sheet(mesh::patch<Triangle>({2 * side, 2 * side}, [&](double y, double z) {
    return Vec<3>(1.3 + side * (0.3 * y + 0.2 * z), 1.1 + side * y, 1.2 + side * z);
  }));
  const mesh::Locator locator(grid);
  const interfaces::detail::CutSurface<3> surface(sheet.faces());
  std::int64_t cut_cells = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    interfaces::detail::cut(locator, surface.placed(locator, sheet.rest(), 1),
                            [&](int /*cell*/, const auto& /*layers*/) { ++cut_cells; });
  }
  state.SetItemsProcessed(cut_cells);
  state.counters["cut_cells"] = benchmark::Counter(static_cast<double>(cut_cells), benchmark::Counter::kAvgIterations);
  state.counters["cells"] = grid.cell_count();
}

using Sealed = interfaces::SealedFictitiousDomain;
using interfaces::NitscheXfem;

void vesicle_meshes(benchmark::internal::Benchmark* run) { run->Arg(64)->Arg(128)->Unit(benchmark::kMillisecond); }
void leaflet_meshes(benchmark::internal::Benchmark* run) { run->Arg(32)->Arg(64)->Unit(benchmark::kMillisecond); }

BENCHMARK(coupled_step<vesicle, Sealed>)->Name("interface/step/vesicle/sealed")->Apply(vesicle_meshes);
BENCHMARK(coupled_step<vesicle, NitscheXfem>)->Name("interface/step/vesicle/nxfem")->Apply(vesicle_meshes);
BENCHMARK(coupled_step<leaflet, Sealed>)->Name("interface/step/leaflet/sealed")->Apply(leaflet_meshes);
BENCHMARK(coupled_step<leaflet, NitscheXfem>)->Name("interface/step/leaflet/nxfem")->Apply(leaflet_meshes);
BENCHMARK(cut_ring)
    ->Name("interface/cut/by_mesh")
    ->ArgNames({"n", "radius"})
    ->ArgsProduct({{32, 128, 512}, {12}})
    ->Unit(benchmark::kMicrosecond);
BENCHMARK(cut_ring)
    ->Name("interface/cut/by_length")
    ->ArgNames({"n", "radius"})
    ->ArgsProduct({{512}, {3, 12, 48, 192}})
    ->Unit(benchmark::kMicrosecond);
BENCHMARK(cut_sheet)
    ->Name("interface/cut/sheet")
    ->ArgNames({"n", "side"})
    ->Args({12, 8})
    ->Args({48, 8})
    ->Args({48, 32})
    ->Unit(benchmark::kMillisecond);

}  // namespace
