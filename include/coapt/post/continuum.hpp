// Snapshots of a continuum::Model. Each cell is split at its nodes, so that writers need know only straight cells.
#pragma once

#include <vector>

#include "coapt/continuum/measures/measures.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/post/capture.hpp"

namespace coapt::post {
namespace detail {

template <int Dim>
Snapshot split_cells(const continuum::Model<Dim>& model, bool of_fluid) {
  const auto& mesh = model.space().mesh();
  Snapshot result{.dim = Dim, .shape = mesh.reference.shape, .nodes_per_cell = mesh.reference.corners};
  coapt::detail::Subset used(mesh.node_count());
  Nodal<2> sums = Nodal<2>::Zero(2, mesh.node_count());  // of the pressure, which may jump, and of 1
  for (const int cell : model.problem().cells(of_fluid)) {
    const auto number = [&](int a) { return used.number(mesh.cells(a, cell)); };
    for (int a = 0; a < mesh.reference.size(); ++a) {
      sums.col(number(a)) += Vec<2>(continuum::detail::read(model, {cell, mesh.reference.nodes[a]}).pressure, 1);
    }
    for (const auto& child : mesh.reference.children) {
      std::ranges::transform(child, std::back_inserter(result.connectivity), number);
    }
  }
  const std::vector<int>& nodes = used.nodes();
  for (const int node : nodes) {
    Eigen::Map<Vec<Dim>>(result.points.emplace_back().data()) = mesh.points.col(node) + model.displacement().col(node);
  }
  const Nodal<1> pressure = sums.row(0).cwiseQuotient(sums.row(1)).head(nodes.size());
  result.fields = {field("displacement", Nodal<Dim>(model.displacement()(Eigen::indexing::all, nodes))),
                   field("velocity", Nodal<Dim>(model.velocity()(Eigen::indexing::all, nodes))),
                   field("pressure", pressure)};
  return result;
}

}  // namespace detail

template <int Dim>
Snapshot fluid_snapshot(const continuum::Model<Dim>& model) {
  return detail::split_cells(model, true);
}

template <int Dim>
Snapshot solid_snapshot(const continuum::Model<Dim>& model) {
  return detail::split_cells(model, false);
}

}  // namespace coapt::post
