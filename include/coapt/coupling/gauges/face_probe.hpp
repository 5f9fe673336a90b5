// Reads the flow on the two faces of an immersed structure.
#pragma once

#include <algorithm>
#include <optional>

#include "coapt/coupling/gauges/face_loads.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/geometry/sweep.hpp"
#include "coapt/mesh/search/locator.hpp"

namespace coapt::coupling::detail {

/// Each face is extrapolated to from two points on its normal, one and two cells away, beyond those that are cut. Where
/// a wall or another face is in the way, they are up to four times nearer.
/// The two pressures differ by the force that the structure feels, and take their level from the face with more room.
template <CellType Cell>
class FaceProbe {
 public:
  static constexpr int dim = Cell::dim;

  explicit FaceProbe(const fluid::AnyFlow<Cell>& flow)
      : flow_(&flow),
        locator_(flow.mesh()),
        surface_(flow.immersed().faces, flow.immersed().points, flow.immersed().points),
        pressure_(flow.pressure()),
        velocity_(flow.velocity()) {}

  /// From the structure's velocity and the fluid's force on it, by its nodes.
  [[nodiscard]] FaceLoads<dim> read(const Nodal<dim>& velocity, const Nodal<dim>& force) const {
    const auto& [faces, points] = flow_->immersed();
    const Nodal<dim> areas = geometry::detail::nodal_areas(faces, points);
    const FaceLoad<dim> none{Nodal<1>::Zero(points.cols()), Nodal<dim>::Zero(dim, points.cols())};
    FaceLoads<dim> result{none, none};
    for (int node = 0; node < points.cols(); ++node) {
      const Vec<dim> normal = areas.col(node).normalized();
      const auto at = locate(points.col(node));
      if (!at || normal.isZero(0)) {
        continue;
      }
      const double jump = normal.dot(force.col(node)) / areas.col(node).norm();
      const Side front = read(*at, normal, velocity.col(node));
      const Side back = read(*at, -normal, velocity.col(node));
      const double share = front.room == back.room ? 0.5 : front.room > back.room ? 1 : 0;
      result.front.pressure[node] = std::lerp(back.pressure - jump, front.pressure, share);
      result.back.pressure[node] = result.front.pressure[node] + jump;
      result.front.shear.col(node) = front.shear;
      result.back.shear.col(node) = back.shear;
    }
    return result;
  }

 private:
  struct Place {
    Vec<dim> point;
    mesh::Location<Cell> location;
  };

  struct Side {
    double room = 0;  // the distance of the nearer point, in cells
    double pressure = 0;
    Vec<dim> shear = Vec<dim>::Zero();
  };

  /// A node on a curved wall may lie just outside the fluid.
  [[nodiscard]] std::optional<Place> locate(const Vec<dim>& x) const {
    const auto found = locator_.find(x, 0.25);
    return found ? std::optional(Place{x, *found}) : std::nullopt;
  }

  [[nodiscard]] Side read(const Place& at, const Vec<dim>& normal, const Vec<dim>& velocity) const {
    const auto& mesh = flow_->mesh();
    auto corners = mesh.map(at.location.cell).corners;
    const auto [low, high] = std::ranges::minmax(corners, {}, [&](const Vec<dim>& x) { return normal.dot(x); });
    const Vec<dim> cell = normal.dot(high - low) * normal;
    for (const double room : {1.0, 0.5, 0.25}) {
      const auto near = locator_.find(at.point + room * cell, 1e-6);
      const auto far = locator_.find(at.point + 2 * room * cell, 1e-6);
      if (near && far && !surface_.blocks({at.point + 1e-3 * cell, at.point + 2 * room * cell})) {
        Vec<dim> slope =
            (4 * near->of(mesh, velocity_) - far->of(mesh, velocity_) - 3 * velocity) / (2 * room * cell.norm());
        slope -= normal.dot(slope) * normal;
        return {room, 2 * near->of(mesh, pressure_)[0] - far->of(mesh, pressure_)[0],
                flow_->viscosity()(slope.norm()) * slope};
      }
    }
    return {.pressure = at.location.of(mesh, pressure_)[0]};
  }

  const fluid::AnyFlow<Cell>* flow_;
  mesh::Locator<Cell> locator_;
  geometry::detail::Sweep<dim> surface_;
  Nodal<1> pressure_;
  Nodal<dim> velocity_;
};

}  // namespace coapt::coupling::detail
