// The bodies of what to_mesh.hpp declares.
#pragma once

#include <fmt/ranges.h>

#include <array>
#include <string_view>

#include "coapt/formats/to_mesh.hpp"

namespace coapt::io {

namespace detail {

COAPT_FUNC void hand_over(Mended& mended, std::vector<std::string>* notices, std::vector<int>* sources) {
  if (notices != nullptr) {
    notices->insert(notices->end(), mended.notices.begin(), mended.notices.end());
  }
  if (sources != nullptr) {
    *sources = std::move(mended.sources);
  }
}

COAPT_FUNC void require_main_cells(const MeshData& data, bool fit, std::string_view wanted) {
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

COAPT_FUNC mesh::Mixed to_surface(const MeshData& data, std::vector<std::string>* notices, std::vector<int>* sources) {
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
  for (auto& [name, nodes] : mended.point_tags) {
    result.triangles.tag_points(name, std::move(nodes));
  }
  detail::hand_over(mended, notices, sources);
  return result;
}

}  // namespace coapt::io
