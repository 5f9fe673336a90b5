#include <doctest/doctest.h>

#include "coapt/post/fit/tissue.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"

namespace fit_tests {

using namespace coapt;

/// Five protocols of ten points, with both stresses of each.
template <solid::Material M>
post::TissueTests biaxial(const M& material) {
  post::TissueTests tests;
  for (const Vec<2>& ratio : {Vec<2>{1, 1}, {1, 0.5}, {0.5, 1}, {1, 0.1}, {0.1, 1}}) {
    for (int k = 1; k <= 10; ++k) {
      const Vec<2> stretches = Vec<2>::Ones() + 0.025 * k * ratio;
      tests.readings.push_back({.axis = 0, .stretch = stretches[0], .other = stretches[1]});
      tests.readings.push_back({.axis = 1, .stretch = stretches[1], .other = stretches[0]});
    }
  }
  for (int k = 0; const double stress : post::predicted_stresses(material, tests)) {
    tests.readings[k++].stress = stress;
  }
  return tests;
}

void check_constants(const post::TissueFit& fit, const std::map<std::string, double>& expected) {
  for (const auto& [name, value] : expected) {
    const auto place = std::ranges::find(fit.constants, name, &post::Constant::name) - fit.constants.begin();
    REQUIRE(place < fit.values.size());
    CHECK(fit.values[place] == approx(value).epsilon(1e-3));
  }
}

TEST_CASE("the stresses of a neo-Hookean sheet are the exact ones in each test and each measure") {
  const solid::NeoHookean rubber{2};
  const auto stress = [&](const post::TissueTests& tests) { return post::predicted_stresses(rubber, tests)[0]; };
  const double s = 1.5;
  CHECK(stress({{{.stretch = s}}}) == approx(2 * (s - 1 / (s * s))).epsilon(1e-8));
  CHECK(stress({{{.stretch = s}}, post::StressMeasure::cauchy, true}) ==
        approx(2 * (s * s - std::pow(s, -4))).epsilon(1e-8));
  CHECK(stress({{{.axis = 1, .stretch = s, .other = 1}}, post::StressMeasure::second_piola}) ==
        approx(2 * (1 - std::pow(s, -4))).epsilon(1e-8));
}

TEST_CASE("a fit recovers known constants, whatever their unit") {
  for (const double unit : {1e-3, 1e6}) {
    check_constants(post::fit_tissue(biaxial(solid::LeeSacks{3 * unit, 0.4 * unit, 12}), "lee_sacks"),
                    {{"c0", 3 * unit}, {"c1", 0.4 * unit}, {"c2", 12}});
  }
  post::TissueTests pulls;
  for (int k = 1; k <= 12; ++k) {
    pulls.readings.push_back({.stretch = 1 + 0.01 * k, .stress = 7 * std::expm1(0.3 * k)});
  }
  check_constants(post::fit_tissue(pulls, "exponential"), {{"scale", 7}, {"rate", 30}});
}

TEST_CASE("the residual, R^2 and the standard error of a slope are those of a regression") {
  const Vector x = Vector::LinSpaced(4, 1, 4);
  const Vector y = (Vector(4) << 2.1, 3.8, 6.3, 7.9).finished();
  const post::Fit fit = post::fit({{"slope"}}, [&](const Vector& slope) { return Vector(slope[0] * x); }, y);
  const double slope = x.dot(y) / x.dot(x);
  const double squares = (y - slope * x).squaredNorm();
  CHECK(fit.values[0] == approx(slope).epsilon(1e-8));
  CHECK(fit.residual == approx(std::sqrt(squares / 4)).epsilon(1e-8));
  CHECK(fit.r_squared == approx(1 - squares / (y.array() - y.mean()).square().sum()).epsilon(1e-8));
  CHECK(fit.errors[0] == approx(std::sqrt(squares / 3 / x.dot(x))).epsilon(1e-4));
}

TEST_CASE("an unknown law or constant is refused with the known ones") {
  using testing::has_text, testing::refusal;
  const auto tests = biaxial(solid::NeoHookean{1});
  CHECK(has_text(refusal([&] { post::fit_tissue(tests, "rubber"); }), "neo_hookean"));
  CHECK(has_text(refusal([&] { post::fit_tissue(tests, "neo_hookean", {{"mu", 1}}); }), "shear"));
}

}  // namespace fit_tests
