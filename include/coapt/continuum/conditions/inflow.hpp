// The velocities that carry a flow rate into a continuum, by the inlet of a flow.
#pragma once

#include <vector>

#include "coapt/continuum/problem.hpp"
#include "coapt/continuum/state.hpp"
#include "coapt/fem/constraints.hpp"
#include "coapt/fluid/boundary/inlet.hpp"
#include "coapt/mesh/editing/connected.hpp"

namespace coapt::continuum::detail {

/// The openings of a tag, when the nodes have a displacement.
template <int Dim>
std::vector<fluid::detail::Section<Dim>> sections(const Problem<Dim>& problem, const std::string& tag,
                                                  const Nodal<Dim>& displacement) {
  const auto& mesh = problem.mesh();
  const auto openings = mesh::detail::connected_parts(
      problem.facets(tag, true), [&](mesh::Facet facet) { return mesh.nodes({facet}); },
      [&](mesh::Facet facet) -> Vec<Dim> { return problem.space.patch(facet).normals.rowwise().sum(); },
      fluid::detail::crease_cosine);
  std::vector<fluid::detail::Section<Dim>> all;
  for (const auto& facets : openings) {
    fluid::detail::Section<Dim>& section = all.emplace_back();
    for (const mesh::Facet facet : facets) {
      const fem::detail::Patch<Dim> patch = problem.space.patch(facet);
      const auto& own = mesh.reference.sides[facet.side];
      const Nodal<Dim> moved = displacement(Eigen::indexing::all, mesh.cells.col(facet.cell));
      for (int q = 0; q < patch.points(); ++q) {
        const Mat<Dim> deformation = Mat<Dim>::Identity() + moved * patch.gradients(q);
        const Mat<Dim> pull = deformation.inverse().transpose();
        const Vec<Dim> area = patch.weights[q] * deformation.determinant() * pull * patch.normals.col(q);
        const Mat<Dim> within = Mat<Dim>::Identity() - area * area.transpose() / area.squaredNorm();
        section.push_back({.nodes = mesh.cells(own, facet.cell),
                           .values = patch.shapes(own, (Dim + 1) * q).transpose(),
                           .gradients = within * pull * patch.gradients(q)(own, Eigen::indexing::all).transpose(),
                           .area = area,
                           .place = patch.places.col(q)});
      }
    }
  }
  return all;
}

/// Fixes the nodes of a tag, within the rim that the constraints and the solid make. `travel` is the
/// mesh's in the step, and `share` is that of `held_velocities`.
template <int Dim>
void let_in(const fluid::FlowRate<Field<double, Dim>>& given, const std::string& tag, const Problem<Dim>& problem,
            const State<Dim>& state, const Stage& stage, const Nodal<Dim>& travel, double share,
            fem::Constraints<Dim>& constraints) {
  const auto on_rim = [&](int node) { return problem.solid_nodes[node] || !constraints.free(node).isIdentity(); };
  const fluid::detail::Inlet<Dim> inlet(sections<Dim>(problem, tag, state.displacement + travel), on_rim);
  const std::vector<int>& nodes = inlet.nodes();
  const Nodal<Dim> moving = stage.rate() * travel(Eigen::indexing::all, nodes);
  Nodal<Dim> rim = moving;
  for (int k = 0; k < rim.cols(); ++k) {
    rim.col(k) = problem.solid_nodes[nodes[k]] ? Vec<Dim>(moving.col(k)) : constraints.value(nodes[k]);
  }
  const Liquid& liquid = *problem.liquid(problem.space.part(problem.facets(tag, true)[0].cell));
  const fluid::detail::Moment at{.step = {.time = stage.time(1), .rate = stage.rate()},
                                 .density = liquid.density(),
                                 .viscosity = [&](double shear) { return liquid(shear); }};
  const Nodal<Dim> before = state.velocity(Eigen::indexing::all, nodes);
  const auto wanted = [&](double time) {
    return inlet.carrying(given.value(Vec<Dim>::Zero(), time), tag, given.profile, at, moving, before, rim);
  };
  Nodal<Dim> velocities = wanted(stage.time(1));
  if (share < 1) {
    velocities -= (1 - share) * (wanted(stage.time(0)) - before);
  }
  for (int k = 0; k < velocities.size(); ++k) {
    if (const int node = nodes[k / Dim]; !problem.solid_nodes[node]) {
      constraints.fix(node, Vec<Dim>::Unit(k % Dim), velocities(k));
    }
  }
}

}  // namespace coapt::continuum::detail
