// Amended operators against dense algebra, and the patch that lets multigrid solve them.
#include "coapt/linalg/operator/amendment.hpp"

#include <doctest/doctest.h>

#include <Eigen/LU>
#include <vector>

#include "coapt/linalg/solver.hpp"
#include "io/scratch.hpp"
#include "linalg/systems.hpp"

namespace {

using namespace coapt;

/// Ties each of `count` added unknowns by a spring to two of the matrix's own, a little unsymmetrically.
linalg::Amendment springs(int size, int count, double stiffness) {
  linalg::Triplets entries;
  std::vector<int> patch;
  for (int k = 0; k < count; ++k) {
    const int added = size + k;
    for (const int own : {size / 2 + k, size / 2 + count + k}) {
      entries.insert(entries.end(), {{own, own, stiffness}, {own, added, -stiffness}});
      entries.insert(entries.end(), {{added, added, stiffness + 1}, {added, own, -stiffness}});
      patch.push_back(own);
    }
    entries.emplace_back(added, k, 0.5);
    patch.push_back(added);
  }
  return {.addition = linalg::row_matrix(size + count, size + count, entries), .patch = patch};
}

/// Two extra unknowns, which see the last of the others and the first.
linalg::Border two_more(int size) {
  return {size,
          2,
          {{size - 1, size, 1},
           {size - 2, size + 1, -2},
           {size, size - 1, 0.5},
           {size + 1, 0, 3},
           {size, size, 4},
           {size, size + 1, 1},
           {size + 1, size + 1, 5}}};
}

/// [A 0; 0 0] + addition, with the border around it.
Eigen::MatrixXd written_out(const linalg::System<3>& system, const linalg::Amendment& amendment,
                            const linalg::Border& border) {
  const auto size = amendment.addition.rows();
  Eigen::MatrixXd whole = Eigen::MatrixXd::Zero(size + border.size(), size + border.size());
  whole.topLeftCorner(size, size) = amendment.addition;
  whole.topLeftCorner(system.matrix.size(), system.matrix.size()) += testing::as_sparse(system);
  for (const auto& entry : border.entries()) {
    whole(entry.row(), entry.col()) += entry.value();
  }
  return whole;
}

Vector residual_of(const linalg::Operator<3>& op, const Vector& b, const Vector& x) {
  Vector product;
  op.multiply(x, product);
  return b - product;
}

TEST_CASE("an amended operator is the sum of its parts, and its model serves only to precondition") {
  const auto system = testing::coupled_fields(4);
  const linalg::BlockMatrix<3> model(system.matrix.shared_pattern());
  const auto amendment = springs(system.matrix.size(), 5, 7);
  const linalg::Operator<3> op(system.matrix, amendment, model);
  const int size = system.matrix.size() + 5;
  REQUIRE(op.size() == size);
  CHECK(&op.approximation() == &model);

  const auto border = two_more(size);
  const Eigen::MatrixXd whole = written_out(system, amendment, border);
  const Eigen::MatrixXd inner = whole.topLeftCorner(size, size);
  CHECK((Eigen::MatrixXd(op.to_sparse()) - inner).norm() < 1e-13);
  CHECK((Eigen::MatrixXd(op.bordered(border).to_sparse()) - whole).norm() < 1e-13);
  CHECK((op.weights().array().square() * inner.diagonal().array() - 1).abs().maxCoeff() < 1e-14);

  const Vector x = testing::random_vector(size);
  Vector y = Vector::Ones(size);  // what it held must not count
  op.multiply(x, y);
  CHECK((y - inner * x).norm() < 1e-12);
  op.bordered(border).multiply(x, y);
  const Vec<2> extra = Mat<2>(whole.bottomRightCorner(2, 2)).inverse() * Vec<2>(whole.bottomLeftCorner(2, size) * x);
  CHECK((y - inner * x + whole.topRightCorner(size, 2) * extra).norm() < 1e-12);
}

TEST_CASE("an amendment that is smaller than its matrix is refused") {
  const auto system = testing::coupled_fields(2);
  const linalg::Amendment small{.addition = linalg::RowMatrix(3, 3), .patch = {}};
  CHECK(testing::has_text(testing::refusal([&] { return linalg::Operator<3>(system.matrix, small, system.matrix); }),
                          "cannot hold"));
}

TEST_CASE("a patch satisfies its own rows and changes no other unknown") {
  const auto system = testing::coupled_fields(4);
  const auto amendment = springs(system.matrix.size(), 5, 7);
  const linalg::Operator<3> plain(system.matrix, amendment, system.matrix);
  const auto border = two_more(plain.size());
  const Vector b = testing::random_vector(plain.size(), 2);
  const Vector start = testing::random_vector(plain.size(), 3);
  linalg::detail::Patch patch;
  for (const auto& op : {plain.bordered(border), plain}) {
    patch.factorize(op);
    Vector x = start;
    patch.solve(b, x);
    CHECK(residual_of(op, b, x)(amendment.patch).norm() < 1e-12);
    x(amendment.patch) = start(amendment.patch);
    CHECK(x == start);
  }

  // The factors of the last operator must not outlive it.
  patch.factorize(linalg::Operator<3>(system.matrix));
  Vector x = start;
  patch.solve(b, x);
  CHECK(x == start);
}

TEST_CASE("a singular patch does nothing") {
  const auto system = testing::coupled_fields(2);
  const int size = system.matrix.size();
  const linalg::Amendment twins{
      .addition = linalg::row_matrix(
          size + 2, size + 2, {{size, size, 1}, {size, size + 1, 1}, {size + 1, size, 1}, {size + 1, size + 1, 1}}),
      .patch = {size, size + 1}};
  linalg::detail::Patch patch;
  patch.factorize(linalg::Operator<3>(system.matrix, twins, system.matrix));
  Vector x = Vector::Zero(size + 2);
  patch.solve(Vector::Ones(size + 2), x);
  CHECK(x.isZero(0));
}

/// Solves for a planted solution, and returns the number of iterations.
int solve_amended(linalg::Solver<3> solver, const linalg::Operator<3>& op) {
  const Vector planted = testing::random_vector(op.size(), 7);
  Vector b;
  op.multiply(planted, b);
  Vector x = Vector::Zero(op.size());
  solver.prepare(op.approximation());
  const linalg::Report report = solver.solve(op, b, x, 1e-9 * planted.norm());
  CHECK((x - planted).norm() < 1e-6 * planted.norm());
  return report.iterations;
}

TEST_CASE("with a patch, multigrid does not feel how stiff an amendment is") {
  const auto system = testing::coupled_fields(24);
  const int alone = solve_amended(linalg::Solver<3>(linalg::Multigrid<3>{}), linalg::Operator<3>(system.matrix));
  for (const double stiffness : {1.0, 1e3, 1e6}) {
    CAPTURE(stiffness);
    const auto amendment = springs(system.matrix.size(), 30, stiffness);
    const linalg::Operator<3> op(system.matrix, amendment, system.matrix);
    const auto border = two_more(op.size());
    CHECK(solve_amended(linalg::Solver<3>(linalg::Multigrid<3>{}), op.bordered(border)) <= 2 * alone);
    CHECK(solve_amended(linalg::Solver<3>(linalg::Direct{}), op.bordered(border)) <= 2);
  }
}

TEST_CASE("multigrid reaches added unknowns outside a patch through their embedding") {
  // Each unknown gains a copy on a spring, which follows it in a smooth field.
  const auto system = testing::coupled_fields(24);
  const int size = system.matrix.size();
  linalg::Triplets ties;
  linalg::Triplets copies;
  for (int k = 0; k < size; ++k) {
    ties.insert(ties.end(), {{k, k, 2}, {k, size + k, -2}, {size + k, k, -2}, {size + k, size + k, 2}});
    copies.insert(copies.end(), {{k, k, 1}, {size + k, k, 1}});
  }
  linalg::Amendment amendment{.addition = linalg::row_matrix(2 * size, 2 * size, ties),
                              .patch = {},
                              .embedding = linalg::row_matrix(2 * size, size, copies),
                              .relaxation = Vector::Zero(2 * size)};
  amendment.relaxation.tail(size).setConstant(0.5);
  const int alone = solve_amended(linalg::Solver<3>(linalg::Multigrid<3>{}), linalg::Operator<3>(system.matrix));
  CHECK(solve_amended(linalg::Solver<3>(linalg::Multigrid<3>{}), {system.matrix, amendment, system.matrix}) <=
        alone + 2);
}

}  // namespace
