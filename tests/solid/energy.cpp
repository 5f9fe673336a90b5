#include <doctest/doctest.h>

#include <Eigen/Geometry>
#include <cmath>
#include <limits>
#include <random>

#include "io/scratch.hpp"
#include "solid/beams.hpp"
#include "support/approx.hpp"

using namespace coapt;
using namespace coapt::testing;

namespace {

Vector large_deformation(const Beam& beam) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(-0.2, 0.2);
  return Vector::NullaryExpr(beam.mass().size(), [&] { return any(random); });
}

/// The deformation d followed by a turn about the origin and a shift.
Vector moved_rigidly(const Beam& beam, Vector d, double angle) {
  for (int node = 0; node < beam.mesh().node_count(); ++node) {
    const Vec<2>& x = beam.mesh().points()[node];
    d.segment<2>(3 * node) = Eigen::Rotation2Dd(angle) * (x + d.segment<2>(3 * node)) + Vec<2>{3, -1} - x;
    d[3 * node + 2] += angle;
  }
  return d;
}

/// A fibre whose stress, modulus (exp(rate e) - 1) / rate, stiffens with the strain e.
struct Collagen {
  double modulus = 0;
  double rate = 0;

  template <class T>
  [[nodiscard]] T energy(const solid::Strain<T>& e) const {
    using std::exp;
    return modulus / (rate * rate) * (exp(rate * e[0][0]) - 1.0 - rate * e[0][0]);
  }
  [[nodiscard]] double shear_modulus() const { return modulus / 3; }
};

}  // namespace

TEST_CASE("the gradient and the Hessian of a curved beam agree with finite differences") {
  Beam beam = spiral();
  beam.set("end", solid::Force{Vec<2>{1, -2}});
  beam.set("start", solid::Moment{[](double t) { return 3 * t; }});
  beam.set(solid::SurfaceForce{[](const Vec<2>& x, double t) -> Vec<2> { return t * x; }});
  const Vector d = large_deformation(beam);
  const int size = static_cast<int>(d.size());
  constexpr double t = 0.5;
  constexpr double h = 1e-6;
  const solid::Tangent tangent = beam.tangent(d, t);
  const Eigen::MatrixXd hessian = linalg::sparse_matrix(size, size, tangent.hessian);
  for (int i = 0; i < size; ++i) {
    const Vector ahead = d + h * Vector::Unit(size, i);
    const Vector behind = d - h * Vector::Unit(size, i);
    const double slope = (beam.energy(ahead, t) - beam.energy(behind, t)) / (2 * h);
    const Vector column = (beam.tangent(ahead, t).gradient - beam.tangent(behind, t).gradient) / (2 * h);
    CHECK(std::abs(slope - tangent.gradient[i]) < 1e-8 * tangent.gradient.norm());
    CHECK((column - hessian.col(i)).norm() < 1e-8 * hessian.norm());
  }
}

TEST_CASE("rigid motions store no energy and change none") {
  const Beam beam = spiral();
  const Vector d = large_deformation(beam);
  for (const double angle : {0.0, 0.4, 3.0, -7.0}) {
    const Vector rigid = moved_rigidly(beam, Vector::Zero(d.size()), angle);
    CHECK(std::abs(beam.energy(rigid, 0)) < 1e-26);
    CHECK(beam.tangent(rigid, 0).gradient.norm() < 1e-12);
    CHECK(beam.energy(moved_rigidly(beam, d, angle), 0) == approx(beam.energy(d, 0)).epsilon(1e-12));
  }
}

TEST_CASE("a material of one's own gives its exact stretch") {
  constexpr Collagen collagen{.modulus = 50, .rate = 8};
  constexpr double stretch = 1.2;
  const double stress = collagen.modulus * std::expm1(collagen.rate * (stretch * stretch - 1) / 2) / collagen.rate;
  solid::Shell cord{mesh::segment({0, 0}, {2, 0}, 4), collagen, {.thickness = 0.1, .density = 1}};
  cord.set("start", solid::Clamped{});
  cord.set("end", solid::Force{Vec<2>{0.1 * stretch * stress, 0}});
  solid::solve_static(cord);
  CHECK((tip(cord) - Vec<2>{2 * (stretch - 1), 0}).norm() < 1e-12);
}

TEST_CASE("bad parameters, tags, loads and curves are refused") {
  const auto made = [](const mesh::Curve& curve, solid::SaintVenantKirchhoff material, solid::Section section) {
    return refusal([&] { return Beam(curve, material, section); });
  };
  const auto line = mesh::segment({0, 0}, {1, 0}, 2);
  CHECK(has_text(made(line, {0, 0.3}, {0.1, 1}), "Young's modulus must be positive"));
  CHECK(has_text(made(line, {1, 0.6}, {0.1, 1}), "Poisson's ratio"));
  CHECK(has_text(made(line, {1, 0.3}, {-0.1, 1}), "thickness must be positive and finite, not -0.1"));
  CHECK(has_text(made(line, {1, 0.3}, {0.1, 0}), "density"));
  CHECK(has_text(made(mesh::polyline({{0, 0}, {2, 0}, {1, 0}}), {1, 0.3}, {0.1, 1}), "direction at (2, 0)"));
  CHECK(has_text(made({{{0, 0}, {1, 0}, {2, 1}}, {{0, 1}, {2, 1}}}, {1, 0.3}, {0.1, 1}), "head to tail"));

  Beam beam = cantilever(1, 2);
  CHECK(has_text(refusal([&] { beam.set("tip", solid::Pinned{}); }), "the mesh has: end, start"));
  beam.set("end", solid::Moment{std::numeric_limits<double>::infinity()});
  CHECK(has_text(refusal([&] { solid::solve_static(beam, 2); }), "not finite at t = 2"));
}
