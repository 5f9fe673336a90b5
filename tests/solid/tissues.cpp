// Materials in a shell, against the exact inflation of a tube.
#include <doctest/doctest.h>

#include "io/scratch.hpp"
#include "solid/sheets.hpp"
#include "support/approx.hpp"
#include "support/derivatives.hpp"

namespace sheets {

constexpr double wall = 0.01;

/// The stretch round a tube that keeps its length, under the pressure p = t W'(s)/s that gives `stretch` exactly.
/// `slope` is W'(s), written out by hand for each material.
template <solid::Material M>
double inflated(const M& material, double stretch, double slope,
                const std::function<Vec<3>(const Vec<3>&)>& fibres = {}) {
  auto shell = tube<Triangle>(material, {.thickness = wall, .density = 1, .fibres = fibres});
  shell.set(solid::Pressure{[=](double t) { return t * wall * slope / stretch; }});
  solid::change_load(shell, 0, 1);
  const Vector d = shell.motion().displacement().last();
  CHECK(support::tangent_error(shell, Vector(d + support::random_vector(d.size(), 1e-3)), 1, 1e-7) < 1e-6);
  return solid::positions(shell).topRows(2).colwise().norm().mean();
}

const auto round_tube = [](const Vec<3>& x) -> Vec<3> { return ez.cross(x); };
const auto along_tube = [](const Vec<3>& /*x*/) { return ez; };

constexpr double s = 1.15;
constexpr double i1 = s * s + 1 / (s * s) - 2;  // I1 - 3
constexpr double di1 = 2 * s - 2 / (s * s * s);
constexpr double i4 = s * s - 1;  // I4 - 1, round the tube
const auto exact = approx(s).epsilon(2e-4);

TEST_CASE("a neo-Hookean tube inflates as it should") { CHECK(inflated(solid::NeoHookean{3}, s, 1.5 * di1) == exact); }

TEST_CASE("a tube of Lee and Sacks's tissue inflates as it should, whichever way its fibres run") {
  const solid::LeeSacks tissue{.c0 = 2, .c1 = 0.5, .c2 = 40, .c3 = 10, .isotropic = 0.7};
  const double matrix = di1 * (1 + 0.5 * 0.7 * 40 * i1 * std::exp(40 * i1 * i1));
  CHECK(inflated(tissue, s, matrix, along_tube) == exact);
  CHECK(inflated(tissue, s, matrix + 0.5 * 0.3 * 10 * i4 * std::exp(10 * i4 * i4) * 2 * s, round_tube) == exact);
  CHECK(testing::has_text(testing::refusal([&] { inflated(tissue, s, 1); }), "must give their direction"));
}

TEST_CASE("a tube with two families of dispersed fibres inflates as it should") {
  const solid::HolzapfelGasserOgden tissue{
      .shear = 2, .k1 = 5, .k2 = 8, .dispersion = 0.1, .angles = {pi / 6, -pi / 6}};
  const double e = 0.1 * i1 + 0.7 * 0.75 * i4;
  CHECK(inflated(tissue, s, di1 + 2 * 5 * e * std::exp(8 * e * e) * (0.1 * di1 + 0.7 * 0.75 * 2 * s), round_tube) ==
        exact);
  const solid::Strain<double> squeezed{{{-0.1, 0}, {0, -0.05}}};
  CHECK(tissue.energy(squeezed) == solid::NeoHookean{2}.energy(squeezed));
}

/// Fung's exponential, as a user would add it.
struct Fung {
  template <class T>
  [[nodiscard]] T energy(const solid::Strain<T>& e) const {
    using std::exp;
    return exp(10.0 * (dot(e[0], e[0]) + dot(e[1], e[1]))) - 1.0;
  }
  [[nodiscard]] static double shear_modulus() { return 10; }
};

TEST_CASE("a tissue of one's own needs only its energy") {
  CHECK(inflated(Fung{}, s, 10 * i4 * s * std::exp(2.5 * i4 * i4)) == exact);
}

TEST_CASE("a slanted plane of symmetry holds a tube as one across an axis does") {
  auto shell = tube<Quadrilateral>(solid::SaintVenantKirchhoff{1, 0}, {wall, 1}, pi / 3);
  shell.set(solid::Pressure{wall * i4 / 2});
  solid::solve_static(shell);
  CHECK(1 + moved(shell, ex).x() == exact);
  CHECK(solid::positions(shell).topRows(2).colwise().norm().minCoeff() == exact);
}

}  // namespace sheets
