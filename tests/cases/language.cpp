// Units and formulas.
#include <doctest/doctest.h>

#include "coapt/cases/language/expression.hpp"
#include "coapt/cases/language/units.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"

namespace {

using namespace coapt;
using testing::has_text;
using testing::refusal;

TEST_CASE("quantities have their sizes in every system") {
  const auto in = [](std::size_t system, const char* text) {
    return approx(cases::unit_systems.at(system).express(cases::parse_quantity(text)));
  };
  CHECK(in(0, "80 mmHg") == 10665.79);
  CHECK(in(1, "80mm Hg") == 106657.9);
  CHECK(in(2, "1e3 Pa") == 1000);
  CHECK(in(1, "1 mmHg s/mL") == 1333.224);
  CHECK(in(0, "1 dyn\u00b7s/cm\u2075") == 1e5);
  CHECK(in(0, "1 dyn*s*cm^-5") == 1e5);
  CHECK(in(1, "3.5 cP") == 0.035);
  CHECK(in(1, "3.5 mPa.s") == 0.035);
  CHECK(in(0, "0.035 g/(cm s)") == 0.0035);
  CHECK(in(1, "6 L/min") == 100);
  CHECK(in(1, "1060 kg/m3") == 1.06);
  CHECK(in(1, "1 mmHg/(mL/s)") == 1333.224);
  CHECK(in(1, "1 (mmHg s)/mL") == 1333.224);
  CHECK(in(1, "1 mmHg (mL/s)^-1") == 1333.224);
  CHECK(in(0, "mm") == 1e-3);
  CHECK(cases::parse_quantity("1/ms").dimension == cases::Dimension{.time = -1});
}

TEST_CASE("a unit that is unknown or unclear is refused") {
  const auto error = [](const char* text) { return refusal([&] { cases::parse_quantity(text); }); };
  CHECK(has_text(error("80 mmhg"), "the nearest is 'mmHg'"));
  CHECK(has_text(error("1,5 Pa"), "decimal point"));
  CHECK(has_text(error("1 g/cm s"), "brackets"));
  CHECK(has_text(error("1 m^"), "power"));
  CHECK(has_text(error("1 m/"), "lacks a unit"));
  CHECK(has_text(error("1 g/(cm s"), "not closed"));
}

TEST_CASE("formulas read as in mathematics, and what could be misread is refused") {
  const auto value = [](const char* text) { return approx(cases::Expression(text)({2, 3, 4}, 0.25)); };
  CHECK(value("-x^2 + y*z") == 8);
  CHECK(value("2^3^2") == 512);
  CHECK(value("sin(2*pi*t) + log(exp(1)) + 1/2") == 2.5);
  CHECK(value("t <= 0.25 && x == 2 ? max(y, z) : 0") == 4);
  const auto error = [](const char* text) { return refusal([&] { cases::Expression{text}; }); };
  CHECK(has_text(error("1,5*x"), "decimal point"));
  CHECK(has_text(error("x = 1"), "'=='"));
  CHECK(has_text(error("x**2"), "x^2"));
  CHECK(has_text(error("r*2"), "\"r\""));
  CHECK(has_text(error(""), "cannot be read"));
}

TEST_CASE("comparisons chain, and a part that is no number is never hidden") {
  const auto value = [](const char* text) { return cases::Expression(text)({2, 3, 4}, 0.5); };
  CHECK(value("0.1 < t < 0.3") == 0);
  CHECK(value("0.1 < t <= 0.5 < x") == 1);
  CHECK(value("5 * (z > y > x) + max(0, 1 < x < 1.5 ? 7 : 1)") == 6);
  CHECK(value("x > 3 && sqrt(x - 3) < 1 || y == 3") == 1);
  CHECK(value("x < 3 ? 1 : ln(x - 3)") == 1);
  for (const char* hidden : {"max(0, sqrt(1 - x))", "sqrt(1 - x) < 2", "min(1, 0/0)", "ln(-x) ? 1 : 2", "1/(x - 2)"}) {
    CHECK(has_text(refusal([&] { value(hidden); }), "not finite at (2, 3, 4), t = 0.5"));
  }
  CHECK(has_text(refusal([&] { value("x < y > z"); }), "not clear"));
}

}  // namespace
