#include <doctest/doctest.h>

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>
#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "coapt/linalg/solver.hpp"
#include "io/scratch.hpp"
#include "linalg/systems.hpp"

using namespace coapt;
using namespace coapt::testing;

namespace {

/// Conjugate gradients, written against the LinearSolver concept alone.
struct ConjugateGradients {
  int limit = 1000;

  void prepare(const linalg::BlockMatrix<1>& /*matrix*/) {}

  linalg::Report solve(const linalg::Operator<1>& op, const Vector& b, Vector& x, double target) const {
    Vector image;
    op.multiply(x, image);
    Vector residual = b - image;
    Vector direction = residual;
    linalg::Report report{.initial = op.norm(residual)};
    for (; op.norm(residual) > target && report.iterations < limit; ++report.iterations) {
      op.multiply(direction, image);
      const double square = residual.squaredNorm();
      const double length = square / direction.dot(image);
      x += length * direction;
      residual -= length * image;
      direction = residual + residual.squaredNorm() / square * direction;
    }
    report.residual = op.norm(residual);
    report.converged = report.residual <= target;
    return report;
  }
};

/// Solves for a known solution, and checks that it comes back.
template <int B>
linalg::Report recover(linalg::Solver<B>& solver, linalg::System<B> system) {
  const Vector expected = plant_solution(system);
  Vector x = Vector::Zero(expected.size());
  const linalg::Report report = solver.solve(system, x, 1e-12);
  CHECK((x - expected).norm() < 1e-8 * expected.norm());
  return report;
}

template <int B, linalg::LinearSolver<B> Chosen>
linalg::Report recover_with(Chosen chosen, const linalg::System<B>& system) {
  linalg::Solver<B> solver(std::move(chosen));
  return recover(solver, system);
}

template <CellType Cell>
int multigrid_iterations(int divisions, int threads = 1) {
  const auto system = poisson<Cell>(divisions);
  Vector x = Vector::Zero(system.load.size());
  const int usual = thread_count();
  set_thread_count(threads);
  const int iterations = linalg::Solver<1>(linalg::Multigrid<1>{}).solve(system, x, 1e-8).iterations;
  set_thread_count(usual);
  return iterations;
}

void unchanged(const Vector& r, Vector& z) { z = r; }

/// The matrix that shifts each entry of a vector to the next place, and the last, times `wrap`, to the first.
linalg::BlockMatrix<1> cyclic_shift(int size, double wrap) {
  std::vector<std::vector<int>> rows{{0, size - 1}};
  for (int row = 1; row < size; ++row) {
    rows.push_back({row - 1, row});
  }
  linalg::BlockMatrix<1> matrix(std::make_shared<const linalg::Pattern>(rows));
  for (int row = 0; row < size; ++row) {
    matrix(row, (row + size - 1) % size)(0) = row == 0 ? wrap : 1;
  }
  return matrix;
}

}  // namespace

TEST_CASE("multigrid iterations stay flat as an irregular mesh is refined") {
  const std::vector plane{multigrid_iterations<Triangle>(32), multigrid_iterations<Triangle>(64),
                          multigrid_iterations<Triangle>(128), multigrid_iterations<Triangle>(256)};
  const std::vector space{multigrid_iterations<Tetrahedron>(8), multigrid_iterations<Tetrahedron>(16),
                          multigrid_iterations<Tetrahedron>(32)};
  // With 64 times the unknowns, a one-level method would need 8 and 4 times the iterations.
  for (const auto& counts : {plane, space}) {
    CHECK(std::ranges::max(counts) <= 1.5 * counts[0]);
    CHECK(std::ranges::max(counts) <= 30);
  }
}

#ifdef _OPENMP
TEST_CASE("threads cost multigrid an iteration at most, however fine the mesh") {
  for (const int divisions : {128, 256}) {
    CHECK(multigrid_iterations<Triangle>(divisions, 4) <= 1 + multigrid_iterations<Triangle>(divisions));
  }
}
#endif

TEST_CASE("multigrid solves unsymmetric blocks alike in any units") {
  auto system = coupled_fields(40);
  const int plain = recover_with(linalg::Multigrid<3>{}, system).iterations;
  CHECK(plain <= 40);
  const Vec<3> units{1e-25, 1, 1e25};  // their squares lie outside single precision
  const Vector all_units = units.replicate(system.matrix.nodes(), 1);
  const Vector expected = plant_solution(system);
  for (int k = 0; k < system.matrix.pattern().entries(); ++k) {
    system.matrix[k].array() *= (units * units.transpose()).array();
  }
  system.load.array() *= all_units.array();
  Vector x = Vector::Zero(expected.size());
  const int scaled = linalg::Solver<3>(linalg::Multigrid<3>{}).solve(system, x, 1e-12).iterations;
  CHECK(std::abs(scaled - plain) <= 1);
  CHECK((x.cwiseProduct(all_units) - expected).norm() < 1e-8 * expected.norm());
}

