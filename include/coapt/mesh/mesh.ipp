// The bodies of what mesh.hpp declares. It always includes them, at its end.
#pragma once

#include <limits>

namespace coapt {

template <CellType C, int Dim>
Mesh<C, Dim>::Mesh(std::vector<Vec<Dim>> points, std::vector<Nodes> cells)
    : points_(std::move(points)), cells_(std::move(cells)) {
  check_points();
  for (int cell = 0; cell < cell_count(); ++cell) {
    if (const double volume = fullness(cell); volume <= flat) {
      throw InputError(fmt::format("{} {} at {} is {}", Cell::name, cell, to_text(map(cell).centre()),
                                   volume < -flat ? "inverted: its nodes are in the wrong order, or it is not convex"
                                                  : "degenerate: its corners coincide or lie flat"));
    }
  }
  boundary_ = mesh::detail::boundary_facets<Cell>(cells_);
}

template <CellType C, int Dim>
auto Mesh<C, Dim>::map(mesh::Facet facet) const -> mesh::CellMap<typename Cell::Facet, Dim> {
  return {positions(nodes(facet))};
}

template <CellType C, int Dim>
void Mesh<C, Dim>::move_to(std::vector<Vec<Dim>> points) {
  require(points.size() == points_.size(), "{} places were given for {} nodes", points.size(), points_.size());
  points_.swap(points);
  for (int cell = 0; cell < cell_count(); ++cell) {
    if (!(fullness(cell) > flat)) {
      points_.swap(points);
      const Vec<Dim> place = map(cell).centre();
      throw TangledMesh(fmt::format("the motion of the mesh inverts or flattens {} {}, the cell at {}", Cell::name,
                                    cell, to_text(place)));
    }
  }
}

template <CellType C, int Dim>
void Mesh<C, Dim>::tag(const std::string& name, std::vector<mesh::Facet> facets) {
  require(!facets.empty(), "the tag '{}' would hold no facet", name);
  for (const auto [cell, side] : facets) {
    require(cell >= 0 && cell < cell_count() && side >= 0 && side < std::ssize(Cell::facets),
            "the tag '{}' names side {} of cell {}, which does not exist", name, side, cell);
  }
  require(!point_tags_.contains(name) && tags_.emplace(name, std::move(facets)).second,
          "the mesh already has a tag '{}'", name);
}

template <CellType C, int Dim>
void Mesh<C, Dim>::tag_points(const std::string& name, std::vector<int> nodes) {
  detail::sort_unique(nodes);
  require(!nodes.empty() && nodes.front() >= 0 && nodes.back() < node_count(),
          "the tag '{}' would hold no node, or one that does not exist", name);
  require(!tags_.contains(name) && point_tags_.emplace(name, std::move(nodes)).second,
          "the mesh already has a tag '{}'", name);
}

template <CellType C, int Dim>
const std::vector<mesh::Facet>& Mesh<C, Dim>::facets(std::string_view name) const& {
  const auto found = tags_.find(name);
  if (found == tags_.end()) {
    require(!point_tags_.contains(name), "the tag '{}' holds points, but sides are needed here", name);
    const auto label = [](const auto& tag) { return tag.first; };
    throw InputError(fmt::format("unknown tag '{}'; the mesh has: {}{}", name, detail::listed(tags_, label, "no tags"),
                                 point_tags_.empty() ? "" : "; and of points: " + detail::listed(point_tags_, label)));
  }
  return found->second;
}

template <CellType C, int Dim>
std::vector<int> Mesh<C, Dim>::nodes(std::string_view name) const {
  if (const auto points = point_tags_.find(name); points != point_tags_.end()) {
    return points->second;
  }
  std::vector<int> result;
  for (const auto facet : facets(name)) {
    std::ranges::copy(nodes(facet), std::back_inserter(result));
  }
  detail::sort_unique(result);
  return result;
}

template <CellType C, int Dim>
int Mesh<C, Dim>::node_at(const Vec<Dim>& x) const {
  if (const auto node = find_node(x)) {
    return *node;
  }
  const auto distance = [&](const Vec<Dim>& point) { return (point - x).norm(); };
  throw InputError(fmt::format("the mesh has no node at {}; the nearest is at {}", to_text(x),
                               to_text(std::ranges::min(points_, {}, distance))));
}

template <CellType C, int Dim>
std::optional<int> Mesh<C, Dim>::find_node(const Vec<Dim>& x) const {
  const double tolerance = 1e-6 * bounds().diagonal().norm();
  const auto found = std::ranges::find_if(points_, [&](const Vec<Dim>& at) { return (at - x).norm() <= tolerance; });
  return found == points_.end() ? std::nullopt : std::optional(static_cast<int>(found - points_.begin()));
}

template <CellType C, int Dim>
Eigen::AlignedBox<double, Dim> Mesh<C, Dim>::bounds() const {
  Eigen::AlignedBox<double, Dim> box;
  for (const auto& point : points_) {
    box.extend(point);
  }
  return box;
}

template <CellType C, int Dim>
void Mesh<C, Dim>::check_points() const {
  require(!cells_.empty(), "a mesh needs at least one cell");
  std::vector<bool> used(points_.size());
  for (int cell = 0; cell < cell_count(); ++cell) {
    for (const int node : cells_[cell]) {
      require(node >= 0 && node < node_count(), "{} {} names point {}, but the mesh has {} points", Cell::name, cell,
              node, node_count());
      used[node] = true;
    }
  }
  for (int node = 0; node < node_count(); ++node) {
    require(points_[node].allFinite(), "point {} has a coordinate that is not finite", node);
    require(used[node], "point {} belongs to no cell; remove it", node);
  }
}

/// The least Jacobian at the corners of a cell, over that of a cube whose side is the cell's diameter.
template <CellType C, int Dim>
double Mesh<C, Dim>::fullness(int cell) const {
  const auto placed = map(cell);
  double least = std::numeric_limits<double>::infinity();
  for (int a = 0; a < (Cell::simplex ? 1 : Cell::nodes); ++a) {
    double volume = 0;
    if constexpr (Cell::dim == Dim) {
      volume = placed.jacobian(Cell::corners[a]).determinant();
    } else {
      volume = placed.normal(Cell::corners[a]).norm();
    }
    least = std::min(volume, least);
  }
  const double diameter = placed.bounds().diagonal().norm();
  for (int i = 0; i < Cell::dim && diameter > 0; ++i) {
    least /= diameter;
  }
  return least;
}

}  // namespace coapt
