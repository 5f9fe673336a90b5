// The columns and the figures of a valve in a flow in 3D, which a program and a case file share.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "coapt/driver/run/run.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/mesh/search/hull.hpp"
#include "coapt/mesh/search/locator.hpp"
#include "coapt/post/measures.hpp"
#include "coapt/post/valve/orifice.hpp"

namespace coapt::driver {

/// Where a pressure is read: as the mean over a tag, or at a point, which then moves with the mesh.
struct Tap {
  std::string tag{};
  int cell = -1;
  std::vector<double> weights{};  ///< of that cell's nodes

  /// A point just outside the mesh, as on a curved wall, is taken onto it.
  template <CellType Cell>
  static Tap at(const Mesh<Cell>& mesh, const Vec<Cell::dim>& x) {
    auto found = mesh::Locator(mesh).find(x, 0.25);
    require(found.has_value(), "the tap at {} lies outside the fluid, which spans {} to {}", to_text(x),
            to_text(mesh.bounds().min()), to_text(mesh.bounds().max()));
    found->clamp();
    return {.cell = found->cell, .weights = {found->weights.begin(), found->weights.end()}};
  }

  /// One that has no place reads the tag `otherwise`.
  template <CellType Cell>
  [[nodiscard]] double read(const Mesh<Cell>& mesh, const Nodal<1>& pressure, const std::string& otherwise) const {
    if (cell < 0) {
      return post::mean_on(mesh, tag.empty() ? otherwise : tag, pressure);
    }
    return pressure(mesh.cells()[cell]).dot(Vec<Cell::nodes>(weights.data()));
  }
};

/// The tags before and behind a valve, the direction that it opens in, and its taps, which are those tags by default.
struct ValveGauge {
  std::string inlet;
  std::string outlet;
  Vec<3> axis = Vec<3>::UnitZ();
  Tap upstream{};
  Tap downstream{};

  static std::vector<std::string> columns() { return {"outflow", "pressure_drop", "orifice_area", "leaflet_stress"}; }
  static std::vector<std::string> tap_columns() { return {"upstream_pressure", "downstream_pressure"}; }

  /// The stress is the greatest true one, as a mean across the thickness.
  template <fluid::Flow Flow, solid::Structure S>
  [[nodiscard]] std::vector<double> read(const Flow& flow, const Nodal<1>& pressure, const S& leaflets) const {
    double stress = 0;
    for (const auto& state : leaflets.membrane()) {
      stress = std::max(stress, state.stress[0] * (1 + 2 * state.strain[0]));
    }
    return {post::outflow(flow, outlet), drop(flow.mesh(), pressure), post::orifice_area(leaflets, axis, flow.mesh()),
            stress};
  }

  template <CellType Cell>
  [[nodiscard]] std::vector<double> read_taps(const Mesh<Cell>& mesh, const Nodal<1>& pressure) const {
    return {upstream.read(mesh, pressure, inlet), downstream.read(mesh, pressure, outlet)};
  }

  template <CellType Cell>
  [[nodiscard]] double drop(const Mesh<Cell>& mesh, const Nodal<1>& pressure) const {
    const std::vector<double> both = read_taps(mesh, pressure);
    return both[0] - both[1];
  }

  /// From the middle of the inlet to that of the outlet, of unit length.
  template <CellType Cell>
  [[nodiscard]] Vec<3> way(const Mesh<Cell>& mesh) const {
    const auto middle = [&](const std::string& tag) {
      Eigen::AlignedBox3d box;
      std::ranges::for_each(mesh.nodes(tag), [&](int node) { box.extend(mesh.points()[node]); });
      return Vec<3>(box.center());
    };
    return (middle(outlet) - middle(inlet)).normalized();
  }

  /// Gives a run the figures of its last beat, raw and net, and has its report show them. For the net ones the forward
  /// flow of that beat is solved again in the bare duct.
  template <fluid::Flow Flow, solid::Structure S>
  void report(Run& run, const Flow& flow, const S& leaflets, std::optional<double> period = {}) const {
    report_flow<typename Flow::Cell>(run, flow, period, is_bypassed(flow.reference_mesh(), leaflets));
  }

  /// The same without leaflets. A valve that the flow can go round is `bypassed`, and has no effective area.
  template <CellType Cell>
  void report_flow(Run& run, const fluid::AnyFlow<Cell>& flow, std::optional<double> period = {},
                   bool bypassed = false) const;

 private:
  /// Whether a tenth of an annulus lies further than a cell from the wall.
  template <CellType Cell, solid::Structure S>
  [[nodiscard]] bool is_bypassed(const Mesh<Cell>& lumen, const S& leaflets) const {
    const mesh::detail::Hull<Cell> hull(lumen);
    int fixed = 0;
    int loose = 0;
    for (const auto edge : leaflets.mesh().boundary()) {
      if (const auto [a, b] = leaflets.mesh().nodes(edge);
          solid::is_fixed(leaflets, a) && solid::is_fixed(leaflets, b)) {
        const auto foot = hull.nearest(leaflets.mesh().points()[a]);
        ++fixed;
        loose += foot.normal.dot(foot.point - leaflets.mesh().points()[a]) > 0 && foot.distance > foot.size ? 1 : 0;
      }
    }
    return 10 * loose > fixed && post::has_annulus(leaflets, axis);
  }
};

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/models/valve.ipp"
#endif