TEST_CASE("multigrid solves for a load of any size") {
  const auto system = poisson<Triangle>(16);
  const Vector unit = linalg::solve(system);
  for (const double size : {1e-60, 1e60}) {
    Vector x = Vector::Zero(unit.size());
    linalg::Solver<1>(linalg::Multigrid<1>{}).solve({system.matrix, size * system.load}, x, 1e-10);
    CHECK((x / size - unit).norm() < 1e-8 * unit.norm());
  }
}

TEST_CASE("one multigrid solver follows changing values and patterns") {
  linalg::Solver<1> solver(linalg::Multigrid<1>{});
  for (const int divisions : {30, 3, 20}) {
    auto system = poisson<Triangle>(divisions);
    for (int change = 0; change < 4; ++change) {
      CHECK(recover(solver, system).iterations <= 40);
      for (int node = 0; node < system.matrix.nodes(); ++node) {
        system.matrix(node, node) *= 1.5;
      }
    }
  }
}

TEST_CASE("a direct factorisation serves nearby matrices, and is renewed for others") {
  linalg::Solver<3> solver(linalg::Direct{});
  auto system = coupled_fields(12);
  const linalg::Report first = recover(solver, system);
  CHECK(first.factorizations == 1);
  CHECK(first.iterations == 1);
  system.matrix(5, 5) *= 1.1;
  CHECK(recover(solver, system).factorizations == 0);
  for (int node = 0; node < system.matrix.nodes(); ++node) {
    system.matrix(node, node) *= 10;
  }
  CHECK(recover(solver, system).factorizations == 1);
  CHECK(recover(solver, coupled_fields(5)).factorizations == 1);
  CHECK(solver.statistics().counts.at("linear_solves") == 4);
  CHECK(solver.statistics().counts.at("factorizations") == 3);
}

TEST_CASE("the direct solver pivots where the diagonal is zero") {
  CHECK(recover_with(linalg::Direct{}, linalg::System<1>{cyclic_shift(50, 2), {}}).iterations == 1);
}

TEST_CASE("the direct solver's factors are as sparse as those of Cholesky's method") {
  const linalg::SparseMatrix matrix = as_sparse(poisson<Triangle>(48));
  linalg::Direct direct;
  direct.backend().compute(matrix);
  const Eigen::SimplicialLDLT<linalg::SparseMatrix> cholesky(matrix);
  CHECK(direct.backend().fill() < 1.5 * cholesky.matrixL().nestedExpression().nonZeros());
}

TEST_CASE("sparse factors of any size solve, repeat bit for bit, and tell a singular matrix") {
  for (const int cells : {4, 48}) {  // With SuiteSparse the first goes to KLU.
    linalg::SparseMatrix matrix = as_sparse(poisson<Triangle>(cells));
    const Vector exact = Vector::LinSpaced(matrix.rows(), 1, 2);
    const Vector load = matrix * exact;
    linalg::detail::SparseLu factors;
    factors.compute(matrix);
    REQUIRE(factors.info() == Eigen::Success);
    const Vector first = factors.solve(load);
    CHECK((first - exact).norm() < 1e-11 * exact.norm());
    factors.compute(matrix);
    CHECK(factors.solve(load) == first);
    matrix.col(7) *= 0;
    factors.compute(matrix);
    CHECK(factors.info() != Eigen::Success);
  }
}

TEST_CASE("Eigen's solvers fit") {
  using Matrix = linalg::SparseMatrix;
  const auto system = poisson<Triangle>(16);
  CHECK(recover_with(linalg::EigenSolver<Eigen::SparseLU<Matrix>>{}, system).iterations == 1);
  CHECK(recover_with(linalg::EigenSolver<Eigen::SimplicialLDLT<Matrix>>{}, system).iterations == 1);
  linalg::EigenSolver<Eigen::BiCGSTAB<Matrix>> rough;
  rough.backend().setTolerance(1e-3);
  CHECK(recover_with(std::move(rough), system).iterations > 1);
}

