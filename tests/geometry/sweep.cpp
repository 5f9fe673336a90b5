// Points that meet a surface which moves.
#include "coapt/geometry/sweep.hpp"

#include <doctest/doctest.h>

#include <random>

#include "coapt/mesh.hpp"

namespace sweep {

using namespace coapt;

TEST_CASE("a point stays on its side of a bowl that moves, and passes beside it") {
  const auto bowl = mesh::patch<Triangle>({6, 6}, [](double u, double v) {
    return Vec<3>(4 * u - 2, 4 * v - 2, std::abs(2 * u - 1) + std::abs(2 * v - 1));
  });
  const Nodal<3> first = Nodal<3>::Map(bowl.points()[0].data(), 3, bowl.node_count());
  const geometry::detail::Sweep<3> rising(bowl.cells(), first, first.colwise() + Vec<3>(0, 0, 0.5));
  const auto height = [](const Vec<3>& x) { return x.z() - x.head<2>().lpNorm<1>() / 2; };
  std::mt19937 random(1);  // NOLINT(*-msc*, *-random-generator-seed)
  std::uniform_real_distribution<double> some(-0.5, 0.5);
  const auto vector = [&] { return Vec<3>::NullaryExpr([&] { return some(random); }).eval(); };
  for (int trial = 0; trial < 500; ++trial) {
    const Vec<3> from = vector() + Vec<3>(0, 0, 0.4);
    const Vec<3> end = rising.deflect({from, from + 2 * vector()});
    CHECK((height(end) > 0.5) == (height(from) > 0));
  }
  CHECK_FALSE(rising.blocks({{3, 0, -5}, {3, 0, 5}}));
}

}  // namespace sweep
