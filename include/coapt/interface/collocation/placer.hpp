// Where in the fluid's mesh an immersed structure is taken to be for a step.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "coapt/interface/collocation/stage.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::interfaces::detail {

template <CellType Cell>
class Placer {
 public:
  static constexpr int dim = Cell::dim;

  struct Placement {
    Vector displacement;
    std::vector<mesh::Location<Cell>> locations;  ///< of each node
    double cell_size = 0;                         ///< the mean of their cells'
    std::string warning;
  };

  Placer(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure)
      : structure_(structure), stage_(std::make_unique<Stage<Cell>>(flow)) {
    const Nodal<dim> points = structure.positions();
    for (int node = 0; node < points.cols(); ++node) {
      const Vec<dim> x = points.col(node);
      if (!(dim == 3 || structure.is_fixed(node) ? locate(x) : locator().find(x, 1e-6))) {
        throw InputError(fmt::format("node {} of the structure, at {}, lies{} outside the fluid, which spans {} to {}",
                                     node, to_text(x), how_far(x), to_text(flow.mesh().bounds().min()),
                                     to_text(flow.mesh().bounds().max())));
      }
    }
    find_anchors(points);
  }

  [[nodiscard]] const Stage<Cell>& stage() const { return *stage_; }

  /// Takes note of where the flow's mesh is now, and says whether it had moved.
  bool follow() { return stage_->follow(); }

  /// Where the structure is forecast to end the step.
  [[nodiscard]] Placement place(const stepping::Step& step) const {
    return place(step, structure_.motion().forecast(step));
  }

  /// A forecast that overshoots the fluid is shortened.
  [[nodiscard]] Placement place(const stepping::Step& step, const Vector& forecast) const {
    const Vector& last = structure_.motion().displacement().last();
    Vec<dim> outside = Vec<dim>::Zero();
    for (const double share : {1.0, 0.5, 0.0}) {
      Placement result{.displacement = share * forecast + (1 - share) * last};
      keep_clear(result.displacement);
      const Nodal<dim> points = structure_.positions(result.displacement);
      for (const auto point : points.colwise()) {
        if (const auto found = locate(point)) {
          result.locations.push_back(*found);
          result.cell_size += locator().mesh().map(found->cell).size() / static_cast<double>(points.cols());
        } else {
          outside = point;
        }
      }
      if (std::ssize(result.locations) == points.cols()) {
        result.warning = trespass(result.locations);
        check_anchors(points, step.time);
        return result;
      }
    }
    throw SolveError(
        fmt::format("the structure has left the fluid at {}, t = {:g}; only a wall with contact stops it. It may be "
                    "too soft for its load, or else the mesh or the step too coarse",
                    to_text(outside), step.time - step.size));
  }

  /// The same for a method that cuts cells. A curve that dipped out of the fluid and back would close off a pocket of
  /// next to no area, so nodes between its ends are drawn just inside.
  [[nodiscard]] Placement place_inside(const stepping::Step& step) const {
    constexpr double margin = 0.02;  // of the way to the middle of the cell
    Placement result = place(step);
    const Nodal<dim> points = structure_.positions(result.displacement);
    std::vector<bool> ends(points.cols());
    structure_.with_mesh([&](const auto& mesh) {
      for (const auto facet : mesh.boundary()) {
        std::ranges::for_each(mesh.nodes(facet), [&](int node) { ends[node] = true; });
      }
    });
    for (int node = 0; node < points.cols(); ++node) {
      if (!ends[node] && !structure_.is_fixed(node) && is_outside(points.col(node), result.locations[node], 1e-9)) {
        const auto map = locator().mesh().map(result.locations[node].cell);
        Vec<dim> inside = margin * map.centre();
        for (int a = 0; a < Cell::nodes; ++a) {
          inside += (1 - margin) * result.locations[node].weights[a] * map.corners[a];
        }
        result.displacement.template segment<dim>(structure_.block() * node) += inside - points.col(node);
      }
    }
    return result;
  }

 private:
  static constexpr double slack = 0.25;  // how far outside the fluid, in cells, a node is still moved onto it

  /// A support, and the point of the wall under it.
  struct Anchor {
    int node = 0;
    mesh::Location<Cell> at;
    Vec<dim> offset;  // from the one to the other, at first
  };

  [[nodiscard]] const mesh::Locator<Cell>& locator() const { return stage_->locator(); }