TEST_CASE("a solver of one's own fits, and its limit is an error") {
  const auto system = poisson<Triangle>(8);
  CHECK(recover_with(ConjugateGradients{}, system).converged);
  CHECK_THROWS_WITH_AS(recover_with(ConjugateGradients{.limit = 3}, system), doctest::Contains("after 3 iterations"),
                       SolveError);
}

TEST_CASE("a solver that claims an answer which it has not found is caught") {
  struct Boastful {
    void prepare(const linalg::BlockMatrix<1>& /*matrix*/) {}
    static linalg::Report solve(const linalg::Operator<1>& /*op*/, const Vector& /*b*/, Vector& /*x*/,
                                double /*target*/) {
      return {.converged = true};
    }
  };
  CHECK_THROWS_AS(recover_with(Boastful{}, poisson<Triangle>(8)), SolveError);
}

TEST_CASE("the automatic solver is direct when small, iterative when large, and direct after a stall") {
  linalg::Solver<1> solver;
  CHECK(recover(solver, poisson<Triangle>(8)).factorizations == 1);
  const auto easy = poisson<Triangle>(40);
  CHECK(recover(solver, easy).factorizations == 0);

  const auto waves = poisson<Triangle>(40, -8000);  // Helmholtz's equation, far from definite
  CHECK_THROWS_AS(recover_with(linalg::Multigrid<1>{}, waves), SolveError);
  CHECK(recover(solver, waves).factorizations == 1);
  for (int turn = 0; turn < 4; ++turn) {
    CHECK(recover(solver, waves).iterations == 1);
  }
  CHECK(recover(solver, easy).factorizations == 0);
}

TEST_CASE("singular and non-finite systems are errors") {
  for (const int divisions : {6, 40}) {
    CAPTURE(divisions);
    const doctest::Contains singular("singular");
    CHECK_THROWS_WITH_AS(linalg::solve(poisson<Triangle>(divisions, 0, false)), singular, SolveError);
    const auto sound = poisson<Triangle>(divisions);
    const linalg::System<1> zero{linalg::BlockMatrix<1>(sound.matrix.shared_pattern()), sound.load};
    CHECK_THROWS_WITH_AS(linalg::solve(zero), singular, SolveError);
    for (const double bad : {std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::infinity()}) {
      auto system = sound;
      system.load[9] = bad;
      CHECK_THROWS_WITH_AS(linalg::solve(system), doctest::Contains("not finite"), SolveError);
      system = sound;
      system.matrix(9, 9)(0) = bad;
      CHECK_THROWS_WITH_AS(linalg::solve(system), doctest::Contains("not finite"), SolveError);
    }
  }
}

TEST_CASE("no load gives zero, and vectors of the wrong size are refused") {
  auto system = poisson<Triangle>(4);
  system.load.setZero();
  Vector x = Vector::Ones(system.load.size());
  linalg::Solver<1> solver;
  CHECK(solver.solve(system, x).iterations == 0);
  CHECK(x.isZero(0));
  x = Vector::Zero(3);
  CHECK(has_text(refusal([&] { solver.solve(system, x); }), "the guess has 3"));
  system.load = Vector::Ones(3);
  CHECK(has_text(refusal([&] { solver.solve(system, x); }), "the load 3"));
}

TEST_CASE("GMRES ends at an exact breakdown, with the solution if there is one") {
  constexpr int size = 40;  // the basis grows at each iteration, and no progress is made before the last
  const Vector b = Vector::Unit(size, 0);
  for (const double wrap : {2.0, 0.0}) {
    const auto matrix = cyclic_shift(size, wrap);
    Vector x = Vector::Zero(size);
    const linalg::Report report = linalg::Gmres{}.solve(linalg::Operator<1>(matrix), unchanged, b, x, 0, 100);
    CHECK(report.iterations == size);
    CHECK(report.converged == (wrap > 0));
    CHECK(x == (wrap > 0 ? 0.5 : 0.0) * Vector::Unit(size, size - 1));
  }
}

TEST_CASE("GMRES restarts, and reports the true residual at its limit") {
  const auto system = poisson<Triangle>(16);
  const linalg::Operator<1> op(system.matrix);
  for (const int limit : {70, 1000}) {
    Vector x = Vector::Zero(system.load.size());
    const linalg::Report report = linalg::Gmres{}.solve(op, unchanged, system.load, x, 1e-9, limit);
    CHECK(report.converged == (limit > 70));
    CHECK((report.iterations >= 70 && report.iterations <= limit));
    CHECK(std::abs(report.residual - op.norm(system.load - as_sparse(system) * x)) < 1e-13);
  }
}
