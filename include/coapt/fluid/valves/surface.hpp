// The terms and the measures of one resistive valve.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/motion/domain.hpp"
#include "coapt/fluid/valves/chambers.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"

namespace coapt::fluid::detail {

/// By node that a leak reaches: the share of its part of the closed surface that lies in the sphere.
template <CellType Cell, int Dim = Cell::dim>
std::map<int, double> leak_shares(const Mesh<Cell>& mesh, const std::vector<Lips>& surface, const Leak<Dim>& leak) {
  using Face = typename Cell::Facet;
  constexpr int samples = Dim == 2 ? 1024 : 48;  // along an edge
  std::map<int, Vec<2>> areas;                   // within the sphere, and in all
  for (const Lips& lips : surface) {
    const auto map = mesh.map(lips[0]);
    for (int k = 0; k < (Dim == 2 ? samples : samples * samples); ++k) {
      Reference<Face::dim> xi{};
      for (int i = 0, rest = k; i < Face::dim; ++i, rest /= samples) {
        xi[i] = (rest % samples + (Face::simplex ? 1.0 / Face::nodes : 0.5)) / samples;
      }
      const auto values = Face::values(xi);
      const Vec<2> area = map.normal(xi).norm() * Vec<2>((map(xi) - leak.centre).norm() <= leak.radius ? 1 : 0, 1);
      for (int a = 0; a < Face::nodes && std::ranges::min(values) > 0; ++a) {
        areas.try_emplace(mesh.nodes(lips[0])[a], Vec<2>::Zero()).first->second += values[a] * area;
      }
    }
  }
  std::map<int, double> shares;
  for (const auto& [node, area] : areas) {
    if (area[0] > 0) {
      shares[node] = area[0] / area[1];
    }
  }
  return shares;
}

/// The resistance is lumped at the nodes.
template <CellType Cell>
class ValveSurface {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  ValveSurface(const Domain<Cell>& domain, ValveLayout layout, const ResistiveValve<dim>& valve)
      : domain_(&domain), layout_(std::move(layout)), resistance_(valve.resistance) {
    if (valve.leak) {
      leak_ = leak_shares(domain.reference(), layout_.parting, *valve.leak);
      require(!leak_.empty(),
              "the leak of the valve '{}', a sphere of radius {} about {}, marks none of its closed surface",
              valve.name, valve.leak->radius, to_text(valve.leak->centre));
    }
  }

  [[nodiscard]] const std::array<int, 2>& chambers() const { return layout_.chambers; }
  [[nodiscard]] bool leaks() const { return !leak_.empty(); }

  /// The flow that a unit of pressure drives through it when it is shut.
  [[nodiscard]] double conductance() const {
    double area = 0;
    for_each_point(layout_.parting, 0, [&](const auto& point) { area += point.area.norm(); });
    return area / resistance_;
  }

  /// Adds R (u - w, v). The nodes on a wall are `held`, and pass nothing, so the resistance of the others is lowered to
  /// make up for them. A node that a leak covers in part resists as an orifice does, at the pressure drop `drop`.
  void resist(bool open, const std::vector<bool>& held, const Nodal<dim>& w, double density, double drop,
              linalg::System<block>& system) const {
    std::map<int, double> areas;
    for_each_share(open ? layout_.open : layout_.closed,
                   [&](int node, const Vec<dim>& area) { areas[node] += area.norm(); });
    const double resistance = open ? resistance_ : free_area(areas, held) / conductance();
    std::erase_if(areas, [&](const auto& entry) { return held[entry.first]; });  // or they would hamper multigrid
    const double jet = std::sqrt(density * std::abs(drop) / 2);
    for (const auto& [node, area] : areas) {
      const auto hole = open ? leak_.end() : leak_.find(node);
      const double drag = area * (hole == leak_.end() ? resistance : std::min(resistance, jet / hole->second - jet));
      system.matrix(node, node).diagonal().template head<dim>().array() += drag;
      if (w.size() > 0) {
        system.load.template segment<dim>(block * node) += drag * w.col(node);
      }
    }
  }

