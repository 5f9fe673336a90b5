// The reference cells: their corners, their facets and the map that places them in space.
#pragma once

#include <array>
#include <concepts>
#include <string_view>

#include "coapt/mesh/shape.hpp"

namespace coapt {

/// Coordinates in a reference cell.
template <int Dim>
using Reference = std::array<double, Dim>;

template <class C>
concept CellType = requires(Reference<C::dim> xi) {
  { C::shape } -> std::convertible_to<mesh::Shape>;
  { C::simplex } -> std::convertible_to<bool>;
  { C::corners[0] } -> std::convertible_to<Reference<C::dim>>;
  { C::values(xi) } -> std::same_as<std::array<double, C::nodes>>;
  { C::gradients(xi) } -> std::same_as<std::array<Reference<C::dim>, C::nodes>>;
};

namespace detail {

/// The unit simplex, with linear shape functions.
template <int Dim>
struct Simplex {
  static constexpr int dim = Dim;
  static constexpr int nodes = Dim + 1;
  static constexpr bool simplex = true;
  static constexpr auto corners = [] {
    std::array<Reference<Dim>, nodes> result{};
    for (int i = 0; i < Dim; ++i) {
      result[i + 1][i] = 1;
    }
    return result;
  }();

  static constexpr std::array<double, nodes> values(const Reference<Dim>& xi) {
    std::array<double, nodes> result{1};
    for (int i = 0; i < Dim; ++i) {
      result[0] -= xi[i];
      result[i + 1] = xi[i];
    }
    return result;
  }

  static constexpr std::array<Reference<Dim>, nodes> gradients(const Reference<Dim>& /*xi*/) {
    auto result = corners;
    result[0].fill(-1);
    return result;
  }
};

/// The unit square or cube, with multilinear shape functions.
template <int Dim>
struct Cube {
  static constexpr int dim = Dim;
  static constexpr int nodes = 1 << Dim;
  static constexpr bool simplex = false;
  static constexpr auto corners = [] {
    std::array<Reference<Dim>, nodes> result{};
    for (int a = 0; a < nodes; ++a) {
      const int bits = a ^ ((a >> 1) & 1);  // each square is walked round, not row by row
      for (int i = 0; i < Dim; ++i) {
        result[a][i] = (bits >> i) & 1;
      }
    }
    return result;
  }();

  static constexpr std::array<double, nodes> values(const Reference<Dim>& xi) {
    std::array<double, nodes> result{};
    for (int a = 0; a < nodes; ++a) {
      result[a] = product(a, xi, -1);
    }
    return result;
  }

  static constexpr std::array<Reference<Dim>, nodes> gradients(const Reference<Dim>& xi) {
    std::array<Reference<Dim>, nodes> result{};
    for (int a = 0; a < nodes; ++a) {
      for (int i = 0; i < Dim; ++i) {
        result[a][i] = (2 * corners[a][i] - 1) * product(a, xi, i);
      }
    }
    return result;
  }

 private:
  static constexpr double product(int a, const Reference<Dim>& xi, int skipped) {
    double result = 1;
    for (int i = 0; i < Dim; ++i) {
      if (i != skipped) {
        result *= corners[a][i] > 0 ? xi[i] : 1 - xi[i];
      }
    }
    return result;
  }
};

}  // namespace detail

// Facets are listed so that their normals point out of the cell.

struct Vertex : detail::Simplex<0> {
  static constexpr auto shape = mesh::Shape::vertex;
};

struct Line : detail::Simplex<1> {
  using Facet = Vertex;
  static constexpr auto shape = mesh::Shape::line;
  static constexpr std::string_view name = "line";
  static constexpr std::array<std::array<int, 1>, 2> facets{{{0}, {1}}};
};

struct Triangle : detail::Simplex<2> {
  using Facet = Line;
  static constexpr auto shape = mesh::Shape::triangle;
  static constexpr std::string_view name = "triangle";
  static constexpr std::array<std::array<int, 2>, 3> facets{{{0, 1}, {1, 2}, {2, 0}}};
};

struct Quadrilateral : detail::Cube<2> {
  using Facet = Line;
  static constexpr auto shape = mesh::Shape::quadrilateral;
  static constexpr std::string_view name = "quadrilateral";
  static constexpr std::array<std::array<int, 2>, 4> facets{{{0, 1}, {1, 2}, {2, 3}, {3, 0}}};
};

struct Tetrahedron : detail::Simplex<3> {
  using Facet = Triangle;
  static constexpr auto shape = mesh::Shape::tetrahedron;
  static constexpr std::string_view name = "tetrahedron";
  static constexpr std::array<std::array<int, 3>, 4> facets{{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}}};
};

struct Hexahedron : detail::Cube<3> {
  using Facet = Quadrilateral;
  static constexpr auto shape = mesh::Shape::hexahedron;
  static constexpr std::string_view name = "hexahedron";
  static constexpr std::array<std::array<int, 4>, 6> facets{
      {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}};
};

}  // namespace coapt
