// The transfer of motion and loads between two meshes of one surface.
#include "coapt/interface/transfer.hpp"

#include <doctest/doctest.h>

#include <random>

#include "coapt/mesh.hpp"
#include "support/approx.hpp"

namespace transfer {

using namespace coapt;

template <int Dim>
Nodal<Dim> noise(Eigen::Index count, unsigned seed) {
  std::mt19937 random(seed);
  return Nodal<Dim>::NullaryExpr(Dim, count, [&] { return std::uniform_real_distribution(-1.0, 2.0)(random); });
}

template <int Dim>
Nodal<Dim> columns(const std::vector<Vec<Dim>>& points) {
  return Eigen::Map<const Nodal<Dim>>(points[0].data(), Dim, std::ssize(points));
}

template <CellType Cell, int Dim>
void check_balance(const Mesh<Cell, Dim>& wall, const std::vector<Vec<Dim>>& points) {
  const interfaces::Transfer<Dim> transfer(wall, points);
  const Nodal<Dim> velocity = noise<Dim>(wall.node_count(), 1);
  const Nodal<Dim> loads = noise<Dim>(std::ssize(points), 2);
  const double power = loads.cwiseProduct(transfer.to_fluid(velocity)).sum();
  CHECK(!transfer.matching());
  CHECK(std::abs(transfer.to_wall(loads).cwiseProduct(velocity).sum() / power - 1) < 1e-14);
  CHECK(transfer.to_wall(loads).rowwise().sum().isApprox(loads.rowwise().sum(), 1e-14));
}

TEST_CASE("power and force balance to round-off across meshes that do not match") {
  check_balance(mesh::tube(0.5, 2, 11, 7), mesh::tube(0.5, 2, 24, 16).points());
  check_balance(mesh::tube(0.55, 2, 17, 9), mesh::tube(0.5, 2, 10, 4).points());
  const auto bowl = [](double u, double v) { return Vec<3>{u, v, u * u + u * v}; };
  check_balance(mesh::patch<Triangle>({5, 7}, bowl), mesh::patch<Triangle>({9, 8}, bowl).points());
  check_balance(mesh::segment({0, 0}, {1, 2}, 5), mesh::segment({0, 0}, {1, 2}, 13).points());
}

TEST_CASE("points that lie on warped quadrilaterals take any linear motion exactly") {
  const auto saddle = [](double u, double v) { return Vec<3>{u + 0.3 * u * v, v, u * v}; };
  const auto wall = mesh::patch<Quadrilateral>({3, 2}, saddle);
  const auto points = mesh::patch<Quadrilateral>({7, 11}, saddle).points();
  const interfaces::Transfer<3> transfer(wall, points);
  CHECK(transfer.gap() < 1e-12);
  CHECK(transfer.to_fluid(columns(wall.points())).isApprox(columns(points), 1e-12));
}

TEST_CASE("matching nodes are copied, in whatever order and unit they come") {
  for (const double unit : {1e-4, 1e3}) {
    const auto wall = mesh::tube(unit, 3 * unit, 9, 4);
    const interfaces::Transfer<3> transfer(wall, std::vector(wall.points().rbegin(), wall.points().rend()));
    const Nodal<3> motion = noise<3>(wall.node_count(), 3);
    CHECK(transfer.matching());
    CHECK(transfer.to_fluid(motion) == motion.rowwise().reverse());
  }
}

TEST_CASE("a wall that is elsewhere is refused with the place, and one that is too fine is counted") {
  const auto wall = mesh::tube(0.5, 2, 24, 16);
  CHECK_THROWS_WITH_AS(interfaces::Transfer<3>(wall, {{0.5, 0, 3}}),
                       doctest::Contains("(0.5, 0, 3) is not on the wall"), InputError);
  CHECK(interfaces::Transfer<3>(wall, mesh::tube(0.5, 2, 12, 16).points()).unloaded() == 12 * 17);
}

}  // namespace transfer
