// Times the reading of a tenth of a million and of a million cells in each format, and measures the memory it takes.
#include "coapt/formats.hpp"

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <string>

#include "coapt/formats/readers/cursor.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

using namespace coapt;

/// About so many cells, with coordinates that use all their digits: tetrahedra, or for STL triangles.
io::MeshData jittered_mesh(double cells, bool surface) {
  const int n = static_cast<int>(std::lround(surface ? std::sqrt(cells / 2) : std::cbrt(cells / 6)));
  io::MeshData data = surface ? io::mesh_data(mesh::rectangle<Triangle>({0, 0}, {1, 1}, {n, n}))
                              : io::mesh_data(mesh::box<Tetrahedron>({0, 0, 0}, {1, 1, 1}, {n, n, n}));
  std::mt19937 random(1);
  std::uniform_real_distribution<double> jitter(0, 0.1 / n);
  for (io::Point& x : data.points) {
    x = {x[0] + jitter(random), x[1] + jitter(random), x[2] + jitter(random)};
  }
  return data;
}

/// The tetrahedra in binary Gmsh 4.1, which Coapt reads but does not write.
std::string binary_gmsh(const io::MeshData& data) {
  std::string bytes = "$MeshFormat\n4.1 1 8\n";
  const auto put = [&](auto... values) { (io::detail::put_bytes(bytes, values, std::endian::native), ...); };
  const std::uint64_t one = 1;
  const std::uint64_t points = data.points.size();
  const std::uint64_t cells = data.cells.count(io::CellShape::tetrahedron);
  put(1);
  bytes += "\n$EndMeshFormat\n$Nodes\n";
  put(one, points, one, points, 3, 1, 0, points);
  for (std::uint64_t point = 1; point <= points; ++point) {
    put(point);
  }
  bytes.append(io::detail::bytes_of(data.points)).append("\n$EndNodes\n$Elements\n");
  put(one, cells, one, cells, 3, 1, 4, cells);
  for (int cell = 0; std::cmp_less(cell, cells); ++cell) {
    const auto corners = data.cells[cell];
    put(one + cell, one + corners[0], one + corners[1], one + corners[2], one + corners[3]);
  }
  return bytes + "\n$EndElements\n";
}

/// The most memory that the process has held since the last call, in bytes. It is 0 except on Linux.
double take_peak_memory() {
  double kilobytes = 0;
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") {
      status >> kilobytes;
    }
  }
#ifdef __GLIBC__
  malloc_trim(0);  // memory that is free but still held would be used again unseen
#endif
  std::ofstream("/proc/self/clear_refs") << 5;
  return 1024 * kilobytes;
}

template <std::invocable Work>
void time_by_cell(benchmark::State& state, double cells, const Work& work) {
  take_peak_memory();
  const double before = take_peak_memory();
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(work());
  }
  state.counters["cells"] = cells;
  state.counters["peak_bytes_a_cell"] = (take_peak_memory() - before) / cells;
}

void read_file(benchmark::State& state, const std::string& name) {
  const auto path = std::filesystem::temp_directory_path() / fmt::format("coapt-{}-{}", std::random_device{}(), name);
  const io::MeshData data = jittered_mesh(static_cast<double>(state.range(0)), name.ends_with(".stl"));
  io::detail::write_file(path, name == "binary.msh" ? binary_gmsh(data) : io::detail::encode_mesh(data, name).bytes);
  const double cells = data.cells.count(data.cells.shape(0));
  time_by_cell(state, cells, [&] { return io::read_mesh(path); });
  state.counters["file_bytes_a_cell"] = static_cast<double>(std::filesystem::file_size(path)) / cells;
  std::filesystem::remove(path);
}

/// From what was read to a checked mesh with its boundary and its tags.
void make_mesh(benchmark::State& state) {
  const io::MeshData data = jittered_mesh(static_cast<double>(state.range(0)), false);
  time_by_cell(state, data.cells.count(io::CellShape::tetrahedron), [&] { return io::to_mesh<Tetrahedron>(data); });
}

void at_two_sizes(benchmark::internal::Benchmark* one) {
  one->Arg(100'000)->Arg(1'000'000)->Iterations(3)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(read_file, gmsh_ascii, "ascii.msh")->Name("formats/read/gmsh_ascii")->Apply(at_two_sizes);
BENCHMARK_CAPTURE(read_file, gmsh_binary, "binary.msh")->Name("formats/read/gmsh_binary")->Apply(at_two_sizes);
BENCHMARK_CAPTURE(read_file, medit_ascii, "ascii.mesh")->Name("formats/read/medit_ascii")->Apply(at_two_sizes);
BENCHMARK_CAPTURE(read_file, medit_binary, "binary.meshb")->Name("formats/read/medit_binary")->Apply(at_two_sizes);
BENCHMARK_CAPTURE(read_file, vtu, "zlib.vtu")->Name("formats/read/vtu_zlib")->Apply(at_two_sizes);
BENCHMARK_CAPTURE(read_file, vtk, "binary.vtk")->Name("formats/read/vtk_binary")->Apply(at_two_sizes);
BENCHMARK_CAPTURE(read_file, stl, "ascii.stl")->Name("formats/read/stl_ascii")->Apply(at_two_sizes);
BENCHMARK(make_mesh)->Name("formats/to_mesh")->Apply(at_two_sizes);

}  // namespace
