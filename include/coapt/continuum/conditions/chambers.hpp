// Fluid that has no open side, with any solid that it touches, if that can neither shrink nor bulge. The level of its
// pressure is free, and what it is given to take in must be what it is given to let out.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <vector>

#include "coapt/continuum/problem.hpp"

namespace coapt::continuum::detail {

template <int Dim>
class Chamber {
 public:
  Chamber(const Problem<Dim>& problem, const std::vector<int>& cells, const std::vector<mesh::Facet>& sides)
      : sides_(problem.patches(sides)), unit_(Vector::Zero(problem.space.pressure_count())), shares_(unit_) {
    const fem::detail::MixedSpace<Dim>& space = problem.space;
    for (const int cell : cells) {
      const fem::detail::Patch<Dim> patch = space.patch(cell);
      for (int k = 0; k < space.pressures(); ++k) {
        unit_[space.pressure(cell, k)] = space.continuous() || k == 0 ? 1 : 0;
        for (int q = 0; q < patch.points() && problem.fluid(cell); ++q) {
          shares_[space.pressure(cell, k)] += patch.weights[q] * patch.pressures(k, (Dim + 1) * q);
        }
      }
    }
    shares_ /= shares_.dot(unit_);
  }

  /// Spreads the net flux that interpolating the velocities leaves.
  void balance(Vector& residual) const {
    auto mass = residual.tail(unit_.size());
    mass -= unit_.dot(mass) * shares_;
  }

  /// Refuses a net flux that is more than that.
  void check(const fem::detail::MixedSpace<Dim>& space, const Fields<Dim>& fields) const {
    Vec<3> sums = Vec<3>::Zero();
    for_each_point(space, fields, *sides_, [&](double weight, const auto& start, const auto& trial) {
      const auto& u = trial.velocity.value;
      const auto area = Deformation(start, trial, 1).area(start.normal);
      const double scale = std::max(std::abs(dot(u, area)), std::abs(dot(start.velocity.value, area)));
      sums += weight * Vec<3>(dot(u, area), scale, std::sqrt(dot(u, u)));
    });
    if (std::abs(sums[0]) > 0.02 * sums[1] + 1e-4 * sums[2]) {
      throw InputError(fmt::format("the fluid at {} has no open side, but its velocities let {:g} {} in unit time",
                                   to_text(Vec<Dim>(sides_->front().places.col(0))), std::abs(sums[0]),
                                   sums[0] > 0 ? "more out than in" : "more in than out"));
    }
  }

  /// Makes the mean over the fluid's undeformed cells zero, in a vector that ends with the pressures.
  void level(Vector& x) const { x.tail(unit_.size()) -= shares_.dot(x.tail(unit_.size())) * unit_; }

 private:
  Patches<Dim> sides_;
  Vector unit_;    // the pressure that is 1 here
  Vector shares_;  // of the volume, for each pressure's function
};

template <int Dim>
std::vector<Chamber<Dim>> sealed_chambers(const Problem<Dim>& problem) {
  const auto& nodes = problem.mesh().cells;
  mesh::detail::Groups groups(problem.mesh().node_count());
  for (int k = 0; k < nodes.size(); ++k) {
    groups.merge(nodes(k), nodes(0, k / nodes.rows()));
  }
  std::map<int, std::pair<std::vector<int>, std::vector<mesh::Facet>>> parts;
  std::set<int> open;
  for (int cell = 0; cell < nodes.cols(); ++cell) {
    parts[groups.find(nodes(0, cell))].first.push_back(cell);
    if (const auto* body = problem.body(problem.space.part(cell)); body != nullptr && body->compliance() > 0) {
      open.insert(groups.find(nodes(0, cell)));
    }
  }
  for (const auto facet : problem.mesh().boundary) {
    const auto& claims = problem.fluid(facet.cell) ? problem.claims : problem.supports;
    parts[groups.find(nodes(0, facet.cell))].second.push_back(facet);
    if (const auto claim = claims.find(facet);
        claim == claims.end() || !(claim->second.closed || claim->second.sliding)) {
      open.insert(groups.find(nodes(0, facet.cell)));
    }
  }
  std::vector<Chamber<Dim>> chambers;
  for (const auto& [group, part] : parts) {
    if (!open.contains(group) && std::ranges::any_of(part.first, [&](int cell) { return problem.fluid(cell); })) {
      chambers.emplace_back(problem, part.first, part.second);
    }
  }
  return chambers;
}

}  // namespace coapt::continuum::detail
