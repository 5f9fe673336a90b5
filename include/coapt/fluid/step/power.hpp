// The kinetic energy of a flow's unknowns, and the rate at which a step supplies it.
#pragma once

#include <vector>

#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/assembly/inputs.hpp"

namespace coapt::fluid::detail {

/// Of all the cells, or of those that `part` marks.
template <CellType Cell>
double kinetic_energy(const Mesh<Cell>& mesh, double density, const Vector& x, const std::vector<bool>& part = {}) {
  const auto square = [](const auto& /*x*/, const auto& u, const auto& /*gradient*/) { return u.squaredNorm(); };
  return density / 2 * fem::integrate<2>(mesh, columns<Cell::dim + 1>(x).template topRows<Cell::dim>(), square, part);
}

/// The rate at which a velocity, the `carrier`, brings the kinetic energy of x in through the `boundary`.
template <CellType Cell, int Dim = Cell::dim>
double carried_in(const Mesh<Cell>& mesh, const std::vector<mesh::Facet>& boundary, double density, const Vector& x,
                  const Nodal<Cell::dim>& carrier) {
  double sum = 0;
  for (const auto facet : boundary) {
    fem::for_each_point<4>(mesh, facet, [&](const auto& point) {
      const Vec<Dim> u = point.of(columns<Dim + 1>(x).template topRows<Dim>());
      sum -= density / 2 * u.squaredNorm() * point.of(carrier).dot(point.area);
    });
  }
  return sum;
}

/// The rate of work of the body force, and of what the fluid's `forces` on its nodes act against. x is the solution of
/// the step with these inputs.
template <CellType Cell, int Dim = Cell::dim>
double work(const Mesh<Cell>& mesh, const Inputs<Cell::dim>& inputs, const Vector& x, const Nodal<Cell::dim>& forces) {
  const auto velocity = columns<Dim + 1>(x).template topRows<Dim>();
  double sum = -forces.cwiseProduct(velocity).sum();
  if (inputs.force.size() > 0) {
    Nodal<2 * Dim> both(2 * Dim, mesh.node_count());
    both.template topRows<Dim>() = velocity;
    both.template bottomRows<Dim>() = columns<Dim + 1>(inputs.force).template topRows<Dim>();
    sum += fem::integrate<2>(mesh, both, [](const auto& /*x*/, const auto& pair, const auto& /*slope*/) {
      return pair.template head<Dim>().dot(pair.template tail<Dim>());
    });
  }
  return sum;
}

}  // namespace coapt::fluid::detail
