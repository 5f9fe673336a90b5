// The solids of a case that are walls of its flow.
#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "coapt/cases/fluid/flow.hpp"
#include "coapt/cases/solid/solids.hpp"
#include "coapt/coupling/walls/prestress.hpp"
#include "coapt/coupling/walls/thin_tube.hpp"
#include "coapt/driver/models/walls.hpp"

namespace coapt::cases::detail {

/// The length along which an outlet meets the wall.
template <CellType Cell>
double rim_length(const Mesh<Cell>& mesh, const std::string& outlet, const std::vector<std::string>& walls) {
  const auto edges = [&](const std::vector<std::string>& tags) {
    std::set<std::pair<int, int>> all;
    for (const auto& tag : tags) {
      for (const auto facet : mesh.facets(tag)) {
        const auto nodes = mesh.nodes(facet);
        std::ranges::for_each(Cell::Facet::facets,
                              [&](auto ends) { all.insert(std::minmax(nodes[ends[0]], nodes[ends[1]])); });
      }
    }
    return all;
  };
  const auto of_walls = edges(walls);
  double length = 0;
  for (const auto& edge : edges({outlet})) {
    length += of_walls.contains(edge) ? (mesh.points()[edge.first] - mesh.points()[edge.second]).norm() : 0;
  }
  return length;
}

/// As a mean over two directions, once the tissue is stretched alike in both until it bears a stress.
inline double young_under(const solid::Lamina& tissue, double stress) {
  const Vec<3> even{1, 1, 0};
  const auto stretched = [&](double strain) { return solid::detail::density<Dual<3>>(tissue, strain * even); };
  double strain = 0;
  for (double stride = 1; stride > 1e-6; stride /= 2) {
    strain += stretched(strain + stride).gradient.dot(even) / 2 <= stress ? stride : 0;
  }
  const Mat<3> moduli = stretched(strain).hessian;
  return moduli.topLeftCorner<2, 2>().determinant() * (1 / moduli(0, 0) + 1 / moduli(1, 1)) / 2;
}

inline double read_prestress(const Entry& solid) {
  return solid["prestress"].given() ? solid["prestress"].quantity(dimensions::pressure) : 0;
}

/// Gives an outlet the resistance of a tube with its ratio of area to rim, which a half of a symmetric one shares.
/// Returns a line that describes it.
template <CellType Cell>
std::string match(const Entry& root, const std::string& outlet, const Flow<Cell>& flow, const Solids<3>& walls,
                  const Roles& roles) {
  double area = 0;
  Vec<3> moment = Vec<3>::Zero();
  for (const auto facet : flow.mesh().facets(outlet)) {
    fem::for_each_point(flow.mesh(), facet, [&](const auto& point) {
      area += point.area.norm();
      moment += point.area.norm() * point.position;
    });
  }
  const double rim = rim_length(flow.mesh(), outlet, roles.compliant);
  if (rim == 0) {
    root["fluid.boundaries"][outlet].refuse("it does not meet the compliant wall, so it cannot be matched to that");
  }
  const auto meets = [&](const Solid<3>& one) { return rim_length(flow.mesh(), outlet, one.lined); };
  const Solid<3>& wall = *std::ranges::max_element(walls, {}, meets);
  if (wall.shell == nullptr) {
    root["fluid.boundaries"][outlet].refuse("the wall that it meets is rigid, so it cannot be matched to that");
  }
  const Shell<3>& shell = *wall.shell;
  const auto& points = shell.mesh().points();
  const auto nearest =
      std::ranges::min_element(points, {}, [&](const Vec<3>& x) { return (x - moment / area).norm(); });
  const double radius = 2 * area / rim;
  const double thickness = shell.section().thickness_at(static_cast<int>(nearest - points.begin()));
  const double hoop = read_prestress(wall.entry) * radius / thickness;
  const Entry around = wall.entry["tissue_support"];
  const double bed = around.present() ? read_tissue_support(around).stiffness : 0;
  const coupling::ThinTube tube{.radius = radius,
                                .thickness = thickness,
                                .young = young_under(read_lamina(wall.entry), hoop) + bed * radius * radius / thickness,
                                .fluid_density = flow.material().density};
  const double resistance = tube.fluid_density * tube.wave_speed() / area;
  roles.matched.at(outlet)(resistance);
  return fmt::format("  {} is matched to a wave speed of {:.4g} by a resistance of {:.4g}", outlet, tube.wave_speed(),
                     resistance);
}

/// The planes of symmetry, and the flat ports too if the wall's edge can move.
template <CellType Cell, int Dim = Cell::dim>
std::vector<std::string> sliding_tags(const Flow<Cell>& flow, const Solid<Dim>& wall, const Roles& roles) {
  const auto is_held = [&](mesh::Facet edge) {
    return std::ranges::all_of(wall.mesh().nodes(edge), [&](int node) { return wall.structure.is_fixed(node); });
  };
  std::vector<std::string> tags = roles.planes;
  if (!std::ranges::all_of(wall.mesh().boundary(), is_held)) {
    std::ranges::copy_if(roles.ports, std::back_inserter(tags),
                         [&](const auto& tag) { return mesh::detail::is_flat(flow.mesh(), tag); });
  }
  return tags;
}

/// Takes the walls out of the solids, prestresses them, and matches the outlets to them.
template <CellType Cell, int Dim = Cell::dim>
Solids<Dim> take_walls(const Entry& root, Solids<Dim>& solids, const Flow<Cell>& flow, const Roles& roles,
                       Simulation& simulation) {
  for (const std::string& tag : roles.compliant) {
    const Entry name = root["fluid.boundaries"][tag]["solid"];
    if (solids.size() > 1) {
      name.need();
    }
    (name.given() ? find_solid(name, solids) : solids[0]).lined.push_back(tag);
  }
  Solids<Dim> walls;
  for (const Solid<Dim>& one : solids) {
    const Entry imaged = one.entry["prestress"];
    if (one.lined.empty()) {
      imaged.forbid("it is the pressure of the fluid within a compliant wall, and this is none");
      continue;
    }
    if (imaged.given()) {
      imaged.blame(
          [&, pressure = read_prestress(one.entry)] { coupling::prestress(*one.shell, flow, one.lined, pressure); });
    }
    // The lifting's matrices, and the factors of the added mass with the secants or else the wall's columns.
    simulation.memory += flow.system().matrix.pattern().entries() * 32.0 * Dim * Dim +
                         200 * std::pow(flow.mesh().node_count(), 1.25) + 16.0 * 100 * Dim * one.mesh().node_count();
    walls.push_back(one);
  }
  std::erase_if(solids, [](const Solid<Dim>& one) { return !one.lined.empty(); });
  if constexpr (Dim == 3) {
    for (const auto& outlet : roles.matched) {
      simulation.description.push_back(match(root, outlet.first, flow, walls, roles));
    }
  }
  return walls;
}

/// A flow and its one wall, each with its own solver.
template <CellType Cell, int Dim = Cell::dim>
driver::AnyModel in_turn(const Outline& outline, Flow<Cell>& flow, const Solid<Dim>& wall, const Roles& roles,
                         Simulation& simulation) {
  const driver::WallCoupling coupling(*outline.root.context().keys);
  driver::AnyModel model = outline.root["fluid.boundaries"][wall.lined[0]].blame([&] {
    return coupling.bind(flow, *wall.shell, {wall.lined, sliding_tags(flow, wall, roles)}, outline.schedule.step);
  });
  const auto sample = [solves = model.row](std::vector<double>& row) { row.push_back(solves()[0]); };
  simulation.monitors.push_back({.name = "coupling", .columns = std::exchange(model.columns, {}), .sample = sample});
  return model;
}

}  // namespace coapt::cases::detail
