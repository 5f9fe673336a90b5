// A mesh of one kind of cell, checked when it is built, with named parts of its boundary and named surfaces
// inside it.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/mesh/cell_map.hpp"
#include "coapt/mesh/topology.hpp"

namespace coapt {

/// A motion has inverted or flattened a cell.
class TangledMesh : public SolveError {
 public:
  using SolveError::SolveError;
};

/// `Dim` exceeds the cell's dimension for a curve or a surface.
template <CellType C, int Dim = C::dim>
class Mesh {
 public:
  using Cell = C;
  using Nodes = std::array<int, Cell::nodes>;
  using FacetNodes = std::array<int, Cell::Facet::nodes>;
  using Tags = std::map<std::string, std::vector<mesh::Facet>, std::less<>>;
  using PointTags = std::map<std::string, std::vector<int>, std::less<>>;
  static constexpr int dim = Dim;

  /// Throws if a point is unused or not finite, or if a cell is inverted or degenerate.
  Mesh(std::vector<Vec<Dim>> points, std::vector<Nodes> cells);

  [[nodiscard]] int node_count() const { return static_cast<int>(points_.size()); }
  [[nodiscard]] int cell_count() const { return static_cast<int>(cells_.size()); }
  [[nodiscard]] const std::vector<Vec<Dim>>& points() const& { return points_; }
  [[nodiscard]] const std::vector<Nodes>& cells() const& { return cells_; }
  [[nodiscard]] const std::vector<mesh::Facet>& boundary() const& { return boundary_; }
  [[nodiscard]] const Tags& tags() const& { return tags_; }
  /// A temporary gives copies, which outlive it.
  [[nodiscard]] std::vector<Vec<Dim>> points() const&& { return points_; }
  [[nodiscard]] std::vector<Nodes> cells() const&& { return cells_; }
  [[nodiscard]] std::vector<mesh::Facet> boundary() const&& { return boundary_; }
  [[nodiscard]] Tags tags() const&& { return tags_; }
  [[nodiscard]] std::vector<mesh::Facet> facets(std::string_view name) const&& { return facets(name); }

  [[nodiscard]] FacetNodes nodes(mesh::Facet facet) const { return mesh::detail::facet_nodes<Cell>(cells_, facet); }
  [[nodiscard]] mesh::CellMap<Cell, Dim> map(int cell) const { return {positions(cells_[cell])}; }
  [[nodiscard]] mesh::CellMap<typename Cell::Facet, Dim> map(mesh::Facet facet) const;

  /// Puts the nodes elsewhere. If that tangles a cell, this throws and leaves the mesh as it was.
  void move_to(std::vector<Vec<Dim>> points);

  /// Names the given facets, on the boundary or inside. A name is given once.
  void tag(const std::string& name, std::vector<mesh::Facet> facets);

  /// Names the boundary facets all of whose corners satisfy `where`.
  template <std::predicate<const Vec<Dim>&> Where>
  void tag(const std::string& name, const Where& where) {
    std::vector<mesh::Facet> facets;
    for (const auto facet : boundary_) {
      if (std::ranges::all_of(map(facet).corners, where)) {
        facets.push_back(facet);
      }
    }
    tag(name, std::move(facets));
  }

  /// Drops a tag, if there is one of that name.
  void untag(const std::string& name) {
    tags_.erase(name);
    point_tags_.erase(name);
  }

  /// Names single nodes, such as the pivots of a shell. They take its supports and forces.
  void tag_points(const std::string& name, std::vector<int> nodes);

  [[nodiscard]] const PointTags& point_tags() const { return point_tags_; }

  /// The facets of a tag. An unknown name is an error that lists the known ones.
  [[nodiscard]] const std::vector<mesh::Facet>& facets(std::string_view name) const&;

  /// The nodes of a tag, in increasing order.
  [[nodiscard]] std::vector<int> nodes(std::string_view name) const;

  /// The node at x, to within a millionth of the size of the mesh. Of several, it is the first.
  [[nodiscard]] int node_at(const Vec<Dim>& x) const;
  /// The same where there may be none.
  [[nodiscard]] std::optional<int> find_node(const Vec<Dim>& x) const;

  [[nodiscard]] Eigen::AlignedBox<double, Dim> bounds() const;

 private:
  template <std::size_t N>
  [[nodiscard]] std::array<Vec<Dim>, N> positions(const std::array<int, N>& indices) const {
    std::array<Vec<Dim>, N> result;
    std::ranges::transform(indices, result.begin(), [&](int node) { return points_[node]; });
    return result;
  }

  void check_points() const;
  [[nodiscard]] double fullness(int cell) const;

  static constexpr double flat = 1e-12;

  std::vector<Vec<Dim>> points_;
  std::vector<Nodes> cells_;
  std::vector<mesh::Facet> boundary_;
  Tags tags_;
  PointTags point_tags_;
};

/// A Mesh of any cell in a space of `Dim` dimensions, or a reference to one.
template <class M, int Dim>
concept MeshIn = std::derived_from<std::remove_cvref_t<M>, Mesh<typename std::remove_cvref_t<M>::Cell, Dim>>;

}  // namespace coapt

#include "coapt/mesh/mesh.ipp"

#ifdef COAPT_COMPILED
extern template class coapt::Mesh<coapt::Line, 2>;
extern template class coapt::Mesh<coapt::Triangle, 2>;
extern template class coapt::Mesh<coapt::Quadrilateral, 2>;
extern template class coapt::Mesh<coapt::Triangle, 3>;
extern template class coapt::Mesh<coapt::Quadrilateral, 3>;
extern template class coapt::Mesh<coapt::Tetrahedron, 3>;
extern template class coapt::Mesh<coapt::Hexahedron, 3>;
#endif
