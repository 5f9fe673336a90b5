#include <doctest/doctest.h>

#include <Eigen/LU>
#include <memory>

#include "coapt/linalg/solver.hpp"
#include "io/scratch.hpp"
#include "linalg/systems.hpp"

using namespace coapt;
using namespace coapt::testing;

TEST_CASE("a block matrix multiplies like the sparse matrix of its entries") {
  auto system = coupled_fields(80);  // enough rows for two threads
  system.matrix(0, 0)(0, 2) = 17;
  const linalg::SparseMatrix sparse = as_sparse(system);
  CHECK(sparse.coeff(0, 2) == 17);
  Vector product;
  system.matrix.multiply(system.load, product);
  CHECK((product - sparse * system.load).norm() < 1e-14 * product.norm());
}

TEST_CASE("an entry outside the pattern is refused") {
  const linalg::Pattern pattern({{0, 1}, {0, 1, 2}, {1, 2}});
  CHECK(pattern.offset(2, 1) == 5);
  CHECK(has_text(refusal([&] { return pattern.offset(0, 2); }), "no entry (0, 2)"));
}

TEST_CASE("a bordered operator has the solution of the whole system") {
  const auto system = coupled_fields(6);
  const int n = system.matrix.size();
  const linalg::Triplets entries{{4, n, 1.5},      {20, n + 1, -2}, {50, n, 0.5},  {n, 7, 1},
                                 {n + 1, 31, 0.7}, {n, n + 1, 3},   {n + 1, n, -2}};
  Eigen::MatrixXd whole = linalg::sparse_matrix(n + 2, n + 2, entries);
  whole.topLeftCorner(n, n) = as_sparse(system);
  Vector load = Vector::Zero(n + 2);
  load.head(n) = system.load;
  const Vector expected = Eigen::PartialPivLU<Eigen::MatrixXd>(whole).solve(load).head(n);

  const linalg::Border border(n, 2, entries);
  const auto op = linalg::Operator<3>(system.matrix).bordered(border);
  CHECK(Eigen::MatrixXd(op.to_sparse()) == whole);
  const auto check = [&](linalg::Solver<3> solver) {
    Vector x = Vector::Zero(n);
    solver.prepare(system.matrix);
    const linalg::Report report = solver.solve(op, system.load, x, 1e-11);
    CHECK((x - expected).norm() < 1e-10 * expected.norm());
    return report;
  };
  CHECK(check(linalg::Solver<3>(linalg::Direct{})).iterations == 1);
  CHECK(check(linalg::Solver<3>(linalg::Multigrid<3>{})).factorizations == 0);
}

TEST_CASE("an empty border changes nothing") {
  Vector y = Vector::Ones(3);
  linalg::Border(3, 0, {}).condense(Vector::Ones(3), y);
  CHECK(y == Vector::Ones(3));
}

TEST_CASE("a singular or misnumbered border is refused") {
  CHECK_THROWS_AS(linalg::Border(3, 2, {{3, 3, 1}, {3, 4, 1}, {4, 3, 1}, {4, 4, 1}}), SolveError);
  CHECK_THROWS_AS(linalg::Border(3, 100, {{0, 3, 1}}), SolveError);
  CHECK(has_text(refusal([] { linalg::Border(3, 1, {{3, 3, 1}, {1, 2, 1}}); }), "(1, 2)"));
  CHECK(has_text(refusal([] { linalg::Border(3, 1, {{3, 3, 1}, {4, 2, 1}}); }), "(4, 2)"));
}
