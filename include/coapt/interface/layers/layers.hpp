// The integrals of the sheets of a structure that pass through one cell.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <utility>
#include <vector>

#include "coapt/fem/integrate.hpp"
#include "coapt/interface/layers/polytope.hpp"

namespace coapt::interfaces::detail {

template <CellType Cell>
double volume_of(const mesh::CellMap<Cell>& map) {
  double volume = 0;
  for (const auto& [xi, weight] : fem::quadrature<Cell, 2>) {
    volume += weight * map.jacobian(xi).determinant();
  }
  return volume;
}

/// What one sheet and its curtains have in a cell. H is the indicator of its front, if it parts the cell.
template <CellType Cell>
struct Layer {
  static constexpr int dim = Cell::dim;
  /// The weight of a velocity in the flux through the layer, and then the integral of its shape function.
  using Share = Vec<dim + 1>;
  using Local = Vec<(dim + 1) * Cell::nodes>;

  /// For each corner, the share of the cell that the layer hides from it: the mean of H, less H at the corner.
  Vec<Cell::nodes> shadows = Vec<Cell::nodes>::Zero();
  Eigen::Matrix<double, dim + 1, Cell::nodes> fluid = decltype(fluid)::Zero();  ///< a Share for each corner
  std::map<int, Share> structure;                                               ///< and for each of its own nodes
  double extent = 0;                                                            ///< its area, with that of its curtains
  double freedom = 0;  ///< of the freest edge in the cell, from zero if there is none to one
  std::vector<Gap> gaps;

  /// Of pieces that lie within the cell, each with a sense of -1 if it is to face the other way.
  Layer(const Mesh<Cell>& mesh, int cell, const Polytope<Cell>& polytope,
        const std::vector<std::pair<const FacePiece<dim>*, int>>& pieces) {
    const auto map = mesh.map(cell);
    Hidden hidden{};
    for (const auto& [piece, sense] : pieces) {
      const double weight = piece->face().curtain ? piece->face().curtain->weight : 1;
      for (int a = 0; a < Cell::nodes; ++a) {
        polytope.add_shadow(*piece, sense * weight, a, hidden[a]);
      }
      integrate(map, *piece, sense * weight);
      freedom = std::max({freedom, piece->freedom(), 1 - weight});
    }
    const double volume = volume_of(polytope.map());
    for (int a = 0; a < Cell::nodes; ++a) {
      shadows[a] = hidden[a].volume / volume;
    }
    const auto steps = shadows.array() - shadows[0];
    if (!Cell::simplex && freedom == 0 && (steps - steps.round()).abs().maxCoeff() < 1e-3) {
      weigh_facets(mesh, cell, hidden);
    }
  }

  /// Of the shadows. It is one if the layer parts the corners of the cell.
  [[nodiscard]] double span() const { return shadows.maxCoeff() - shadows.minCoeff(); }

  /// Of the structure alone.
  [[nodiscard]] double area() const { return fluid.row(dim).sum(); }

  /// The pressure whose nodal values are the shadows, among the unknowns of the cell.
  [[nodiscard]] Local pressure() const {
    Local result = Local::Zero();
    result.reshaped(dim + 1, Cell::nodes).row(dim) = shadows.transpose();
    return result;
  }

  /// The weights of those unknowns in the flux through the layer.
  [[nodiscard]] Local flux() const {
    Local result = Local::Zero();
    result.reshaped(dim + 1, Cell::nodes).topRows(dim) = fluid.template topRows<dim>();
    return result;
  }

 private:
  using Hidden = std::array<typename Polytope<Cell>::Shadow, Cell::nodes>;

  void integrate(const mesh::CellMap<Cell>& map, const FacePiece<dim>& piece, double weight) {
    const auto& curtain = piece.face().curtain;
    piece.for_each_simplex([&](const auto& simplex, const Vec<dim>& normal) {
      const Vec<2 * dim> middle = simplex.rowwise().mean();
      const Share whole = (Share() << weight * normal, curtain ? 0 : normal.norm()).finished();
      const auto values = Cell::values(map.invert(middle.template head<dim>()));
      fluid += whole * Vec<Cell::nodes>(values.data()).transpose();
      for (int i = 0; i < dim; ++i) {
        structure.try_emplace(piece.face().nodes[i], Share::Zero()).first->second += middle[dim + i] * whole;
      }
      extent += std::abs(weight) * normal.norm();
      if (curtain) {
        gaps.emplace_back(curtain->gap).area *= weight * weight * normal.norm();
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

/// One for each sheet that has some area among the pieces. Two sheets whose curtains meet in the cell are one layer.
template <CellType Cell>
std::vector<Layer<Cell>> layers_of(const Mesh<Cell>& mesh, int cell, const Polytope<Cell>& polytope,
                                   const std::vector<FacePiece<Cell::dim>>& pieces) {
  struct Place {
    int layer = 0;
    int sense = 1;
  };
  std::map<int, Place> places;
  for (const auto& piece : pieces) {
    places[piece.face().sheet].layer = piece.face().sheet;
  }
  for (const auto& piece : pieces) {
    if (const auto& curtain = piece.face().curtain; curtain && places.contains(curtain->partner)) {
      const Place own = places[piece.face().sheet];
      const Place other = places[curtain->partner];
      for (auto& [sheet, place] : places) {
        if (place.layer == other.layer && other.layer != own.layer) {
          place = {own.layer, place.sense * other.sense * own.sense * curtain->sense};
        }
      }
    }
  }
  std::map<int, std::vector<std::pair<const FacePiece<Cell::dim>*, int>>> members;
  for (const auto& piece : pieces) {
    const auto [layer, sense] = places[piece.face().sheet];
    members[layer].emplace_back(&piece, sense);
  }
  std::vector<Layer<Cell>> layers;
  layers.reserve(members.size());
  for (const auto& [layer, own] : members) {
    layers.emplace_back(mesh, cell, polytope, own);
  }
  std::erase_if(layers, [](const Layer<Cell>& layer) { return !(layer.extent > 0); });
  return layers;
}

}  // namespace coapt::interfaces::detail
