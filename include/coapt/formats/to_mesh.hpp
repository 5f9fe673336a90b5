// Between what a file holds and the meshes that are solved on. No other header of this folder needs Eigen.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/formats/mend.hpp"
#include "coapt/mesh/patches.hpp"

namespace coapt::io {

namespace detail {

template <CellType Cell>
inline constexpr CellShape shape_of = std::ranges::find_if(cell_shapes, [](const ShapeFacts& kind) {
                                        return kind.dim == Cell::dim && kind.corners == Cell::nodes;
                                      })->shape;

template <int Dim>
std::vector<Vec<Dim>> used_points(const MeshData& data, const Mended& mended) {
  std::vector<Vec<Dim>> points;
  points.reserve(mended.sources.size());
  for (const int source : mended.sources) {
    points.emplace_back(Eigen::Map<const Vec<Dim>>(data.points[source].data()));
  }
  return points;
}

template <CellType Cell>
mesh::Connectivity<Cell> cells_of(const Cells& cells) {
  mesh::Connectivity<Cell> result;
  result.reserve(cells.count(shape_of<Cell>));
  for (int cell = 0; cell < cells.size(); ++cell) {
    if (cells.shape(cell) == shape_of<Cell>) {
      std::ranges::copy(cells[cell], result.emplace_back().begin());
    }
  }
  return result;
}

/// Names the file in what a mesh's own checks throw.
template <std::invocable Build>
auto build_from(const MeshData& data, const Build& build) {
  try {
    return build();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}; mend the mesh there", data.source, error.what()));
  }
}

inline void hand_over(Mended& mended, std::vector<std::string>* notices, std::vector<int>* sources) {
  if (notices != nullptr) {
    notices->insert(notices->end(), mended.notices.begin(), mended.notices.end());
  }
  if (sources != nullptr) {
    *sources = std::move(mended.sources);
  }
}

inline void require_main_cells(const MeshData& data, bool fit, std::string_view wanted) {
  std::vector<std::string_view> names;
  for (const ShapeFacts& kind : cell_shapes) {
    if (kind.dim == data.dim() && data.cells.count(kind.shape) > 0) {
      names.push_back(kind.name);
    }
  }
  require(fit, "{} has cells of the type {}, but a mesh of the type {} is needed here", data.source,
          fmt::join(names, " and "), wanted);
}

}  // namespace detail

/// The cells of the highest dimension as a mesh, with the tagged sides under their names and their numbers. Points and
/// cells keep their order, less the unused points and the repeated or collapsed cells. Cells are turned to face one
/// way, and quadrilaterals are halved for a mesh of triangles. What was changed is added to `notices`; `sources`
/// becomes the stored point of each node.
template <CellType Cell, int Dim = Cell::dim>
  requires((Dim == 2 || Dim == 3) && (Dim == Cell::dim || Dim == Cell::dim + 1))
Mesh<Cell, Dim> to_mesh(const MeshData& data, std::vector<std::string>* notices = nullptr,
                        std::vector<int>* sources = nullptr) {
  data.check();
  const bool mixed = data.main_type() == MainType::mixed;
  const bool halved = std::same_as<Cell, Triangle>;
  const bool own = !mixed && data.cells.count(detail::shape_of<Cell>) > 0;
  detail::require_main_cells(data, data.dim() == Cell::dim && (halved || own), Cell::name);
  auto mended =
      detail::Mender(data, Dim, halved ? detail::Quadrilaterals::halved : detail::Quadrilaterals::only).mend();
  auto result = detail::build_from(data, [&] {
    return Mesh<Cell, Dim>{detail::used_points<Dim>(data, mended), detail::cells_of<Cell>(mended.cells)};
  });
  for (auto& [name, facets] : mended.tags) {
    result.tag(name, std::move(facets));
  }
  detail::hand_over(mended, notices, sources);
  return result;
}

/// The same for a shell in 3D of triangles, quadrilaterals or both. Its tags are the tagged edges.
inline mesh::Mixed to_surface(const MeshData& data, std::vector<std::string>* notices = nullptr,
                              std::vector<int>* sources = nullptr) {
  data.check();
  const MainType type = data.main_type();
  detail::require_main_cells(data,
                             type == MainType::triangle || type == MainType::quadrilateral || type == MainType::mixed,
                             "triangle or quadrilateral");
  auto mended = detail::Mender(data, 3, detail::Quadrilaterals::beside_triangles).mend();
  mesh::Mixed result = detail::build_from(data, [&] {
    return mesh::mixed(detail::used_points<3>(data, mended), detail::cells_of<Triangle>(mended.cells),
                       detail::cells_of<Quadrilateral>(mended.cells));
  });
  std::vector<int> ranks(mended.cells.size());  // among the cells of the same shape
  std::array<int, 2> counts{};
  for (int cell = 0; cell < mended.cells.size(); ++cell) {
    ranks[cell] = counts[mended.cells[cell].size() - 3]++;
  }
  for (auto& [name, facets] : mended.tags) {
    for (auto& [cell, side] : facets) {
      const bool whole = mended.cells.shape(cell) == CellShape::triangle;
      cell = whole ? ranks[cell] : result.pairs[ranks[cell]][side / 2];
      side -= whole ? 0 : side / 2;  // the second half starts with the diagonal
    }
    result.triangles.tag(name, std::move(facets));
  }
  detail::hand_over(mended, notices, sources);
  return result;
}

/// A mesh as a file holds it: its cells, and then its tagged facets as further cells. A tag whose name spells a number
/// becomes the number of a tag with the same facets, as `to_mesh` made them.
template <CellType Cell, int Dim>
MeshData mesh_data(const Mesh<Cell, Dim>& mesh) {
  MeshData data{.source = "the mesh"};
  for (const Vec<Dim>& x : mesh.points()) {
    std::ranges::copy(x, data.points.emplace_back().begin());
  }
  for (const auto& nodes : mesh.cells()) {
    data.cells.add(detail::shape_of<Cell>, nodes);
  }
  std::map<mesh::Facet, int> cells;
  for (const auto& [name, facets] : mesh.tags()) {
    Tag& tag = data.tags.emplace_back(Tag{name, std::nullopt, Cell::dim - 1, {}});
    for (const mesh::Facet facet : facets) {
      const auto [entry, fresh] = cells.emplace(facet, data.cells.size());
      if (fresh) {
        data.cells.add(detail::shape_of<typename Cell::Facet>, mesh.nodes(facet));
      }
      tag.cells.push_back(entry->second);
    }
    std::ranges::sort(tag.cells);
  }
  detail::fold_numbers(data.tags);
  return data;
}

}  // namespace coapt::io
