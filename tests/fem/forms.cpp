#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "coapt/fem/constraints.hpp"
#include "coapt/fem/integrate.hpp"
#include "coapt/fem/weak_form.hpp"
#include "fem/solution.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"
#include "support/meshes.hpp"

using namespace coapt;
using namespace coapt::testing;

namespace {

/// -laplace u = f, where u = sin(x + 2 y + 3 z).
template <CellType Cell>
double poisson_error(int divisions) {
  using Point = Vec<Cell::dim>;
  const Point wave = Vec<3>{1, 2, 3}.head<Cell::dim>();
  const auto exact = [&](const Point& x) { return std::sin(wave.dot(x)); };
  const auto mesh = support::irregular(support::cube<Cell>(divisions));
  const fem::Space space{mesh};
  const fem::WeakForm form{[](const auto& u, const auto& v, const Point& /*x*/) { return u.gradient.dot(v.gradient); },
                           [&](const auto& v, const Point& x) { return wave.squaredNorm() * exact(x) * v.value; }};
  auto system = fem::assemble(space, form);
  fem::Constraints walls{space};
  for (const auto& [name, facets] : mesh.tags()) {
    walls.fix(mesh, name, exact);
  }
  walls.apply(system);
  return fem::l2_distance(mesh, solution_of(system), exact);
}

template <CellType Cell>
void check_second_order(int divisions) {
  const double order = std::log2(poisson_error<Cell>(divisions) / poisson_error<Cell>(2 * divisions));
  CAPTURE(Cell::name);
  CHECK(std::abs(order - 2) < 0.15);
}

/// Linear triangles integrated at their corners, which makes the mass matrix diagonal.
struct LumpedTriangle {
  using Cell = Triangle;
  static constexpr bool affine = true;
  static constexpr std::array<fem::QuadraturePoint<2>, 3> rule{
      {{{0, 0}, 1.0 / 6}, {{1, 0}, 1.0 / 6}, {{0, 1}, 1.0 / 6}}};
  static constexpr auto values(const Reference<2>& xi) { return Cell::values(xi); }
  static constexpr auto gradients(const Reference<2>& xi) { return Cell::gradients(xi); }
};

/// The integrals of u v and of v.
struct Mass {
  void operator()(const fem::Cells<LumpedTriangle>& cell, fem::Local<LumpedTriangle, 1>& local) const {
    for (int q = 0; q < cell.points; ++q) {
      for (int a = 0; a < cell.nodes; ++a) {
        const double test = cell.weight(q) * cell.values[q][a];
        local.add(a, {test});
        for (int b = 0; b < cell.nodes; ++b) {
          local.add(a, b, {{{test * cell.values[q][b]}}});
        }
      }
    }
  }
};

/// For i, j < 2 the block is (dv/dx_i) (du/dx_j) + (i + 2 j) v du/dx, and the load is x_i v. Nothing is symmetric.
struct Skewed {
  static constexpr bool vectorized = true;

  template <fem::Element E, Real T>
  void operator()(const fem::Cells<E, T>& cells, fem::Local<E, 3, T>& local) const {
    for (int q = 0; q < cells.points; ++q) {
      const int patch = q / cells.patch_points;
      const auto x = cells.position(q);
      for (int a = 0; a < cells.nodes; ++a) {
        const T v = cells.weight(q) * cells.values[q][a];
        local.add(a, Small<T, 3>{x[0] * v, x[1] * v, v});
        for (int b = 0; b < cells.nodes; ++b) {
          const auto& du = cells.gradient(patch, b);
          auto block = filled<3>(filled<3>(T(0)));
          for (int k = 0; k < 4; ++k) {
            block[k % 2][k / 2] = cells.weight(q) * cells.gradient(patch, a)[k % 2] * du[k / 2] + T(k) * v * du[0];
          }
          block[2][2] = v * cells.values[q][b];
          local.add(a, b, block);
        }
      }
    }
  }
};

const fem::WeakForm skewed_on_paper{
    [](const fem::ShapeValue<2>& u, const fem::ShapeValue<2>& v, const Vec<2>& /*x*/) {
      Mat<3> block = Mat<3>::Zero();
      block.topLeftCorner<2, 2>() =
          v.gradient * u.gradient.transpose() + v.value * u.gradient.x() * Mat<2>{{0, 2}, {1, 3}};
      block(2, 2) = u.value * v.value;
      return block;
    },
    [](const fem::ShapeValue<2>& v, const Vec<2>& x) -> Vec<3> { return v.value * x.homogeneous(); }};

double relative_distance(const linalg::System<3>& a, const linalg::System<3>& b) {
  return (matrix_of(a) - matrix_of(b)).norm() / matrix_of(b).norm() + (a.load - b.load).norm() / b.load.norm();
}

template <CellType Cell>
void check_twins() {
  const auto mesh = support::irregular(support::cube<Cell>(7));  // its last batch is not full
  const fem::Space<fem::Lagrange<Cell>, 3> space(mesh);
  const auto expected = fem::assemble(space, skewed_on_paper);
  auto system = space.zero_system();
  for (const auto kernel : {fem::Kernel::scalar, fem::Kernel::simd}) {
    fem::assemble(space, Skewed{}, system, {.kernel = kernel});
    CHECK(relative_distance(system, expected) < 1e-14);
  }
  fem::assemble(space, Skewed{}, system, {.keep = true});
  CHECK((matrix_of(system) - 2 * matrix_of(expected)).norm() < 1e-13 * matrix_of(expected).norm());
  CHECK(system.load.isApprox(2 * expected.load, 1e-14));
}

}  // namespace

