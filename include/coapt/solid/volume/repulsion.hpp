// How a shell meets a rigid obstacle.
#pragma once

#include <utility>
#include <vector>

#include "coapt/solid/any_structure.hpp"

namespace coapt::solid::detail {

/// The law's energy at the gap of each node of the mid-surface, times the node's area at rest.
template <int Dim, class Obstacle, class Law>
class Repulsion {
 public:
  Repulsion(const StructureView<Dim>& structure, Obstacle obstacle, Law law)
      : obstacle_(std::move(obstacle)),
        law_(std::move(law)),
        block_(structure.block()),
        points_(structure.points()),
        areas_(structure.areas(structure.positions(Vector::Zero(structure.mass().size())))) {
    coapt::detail::check(obstacle_);
    coapt::detail::check(law_);
  }

  [[nodiscard]] double energy(const Vector& d) const {
    double sum = 0;
    for (int node = 0; node < areas_.size(); ++node) {
      sum += stored(d, node).value;
    }
    return sum;
  }

  void add(const Vector& d, Tangent& sum) const {
    for (int node = 0; node < areas_.size(); ++node) {
      const Dual<Dim> own = stored(d, node);
      sum.gradient.segment<Dim>(block_ * node) += own.gradient;
      sum.add<Dim>(block_ * node, own.hessian);
    }
  }

  void add_contact_forces(const Vector& d, ContactForces& sum) const {
    for (int node = 0; node < areas_.size(); ++node) {
      sum.normal[node] += stored(d, node).gradient.norm();
    }
  }

 private:
  [[nodiscard]] Dual<Dim> stored(const Vector& d, int node) const {
    Small<Dual<Dim>, Dim> x;
    for (int i = 0; i < Dim; ++i) {
      x[i] = Dual<Dim>::variable(i, points_[node][i] + d[block_ * node + i]);
    }
    return areas_[node] * Dual<Dim>(law_.energy(Dual<Dim>(obstacle_.gap(x))));
  }

  Obstacle obstacle_;
  Law law_;
  int block_;
  std::vector<Vec<Dim>> points_;
  Nodal<1> areas_;
};

}  // namespace coapt::solid::detail
