// Surfaces made of facets: finding them inside a mesh, and whether they are flat.
#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/mesh/mesh.hpp"

namespace coapt::mesh {

/// The interior facets between the cells whose centres satisfy `behind` and the others, with normals that point away
/// from the former. Only those are kept all of whose corners satisfy `where`.
template <CellType Cell, std::predicate<const Vec<Cell::dim>&> Behind, std::predicate<const Vec<Cell::dim>&> Where>
std::vector<Facet> facets_between(const Mesh<Cell>& mesh, const Behind& behind, const Where& where) {
  std::vector<Facet> facets;
  for (const auto [first, second] : interior_facets<Cell>(mesh.cells())) {
    const bool first_behind = behind(mesh.map(first.cell).centre());
    if (first_behind != behind(mesh.map(second.cell).centre()) && std::ranges::all_of(mesh.map(first).corners, where)) {
      facets.push_back(first_behind ? first : second);
    }
  }
  return facets;
}

template <CellType Cell, std::predicate<const Vec<Cell::dim>&> Behind>
std::vector<Facet> facets_between(const Mesh<Cell>& mesh, const Behind& behind) {
  return facets_between(mesh, behind, [](const Vec<Cell::dim>& /*x*/) { return true; });
}

namespace detail {

/// The unit normal of a tag's first facet, and that of one which is not parallel to it, if there is any.
template <CellType Cell, int Dim = Cell::dim>
std::pair<Vec<Dim>, std::optional<Vec<Dim>>> two_normals(const Mesh<Cell>& mesh, std::string_view tag) {
  const auto& facets = mesh.facets(tag);
  const Vec<Dim> first = mesh.map(facets[0]).normal().normalized();
  for (const auto facet : facets) {
    const Vec<Dim> normal = mesh.map(facet).normal().normalized();
    if ((normal - normal.dot(first) * first).norm() >= 1e-3) {
      return {first, normal};
    }
  }
  return {first, std::nullopt};
}

template <CellType Cell>
bool is_flat(const Mesh<Cell>& mesh, std::string_view tag) {
  return !two_normals(mesh, tag).second;
}

/// The unit normal of a tag that must be flat for the sake of `purpose`.
template <CellType Cell>
Vec<Cell::dim> plane_normal(const Mesh<Cell>& mesh, std::string_view tag, std::string_view purpose) {
  const auto [first, other] = two_normals(mesh, tag);
  if (other) {
    throw InputError(
        fmt::format("{} needs a plane, but '{}' has the normals {} and {}; give each plane a tag of its own", purpose,
                    tag, to_text(first), to_text(*other)));
  }
  return first;
}

/// How far a cell reaches from one of its facets.
template <CellType Cell>
double height(const Mesh<Cell>& mesh, Facet facet) {
  const auto face = mesh.map(facet);
  double greatest = 0;
  for (const auto& corner : mesh.map(facet.cell).corners) {
    greatest = std::max(greatest, (face.centre() - corner).dot(face.normal().normalized()));
  }
  return greatest;
}

}  // namespace detail

}  // namespace coapt::mesh
