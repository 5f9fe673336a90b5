// The bodies of what problem.hpp declares.
#pragma once

#include "coapt/continuum/forms/solid_forms.hpp"
#include "coapt/continuum/problem.hpp"

namespace coapt::continuum::detail {

/// The medium of each cell.
template <int Dim>
std::vector<int> fill(const mesh::detail::CurvedCells<Dim>& mesh, const std::vector<Medium<Dim>>& media) {
  std::vector<int> parts(mesh.cell_count(), -1);
  for (int k = 0; k < std::ssize(media); ++k) {
    for (const int cell : mesh.region(media[k].region)) {
      require(parts[cell] < 0, "cell {} is filled twice, as '{}' and as '{}'", cell,
              media[std::max(0, parts[cell])].region, media[k].region);
      parts[cell] = k;
    }
  }
  for (const auto& [name, cells] : mesh.regions) {
    require(std::ranges::all_of(cells, [&](int cell) { return parts[cell] >= 0; }),
            "the region '{}' has been given neither a fluid nor a solid", name);
  }
  require(std::ranges::min(parts) >= 0, "some cells of the mesh are in no region");
  return parts;
}

template <int Dim>
void check_options(const Problem<Dim>& problem) {
  const Options<Dim>& options = problem.options;
  require(
      options.tolerance > 0 && options.tolerance < 1 && options.linear_tolerance > 0 && options.linear_tolerance < 1,
      "the tolerances must lie between 0 and 1, not at {} and {}", options.tolerance, options.linear_tolerance);
  require(options.iteration_limit >= 1 && options.halvings >= 0 && options.halvings <= 20 && options.generations >= 1,
          "the iteration limit and the generations must be positive, and the halvings from 0 to 20");
  require(!options.supg || problem.has(true), "SUPG has no effect without a fluid");
  require(options.solver == SolverType::direct || problem.mesh().coarser,
          "multigrid needs a mesh that was refined from a coarser one; refine it, or use the direct solver");
  require((options.stiffer.empty() && !options.lifting.factor) || (problem.has(true) && problem.has(false)),
          "a stiffer lifting has no effect unless a fluid's mesh follows a solid");
  for (const auto& [region, factor] : options.stiffer) {
    require_positive("the lifting's factor", factor);
    require(std::ranges::all_of(problem.mesh().region(region), [&](int cell) { return problem.fluid(cell); }),
            "the lifting cannot be stiffer in '{}', which is not all fluid", region);
  }
}

template <int Dim>
Problem<Dim> pose(std::shared_ptr<const mesh::detail::CurvedCells<Dim>> mesh, fem::detail::Rules<Dim> rules,
                  bool continuous, std::vector<Medium<Dim>> media, Options<Dim> options) {
  std::vector<int> parts = fill(*mesh, media);
  Problem<Dim> problem{
      {std::move(mesh), std::move(rules), continuous, std::move(parts)}, std::move(media), std::move(options)};
  check_options(problem);
  for (int k = 0; k < problem.medium_count(); ++k) {
    const Patches<Dim> patches = problem.patches(problem.mesh().region(problem.media[k].region));
    problem.terms.push_back(problem.liquid(k) != nullptr
                                ? make_term<true>(patches, Role::inner, NavierStokes<Dim>{*problem.liquid(k)})
                                : make_term<false>(patches, Role::inner, Elasticity<Dim>{*problem.body(k)}));
  }
  problem.solid_nodes.resize(problem.mesh().node_count());
  for (const int cell : problem.cells(false)) {
    std::for_each_n(problem.mesh().cells.col(cell).data(), problem.space.nodes(),
                    [&](int node) { problem.solid_nodes[node] = true; });
  }
  std::vector<mesh::Facet> outer = problem.mesh().boundary;
  std::erase_if(outer, [&](mesh::Facet facet) { return !problem.fluid(facet.cell); });
  std::ranges::for_each(outer, [&](mesh::Facet facet) { problem.claims[facet] = {}; });
  add_passage(problem, outer, {.by_parts = true});
  return problem;
}

}  // namespace coapt::continuum::detail
