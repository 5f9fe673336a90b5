#include "coapt/fem/constraints.hpp"

#include <doctest/doctest.h>

#include <limits>
#include <random>
#include <vector>

#include "fem/solution.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

using namespace coapt;
using namespace coapt::testing;

namespace {

linalg::System<3> random_definite_system(const Mesh<Triangle>& mesh) {
  auto system = fem::Space<fem::P1<Triangle>, 3>(mesh).zero_system();
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-1, 1);
  for (const auto& nodes : mesh.cells()) {
    const Mat<9> root = Mat<9>::NullaryExpr([&] { return any(random); });
    const Mat<9> local = root.lazyProduct(root.transpose());
    for (int k = 0; k < 9; ++k) {
      system.matrix(nodes[k / 3], nodes[k % 3]) += local.block<3, 3>(k / 3 * 3, k % 3 * 3);
    }
  }
  system.load = Vector::NullaryExpr(system.load.size(), [&] { return any(random); });
  return system;
}

}  // namespace

TEST_CASE("oblique constraints keep symmetry, hold, and react only along their directions") {
  struct Given {
    int node;
    Vec<3> direction;
    double value;
  };
  const std::vector<Given> given{{0, {1, 2, -1}, 0.5}, {1, {1, 1, 0}, 2},  {1, {1, 0, 3}, -1},
                                 {5, {1, 1, 1}, 1},    {5, {0, 1, 1}, -2}, {5, {4, 0, 1}, 3}};
  const auto mesh = support::cube<Triangle>(3);
  const auto original = random_definite_system(mesh);
  fem::Constraints<3> constraints(mesh.node_count());
  for (const auto& [node, direction, value] : given) {
    constraints.fix(node, direction, value);
  }
  auto system = original;
  constraints.apply(system);
  const Eigen::MatrixXd matrix = matrix_of(system);
  CHECK(matrix.isApprox(matrix.transpose(), 1e-14));

  const Vector x = solution_of(system).reshaped();
  Vector imposed = Vector::Ones(x.size());
  constraints.impose(imposed);
  for (const auto& [node, direction, value] : given) {
    CHECK(direction.dot(x.segment<3>(3 * node)) == approx(value).epsilon(1e-12));
    CHECK(direction.dot(imposed.segment<3>(3 * node)) == approx(value).epsilon(1e-12));
  }
  const Vector reaction = matrix_of(original) * x - original.load;
  CHECK(reaction.head<3>().cross(given[0].direction).norm() < 1e-11);
  CHECK(std::abs(reaction.segment<3>(3).dot(given[1].direction.cross(given[2].direction))) < 1e-11);
  CHECK(reaction.segment(6, 9).norm() + reaction.tail(30).norm() < 1e-11);
}

TEST_CASE("the first value along a direction stands until the constraints are cleared") {
  fem::Constraints<2> constraints(2);
  constraints.fix(1, {1, 1}, 2);
  constraints.fix(1, {-3, -3}, 7);
  Vector x = Vector::Zero(4);
  constraints.impose(x);
  CHECK(x == Vec<4>{0, 0, 1, 1});
  CHECK(constraints.free(1) == Mat<2>{{0.5, -0.5}, {-0.5, 0.5}});
  constraints.clear();
  CHECK(constraints.free(1) == Mat<2>::Identity());
}

TEST_CASE("constraints refuse a node, a direction or a system that does not fit") {
  fem::Constraints<3> constraints(2);
  CHECK(has_text(refusal([&] { constraints.fix(2, {1, 0, 0}, 0); }), "node 2"));
  CHECK(has_text(refusal([&] { constraints.fix(0, {std::numeric_limits<double>::quiet_NaN(), 0, 0}, 0); }), "finite"));
  auto system = random_definite_system(support::cube<Triangle>(1));
  CHECK(has_text(refusal([&] { constraints.apply(system); }), "2 nodes"));
  CHECK(has_text(refusal([&] { constraints.impose(system.load); }), "2 nodes"));
}
