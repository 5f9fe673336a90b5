// The smoother's short blocks, and its sweep on any number of threads.
#include <doctest/doctest.h>

#include "coapt/linalg/multigrid/incomplete_lu.hpp"
#include "linalg/systems.hpp"

namespace smoother {

using namespace coapt;
using linalg::detail::CompactVector;
using linalg::detail::Quad;

TEST_CASE("a short block keeps each entry to 4e-5 of the largest, at any size") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    const double size = std::pow(10.0, seed % 31 - 15.0);
    const Eigen::Matrix4f given = (size * testing::random_vector(16, seed)).cast<float>().reshaped(4, 4);
    linalg::detail::ShortBlock<4> kept;
    kept.assign(Eigen::Matrix4f::Identity(), given);
    for (int j = 0; j < 4; ++j) {
      CHECK((kept.col(j) - given.col(j)).cwiseAbs().maxCoeff() < 4e-5 * given.cwiseAbs().maxCoeff());
    }
  }
  linalg::detail::ShortBlock<3> zero;
  zero.assign(linalg::detail::CompactBlock<3>::Zero(), linalg::detail::CompactBlock<3>::Ones());
  CHECK(zero.times(Quad::Ones()).isZero(0));
}

TEST_CASE("on a chain the sweep is exact, but for the fill that crosses a seam, and it repeats bit for bit") {
  constexpr int nodes = 30000;
  std::vector<std::vector<int>> rows(nodes);
  for (int k = 0; k < 3 * nodes; ++k) {
    if (const int column = k / 3 + k % 3 - 1; column >= 0 && column < nodes) {
      rows[k / 3].push_back(column);
    }
  }
  linalg::BlockMatrix<1> chain(std::make_shared<const linalg::Pattern>(rows));
  for (int row = 0; row < nodes; ++row) {
    std::ranges::for_each(rows[row], [&](int column) { chain(row, column)(0) = column == row ? 10 : -1; });
  }
  const CompactVector load(nodes, Quad::UnitX());
  linalg::detail::CompactMatrix<1> matrix;
  matrix.assign(chain, Vec<1>::Ones(), load);
  const auto solve = [&] {
    linalg::detail::IncompleteLu<1> factors;
    factors.factorize(matrix);
    CompactVector x(nodes);
    factors.solve(load, x);
    return x;
  };
  CompactVector residual(nodes);
  matrix.residual(load, solve(), residual);
  const auto size = [](const Quad& values) { return std::abs(values[0]); };
  CHECK(size(std::ranges::max(residual, {}, size)) < 0.02);  // a sweep that dropped the seam's coupling would leave 0.1
  CHECK(std::ranges::count_if(residual, [&](const Quad& values) { return size(values) > 1e-5; }) <=
        2 * (thread_count() - 1));
  CHECK(solve() == solve());
}

}  // namespace smoother
