// Quadrature rules on the reference cells.
#pragma once

#include <array>
#include <bit>

#include "coapt/mesh/cells.hpp"

namespace coapt::fem {

template <int Dim>
struct QuadraturePoint {
  Reference<Dim> xi{};
  double weight = 0;
};

namespace detail {

/// Gauss-Legendre on [0, 1]: the roots of the Legendre polynomial, by Newton's method.
template <int N>
constexpr std::array<QuadraturePoint<1>, N> gauss_legendre() {
  std::array<QuadraturePoint<1>, N> rule{};
  for (int k = 0; k < N; ++k) {
    double x = 1;  // with the roots found so far divided out, the iteration falls to the largest one left
    double slope = 0;
    for (int iteration = 0; iteration < 40; ++iteration) {
      double value = 1;
      double before = 0;
      slope = 0;
      for (int n = 1; n <= N; ++n) {
        slope = n * value + x * slope;
        const double next = ((2 * n - 1) * x * value - (n - 1) * before) / n;
        before = value;
        value = next;
      }
      double found = 0;
      for (int i = 0; i < k; ++i) {
        found += 1 / (x - (1 - 2 * rule[i].xi[0]));
      }
      x -= value / (slope - value * found);
    }
    rule[k] = {{(1 - x) / 2}, 1 / ((1 - x * x) * slope * slope)};
  }
  return rule;
}

/// The product of `N` Gauss points along each axis; on a simplex, that cube is collapsed onto it.
template <CellType Cell, int N>
constexpr auto product_rule() {
  constexpr auto line = gauss_legendre<N>();
  std::array<QuadraturePoint<Cell::dim>, (Cell::dim > 0 ? N : 1) * (Cell::dim > 1 ? N : 1) * (Cell::dim > 2 ? N : 1)>
      rule{};
  for (int q = 0; q < std::ssize(rule); ++q) {
    double room = 1;
    rule[q].weight = 1;
    for (int i = 0, rest = q; i < Cell::dim; ++i, rest /= N) {
      rule[q].xi[i] = room * line[rest % N].xi[0];
      rule[q].weight *= room * line[rest % N].weight;
      room -= Cell::simplex ? rule[q].xi[i] : 0;
    }
  }
  return rule;
}

/// One point towards each corner of a triangle or a tetrahedron: exact to degree 2.
template <CellType Cell>
constexpr auto corner_rule() {
  constexpr double low = Cell::dim == 2 ? 1.0 / 6 : 0.1381966011250105152;  // (5 - sqrt 5) / 20
  std::array<QuadraturePoint<Cell::dim>, Cell::nodes> rule{};
  for (int q = 0; q < Cell::nodes; ++q) {
    rule[q].weight = Cell::dim == 2 ? 1.0 / 6 : 1.0 / 24;
    for (int i = 0; i < Cell::dim; ++i) {
      rule[q].xi[i] = low + (1 - Cell::nodes * low) * Cell::corners[q][i];
    }
  }
  return rule;
}

/// Radon's 7 points on a triangle and Walkington's 14 on a tetrahedron, where a product takes 16 and 64: exact to
/// degree 5. A point has one barycentric coordinate at some corners, and another at the rest.
template <CellType Cell>
constexpr auto quintic_rule() {
  std::array<QuadraturePoint<Cell::dim>, Cell::dim == 2 ? 7 : 14> rule{};
  int q = 0;
  const auto orbit = [&](int chosen, double rest, double weight) {
    for (unsigned corners = 0; corners < 1U << Cell::nodes; ++corners) {
      if (std::popcount(corners) == chosen) {
        for (int i = 0; i < Cell::dim; ++i) {
          rule[q].xi[i] = (corners >> i & 1U) != 0 ? (1 - (Cell::nodes - chosen) * rest) / chosen : rest;
        }
        rule[q++].weight = weight;
      }
    }
  };
  if constexpr (Cell::dim == 2) {
    constexpr double root = 3.8729833462074168852;  // of 15
    orbit(3, 0, 9.0 / 80);
    orbit(1, (6 - root) / 21, (155 - root) / 2400);
    orbit(1, (6 + root) / 21, (155 + root) / 2400);
  } else {
    orbit(1, 0.31088591926330060980, 0.018781320953002641800);
    orbit(1, 0.092735250310891226402, 0.012248840519393658257);
    orbit(2, 0.045503704125649649492, 0.0070910034628469110730);
  }
  return rule;
}

}  // namespace detail

/// A rule that is exact for polynomials up to `Degree`.
template <CellType Cell, int Degree>
  requires(Degree >= 0)
inline constexpr auto quadrature = [] {
  if constexpr (Cell::simplex && Cell::dim >= 2 && Degree <= 2) {
    return detail::corner_rule<Cell>();
  } else if constexpr (Cell::simplex && Cell::dim >= 2 && Degree == 5) {
    return detail::quintic_rule<Cell>();
  } else {
    // Collapsing a cube onto a simplex raises the degree by dim - 1.
    return detail::product_rule<Cell, (Degree + (Cell::simplex ? Cell::dim - 1 : 0) + 2) / 2>();
  }
}();

}  // namespace coapt::fem
