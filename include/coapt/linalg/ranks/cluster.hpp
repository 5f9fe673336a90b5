// What a flow needs in order to spread over many processes. cluster/ provides it with MPI, METIS and PETSc.
#pragma once

#include <functional>
#include <vector>

#include "coapt/linalg/solver.hpp"

namespace coapt::linalg {

class Cluster : public Team {
 public:
  /// The rank of each node, so that the parts are even and few edges are cut. Only one rank asks for the graph.
  [[nodiscard]] virtual std::vector<int> divide(const std::function<Pattern()>& graph) const = 0;

  /// Replaces a solver by one for matrices that are in parts.
  virtual void equip(Solver<3>& solver) const = 0;
  virtual void equip(Solver<4>& solver) const = 0;
};

namespace detail {

/// The cluster's if there is one, and otherwise the Automatic one.
template <int B>
Solver<B> default_solver(const Cluster* cluster) {
  Solver<B> solver;
  if (cluster != nullptr) {
    cluster->equip(solver);
  }
  return solver;
}

}  // namespace detail

}  // namespace coapt::linalg
