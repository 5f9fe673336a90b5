// What a form sees of the mesh: one cell in each SIMD lane, with its shape functions placed in space.
#pragma once

#include <array>
#include <vector>

#include "coapt/core/small.hpp"
#include "coapt/fem/element.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::fem {

template <Element E, Real T = double>
class Cells {
 public:
  using Cell = typename E::Cell;
  using Scalar = T;
  using Indices = std::array<int, lanes<T>>;
  static constexpr int dim = Cell::dim;
  static constexpr int nodes = node_count<E>;
  static constexpr int points = static_cast<int>(E::rule.size());
  /// A patch is a run of quadrature points that share their gradients: all of them on an affine cell.
  static constexpr int patches = E::affine ? 1 : points;
  static constexpr int patch_points = points / patches;

  /// `values[q][a]`: shape function a at quadrature point q.
  static constexpr auto values = [] {
    std::array<std::array<double, nodes>, points> table{};
    for (int q = 0; q < points; ++q) {
      table[q] = E::values(E::rule[q].xi);
    }
    return table;
  }();

  COAPT_INLINE Cells(const Mesh<Cell>& mesh, const Indices& indices)
    requires(nodes == Cell::nodes)
      : Cells(mesh.points(), mesh.cells(), indices) {}

  /// From the places of the element's nodes, and those of each cell with its corners first.
  // NOLINTNEXTLINE(*-member-init): every member is computed below, and zeroing them first shows in the timings
  COAPT_INLINE Cells(const std::vector<Vec<dim>>& places, const std::vector<std::array<int, nodes>>& cells,
                     const Indices& indices)
      : indices_(indices) {
    for (int lane = 0; lane < lanes<T>; ++lane) {
      nodes_[lane] = cells[indices[lane]].data();
    }
    corners_ = nodal<dim>(places[0].data(), dim);
    for (int patch = 0; patch < patches; ++patch) {
      place(patch);
    }
  }

  [[nodiscard]] int index(int lane = 0) const { return indices_[lane]; }
  [[nodiscard]] int node(int a, int lane = 0) const { return nodes_[lane][a]; }
  [[nodiscard]] COAPT_INLINE const Small<T, dim>& gradient(int patch, int a) const { return gradients_[patch][a]; }
  /// The volume that quadrature point q stands for.
  [[nodiscard]] COAPT_INLINE T weight(int q) const { return E::rule[q].weight * determinants_[q / patch_points]; }
  [[nodiscard]] Small<T, dim> position(int q) const { return interpolate(corners_, q); }

  /// These cells' entries in an array with one for each cell of the mesh.
  [[nodiscard]] COAPT_INLINE T cellwise(const double* data) const {
    return gather<T>([&](int lane) { return data[indices_[lane]]; });
  }

  /// The first `N` of the `stride` values that `data` holds for each node, as `[a][i]`.
  template <int N>
  [[nodiscard]] COAPT_INLINE std::array<Small<T, N>, nodes> nodal(const double* data, int stride) const {
    std::array<Small<T, N>, nodes> result;  // NOLINT(*-member-init)
    COAPT_UNROLL
    for (int a = 0; a < nodes; ++a) {
      COAPT_UNROLL
      for (int i = 0; i < N; ++i) {
        result[a][i] = gather<T>([&](int lane) { return data[std::ptrdiff_t{stride} * nodes_[lane][a] + i]; });
      }
    }
    return result;
  }

  template <std::size_t N>
  [[nodiscard]] COAPT_INLINE static Small<T, N> interpolate(const std::array<Small<T, N>, nodes>& field, int q) {
    Small<T, N> result = filled<N>(T(0));
    COAPT_UNROLL
    for (int a = 0; a < nodes; ++a) {
      add_scaled(result, T(values[q][a]), field[a]);
    }
    return result;
  }

  /// `[i][j]` is the derivative of component i along axis j.
  template <std::size_t N>
  [[nodiscard]] COAPT_INLINE std::array<Small<T, dim>, N> differentiate(const std::array<Small<T, N>, nodes>& field,
                                                                        int patch) const {
    auto result = filled<N>(filled<dim>(T(0)));
    COAPT_UNROLL
    for (std::size_t i = 0; i < N; ++i) {
      COAPT_UNROLL
      for (int a = 0; a < nodes; ++a) {
        add_scaled(result[i], field[a][i], gradients_[patch][a]);
      }
    }
    return result;
  }

 private:
  /// The reference gradients of the element's functions, or of the cell's own, which place it in space.
  template <class Functions>
  static constexpr auto slopes = [] {
    std::array<decltype(Functions::gradients({})), patches> table{};
    for (int patch = 0; patch < patches; ++patch) {
      table[patch] = Functions::gradients(E::rule[patch].xi);
    }
    return table;
  }();

  COAPT_INLINE void place(int patch) {
    auto tangents = filled<dim>(filled<dim>(T(0)));
    COAPT_UNROLL
    for (int a = 1; a < Cell::nodes; ++a) {
      Small<T, dim> edge = corners_[a];
      add_scaled(edge, T(-1), corners_[0]);
      COAPT_UNROLL
      for (int i = 0; i < dim; ++i) {
        add_weighted(tangents[i], slopes<Cell>[patch][a][i], edge);
      }
    }
    const auto normals = cofactors(tangents);
    determinants_[patch] = dot(tangents[0], normals[0]);
    const T inverse = T(1) / determinants_[patch];
    COAPT_UNROLL
    for (int a = 0; a < nodes; ++a) {
      Small<T, dim> sum = filled<dim>(T(0));
      COAPT_UNROLL
      for (int i = 0; i < dim; ++i) {
        add_weighted(sum, slopes<E>[patch][a][i], normals[i]);
      }
      gradients_[patch][a] = scaled(inverse, sum);
    }
  }

  /// On a simplex the weights are known when this is compiled, and most are zero.
  COAPT_INLINE static void add_weighted(Small<T, dim>& sum, double weight, const Small<T, dim>& term) {
    if (!E::affine || weight != 0) {
      add_scaled(sum, T(weight), term);
    }
  }

  Indices indices_;
  std::array<const int*, lanes<T>> nodes_;
  std::array<Small<T, dim>, nodes> corners_;
  std::array<std::array<Small<T, dim>, nodes>, patches> gradients_;
  std::array<T, patches> determinants_;
};

}  // namespace coapt::fem
