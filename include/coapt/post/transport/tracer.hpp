// Carries points along a flow through one step, forward or back.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>
#include <string>
#include <vector>

#include "coapt/core/archive.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/geometry/sweep.hpp"
#include "coapt/mesh/search/walker.hpp"

namespace coapt::post::detail {

/// By the mid-point rule, in strides of at most a quarter of a cell, with a velocity that is linear in time.
template <CellType Cell>
class Tracer {
 public:
  static constexpr int dim = Cell::dim;

  struct Trip {
    Vec<dim> position;
    mesh::Location<Cell> location;
    double done = 0;    ///< the share of the step that has passed
    bool left = false;  ///< whether it ended by leaving the fluid
  };

  /// A step, which may be negative, the velocities at its two ends, and any surface that points cannot cross.
  struct Span {
    double time = 0;
    const Nodal<dim>* first = nullptr;
    const Nodal<dim>* last = nullptr;
    const geometry::detail::Sweep<dim>* fence = nullptr;
  };

  /// A point that meets one of the `walls`, or a slit, stays on it. The rest of the boundary lets it out. A resistive
  /// valve stops it by its velocity alone.
  template <fluid::Flow Flow>
  Tracer(const Flow& flow, const std::vector<std::string>& walls)
      : mesh_(&flow.mesh()),
        walker_(flow.mesh()),
        exits_(flow.reference_mesh().boundary().begin(), flow.reference_mesh().boundary().end()) {
    const Mesh<Cell>& mesh = flow.mesh();
    for (const auto& tag : walls) {
      std::ranges::for_each(mesh.facets(tag), [&](mesh::Facet facet) { exits_.erase(facet); });
    }
    if (flow.has_valves()) {
      std::ranges::for_each(flow.valves().surfaces(), [&](const auto& lips) { walker_.join(lips[0], lips[1]); });
    }
    sizes_.resize(mesh.cell_count());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      sizes_[cell] = mesh.map(cell).size();
    }
  }

  /// From x, in or near `cell`, at the share `done` of the step. Goes to its end, or as far as so many strides do.
  [[nodiscard]] Trip carry(const Vec<dim>& x, int cell, const Span& span, double done = 0,
                           int strides = std::numeric_limits<int>::max()) const {
    constexpr double shortest = 1e-4;
    const auto drift = [&](const mesh::Location<Cell>& at, double share) -> Vec<dim> {
      return span.time * ((1 - share) * at.of(*mesh_, *span.first) + share * at.of(*mesh_, *span.last));
    };
    Trip trip{x, walker_.walk(cell, x).location, done};
    for (; trip.done < 1 && strides > 0; --strides) {
      const int from = trip.location.cell;
      const Vec<dim> start = drift(trip.location, trip.done);
      const double reach = std::max(start.norm(), drift(trip.location, 1).norm());
      const double stride = std::min(1 - trip.done, std::max(shortest, sizes_[from] / 4 / reach));
      const auto middle = walker_.walk(from, trip.position + stride / 2 * start).location;
      Vec<dim> way = stride * drift(middle, trip.done + stride / 2);
      if (span.fence != nullptr) {
        way = span.fence->deflect({trip.position, trip.position + way, trip.done, trip.done + stride}) - trip.position;
      }
      const auto arrival = walker_.walk(middle.cell, trip.position + way);
      if (arrival.stopped && exits_.contains(*arrival.stopped)) {
        const auto exit = mesh_->map(*arrival.stopped);
        const double share = exit.normal().dot(exit.centre() - trip.position) / exit.normal().dot(way);
        const double taken = share > 0 ? std::min(share, 1.0) : 0;
        return {trip.position + taken * way, arrival.location, trip.done + taken * stride, true};
      }
      trip = {arrival.stopped ? position(arrival.location) : Vec<dim>(trip.position + way), arrival.location,
              stride == 1 - trip.done ? 1 : trip.done + stride};
    }
    return trip;
  }

  [[nodiscard]] double size(int cell) const { return sizes_[cell]; }

 private:
  [[nodiscard]] Vec<dim> position(const mesh::Location<Cell>& at) const { return at.position(*mesh_); }

  const Mesh<Cell>* mesh_;
  mesh::detail::Walker<Cell> walker_;
  std::set<mesh::Facet> exits_;
  std::vector<double> sizes_;
};

}  // namespace coapt::post::detail
