// The bodies of what force.hpp declares.
#pragma once

#include <algorithm>
#include <map>

#include "coapt/continuum/measures/force.hpp"

namespace coapt::continuum::detail {

/// The sides on the fluid's boundary that have some of those nodes, but not all of theirs among them.
template <int Dim>
std::vector<mesh::Facet> adjoining(const Problem<Dim>& problem, const std::vector<bool>& chosen) {
  const auto& mesh = problem.mesh();
  std::map<std::vector<int>, mesh::Facet> sides;
  for (const int cell : problem.cells(true)) {
    for (int side = 0; side < std::ssize(mesh.reference.sides); ++side) {
      const auto& own = mesh.reference.sides[side];
      const auto count = std::ranges::count_if(own, [&](int a) { return chosen[mesh.cells(a, cell)]; });
      if (count > 0 && count < std::ssize(own)) {
        if (const auto [entry, fresh] = sides.try_emplace(mesh.nodes({{cell, side}}), mesh::Facet{cell, side});
            !fresh) {
          sides.erase(entry);
        }
      }
    }
  }
  std::vector<mesh::Facet> result;
  std::ranges::for_each(sides, [&](const auto& entry) { result.push_back(entry.second); });
  return result;
}

template <int Dim>
Vec<Dim> force(const Problem<Dim>& problem, const State<Dim>& state, const std::vector<std::string>& tags) {
  std::vector<bool> chosen(problem.mesh().node_count());
  Vec<Dim> sum = Vec<Dim>::Zero();
  for (const std::string& tag : tags) {
    for (const int node : problem.mesh().nodes(problem.mesh().facets(tag))) {
      sum += (chosen[node] ? 0 : 1) * state.forces.col(node);
      chosen[node] = true;
    }
  }
  const Fields<Dim> fields = state.fields();
  for (const mesh::Facet facet : adjoining(problem, chosen)) {
    const std::vector patches{problem.space.patch(facet)};
    int q = 0;
    for_each_point(problem.space, fields, patches, [&](double weight, const auto& start, const auto& trial) {
      double share = 0;
      for (int a = 0; a < problem.space.nodes(); ++a) {
        share += chosen[problem.mesh().cells(a, facet.cell)] ? patches[0].shapes(a, (Dim + 1) * q) : 0;
      }
      ++q;
      const Motion<double, Dim> now(start, trial, {.rule = {.size = 1}}, 1);
      const auto area = now.area(start.normal);
      const double viscosity = problem.liquid(problem.space.part(facet.cell))->viscosity(now.strain);
      for (int i = 0; i < Dim; ++i) {
        sum[i] -= weight * share * (start.pressure * area[i] - viscosity * dot(now.strain[i], area));
      }
    });
  }
  return sum;
}

}  // namespace coapt::continuum::detail