TEST_CASE("Poisson's equation converges at second order on every cell") {
  check_second_order<Triangle>(16);
  check_second_order<Quadrilateral>(16);
  check_second_order<Tetrahedron>(8);
  check_second_order<Hexahedron>(8);
}

TEST_CASE("a vector-valued weak form gives the uniform strain of a stretched sheet") {
  static constexpr double lambda = 3;
  static constexpr double mu = 2;
  const auto mesh = support::irregular(support::cube<Triangle>(6));
  const fem::Space<fem::P1<Triangle>, 2> space(mesh);
  const auto elasticity = [](const fem::ShapeValue<2>& u, const fem::ShapeValue<2>& v, const Vec<2>& /*x*/) -> Mat<2> {
    return lambda * v.gradient * u.gradient.transpose() + mu * u.gradient * v.gradient.transpose() +
           mu * u.gradient.dot(v.gradient) * Mat<2>::Identity();
  };
  auto system =
      fem::assemble(space, fem::WeakForm{elasticity, [](const auto&... /*unused*/) { return Vec<2>::Zero(); }});
  const auto exact = [](const Vec<2>& x) { return Vec<2>{x.x(), -lambda / (lambda + 2 * mu) * x.y()}; };
  fem::Constraints grips{space};
  grips.fix(mesh, "left", exact);
  grips.fix(mesh, "right", exact);
  grips.apply(system);
  CHECK((solution_of(system).reshaped() - space.interpolate(exact)).norm() < 1e-12);
}

TEST_CASE("an element and a form of one's own fit") {
  const auto mesh = support::irregular(support::cube<Triangle>(5, 0, 2));
  const fem::Space<LumpedTriangle> space(mesh);
  const auto system = fem::assemble(space, Mass{});
  CHECK(system.load.sum() == approx(4).epsilon(1e-14));
  CHECK(Eigen::MatrixXd(matrix_of(system)).isApprox(Eigen::MatrixXd(system.load.asDiagonal()), 1e-15));

  auto foreign = fem::Space<LumpedTriangle>(mesh).zero_system();
  CHECK(has_text(refusal([&] { fem::assemble(space, Mass{}, foreign); }), "not made by this space"));
}

TEST_CASE("a vectorized form equals its scalar twin and its weak form") {
  check_twins<Triangle>();
  check_twins<Quadrilateral>();
}

#ifdef _OPENMP
TEST_CASE("assembly gives the same system on one, two and three threads") {
  const auto mesh = support::irregular(support::cube<Triangle>(60));
  const fem::Space<fem::P1<Triangle>, 3> space(mesh);
  const int usual = thread_count();
  for (const auto kernel : {fem::Kernel::scalar, fem::Kernel::simd}) {
    const auto on = [&](int threads) {
      set_thread_count(threads);
      auto system = space.zero_system();
      fem::assemble(space, Skewed{}, system, {.kernel = kernel});
      return system;
    };
    const auto serial = on(1);
    // Cells that share a batch add to a row in another order, and the batches follow the threads' ranges.
    const double round_off = kernel == fem::Kernel::simd ? 1e-15 : 0;
    for (const int threads : {2, 3}) {
      CHECK(relative_distance(on(threads), serial) <= round_off);
      CHECK(relative_distance(on(threads), on(threads)) == 0);
    }
  }
  set_thread_count(usual);
}
#endif

TEST_CASE("integrals over cells and over facets obey the divergence theorem") {
  const auto mesh = support::irregular(support::cube<Hexahedron>(3));
  const Mat<3> slope{{1, 2, 3}, {-4, 5, 6}, {7, 8, -2}};
  Nodal<3> field(3, mesh.node_count());
  for (int node = 0; node < mesh.node_count(); ++node) {
    field.col(node) = slope * mesh.points()[node];
  }
  // div(y u) = y div u + u_y
  const auto divergence = [&](const Vec<3>& x, const Vec<3>& u, const Mat<3>& gradient) {
    CHECK(gradient.isApprox(slope, 1e-13));
    return x.y() * gradient.trace() + u.y();
  };
  CHECK(fem::integrate(mesh, field, divergence) == approx(5.5).epsilon(1e-13));
  double flux = 0;
  for (const auto facet : mesh.boundary()) {
    fem::for_each_point<3>(mesh, facet, [&](const auto& p) { flux += p.position.y() * p.of(field).dot(p.area); });
  }
  CHECK(flux == approx(5.5).epsilon(1e-13));
  field.resize(3, 2);
  CHECK(has_text(refusal([&] { fem::integrate(mesh, field, divergence); }), "the field has 2 nodes"));
}
