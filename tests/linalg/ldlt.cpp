#include "coapt/linalg/direct/ldlt.hpp"

#include <doctest/doctest.h>

#include <random>

namespace frontal {

using namespace coapt;

TEST_CASE("the frontal factors solve, and count the negative eigenvalues, as the pattern changes") {
  constexpr int nodes = 40;
  std::mt19937 random(3);
  std::uniform_real_distribution<double> any(-1, 1);
  linalg::detail::FrontalLdlt<3> factors;
  for (const int links : {0, 30, 200}) {
    Eigen::MatrixXd dense = Eigen::MatrixXd::Zero(3 * nodes, 3 * nodes);
    for (int k = 0; k < links; ++k) {
      dense.block<3, 3>(3 * (random() % nodes), 3 * (random() % nodes)) =
          Mat<3>::NullaryExpr([&] { return any(random); });
    }
    dense += dense.transpose().eval();
    const Vector signs = Vector::NullaryExpr(3 * nodes, [&] { return any(random) > 0.5 ? -1.0 : 1.0; });
    dense.diagonal() = signs.cwiseProduct(dense.cwiseAbs().rowwise().sum() + Vector::Ones(3 * nodes));
    REQUIRE(factors.factorize(dense.sparseView()));
    const Vector x = Vector::NullaryExpr(3 * nodes, [&] { return any(random); });
    CHECK((factors.solve(dense * x) - x).norm() < 1e-12);
    CHECK(factors.negatives() == (signs.array() < 0).count());  // by Gershgorin's discs
  }
  CHECK(!factors.factorize(Eigen::MatrixXd::Ones(3, 3).sparseView()));
}

TEST_CASE("the frontal factors solve a grid that is large enough for every thread") {
  constexpr int side = 40;
  constexpr int size = 2 * side * side;
  linalg::Triplets entries;
  for (int k = 0; k < size; ++k) {
    entries.emplace_back(k, k, k % 7 == 0 ? -7 : 7);
    for (const int other : {k + 1, k + 2, k + 2 * side}) {
      if (other < size) {
        entries.insert(entries.end(), {{k, other, std::sin(k + other)}, {other, k, std::sin(k + other)}});
      }
    }
  }
  const linalg::SparseMatrix matrix = linalg::sparse_matrix(size, size, entries);
  linalg::detail::FrontalLdlt<2> factors;
  REQUIRE(factors.factorize(matrix));
  const Vector x = Vector::LinSpaced(size, -1, 2);
  CHECK((factors.solve(matrix * x) - x).norm() < 1e-12);
  CHECK(factors.negatives() == (size + 6) / 7);
}

}  // namespace frontal
