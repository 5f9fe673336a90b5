// The integrals of the sheets of a structure that pass through one cell.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "coapt/fem/integrate.hpp"
#include "coapt/interface/sealed/polytope.hpp"

namespace coapt::interfaces::detail {

template <CellType Cell>
double volume_of(const mesh::CellMap<Cell>& map) {
  double volume = 0;
  for (const auto& [xi, weight] : fem::quadrature<Cell, 2>) {
    volume += weight * map.jacobian(xi).determinant();
  }
  return volume;
}

/// What one sheet has in a cell. H is the indicator of its front, if it parts the cell.
template <CellType Cell>
struct Layer {
  static constexpr int dim = Cell::dim;
  /// The weight of a velocity in the flux through the layer, and then the integral of its shape function.
  using Share = Vec<dim + 1>;

  /// For each corner, the share of the cell that the layer hides from it: the mean of H, less H at the corner.
  Vec<Cell::nodes> shadows = Vec<Cell::nodes>::Zero();
  Eigen::Matrix<double, dim + 1, Cell::nodes> fluid = decltype(fluid)::Zero();  ///< a Share for each corner
  std::map<int, Share> structure;                                               ///< and for each of its own nodes
  bool ends = false;       ///< whether the sheet's rim lies in the cell
  bool near_wall = false;  ///< and faces a wall across less than a cell

  /// Of pieces that lie within the cell.
  Layer(const Mesh<Cell>& mesh, int cell, const std::vector<FacePiece<dim>>& pieces) {
    const Polytope<Cell> polytope(mesh, cell);
    const auto map = mesh.map(cell);
    Hidden hidden{};
    for (const FacePiece<dim>& piece : pieces) {
      for (int a = 0; a < Cell::nodes; ++a) {
        polytope.add_shadow(piece, a, hidden[a]);
      }
      integrate(map, piece);
      ends = ends || piece.on_rim();
      near_wall = near_wall || (piece.on_rim() && piece.face().near_wall);
    }
    const double volume = volume_of(map);
    for (int a = 0; a < Cell::nodes; ++a) {
      shadows[a] = hidden[a].volume / volume;
    }
    if (!Cell::simplex && !ends) {
      weigh_facets(mesh, cell, hidden);
    }
  }

  [[nodiscard]] double area() const { return fluid.row(dim).sum(); }

 private:
  using Hidden = std::array<typename Polytope<Cell>::Shadow, Cell::nodes>;

  void integrate(const mesh::CellMap<Cell>& map, const FacePiece<dim>& piece) {
    piece.for_each_simplex([&](const auto& simplex, const Vec<dim>& normal) {
      const Vec<2 * dim> middle = simplex.rowwise().mean();
      const Share whole = (Share() << normal, normal.norm()).finished();
      const auto values = Cell::values(map.invert(middle.template head<dim>()));
      fluid += whole * Vec<Cell::nodes>(values.data()).transpose();
      for (int i = 0; i < dim; ++i) {
        structure.try_emplace(piece.face().nodes[i], Share::Zero()).first->second += middle[dim + i] * whole;
      }
    });
  }

  /// Where div u varies within the cell, the flux through the layer and the mean of div u do not add up to what leaves
  /// its front. So that flux is taken as the integral of (H - its mean) u.n over the facets, which does.
  void weigh_facets(const Mesh<Cell>& mesh, int cell, const Hidden& hidden) {
    Eigen::Matrix<double, dim, Cell::nodes> weights = decltype(weights)::Zero();
    for (int side = 0; side < Polytope<Cell>::sides; ++side) {
      const mesh::Facet facet{cell, side};
      Vec<dim + 1> whole = Vec<dim + 1>::Zero();
      Vec<Cell::Facet::nodes> functions = decltype(functions)::Zero();
      fem::for_each_point(mesh, facet, [&](const fem::FacetPoint<Cell>& point) {
        whole += point.area.norm() * point.position.homogeneous();
        functions += point.area.norm() * decltype(functions)(point.values.data());
      });
      Vec<dim + 1> front = Vec<dim + 1>::Zero();  // the moments of H less its mean
      for (int a = 0; a < Cell::nodes; ++a) {
        if (Polytope<Cell>::is_far(side, a)) {
          front += (hidden[a].moments.col(side) - shadows[a] * whole) / (Cell::nodes - Cell::Facet::nodes);
        }
      }
      const auto map = mesh.map(facet);
      const double mean = front[dim] / whole[dim];
      const auto integrals =
          (mean * functions + map.gradients(map.middle).transpose() * (front - mean * whole).template head<dim>())
              .eval();
      weights(Eigen::indexing::all, Cell::facets[side]) += map.normal().normalized() * integrals.transpose();
    }
    fluid.template topRows<dim>() = weights;
  }
};

/// One for each sheet that has some area among the pieces.
template <CellType Cell>
std::vector<Layer<Cell>> layers_of(const Mesh<Cell>& mesh, int cell, const std::vector<FacePiece<Cell::dim>>& pieces) {
  std::map<int, std::vector<FacePiece<Cell::dim>>> sheets;
  for (const auto& piece : pieces) {
    sheets[piece.face().sheet].push_back(piece);
  }
  std::vector<Layer<Cell>> layers;
  for (const auto& [sheet, own] : sheets) {
    layers.emplace_back(mesh, cell, own);
  }
  std::erase_if(layers, [](const Layer<Cell>& layer) { return !(layer.area() > 0); });
  return layers;
}

}  // namespace coapt::interfaces::detail
