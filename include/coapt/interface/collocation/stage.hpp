// The fluid's mesh as a structure that is immersed in it sees it.
#pragma once

#include <cstddef>
#include <type_traits>
#include <vector>

#include "coapt/fluid/flow.hpp"
#include "coapt/mesh/search/hull.hpp"
#include "coapt/mesh/search/locator.hpp"

namespace coapt::interfaces::detail {

/// A copy without slits, so that its nodes are those that carry the velocity, with the means to search it.
template <CellType Cell>
class Stage {
 public:
  static constexpr int dim = Cell::dim;

  explicit Stage(const fluid::AnyFlow<Cell>& flow)
      : source_(&flow.mesh()), mesh_(placed(flow.reference_mesh(), flow.mesh())) {}
  Stage(const Stage&) = delete;
  Stage(Stage&&) = delete;
  Stage& operator=(const Stage&) = delete;
  Stage& operator=(Stage&&) = delete;
  ~Stage() = default;

  [[nodiscard]] const Mesh<Cell>& mesh() const { return mesh_; }
  [[nodiscard]] const mesh::Locator<Cell>& locator() const { return locator_; }
  /// In 3D.
  [[nodiscard]] const auto& hull() const { return hull_; }

  /// Goes to where the flow's mesh is now, and says whether that was elsewhere.
  bool follow() {
    if (std::equal(mesh_.points().begin(), mesh_.points().end(), source_->points().begin())) {
      return false;
    }
    mesh_.move_to({source_->points().begin(), source_->points().begin() + mesh_.node_count()});
    locator_.refit();
    hull_ = hull_of(mesh_);
    return true;
  }

 private:
  static Mesh<Cell> placed(Mesh<Cell> whole, const Mesh<Cell>& slit) {
    whole.move_to({slit.points().begin(), slit.points().begin() + whole.node_count()});
    return whole;
  }

  static auto hull_of([[maybe_unused]] const Mesh<Cell>& mesh) {
    if constexpr (dim == 3) {
      return mesh::detail::Hull(mesh);
    } else {
      return nullptr;
    }
  }

  const Mesh<Cell>* source_;
  Mesh<Cell> mesh_;
  mesh::Locator<Cell> locator_{mesh_};
  decltype(hull_of(mesh_)) hull_ = hull_of(mesh_);
};

}  // namespace coapt::interfaces::detail
