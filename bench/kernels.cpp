// The machine's limits, and the kernels of a flow as fractions of them.
#include "coapt/fluid/assembly/oseen.hpp"
#include "coapt/linalg/multigrid/incomplete_lu.hpp"
#include "coapt/mesh/grids.hpp"
#include "limits.hpp"

namespace kernels {

using namespace coapt;

template <double (*Measure)()>
void limit(benchmark::State& state) {
  double best = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    best = std::max(best, Measure());
  }
  state.counters["billions_a_second"] = best / 1e9;
}

/// The cell integrals of a step, on as many nodes as the channels have.
template <CellType Cell>
struct Problem {
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  static Mesh<Cell> grid() {
    if constexpr (dim == 2) {
      return mesh::rectangle<Cell>({0, 0}, {8, 1}, {512, 64});
    } else {
      return mesh::box<Cell>({0, 0, 0}, {1, 1, 1}, {39, 38, 38});
    }
  }

  Mesh<Cell> mesh = grid();
  fem::Space<fem::Lagrange<Cell>, block> space{mesh};
  linalg::System<block> system = space.zero_system();
  Vector state = Vector::LinSpaced(space.size(), 0, 1);
  std::vector<double> sizes = std::vector(mesh.cell_count(), 0.02);
  fluid::detail::Oseen<fluid::Newtonian, fluid::SupgPspg> form{.model = {1, 0.03},
                                                               .terms = {},
                                                               .step = stepping::Bdf1(1e-3).step(0, 0),
                                                               .convecting = state.data(),
                                                               .memory = state.data(),
                                                               .sizes = sizes.data()};

  [[nodiscard]] double entries() const { return system.matrix.pattern().entries(); }
};

/// Of one cell in fluid/oseen.hpp, counted from its formulas: the blocks, the quadrature points and the gradients.
template <CellType Cell>
constexpr double operations() {
  using Cells = fem::Cells<fem::Lagrange<Cell>>;
  constexpr double d = Cells::dim;
  constexpr double n = Cells::nodes;
  constexpr double block = 2 * d + 4 * Cells::patch_points + 4 * d * d + 9 * d + 2;
  constexpr double point = 4 * d * n + 6 * d + 20 + n * (6 * d + 10);
  constexpr double patch = 6 * d * d + 2 * d * n + 5 * d * n;
  return Cells::patches * (n * n * block + patch) + Cells::points * point;
}

/// Each block is fetched and written back once.
template <CellType Cell, fem::Kernel Kernel>
void assemble(benchmark::State& state) {
  Problem<Cell> given;
  bench::against_limits(state, 2 * given.entries() * sizeof(Mat<Cell::dim + 1>),
                        operations<Cell>() * given.mesh.cell_count(),
                        [&] { fem::assemble(given.space, given.form, given.system, {.kernel = Kernel}); });
}

/// The blocks with their columns, and both vectors once.
template <CellType Cell>
void multiply(benchmark::State& state) {
  constexpr int block = Cell::dim + 1;
  const Problem<Cell> given;
  Vector y;
  const double bytes = given.entries() * (sizeof(Mat<block>) + sizeof(int)) + 2.0 * sizeof(double) * given.state.size();
  bench::against_limits(state, bytes, 2 * block * block * given.entries(),
                        [&] { given.system.matrix.multiply(given.state, y); });
}

enum class Single : std::uint8_t { residual, smooth, factorize };

/// What multigrid does on its finest level. Operations in single precision count as halves.
template <CellType Cell, Single Work>
void precondition(benchmark::State& state) {
  constexpr int block = Cell::dim + 1;
  Problem<Cell> given;
  fem::assemble(given.space, given.form, given.system);
  const linalg::detail::CompactVector load(given.mesh.node_count(), linalg::detail::Quad::Ones());
  linalg::detail::CompactVector x(load.size(), load[0]);
  linalg::detail::CompactVector work(load.size(), load[0]);
  linalg::detail::CompactMatrix<block> matrix;
  matrix.assign(given.system.matrix, Vec<block>::Ones(), load);
  linalg::detail::IncompleteLu<block> smoother;
  smoother.factorize(matrix);
  const double vector = sizeof(load[0]) * load.size();
  const double copy = given.entries() * (sizeof(matrix.blocks[0]) + sizeof(int));
  const double product = block * block * given.entries();
  const auto factors = static_cast<double>(smoother.bytes());
  if constexpr (Work == Single::residual) {
    bench::against_limits(state, copy + 3 * vector, product, [&] { matrix.residual(load, x, work); });
  } else if constexpr (Work == Single::smooth) {
    bench::against_limits(state, copy + factors + 5 * vector, 2 * product,
                          [&] { smoother.smooth(matrix, load, x = load, work); });
  } else {
    bench::against_limits(state, copy + 2 * factors, 2 * block * product, [&] { smoother.factorize(matrix); });
  }
}

void add(const std::string& name, void (*run)(benchmark::State&)) {
  benchmark::RegisterBenchmark(("kernel/" + name).c_str(), run)
      ->Unit(benchmark::kMillisecond)
      ->UseManualTime()
      ->Iterations(20);
}

template <CellType Cell>
bool add_all() {
  const std::string cell(Cell::name);
  add("assemble/" + cell + "/scalar", assemble<Cell, fem::Kernel::scalar>);
  add("assemble/" + cell + "/simd", assemble<Cell, fem::Kernel::simd>);
  if constexpr (Cell::simplex) {
    add("multiply/" + cell, multiply<Cell>);
    add("residual/" + cell, precondition<Cell, Single::residual>);
    add("smooth/" + cell, precondition<Cell, Single::smooth>);
    add("factorize/" + cell, precondition<Cell, Single::factorize>);
  }
  return true;
}

BENCHMARK(limit<bench::bandwidth>)->Name("machine/bytes")->Unit(benchmark::kMillisecond)->Iterations(20);
BENCHMARK(limit<bench::arithmetic>)->Name("machine/operations")->Unit(benchmark::kMillisecond)->Iterations(20);
[[maybe_unused]] const bool added =
    add_all<Triangle>() && add_all<Tetrahedron>() && add_all<Quadrilateral>() && add_all<Hexahedron>();

}  // namespace kernels
