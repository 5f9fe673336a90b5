// Distances and exact intersections, each of which checks the other.
#include "coapt/geometry/distance.hpp"

#include <doctest/doctest.h>

#include <random>

#include "coapt/geometry/intersection.hpp"
#include "coapt/geometry/predicates.hpp"

namespace distances {

using namespace coapt;
using Corners = geometry::detail::Corners<3>;

Corners scattered(std::mt19937& random) {
  return Corners::NullaryExpr([&] { return std::uniform_real_distribution<double>(-1, 1)(random); });
}

TEST_CASE("nearest points lie on their simplices, and a plane parts those by their distance") {
  std::mt19937 random(1);
  for (int k = 0; k < 2000; ++k) {
    // Corners on a small grid are often parallel, collinear or the same.
    const Corners x = k % 4 < 2 ? scattered(random) : Corners((2 * scattered(random)).array().round());
    const int first = 1 + k % 2;
    const auto [weights, separation] = geometry::detail::nearest(x, first);
    CHECK((x * weights - separation).norm() < 1e-13);
    CHECK((weights.head(first).minCoeff() >= 0 && weights.tail(4 - first).maxCoeff() <= 0));
    CHECK(std::abs(weights.head(first).sum() - 1) + std::abs(weights.sum()) < 1e-14);
    const Vec<4> heights = x.transpose() * separation;
    CHECK(heights.head(first).minCoeff() - heights.tail(4 - first).maxCoeff() >= separation.squaredNorm() - 1e-13);
  }
}

TEST_CASE("the derivatives of a distance agree with finite differences") {
  std::mt19937 random(2);
  for (int k = 0; k < 200; ++k) {
    const auto at = [&](const Corners& x) {
      return geometry::detail::distance<3>(x, geometry::detail::nearest(x, 1 + k % 2));
    };
    const Corners x = scattered(random);
    const Corners way = 1e-6 * scattered(random);
    const Dual<12> change = (at(x + way) - at(x - way)) / 2;
    CHECK(std::abs(change.value - at(x).gradient.dot(way.reshaped())) < 1e-13);
    CHECK((change.gradient - at(x).hessian * way.reshaped()).norm() < 1e-6 * change.gradient.norm() + 1e-14);
  }
}

TEST_CASE("a safe share keeps its distance all the way, and stops only when it must") {
  std::mt19937 random(3);
  int stopped = 0;
  for (int k = 0; k < 1000; ++k) {
    const Corners x = scattered(random);
    const Corners way = 3 * scattered(random);
    const auto distance = [&](double t) {
      return geometry::detail::nearest(Corners(x + t * way), 1 + k % 2).distance();
    };
    const double least = distance(0) / 20;
    const double share = geometry::detail::safe_share<3>(x, way, 1 + k % 2, least);
    double nearest = HUGE_VAL;
    for (int sample = 0; sample <= 100; ++sample) {
      nearest = std::min(nearest, distance(share * sample / 100));
    }
    CHECK(nearest >= least * (1 - 1e-9));
    CHECK((share == 1 || distance(share) <= 1.1 * least));
    stopped += share < 1 ? 1 : 0;
  }
  CHECK(stopped > 100);
}

TEST_CASE("the side of a plane is exact where round-off would hide it") {
  std::mt19937 random(4);
  for (int k = 0; k < 200; ++k) {
    const Corners x = (1e12 * scattered(random)).array().round();
    const Vec<3> within = x.col(1) + x.col(2) - x.col(0);
    const int upward = geometry::detail::side(Vec<2>(x.col(0).head<2>()), x.col(1).head<2>(), x.col(2).head<2>());
    for (const int lift : {-1, 0, 1}) {
      const Vec<3> lifted{within.x(), within.y(), std::nextafter(within.z(), within.z() + lift)};
      CHECK(geometry::detail::side(x.col(0), x.col(1), x.col(2), lifted) == lift * upward);
    }
  }
}

TEST_CASE("a segment meets a triangle just when it comes to no distance from it") {
  std::mt19937 random(5);
  int meetings = 0;
  for (int k = 0; k < 3000; ++k) {
    Corners x = (2 * scattered(random)).array().round();
    Vec<3> end = (2 * scattered(random)).col(0).array().round();
    if (k % 3 == 0) {  // all in one slanted plane
      x.row(2) = x.row(0) - x.row(1);
      end.z() = end.x() - end.y();
    }
    if ((x.col(2) - x.col(1)).cross(x.col(3) - x.col(1)).isZero(0)) {
      continue;
    }
    Corners way = Corners::Zero();
    way.col(0) = end - x.col(0);
    const bool meets = geometry::detail::meet(x.col(0), end, {x.col(1), x.col(2), x.col(3)});
    CHECK(meets == (geometry::detail::safe_share<3>(x, way, 1, 1e-6) < 1));
    meetings += meets ? 1 : 0;
  }
  CHECK(meetings > 500);
}

}  // namespace distances
