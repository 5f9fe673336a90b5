// Keeps what is immersed in a flow within the walls of that flow.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/contact/confinement.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/interface/wall/tie.hpp"

namespace coapt::coupling::detail {

/// The walls are those without slip, and the planes of symmetry. They are read at the first step, since the flow may be
/// given its conditions until then. A contact::Wall stands for any that lie in its plane.
template <CellType Cell>
class Confiner final : public solid::detail::Addition {
 public:
  static constexpr int dim = Cell::dim;

  /// The `compliant` walls are left out if another contact has them.
  Confiner(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<dim>& immersed, contact::Confinement options,
           bool compliant)
      : flow_(&flow),
        immersed_(immersed),
        options_(options),
        compliant_(compliant),
        start_(immersed.positions()),
        first_points_(flow.mesh().points()) {}

  /// Takes the walls as the mesh has them, for a step of the `whole` structure from `last`. Compliant ones are where
  /// its displacement `at` puts them.
  void follow(const Vector& last, const interfaces::WallTie& tie = {}, const Vector& at = {}) {
    if (!nodes_) {
      find_walls();
    }
    if (!contact_) {
      return;
    }
    linalg::Triplets picks;
    for (int k = 0; k < std::ssize(tie.nodes) && compliant_; ++k) {
      for (int i = 0, node = numbers_[tie.nodes[k]]; i < dim && node >= 0; ++i) {
        picks.emplace_back(dim * node + i, dim * k + i, 1);
      }
    }
    const int rows = dim * static_cast<int>(nodes_->size());
    contact_->place(placed(flow_->mesh().points()), last,
                    picks.empty()
                        ? linalg::RowMatrix()
                        : linalg::row_matrix(rows, static_cast<int>(tie.transfer.rows()), picks) * tie.transfer,
                    at);
  }

  void settle(const Vector& d) {
    if (contact_) {
      contact_->settle(d);
    }
  }

  void archive(Archive& archive) {
    if (contact_) {
      contact_->archive(archive);
    }
  }

  [[nodiscard]] double energy(const Vector& d) const override { return contact_ ? contact_->energy(d) : 0; }

  void add_gradient(const Vector& d, Vector& sum) const override {
    if (contact_) {
      contact_->add_gradient(d, sum);
    }
  }

  void add(const Vector& d, solid::Tangent& sum) const override {
    if (contact_) {
      contact_->add(d, sum);
    }
  }

  [[nodiscard]] double reach(const Vector& d, const Vector& change) const override {
    return contact_ ? contact_->reach(d, change) : 1;
  }

  void add_contact_forces(const Vector& d, solid::ContactForces& sum) const override {
    if (contact_) {
      contact_->add_contact_forces(d, sum);
    }
  }

 private:
  [[nodiscard]] Nodal<dim> placed(const std::vector<Vec<dim>>& points) const {
    return Eigen::Map<const Nodal<dim>>(points[0].data(), dim, std::ssize(points))(Eigen::indexing::all, *nodes_);
  }

  void find_walls() {
    const Mesh<Cell>& mesh = flow_->reference_mesh();
    const auto stops = immersed_.stops();
    coapt::detail::Subset used(mesh.node_count());
    contact::detail::WallFaces<dim> walls;
    for (const mesh::Facet facet : flow_->boundary().walls()) {
      const auto corners = mesh.nodes(facet);
      const auto covers = [&](const solid::Stop<dim>& stop) {
        return std::ranges::all_of(corners, [&](int node) { return stop.touches(first_points_[node]); });
      };
      const auto tied = [&](int node) { return std::ranges::binary_search(flow_->mover().tied(), node); };
      if (std::ranges::any_of(stops, covers) || (!compliant_ && std::ranges::all_of(corners, tied))) {
        continue;
      }
      for (auto face : mesh::detail::simplices(std::vector<typename Mesh<Cell>::FacetNodes>{corners})) {
        std::ranges::for_each(face, [&](int& node) { node = used.number(node); });
        walls.faces.push_back(face);
        walls.wet_behind.push_back(!std::ranges::binary_search(mesh.boundary(), facet));
      }
    }
    nodes_ = used.nodes();
    numbers_.assign(mesh.node_count(), -1);
    std::ranges::for_each(*nodes_, [&](int node) { numbers_[node] = used.number(node); });
    walls.points = placed(std::exchange(first_points_, {}));
    if (!walls.faces.empty()) {
      contact_.emplace(immersed_, start_, std::move(walls), options_);
    }
  }

  const fluid::AnyFlow<Cell>* flow_;
  solid::StructureView<dim> immersed_;
  contact::Confinement options_;
  bool compliant_;
  Nodal<dim> start_;
  std::vector<Vec<dim>> first_points_;     // of the flow, until the walls are found
  std::optional<std::vector<int>> nodes_;  // of the flow, on the walls
  std::vector<int> numbers_;               // the place of each of the flow's nodes among those, or -1
  std::optional<contact::detail::Confined<dim>> contact_;
};

}  // namespace coapt::coupling::detail