  /// Has the closed surface feel `pressure` on one side, in place of the fluid's there: the stress g of (3.9), with
  /// that pressure as an unknown. Taken from the last step, it would carry the shock of the closing into the cavity.
  void replace_pressure(int side, double pressure, linalg::System<block>& system) const {
    for_each_point(layout_.parting, side, [&](const auto& point) {
      for (int a = 0; a < point.size; ++a) {
        const int node = domain_->original(point.nodes[a]);
        system.load.template segment<dim>(block * node) += pressure * point.values[a] * point.area;
        for (int b = 0; b < point.size; ++b) {
          system.matrix(node, point.nodes[b]).col(dim).template head<dim>() +=
              point.values[a] * point.values[b] * point.area;
        }
      }
    });
  }

  /// Adds to each free node's entry its share of the closed surface, facing away from one side.
  void add_areas(int side, const std::vector<bool>& held, std::map<int, Vec<dim>>& areas) const {
    for_each_share(layout_.parting, [&](int node, const Vec<dim>& area) {
      if (!held[node]) {
        areas.try_emplace(node, Vec<dim>::Zero()).first->second += side == 0 ? area : Vec<dim>(-area);
      }
    });
  }

  /// A node of the closed surface, as one side has it.
  [[nodiscard]] int node_beside(int side) const {
    return domain_->mesh().nodes(layout_.parting[layout_.parting.size() / 2][side])[0];
  }

  /// Sets the flow and the pressure drop from the unknowns, one column a node.
  template <class Unknowns>
  void measure(const Unknowns& x, const Nodal<dim>& w, ValveState& state) const {
    double area = 0;
    state.flow = state.pressure_drop = 0;
    for_each_point(layout_.parting, 0, [&](const auto& point) {
      const Vec<block> here = point.of(x);
      state.flow += point.area.dot(here.template head<dim>()) - (w.size() > 0 ? point.area.dot(point.of(w)) : 0);
      state.pressure_drop += here[dim] * point.area.norm();
      area += point.area.norm();
    });
    for_each_point(layout_.parting, 1,
                   [&](const auto& point) { state.pressure_drop -= point.of(x)[dim] * point.area.norm(); });
    state.pressure_drop /= area;
  }

 private:
  template <class Visit>
  void for_each_point(const std::vector<Lips>& surface, int side, const Visit& visit) const {
    for (const Lips& lips : surface) {
      fem::for_each_point(domain_->mesh(), lips[side], visit);
    }
  }

  template <class Visit>
  void for_each_share(const std::vector<Lips>& surface, const Visit& visit) const {
    for_each_point(surface, 0, [&](const auto& point) {
      for (int a = 0; a < point.size; ++a) {
        visit(domain_->original(point.nodes[a]), point.values[a] * point.area);
      }
    });
  }

  /// The flow through the closed surface for a unit of pressure, if its nodes had a unit resistance.
  [[nodiscard]] double free_area(const std::map<int, double>& areas, const std::vector<bool>& held) const {
    std::map<int, Vec<dim>> normals;
    for_each_share(layout_.parting, [&](int node, const Vec<dim>& area) {
      normals.try_emplace(node, Vec<dim>::Zero()).first->second += area;
    });
    double sum = 0;
    for (const auto& [node, normal] : normals) {
      sum += held[node] ? 0 : normal.squaredNorm() / areas.at(node);
    }
    require(sum > 0, "every node of the valve at {} lies on a wall; refine the mesh there",
            to_text(domain_->mesh().map(layout_.parting[0][0]).centre()));
    return sum;
  }

  const Domain<Cell>* domain_;
  ValveLayout layout_;
  double resistance_;
  std::map<int, double> leak_;
};

}  // namespace coapt::fluid::detail
