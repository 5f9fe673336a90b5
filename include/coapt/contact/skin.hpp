// The surfaces that may touch, as vertices, edges and faces.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/mesh/mesh.hpp"
#include "coapt/mesh/search/crossing.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::contact::detail {

/// Of one or more bodies, numbered one after the other. A face is a segment in 2D and a triangle in 3D, where a
/// quadrilateral gives two.
template <int Dim>
class Skin {
 public:
  using Face = std::array<int, Dim>;

  template <CellType... Cells>
    requires(sizeof...(Cells) > 0 && ((Cells::dim == Dim - 1) && ...))
  explicit Skin(const Mesh<Cells, Dim>&... bodies) {
    (add(bodies), ...);
    for (const Face& face : faces_) {
      for (int k = 0; k < Dim; ++k) {
        const auto [a, b] = std::minmax(face[k], face[(k + 1) % Dim]);
        edges_.push_back({a, b});
      }
    }
    coapt::detail::sort_unique(edges_);
    for (const auto [a, b] : edges_) {
      spacing_ += (rest_.col(a) - rest_.col(b)).norm() / static_cast<double>(edges_.size());
    }
  }

  [[nodiscard]] const Nodal<Dim>& rest() const { return rest_; }
  [[nodiscard]] int node_count() const { return static_cast<int>(rest_.cols()); }
  [[nodiscard]] const std::vector<Face>& faces() const { return faces_; }
  [[nodiscard]] const std::vector<std::array<int, 2>>& edges() const { return edges_; }
  /// The mean length of the edges at rest.
  [[nodiscard]] double spacing() const { return spacing_; }

  /// Says that a node is attached to the body with those nodes.
  void attach(int node, Range host) {
    hosts_.resize(node_count());
    hosts_[node] = host;
  }

  /// Whether either of two parts of the skin has a node that is attached to the other's body. They may then cross.
  template <std::size_t M, std::size_t N>
  [[nodiscard]] bool hangs(const std::array<int, M>& one, const std::array<int, N>& other) const {
    const auto on = [&](const auto& nodes, int host) {
      return std::ranges::any_of(nodes, [&](int node) { return hosts_[node].contains(host); });
    };
    return !hosts_.empty() && (on(one, other[0]) || on(other, one[0]));
  }

  /// The pairs of faces that meet with the nodes at x, but for those at an attachment.
  [[nodiscard]] std::vector<std::array<int, 2>> crossings(const Nodal<Dim>& x) const {
    auto found = mesh::crossings<Dim>(x, faces_);
    std::erase_if(found, [&](const auto& pair) { return hangs(faces_[pair[0]], faces_[pair[1]]); });
    return found;
  }

  /// Throws if there are any.
  void require_apart(const Nodal<Dim>& x) const {
    if (const auto found = crossings(x); !found.empty()) {
      const auto [one, other] = found.front();
      throw InputError(
          fmt::format("{} and {} cross or touch near {}; contact needs surfaces that start apart, but for the nodes "
                      "that they share",
                      name(one), name(other), to_text<Dim>(x(Eigen::indexing::all, faces_[one]).rowwise().mean())));
    }
  }

 private:
  struct Origin {
    int body = 0;
    int cell = 0;
  };

  template <CellType Cell>
  void add(const Mesh<Cell, Dim>& body) {
    const int first = node_count();
    rest_.conservativeResize(Dim, first + body.node_count());
    for (int node = 0; node < body.node_count(); ++node) {
      rest_.col(first + node) = body.points()[node];
    }
    for (int k = 0; Face face : mesh::detail::simplices(body.cells())) {
      std::ranges::for_each(face, [&](int& node) { node += first; });
      faces_.push_back(face);
      origins_.push_back({bodies_, k++ / (Cell::nodes - Dim + 1)});
    }
    ++bodies_;
  }

  [[nodiscard]] std::string name(int face) const {
    const auto [body, cell] = origins_[face];
    return bodies_ > 1 ? fmt::format("cell {} of body {}", cell, body) : fmt::format("cell {}", cell);
  }

  Nodal<Dim> rest_;
  std::vector<Face> faces_;
  std::vector<Origin> origins_;  // of each face
  std::vector<std::array<int, 2>> edges_;
  std::vector<Range> hosts_;  // by node, unless none is attached
  int bodies_ = 0;
  double spacing_ = 0;
};

template <int Dim>
Skin<Dim> skin_of(const solid::StructureView<Dim>& structure) {
  Skin<Dim> skin = structure.with_mesh([](const auto& mesh) { return Skin<Dim>(mesh); });
  for (const solid::Attachment<Dim>& one : structure.attachments()) {
    if (one.host_nodes.size() > 0) {
      skin.attach(one.node, one.host_nodes);
    }
  }
  return skin;
}

}  // namespace coapt::contact::detail
