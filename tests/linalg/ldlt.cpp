#include "coapt/linalg/ldlt.hpp"

#include <doctest/doctest.h>

#include <random>

namespace frontal {

using namespace coapt;

TEST_CASE("the frontal factors solve, and count the negative eigenvalues, as the pattern changes") {
  constexpr int nodes = 40;
  std::mt19937 random(3);
  std::uniform_real_distribution<double> any(-1, 1);
  linalg::FrontalLdlt<3> factors;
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

}  // namespace frontal
