#include "coapt/core/dual.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "coapt/core/small.hpp"
#include "support/approx.hpp"

using namespace coapt;

namespace {

template <class T>
T every_operation(const T& x, const T& y) {
  using std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt, std::tanh;
  T sum = sin(x * y) / (2.0 + cos(x)) - exp(-y) * 3.0;
  sum += pow(x, 2.5) * log(y) + 1.0 / y;
  sum -= sqrt(x + y) / 4.0 + tanh(x - y);
  sum *= x - 2.0;
  sum /= y;
  return sum;
}

Dual<2> differentiated(const Vec<2>& x) {
  return every_operation(Dual<2>::variable(0, x[0]), Dual<2>::variable(1, x[1]));
}

}  // namespace

TEST_CASE("dual numbers agree with finite differences") {
  const Vec<2> x{0.7, 1.3};
  const Dual<2> f = differentiated(x);
  CHECK(f.value == approx(every_operation(x[0], x[1])).epsilon(1e-14));
  constexpr double h = 1e-5;
  for (int i = 0; i < 2; ++i) {
    const Dual<2> ahead = differentiated(x + h * Vec<2>::Unit(i));
    const Dual<2> behind = differentiated(x - h * Vec<2>::Unit(i));
    CHECK(std::abs((ahead.value - behind.value) / (2 * h) - f.gradient[i]) < 1e-8);
    CHECK(((ahead.gradient - behind.gradient) / (2 * h) - f.hessian.col(i)).norm() < 1e-8);
  }
}

TEST_CASE("a dual number of the first order has the value and the gradient of one of the second") {
  const Dual<2> full = differentiated({0.7, 1.3});
  const Dual<2, 1> f = every_operation(Dual<2, 1>::variable(0, 0.7), Dual<2, 1>::variable(1, 1.3));
  CHECK(std::abs(f.value - full.value) < 1e-14);
  CHECK((f.gradient - full.gradient).norm() < 1e-14);
  const Dual<2> zero;
  CHECK((zero.value == 0 && zero.gradient.isZero(0) && zero.hessian.isZero(0)));
}

TEST_CASE("whole powers have finite derivatives at zero") {
  for (int n = 0; n <= 3; ++n) {
    const Dual<1> power = pow(Dual<1>::variable(0, 0), n);
    CHECK(power.value == (n == 0 ? 1 : 0));
    CHECK(power.gradient[0] == (n == 1 ? 1 : 0));
    CHECK(power.hessian(0, 0) == (n == 2 ? 2 : 0));
  }
}

TEST_CASE("dual numbers compare by value and fit the small vectors") {
  const auto x = Dual<1>::variable(0, 3);
  CHECK((x > 2.0 && x < 4.0 && x == 3.0));
  const auto a = scaled(x, Small<Dual<1>, 2>{x, 1.0});
  const Dual<1> square = dot(a, a);  // x^4 + x^2
  CHECK(square.value == 90);
  CHECK(square.gradient[0] == 114);
  CHECK(square.hessian(0, 0) == 110);
}
