// The pressure in cavities that shut valves seal, which a small residual does not vouch for.
#pragma once

#include <Eigen/LU>
#include <map>
#include <vector>

#include "coapt/linalg/operator/operator.hpp"

namespace coapt::fluid::detail {

template <int Dim>
struct Cavity {
  std::vector<int> nodes;
  std::map<int, Vec<Dim>> valves;  ///< by free node of its shut valves: its share of their outward area
};

/// A flux that a solve leaves unbalanced raises a cavity's pressure by R/A times itself. So this removes that one error
/// from the solution x of op x = b. The valves' nodes are first given the velocities that their own rows ask for, which
/// the resistance dominates. Each cavity's pressure is then shifted, and those velocities with it, until its
/// continuity equations sum to zero.
template <int Dim>
void balance(const std::vector<Cavity<Dim>>& cavities, const linalg::Operator<Dim + 1>& op, const Vector& b,
             Vector& x) {
  constexpr int block = Dim + 1;
  const int count = static_cast<int>(cavities.size());
  Vector pressures = Vector::Zero(x.size());
  pressures(Eigen::seqN(Dim, x.size() / block, block)) = x(Eigen::seqN(Dim, x.size() / block, block));
  Vector compliance = Vector::Zero(x.size());
  for (const Cavity<Dim>& cavity : cavities) {
    for (const auto& [node, area] : cavity.valves) {
      compliance.segment<Dim>(block * node) = op.weights().template segment<Dim>(block * node).cwiseAbs2();
    }
  }
  // The pressures drop out of those sums, but their round-off would not.
  Vector product;
  op.multiply(x - pressures, product);
  const Vector rest = b - product;
  op.multiply(pressures, product);
  const Vector relaxed = compliance.cwiseProduct(rest - product);
  Eigen::MatrixXd shifts = Eigen::MatrixXd::Zero(x.size(), count);
  Eigen::MatrixXd fluxes = Eigen::MatrixXd::Zero(count, x.size());
  Vector excess = Vector::Zero(count);
  for (int k = 0; k < count; ++k) {
    for (const int node : cavities[k].nodes) {
      shifts(block * node + Dim, k) = 1;
      excess[k] += rest[block * node + Dim];
    }
    op.multiply(shifts.col(k), product);
    shifts.col(k) -= compliance.cwiseProduct(product);
    for (const auto& [node, area] : cavities[k].valves) {
      fluxes.row(k).segment<Dim>(block * node) = area;
    }
  }
  const Eigen::MatrixXd conductances = fluxes.lazyProduct(shifts);
  x += relaxed + shifts * conductances.partialPivLu().solve(Vector(excess - fluxes * relaxed));
}

}  // namespace coapt::fluid::detail
