#include <doctest/doctest.h>

#include <limits>

#include "coapt/core/error.hpp"
#include "coapt/core/field.hpp"
#include "coapt/core/statistics.hpp"

using namespace coapt;

TEST_CASE("a field is a constant or a function of place, of time or of both") {
  const Vec<2> x{2, 3};
  CHECK(as_field<double, 2>(7)(x, 5) == 7);
  CHECK(as_field<double, 2>([](double t) { return t; })(x, 5) == 5);
  CHECK(as_field<double, 2>([](const Vec<2>& p) { return p.y(); })(x, 5) == 3);
  CHECK(as_field<double, 2>([](const Vec<2>& p, double t) { return p.x() * t; })(x, 5) == 10);
  CHECK(as_field<Vec<2>, 2>([](double t) { return Vec<2>{t, 1}; })(x, 5) == Vec<2>{5, 1});
  static_assert(!FieldOf<const char*, double, 2>);
}

TEST_CASE("a constant field does not refer to the operands of its expression") {
  Vec<2> direction{1, 2};
  const auto field = as_field<Vec<2>, 2>(3 * direction);
  direction.setZero();
  CHECK(field({0, 0}, 0) == Vec<2>{3, 6});
}

TEST_CASE("statistics add counts and times, and keep the first of the rest") {
  Statistics total{.sizes = {{"cells", 4}}, .counts = {{"solves", 1}}, .seconds = {{"solve", 0.5}}};
  total += {.sizes = {{"cells", 9}, {"nodes", 5}},
            .counts = {{"solves", 2}, {"steps", 7}},
            .seconds = {{"solve", 0.25}},
            .measures = {{"leak", 0.1}},
            .warnings = {{"mesh", "coarse"}}};
  CHECK(total.counts.at("solves") == 3);
  CHECK(total.counts.at("steps") == 7);
  CHECK(total.seconds.at("solve") == 0.75);
  CHECK(total.sizes.at("cells") == 4);
  CHECK(total.sizes.at("nodes") == 5);
  CHECK(total.measures.at("leak") == 0.1);
  CHECK(total.warnings.at("mesh") == "coarse");
}

TEST_CASE("a refused number is named with its value") {
  CHECK_THROWS_WITH_AS(require_positive("the gap", 0), "the gap must be positive and finite, not 0", InputError);
  CHECK_THROWS_AS(require_positive("the gap", std::numeric_limits<double>::infinity()), InputError);
  CHECK_THROWS_AS(require_non_negative("the gap", std::numeric_limits<double>::quiet_NaN()), InputError);
  CHECK_NOTHROW(require_non_negative("the gap", 0));
  CHECK(to_text(Vec<3>{1, -0.5, 0}) == "(1, -0.5, 0)");
}
