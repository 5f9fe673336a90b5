// Where in the fluid's mesh an immersed structure is taken to be for a step.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "coapt/mesh/hull.hpp"
#include "coapt/mesh/locator.hpp"
#include "coapt/solid/stop.hpp"

namespace coapt::interfaces::detail {

template <class Flow, solid::Structure S>
  requires(Flow::dim == S::dim)
class Placer {
 public:
  static constexpr int dim = Flow::dim;
  using Cell = typename Flow::Cell;

  struct Placement {
    Vector displacement;
    std::vector<mesh::Location<Cell>> locations;  ///< of each node
    double cell_size = 0;                         ///< the mean of their cells'
    std::string warning;
  };

  Placer(const Flow& flow, const S& structure)
      : structure_(&structure), locator_(flow.mesh()), hull_(hull_of(flow.mesh())) {
    require(flow.twins().empty(), "an unfitted method cannot take a flow whose mesh is slit; use a fresh flow");
    const Nodal<dim> points = solid::positions(structure);
    for (int node = 0; node < points.cols(); ++node) {
      const Vec<dim> x = points.col(node);
      if (!(dim == 3 || solid::is_fixed(structure, node) ? locate(x) : locator_.find(x, 1e-6))) {
        throw InputError(fmt::format("node {} of the structure, at {}, lies{} outside the fluid, which spans {} to {}",
                                     node, to_text(x), how_far(x), to_text(flow.mesh().bounds().min()),
                                     to_text(flow.mesh().bounds().max())));
      }
    }
  }

  Placer(const Flow&&, const S&) = delete;
  Placer(const Flow&, const S&&) = delete;

  [[nodiscard]] const mesh::Locator<Cell>& locator() const { return locator_; }

  /// Where the structure is forecast to end the step. A forecast that overshoots the fluid is shortened.
  [[nodiscard]] Placement place(const stepping::Step& step) const {
    const Vector& last = structure_->motion().displacement().last();
    Vec<dim> outside = Vec<dim>::Zero();
    for (const double share : {1.0, 0.5, 0.0}) {
      Placement result{.displacement = share * structure_->motion().forecast(step) + (1 - share) * last};
      keep_clear(result.displacement);
      const Nodal<dim> points = solid::positions(*structure_, result.displacement);
      for (const auto point : points.colwise()) {
        if (const auto found = locate(point)) {
          result.locations.push_back(*found);
          result.cell_size += locator_.mesh().map(found->cell).size() / static_cast<double>(points.cols());
        } else {
          outside = point;
        }
      }
      if (std::ssize(result.locations) == points.cols()) {
        result.warning = trespass(result.locations);
        return result;
      }
    }
    throw SolveError(
        fmt::format("the structure has left the fluid at {}, t = {:g}; only a contact wall stops it. It may be too "
                    "soft for its load, or else the mesh or the step too coarse",
                    to_text(outside), step.time - step.size));
  }

  /// The same for a method that cuts cells. A curve that dipped out of the fluid and back would close off a pocket of
  /// next to no area, so nodes between its ends are drawn just inside.
  [[nodiscard]] Placement place_inside(const stepping::Step& step) const {
    constexpr double margin = 0.02;  // of the way to the middle of the cell
    Placement result = place(step);
    const Nodal<dim> points = solid::positions(*structure_, result.displacement);
    std::vector<bool> ends(points.cols());
    for (const auto facet : structure_->mesh().boundary()) {
      std::ranges::for_each(structure_->mesh().nodes(facet), [&](int node) { ends[node] = true; });
    }
    for (int node = 0; node < points.cols(); ++node) {
      if (!ends[node] && !solid::is_fixed(*structure_, node) &&
          is_outside(points.col(node), result.locations[node], 1e-9)) {
        const auto map = locator_.mesh().map(result.locations[node].cell);
        Vec<dim> inside = margin * map.centre();
        for (int a = 0; a < Cell::nodes; ++a) {
          inside += (1 - margin) * result.locations[node].weights[a] * map.corners[a];
        }
        result.displacement.template segment<dim>(S::block * node) += inside - points.col(node);
      }
    }
    return result;
  }

 private:
  static constexpr double slack = 0.25;  // how far outside the fluid, in cells, a node is still moved onto it

  static auto hull_of([[maybe_unused]] const Mesh<Cell>& mesh) {
    if constexpr (dim == 3) {
      return mesh::Hull(mesh);
    } else {
      return nullptr;
    }
  }

  /// In 3D that is a whole cell, since a leaflet and the wall that it hangs on are curved, and are faceted differently.
  [[nodiscard]] std::optional<mesh::Location<Cell>> locate(const Vec<dim>& x) const {
    auto found = locator_.find(x, dim == 2 ? slack : 1e-9);
    if constexpr (dim == 3) {
      if (!found && x.allFinite()) {
        if (const auto foot = hull_.nearest(x); foot.distance <= foot.size) {
          found = {foot.cell, Cell::values(locator_.mesh().map(foot.cell).invert(foot.point))};
          found->clamp();
        }
      }
    }
    return found;
  }

  [[nodiscard]] std::string how_far([[maybe_unused]] const Vec<dim>& x) const {
    if constexpr (dim == 3) {
      const auto foot = hull_.nearest(x);
      return fmt::format(" {:.3g}, or {:.1f} cells,", foot.distance, foot.distance / foot.size);
    } else {
      return {};
    }
  }

  /// By more than `depth` cells. Only a point whose location lies on a facet is searched for again.
  [[nodiscard]] bool is_outside(const Vec<dim>& x, const mesh::Location<Cell>& location, double depth) const {
    return std::ranges::min(location.weights) < (dim == 2 ? 1e-300 : 1e-9) && !locator_.find(x, depth);
  }

  [[nodiscard]] std::string trespass(const std::vector<mesh::Location<Cell>>& locations) const {
    const Nodal<dim> points = solid::positions(*structure_);
    for (int node = 0; node < points.cols(); ++node) {
      if (!solid::is_fixed(*structure_, node) &&
          is_outside(points.col(node), locations[node], dim == 2 ? 0.01 : slack)) {
        return fmt::format(
            "the structure has passed through the fluid's boundary at {}, where no contact wall stops it",
            to_text<dim>(points.col(node)));
      }
    }
    return {};
  }

  /// A forecast knows nothing of contact. Near a stop, a node is let close no more than half its gap. A surface is
  /// also kept from passing through itself, which would turn its cap inside out.
  void keep_clear(Vector& displacement) const {
    if constexpr (dim == 3) {
      const Vector& last = structure_->motion().displacement().last();
      displacement = last + solid::reach(*structure_, last, Vector(displacement - last)) * (displacement - last);
    }
    for (const auto& stop : solid::stops(*structure_)) {
      const Nodal<dim> now = solid::positions(*structure_);
      const Nodal<dim> next = solid::positions(*structure_, displacement);
      for (int node = 0; node < now.cols(); ++node) {
        const double least = std::min(stop.gap(now.col(node)), stop.clearance) / 2;
        const double lack = solid::is_fixed(*structure_, node) ? 0 : std::max(0.0, least - stop.gap(next.col(node)));
        displacement.segment<dim>(S::block * node) += lack * stop.normal;
      }
    }
  }

  const S* structure_;
  mesh::Locator<Cell> locator_;
  decltype(hull_of(locator_.mesh())) hull_;
};

}  // namespace coapt::interfaces::detail
