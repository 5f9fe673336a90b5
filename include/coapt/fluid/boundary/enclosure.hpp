// The parts of a flow with no open boundary: in each the fluxes must balance, and the pressure is known up to a
// constant.
#pragma once

#include <vector>

#include "coapt/fem/volume.hpp"
#include "coapt/fluid/boundary/boundary.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
class Enclosure {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  Enclosure(const Domain<Cell>& domain, const Boundary<Cell>& boundary);

  /// Throws if the boundary values in x carry more net flux than their discretisation accounts for.
  /// `w` is the velocity of the mesh, and empty if that is fixed.
  void check_balance(const Boundary<Cell>& boundary, const stepping::Step& step, const Vector& x, const Nodal<dim>& w);

  /// Spreads what imbalance remains over each chamber. The system then has a solution with zero pressure at the
  /// chamber's first node, which a second spring on that pressure singles out; the guess x is shifted to match.
  void pin(linalg::System<block>& system, Vector& x) const;

  /// Those first nodes.
  [[nodiscard]] std::vector<int> pinned() const;

  /// Shifts the pressure to a mean of zero in each chamber.
  void level(Vector& x) const;

 private:
  struct Chamber {
    std::vector<int> nodes;
    std::vector<mesh::Facet> walls;
    double volume = 0;
    std::string label;  // for messages; empty if this is the whole flow
  };

  void find_chambers(const Boundary<Cell>& boundary);
  void weigh();

  template <class Visit>
  void for_each_point(const Chamber& chamber, const Visit& visit) const;

  [[nodiscard]] double motion_error(const Chamber& chamber, const stepping::Step& step, const Nodal<dim>& w,
                                    bool against_functions) const;

  const Domain<Cell>* domain_;
  std::vector<Chamber> chambers_;
  std::vector<double> volumes_;  // by node
  bool stale_ = true;            // they are missing, or are those of a move that may have been taken back
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/boundary/enclosure.ipp"
#endif
