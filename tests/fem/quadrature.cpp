#include "coapt/fem/quadrature.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <span>
#include <utility>

using namespace coapt;

namespace {

/// Checks every monomial up to a total degree on a simplex, and up to that degree along each axis otherwise.
template <CellType Cell>
void check_monomials(std::span<const fem::QuadraturePoint<Cell::dim>> rule, int degree) {
  CAPTURE(Cell::name);
  CAPTURE(degree);
  for (int code = 0; code < std::pow(degree + 1, Cell::dim); ++code) {
    std::array<int, Cell::dim> powers{};
    int total = 0;
    double exact = 1;
    for (int i = 0, rest = code; i < Cell::dim; ++i, rest /= degree + 1) {
      total += powers[i] = rest % (degree + 1);
      exact *= Cell::simplex ? std::tgamma(powers[i] + 1) : 1.0 / (powers[i] + 1);
    }
    if (Cell::simplex && total > degree) {
      continue;
    }
    exact /= Cell::simplex ? std::tgamma(total + Cell::dim + 1) : 1;
    double sum = 0;
    for (auto [xi, term] : rule) {
      for (int i = 0; i < Cell::dim; ++i) {
        term *= std::pow(xi[i], powers[i]);
      }
      sum += term;
    }
    CHECK(std::abs(sum / exact - 1) < 1e-13);
  }
}

template <CellType Cell, int... Degree>
void check_rules(std::integer_sequence<int, Degree...> /*degrees*/) {
  (check_monomials<Cell>(fem::quadrature<Cell, Degree>, Degree), ...);
}

}  // namespace

TEST_CASE("quadrature is exact to its degree on every cell") {
  constexpr std::make_integer_sequence<int, 8> degrees;
  check_rules<Line>(degrees);
  check_rules<Triangle>(degrees);
  check_rules<Quadrilateral>(degrees);
  check_rules<Tetrahedron>(degrees);
  check_rules<Hexahedron>(degrees);
}
