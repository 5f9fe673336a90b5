// A case whose structure is the wall of its flow.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "coapt/cases/flow.hpp"
#include "coapt/cases/outline.hpp"
#include "coapt/cases/structure.hpp"
#include "coapt/coupling/thin_tube.hpp"
#include "coapt/driver/coupling.hpp"
#include "coapt/driver/walls.hpp"

namespace coapt::cases::detail {

/// The circular tube with an outlet's area, and the wall's thickness beside it. Young's modulus is that at rest, as a
/// mean over two directions.
template <CellType Cell>
coupling::ThinTube tube_at(const std::string& outlet, const Flow<Cell>& flow, const Shell<3>& shell,
                           const Tissue& tissue) {
  double area = 0;
  Vec<3> moment = Vec<3>::Zero();
  for (const auto facet : flow.mesh().facets(outlet)) {
    fem::for_each_point(flow.mesh(), facet, [&](const auto& point) {
      area += point.area.norm();
      moment += point.area.norm() * point.position;
    });
  }
  const auto& points = shell.mesh().points();
  const auto nearest =
      std::ranges::min_element(points, {}, [&](const Vec<3>& x) { return (x - moment / area).norm(); });
  const Mat<3> moduli = solid::detail::density<Dual<3>>(tissue, Vec<3>::Zero()).hessian;
  return {.radius = std::sqrt(area / std::numbers::pi),
          .thickness = shell.section().thickness_at(static_cast<int>(nearest - points.begin())),
          .young = moduli.topLeftCorner<2, 2>().determinant() * (1 / moduli(0, 0) + 1 / moduli(1, 1)) / 2,
          .fluid_density = flow.model().density};
}

template <CellType Cell, int Dim = Cell::dim>
driver::Coupled compliant(const Outline& outline, Flow<Cell>& flow, Shell<Dim>& shell, const Roles& roles,
                          Simulation& simulation) {
  const Entry& root = outline.root;
  for (const char* key : {"method", "scheme", "interface", "partitioned", "output.valve"}) {
    root[key].forbid("it is for an immersed structure, and this one is a compliant wall");
  }
  if constexpr (Dim == 3) {
    for (const auto& [name, give] : roles.matched) {
      const coupling::ThinTube tube = tube_at(name, flow, shell, read_tissue(root["solid.material"]));
      give(tube.impedance());
      simulation.description.push_back(
          fmt::format("  {} is matched to a wave speed of {:.4g} by a resistance of {:.4g}", name, tube.wave_speed(),
                      tube.impedance()));
    }
  }
  const driver::WallCoupling coupling(*root.context().keys);
  driver::Model model = root["fluid.boundaries"][roles.compliant[0]].blame(
      [&] { return coupling.bind(flow, shell, {roles.compliant, roles.planes}, outline.schedule.step); });
  const auto sample = [solves = model.row](std::vector<double>& row) { row.push_back(solves()[0]); };
  simulation.monitors.push_back({.name = "coupling", .columns = std::exchange(model.columns, {}), .sample = sample});
  // The lifting's matrices, the factors of the added mass, and the secants.
  simulation.memory += flow.system().matrix.pattern().entries() * 32.0 * Dim * Dim +
                       200 * std::pow(flow.mesh().node_count(), 1.25) + 16.0 * 100 * Dim * shell.mesh().node_count();
  return {model, [&flow] { return Nodal<1>(flow.pressure()); }};
}

}  // namespace coapt::cases::detail
