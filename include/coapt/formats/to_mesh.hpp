// Between what a file holds and the meshes that are solved on. No other header of this folder needs Eigen.
#pragma once

#include <algorithm>
#include <concepts>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/formats/data/tags.hpp"
#include "coapt/formats/editing/mend.hpp"
#include "coapt/mesh/generators/patches.hpp"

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

void hand_over(Mended& mended, std::vector<std::string>* notices, std::vector<int>* sources);
void require_main_cells(const MeshData& data, bool fit, std::string_view wanted);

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
  for (auto& [name, nodes] : mended.point_tags) {
    result.tag_points(name, std::move(nodes));
  }
  detail::hand_over(mended, notices, sources);
  return result;
}

/// The same for a shell in 3D of triangles, quadrilaterals or both. Its tags are the tagged edges and points.
mesh::Mixed to_surface(const MeshData& data, std::vector<std::string>* notices = nullptr,
                       std::vector<int>* sources = nullptr);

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

#ifndef COAPT_COMPILED_FILES
#include "coapt/formats/to_mesh.ipp"
#endif
