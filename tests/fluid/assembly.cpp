// The Navier-Stokes kernel against its scalar twin, and against its equation written out term by term.
#include <doctest/doctest.h>

#include "coapt/fem.hpp"
#include "support/flows.hpp"

namespace {

using namespace coapt;

template <int B>
double relative_difference(const linalg::System<B>& a, const linalg::System<B>& b) {
  double worst = (a.load - b.load).norm() / b.load.norm();
  for (int k = 0; k < a.matrix.pattern().entries(); ++k) {
    worst = std::max(worst, (a.matrix[k] - b.matrix[k]).norm() / b.matrix[k].norm());
  }
  return worst;
}

TEST_CASE_TEMPLATE("SIMD and threads change nothing", Cell, Triangle, Quadrilateral, Tetrahedron, Hexahedron) {
  constexpr int dim = Cell::dim;
  const auto mesh = support::irregular(support::cube<Cell>(dim == 2 ? 47 : 13));
  const auto system = [&](fem::Kernel kernel, int threads) {
    fluid::NavierStokes<Cell> flow{mesh, {.density = 2, .viscosity = 0.01}, {}, {.kernel = kernel}};
    flow.start_from([](const Vec<Cell::dim>& x) { return Vec<Cell::dim>((3 * x).reverse().array().sin()); });
    flow.set(fluid::BodyForce{[](const Vec<Cell::dim>& x) { return Vec<Cell::dim>(x.cwiseAbs2()); }});
    const int before = thread_count();
    set_thread_count(threads);
    flow.assemble(stepping::Bdf1{0.1}.step(0, 0));  // what this leaves behind must not show in the next
    auto result = flow.assemble(stepping::Bdf2{0.01}.step(1, 0),
                                {.relaxation = Vector::LinSpaced(mesh.cell_count(), 0.1, 1), .grad_div = 1});
    set_thread_count(before);
    return result;
  };
  const auto simd = system(fem::Kernel::simd, 1);
  CHECK(relative_difference(system(fem::Kernel::scalar, 1), simd) < 1e-12);
  CHECK(relative_difference(system(fem::Kernel::simd, thread_count()), simd) < 1e-12);
}

TEST_CASE("the kernel is the form of the Thesis with grad-div") {
  const double rho = 3;
  const double mu = 0.2;
  const double tau = 0.05;
  const double h = 0.25;
  const Mat<2> slope{{1, 2}, {-1, 0.5}};
  const auto z = [&](const Vec<2>& x) { return Vec<2>(slope * x + Vec<2>{1, -2}); };
  const auto bilinear = [&](const auto& u, const auto& v, const Vec<2>& x) {
    const double delta =
        1 /
        (rho * std::sqrt(4 / (tau * tau) + 16 * std::pow(mu / (rho * h * h), 2) + 4 * z(x).squaredNorm() / (h * h)));
    const auto residual = [&](const auto& w) {
      return (Eigen::Matrix<double, 2, 3>() << rho * z(x).dot(w.gradient) * Mat<2>::Identity(), w.gradient).finished();
    };
    const double scalar = rho * (u.value / tau + z(x).dot(u.gradient) + slope.trace() / 2 * u.value) * v.value;
    Mat<3> block = delta * residual(v).transpose() * residual(u);
    block.topLeftCorner<2, 2>() += (scalar + mu * u.gradient.dot(v.gradient)) * Mat<2>::Identity() +
                                   mu * u.gradient * v.gradient.transpose() +
                                   0.7 * h * h / delta * v.gradient * u.gradient.transpose();
    block.topRightCorner<2, 1>() -= u.value * v.gradient;
    block.bottomLeftCorner<1, 2>() += v.value * u.gradient.transpose();
    return block;
  };
  const auto linear = [&](const auto& v, const Vec<2>& x) {
    return Vec<3>(rho / tau * v.value * Vec<3>{z(x)[0], z(x)[1], 0});
  };

  const auto mesh = support::cube<Triangle>(4);
  fluid::NavierStokes flow{mesh, fluid::Newtonian{rho, mu}, fluid::SupgPspg::thesis() + fluid::GradDiv{0.7}};
  for (const auto& [tag, facets] : mesh.tags()) {
    flow.set(tag, fluid::Traction{Vec<2>::Zero().eval()}, fluid::Backflow{0});
  }
  flow.start_from(z);
  const auto expected = fem::assemble(fem::Space<fem::P1<Triangle>, 3>(mesh), fem::WeakForm{bilinear, linear});
  CHECK(relative_difference(flow.assemble(stepping::Bdf1{tau}.step(0, 0)), expected) < 1e-12);
}

}  // namespace
