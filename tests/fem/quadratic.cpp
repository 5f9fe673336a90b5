// A form of one's own on elements of second order.
#include <doctest/doctest.h>

#include <cmath>

#include "coapt/fem.hpp"
#include "coapt/linalg.hpp"
#include "coapt/mesh.hpp"
#include "support/approx.hpp"

namespace quadratic_elements {

using namespace coapt;

static_assert(fem::Element<fem::P2<Triangle>> && fem::Element<fem::Q2<Hexahedron>>);

/// The greatest error at a node, of -div grad u = load with the exact values all round.
template <CellType Cell, class Exact, class Load>
double poisson_error(Mesh<Cell> mesh, const Exact& exact, const Load& load) {
  mesh.tag("all round", mesh.boundary());
  const fem::Space<fem::Quadratic<Cell>> space(mesh);
  const fem::WeakForm form{[](const auto& u, const auto& v, const auto& /*x*/) { return u.gradient.dot(v.gradient); },
                           [&](const auto& v, const auto& x) { return load(x) * v.value; }};
  auto system = fem::assemble(space, form);
  fem::Constraints walls{space};
  walls.fix(space, "all round", exact);
  walls.apply(system);
  return (linalg::solve(system, 1e-13) - space.interpolate(exact)).template lpNorm<Eigen::Infinity>();
}

TEST_CASE("a quadratic solution is exact on every cell") {
  const auto exact = [](const auto& x) { return x.squaredNorm() + x[0] * x[1]; };
  const auto load = [](const auto& x) { return -2.0 * x.size(); };
  CHECK(poisson_error(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {3, 4}), exact, load) < 1e-11);
  CHECK(poisson_error(mesh::rectangle<Quadrilateral>({0, 0}, {2, 1}, {3, 4}), exact, load) < 1e-11);
  CHECK(poisson_error(mesh::box<Tetrahedron>({0, 0, 0}, {2, 1, 1}, {2, 3, 2}), exact, load) < 1e-11);
  CHECK(poisson_error(mesh::box<Hexahedron>({0, 0, 0}, {2, 1, 1}, {2, 3, 2}), exact, load) < 1e-11);
}

TEST_CASE("any other converges with order three at least") {
  const auto exact = [](const Vec<2>& x) { return std::sin(3 * x[0] + x[1]); };
  const auto error = [&](int cells) {
    return poisson_error(mesh::rectangle<Triangle>({0, 0}, {1, 1}, {cells, cells}), exact,
                         [&](const Vec<2>& x) { return 10 * exact(x); });
  };
  CHECK(std::log2(error(12) / error(24)) > 2.9);
}

TEST_CASE("constraints refuse the mesh of a space that has more nodes") {
  const auto square = mesh::rectangle<Triangle>({0, 0}, {1, 1}, {2, 2});
  fem::Constraints walls{fem::Space<fem::P2<Triangle>>(square)};
  CHECK_THROWS_WITH_AS(walls.fix(square, "left", [](const Vec<2>& /*x*/) { return 0.0; }),
                       doctest::Contains("give the space"), InputError);
}

}  // namespace quadratic_elements
