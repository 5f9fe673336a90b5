// The part of a flow's boundary that a compliant wall moves.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/mesh/editing/facets.hpp"

namespace coapt::interfaces::detail {

template <CellType Cell>
struct Lining {
  static constexpr int dim = Cell::dim;

  std::vector<std::string> tags;
  std::vector<mesh::Facet> facets;
  std::vector<Vec<dim>> points;  ///< of its nodes, at rest
  std::vector<double> heights;   ///< of the cells beside each
  std::shared_ptr<fluid::detail::Driver<Cell>> driver = std::make_shared<fluid::detail::Driver<Cell>>();

  /// It does nothing to the flow yet.
  Lining(const fluid::AnyFlow<Cell>& flow, const fluid::OnTags& on, fluid::detail::AnyLifting<Cell> lifting)
      : tags(on.driven) {
    const Mesh<Cell>& mesh = flow.reference_mesh();
    require(!tags.empty(), "a compliant wall needs the tag of the fluid that it bounds");
    *driver = {fmt::format("the wall on '{}'", tags[0]), fluid::detail::guides_of(mesh, on), std::move(lifting)};
    coapt::detail::sort_unique(driver->guides.driven);
    driver->displacement.setZero(dim, std::ssize(nodes()));
    std::vector<double> least(mesh.node_count(), HUGE_VAL);
    for (const auto& tag : tags) {
      for (const auto facet : mesh.facets(tag)) {
        require(std::ranges::binary_search(mesh.boundary(), facet),
                "'{}' lies inside the fluid, but a compliant wall must bound it; immerse that structure instead", tag);
        facets.push_back(facet);
        for (const int node : mesh.nodes(facet)) {
          least[node] = std::min(least[node], mesh::detail::height(mesh, facet));
        }
      }
    }
    for (const int node : nodes()) {
      points.push_back(mesh.points()[node]);
      heights.push_back(least[node]);
    }
  }

  /// In increasing order.
  [[nodiscard]] const std::vector<int>& nodes() const { return driver->guides.driven; }

  /// Has the driver move its nodes, and the fluid stick to them.
  void enlist(fluid::AnyFlow<Cell>& flow) const {
    flow.enlist(driver);
    std::ranges::for_each(tags, [&](const std::string& tag) { flow.set(tag, fluid::NoSlip{}); });
  }
};

}  // namespace coapt::interfaces::detail
