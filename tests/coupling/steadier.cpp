#include "coapt/coupling/algorithms/steadier.hpp"

#include <doctest/doctest.h>

namespace steadier {

using namespace coapt;

TEST_CASE("springs that steady a fold leave its balance where it was") {
  constexpr double stiffness = 2;
  const Vector force = Vec<4>{3, -1, 0.5, 0};
  coupling::detail::Steadier<2> steadier(2, linalg::SparseMatrix(Vector::Constant(4, 5).asDiagonal()));
  CHECK(!steadier.follow(force, 0));
  CHECK(!steadier.returns(Vec<4>{4, 0, 1, 0}));
  CHECK(!steadier.returns(Vec<4>{4, 0, 1, 0}));
  CHECK(steadier.returns(Vec<4>{-4, 0, -1, 0}));
  const Vector springs = steadier.hold(Vec<4>{7, 7, 7, 7}).diagonal();
  CHECK(springs.isApprox(Vec<4>{5, 5, 1.25, 1.25}));

  const auto balance = [&] { return Vector((force + steadier.pull()).array() / (stiffness + springs.array())); };
  CHECK((balance() - force / stiffness).norm() > 1);
  int rounds = 0;
  while (steadier.follow(balance(), 1e-4) && rounds < 100) {
    ++rounds;
  }
  CHECK(rounds < 40);
  CHECK((balance() - force / stiffness).lpNorm<Eigen::Infinity>() < 1e-4 * 5 / stiffness);
}

}  // namespace steadier
