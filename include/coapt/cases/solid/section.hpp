// The thickness, density and fibres of a case's structure, which may come from the arrays of its mesh.
#pragma once

#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "coapt/cases/language/data.hpp"
#include "coapt/formats/data/mesh_data.hpp"
#include "coapt/geometry/box_tree.hpp"
#include "coapt/mesh/mesh.hpp"
#include "coapt/solid/section.hpp"

namespace coapt::cases::detail {

/// One column a node, where `sources` has the stored point of each.
template <int Rows>
Nodal<Rows> read_point_array(const Entry& entry, const io::MeshData& data, const std::vector<int>& sources) {
  const std::string name = entry.text();
  if (io::detail::find_array(data.point_arrays, name) == nullptr &&
      io::detail::find_array(data.cell_arrays, name) != nullptr) {
    entry.refuse(fmt::format("'{}' has a value for each cell, but this needs one for each point", name));
  }
  const io::DataArray array = entry.blame([&] { return data.point_array(name); });
  if (array.components != Rows) {
    entry.refuse(fmt::format("the array '{}' has {} components, but this needs {}", name, array.components, Rows));
  }
  return Eigen::Map<const Nodal<Rows>>(array.values.data(), Rows, std::ssize(data.points))(Eigen::indexing::all,
                                                                                           sources);
}

/// At a point of the surface, the value of the nearest node.
template <CellType Cell>
std::function<Vec<3>(const Vec<3>&)> nearest_value(const Mesh<Cell, 3>& mesh, Nodal<3> values) {
  std::vector<Eigen::AlignedBox3d> boxes(mesh.node_count());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto box = mesh.map(cell).bounds();
    const double margin = box.diagonal().norm() / 2;
    for (const int node : mesh.cells()[cell]) {
      boxes[node].extend(Eigen::AlignedBox3d(box.min().array() - margin, box.max().array() + margin));
    }
  }
  return [tree = std::make_shared<geometry::BoxTree<3>>(boxes), points = mesh.points(),
          values = std::move(values)](const Vec<3>& x) {
    int best = 0;
    tree->search({x, x}, [&](int node) { best = (points[node] - x).norm() < (points[best] - x).norm() ? node : best; });
    return Vec<3>(values.col(best));
  };
}

template <CellType Cell, int Dim>
solid::Section read_section(const Entry& entry, const io::MeshData& data, const std::vector<int>& sources,
                            const Mesh<Cell, Dim>& mesh) {
  solid::Section section{.density = entry["density"].quantity(dimensions::density)};
  if (const Entry thickness = entry["thickness"]; thickness.is_group()) {
    const Nodal<1> values =
        thickness["scale"].quantity(dimensions::length) * read_point_array<1>(thickness["array"], data, sources);
    section.thicknesses.assign(values.begin(), values.end());
  } else {
    thickness.need();
    section.thickness = thickness.quantity(dimensions::length);
  }
  const Entry fibres = entry["fibres"];
  if constexpr (Dim == 2) {
    fibres.forbid("the fibres of a beam run along it");
  } else if (fibres.is_group()) {
    section.fibres = nearest_value(mesh, read_point_array<3>(fibres["array"], data, sources));
  } else if (fibres.given()) {
    section.fibres = [field = read_vector_field<3>(fibres, dimensions::none, space<3>)](const Vec<3>& x) {
      return field(x, 0);
    };
  }
  return section;
}

}  // namespace coapt::cases::detail
