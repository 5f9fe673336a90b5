// A mesh of second order, with named regions, that remembers the meshes it was refined from.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/mesh/curved/quadratic.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh {

/// Sets of cells by name.
using Regions = std::map<std::string, std::vector<int>, std::less<>>;

namespace detail {

/// A curved mesh whatever its kind of cell.
template <int Dim>
struct CurvedCells {
  Quadratic<Dim> reference;
  Nodal<Dim> points{};
  Eigen::MatrixXi cells{};  ///< a column of nodes for each
  std::vector<Facet> boundary{};
  std::map<std::string, std::vector<Facet>, std::less<>> tags{};
  Regions regions{};
  /// The mesh whose cell c holds the 2^Dim cells from 2^Dim c on, if there is one.
  std::shared_ptr<const CurvedCells> coarser{};

  [[nodiscard]] int node_count() const { return static_cast<int>(points.cols()); }
  [[nodiscard]] int cell_count() const { return static_cast<int>(cells.cols()); }
  [[nodiscard]] const std::vector<Facet>& facets(std::string_view tag) const { return find(tags, "tag", tag); }
  [[nodiscard]] const std::vector<int>& region(std::string_view name) const { return find(regions, "region", name); }

  /// In increasing order.
  [[nodiscard]] std::vector<int> nodes(const std::vector<Facet>& facets) const {
    std::vector<int> result;
    for (const auto [cell, side] : facets) {
      for (const int a : reference.sides[side]) {
        result.push_back(cells(a, cell));
      }
    }
    coapt::detail::sort_unique(result);
    return result;
  }

 private:
  template <class Map>
  static const auto& find(const Map& map, std::string_view kind, std::string_view name) {
    const auto found = map.find(name);
    if (found == map.end()) {
      throw InputError(fmt::format("unknown {} '{}'; the mesh has: {}", kind, name,
                                   coapt::detail::listed(map, [](const auto& entry) { return entry.first; })));
    }
    return found->second;
  }
};

}  // namespace detail

/// The nodes are placed by a chart, so that a refined mesh comes closer to the true shape.
template <CellType C>
  requires(C::dim >= 2)
class Curved {
 public:
  using Cell = C;
  static constexpr int dim = Cell::dim;
  /// Where the point of a cell with those reference coordinates lies.
  using Chart = std::function<Vec<dim>(int cell, const Vec<dim>& xi)>;

  /// Takes the mesh's tags. Without a chart the cells stay straight, and without regions all are in one called "all".
  explicit Curved(Mesh<Cell> corners, Regions regions = {}, Chart chart = {});

  [[nodiscard]] const Mesh<Cell>& corners() const { return *corners_; }
  [[nodiscard]] const std::shared_ptr<const detail::CurvedCells<dim>>& cells() const { return cells_; }

  /// Each cell is split into 2^dim, so many times over.
  [[nodiscard]] Curved refined(int times = 1) const;

 private:
  static constexpr int brood = 1 << dim;

  Curved(std::shared_ptr<const Mesh<Cell>> corners, Regions regions, Chart chart,
         std::shared_ptr<const detail::CurvedCells<dim>> coarser);
  void place_nodes(detail::CurvedCells<dim>& result) const;
  [[nodiscard]] std::vector<Facet> split(const std::vector<Facet>& facets) const;
  [[nodiscard]] Curved split() const;

  std::shared_ptr<const Mesh<Cell>> corners_;
  Chart chart_;
  std::shared_ptr<const detail::CurvedCells<dim>> cells_;
};

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED_THICK
#include "coapt/mesh/curved/curved.ipp"
#endif