  [[nodiscard]] Vec<dim> position(const mesh::Location<Cell>& at) const { return at.position(stage_->mesh()); }

  void find_anchors(const Nodal<dim>& points) {
    const auto& mesh = stage_->mesh();
    std::vector<bool> outer(mesh.node_count());
    for (const auto facet : mesh.boundary()) {
      std::ranges::for_each(mesh.nodes(facet), [&](int node) { outer[node] = true; });
    }
    for (int node = 0; node < points.cols(); ++node) {
      const auto at = structure_.is_fixed(node) ? locate(points.col(node)) : std::nullopt;
      double share = 0;
      for (int a = 0; at && a < Cell::nodes; ++a) {
        share += outer[mesh.cells()[at->cell][a]] ? at->weights[a] : 0;
      }
      if (at && share > 0.99) {
        anchors_.push_back({node, *at, position(*at) - points.col(node)});
      }
    }
  }

  void check_anchors(const Nodal<dim>& points, double time) const {
    for (const auto& [node, at, offset] : anchors_) {
      const double moved = (position(at) - points.col(node) - offset).norm();
      if (moved > (structure_.carried(node) ? 1 : slack) * stage_->mesh().map(at.cell).size()) {
        throw InputError(fmt::format(
            "by t = {:g} the wall has moved by {:.3g} from the structure's support at {}; attach that to the "
            "wall, so that they move together",
            time, moved, to_text<dim>(structure_.points()[node])));
      }
    }
  }

  /// In 3D that is a whole cell, since a leaflet and the wall that it hangs on are curved, and are faceted differently.
  [[nodiscard]] std::optional<mesh::Location<Cell>> locate(const Vec<dim>& x) const {
    auto found = locator().find(x, dim == 2 ? slack : 1e-9);
    if constexpr (dim == 3) {
      if (!found && x.allFinite()) {
        if (const auto foot = stage_->hull().nearest(x); foot.distance <= foot.size) {
          found = {foot.cell, Cell::values(locator().mesh().map(foot.cell).invert(foot.point))};
          found->clamp();
        }
      }
    }
    return found;
  }

  [[nodiscard]] std::string how_far([[maybe_unused]] const Vec<dim>& x) const {
    if constexpr (dim == 3) {
      const auto foot = stage_->hull().nearest(x);
      return fmt::format(" {:.3g}, or {:.1f} cells,", foot.distance, foot.distance / foot.size);
    } else {
      return {};
    }
  }

  /// By more than `depth` cells. Only a point whose location lies on a facet is searched for again.
  [[nodiscard]] bool is_outside(const Vec<dim>& x, const mesh::Location<Cell>& location, double depth) const {
    return std::ranges::min(location.weights) < (dim == 2 ? 1e-300 : 1e-9) && !locator().find(x, depth);
  }

  [[nodiscard]] std::string trespass(const std::vector<mesh::Location<Cell>>& locations) const {
    const Nodal<dim> points = structure_.positions();
    for (int node = 0; node < points.cols(); ++node) {
      if (!structure_.is_fixed(node) && is_outside(points.col(node), locations[node], dim == 2 ? 0.01 : slack)) {
        return fmt::format("the structure has passed through the fluid's boundary at {}, where no contact stops it",
                           to_text<dim>(points.col(node)));
      }
    }
    return {};
  }

  /// A forecast knows nothing of contact. Near a stop, a node is let close no more than half its gap. A surface is
  /// also kept from passing through itself, which would turn its cap inside out.
  void keep_clear(Vector& displacement) const {
    if constexpr (dim == 3) {
      const Vector& last = structure_.motion().displacement().last();
      displacement = last + structure_.reach(last, Vector(displacement - last)) * (displacement - last);
    }
    for (const auto& stop : structure_.stops()) {
      const Nodal<dim> now = structure_.positions();
      const Nodal<dim> next = structure_.positions(displacement);
      for (int node = 0; node < now.cols(); ++node) {
        const double least = std::min(stop.gap(now.col(node)), stop.clearance) / 2;
        const bool free = stop.nodes.contains(node) && !structure_.is_fixed(node);
        const double lack = !free ? 0 : std::max(0.0, least - stop.gap(next.col(node)));
        displacement.segment<dim>(structure_.block() * node) += lack * stop.normal;
      }
    }
  }

  solid::StructureView<Cell::dim> structure_;
  std::unique_ptr<Stage<Cell>> stage_;
  std::vector<Anchor> anchors_;
};

}  // namespace coapt::interfaces::detail
