// What is built once for a problem, to solve its steps with. No step depends on what an earlier one left here.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/continuum/conditions/chambers.hpp"
#include "coapt/continuum/step/extension.hpp"
#include "coapt/fem/mixed/coarsening.hpp"
#include "coapt/linalg/krylov/gmres.hpp"

namespace coapt::continuum::detail {

/// Null unless a fluid's mesh follows a solid. It slides along planes of symmetry, and stays on any other boundary.
template <int Dim>
std::unique_ptr<Extension<Dim>> make_extension(const Problem<Dim>& problem) {
  if (!problem.has(true) || !problem.has(false)) {
    return nullptr;
  }
  fem::Constraints<Dim> held(problem.mesh().node_count());
  const auto fix = [&](int node) {
    for (int i = 0; i < Dim; ++i) {
      held.fix(node, Vec<Dim>::Unit(i), 0);
    }
  };
  for (int node = 0; node < problem.mesh().node_count(); ++node) {
    if (problem.solid_nodes[node]) {
      fix(node);
    }
  }
  for (const auto& [facet, claim] : problem.claims) {
    for (const int node : problem.mesh().nodes({facet})) {
      claim.sliding ? held.fix(node, problem.space.patch(facet).normals.col(0), 0) : fix(node);
    }
  }
  std::vector<double> factors(problem.mesh().cell_count());
  std::ranges::for_each(problem.cells(true), [&](int cell) { factors[cell] = 1; });
  for (const auto& stiffer : problem.options.stiffer) {
    std::ranges::for_each(problem.mesh().region(stiffer.first), [&](int cell) { factors[cell] *= stiffer.second; });
  }
  return std::make_unique<Extension<Dim>>(problem.space, problem.options.lifting, factors, problem.solid_nodes,
                                          std::move(held));
}

/// A solid in a fluid is one subdomain of the smoother: it is thin and stiff, and no small one could bend it.
template <int Dim>
std::vector<linalg::detail::Coarsening> coarsenings(const Problem<Dim>& problem) {
  if (problem.options.solver == SolverType::direct) {
    return {};
  }
  std::vector<bool> whole(problem.medium_count());
  for (int k = 0; k < problem.medium_count(); ++k) {
    whole[k] = problem.body(k) != nullptr && problem.has(true);
  }
  return fem::detail::coarsenings(problem.space, whole, problem.options.generations);
}

template <int Dim>
struct Workspace {
  std::unique_ptr<Extension<Dim>> extension;
  std::vector<Chamber<Dim>> chambers;
  linalg::detail::CellMatrix by_unknowns;               ///< the Jacobian with the fluid's mesh held
  std::optional<linalg::detail::CellMatrix> by_travel;  ///< and by the travel of that mesh, if it follows a solid
  Vector weights;
  linalg::detail::GeometricMultigrid<> preconditioner;
  linalg::Gmres gmres;

  explicit Workspace(const Problem<Dim>& problem)
      : extension(make_extension(problem)),
        chambers(sealed_chambers(problem)),
        by_unknowns(problem.space.layout()),
        preconditioner(*problem.space.layout(), coarsenings(problem), problem.options.smoothing) {
    if (extension) {
      by_travel.emplace(problem.space.layout(), true);
    }
  }
};

template <int Dim>
std::shared_ptr<Workspace<Dim>> make_workspace(const Problem<Dim>& problem) {
  return std::make_shared<Workspace<Dim>>(problem);
}

}  // namespace coapt::continuum::detail
