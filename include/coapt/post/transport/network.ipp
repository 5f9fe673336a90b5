// The bodies of what network.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/linalg/solver.hpp"
#include "coapt/post/transport/network.hpp"

namespace coapt::post::detail {

COAPT_FUNC void Network::add_flux(int from, int to, double flux) {
  fluxes[pattern->offset(from, to)] += flux;
  fluxes[pattern->offset(to, from)] -= flux;
}

COAPT_FUNC void Network::balance(const Vector& growth) {
  // Every edge conducts a little, and every node leaks far less, so that still or sealed fluid has a solution too.
  const double least = 1e-3 * fluxes.cwiseAbs().mean();
  if (least == 0) {
    return;
  }
  const Vector conductances = fluxes.array().abs() + least;
  linalg::System<1> system{linalg::BlockMatrix<1>(pattern), -growth - outflows};
  for (int row = 0; row < pattern->rows(); ++row) {
    double sum = 0;
    for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; ++k) {
      system.matrix[k](0) = -conductances[k];
      sum += pattern->columns[k] != row ? conductances[k] : 0;
      system.load[row] -= fluxes[k];
    }
    system.matrix(row, row)(0) = (1 + 1e-6) * sum;
  }
  const Vector potential = linalg::solve(system, 1e-4);
  for (int row = 0; row < pattern->rows(); ++row) {
    for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; ++k) {
      fluxes[k] += conductances[k] * (potential[row] - potential[pattern->columns[k]]);
    }
  }
}

/// The unknown is the change of the age. With balanced fluxes this is the conservative form, and in any case a uniform
/// age stays uniform.
COAPT_FUNC Vector Network::aged(const Vector& ages, const Vector& before, const Vector& rises, double step) const {
  linalg::System<1> system{linalg::BlockMatrix<1>(pattern), before};
  for (int row = 0; row < pattern->rows(); ++row) {
    double inflow = std::max(0.0, -outflows[row]);
    system.load[row] -= inflow * ages[row];
    for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; ++k) {
      const double in = std::max(0.0, -fluxes[k]);
      system.matrix[k](0) = -in;
      inflow += in;
      system.load[row] -= in * (ages[row] - ages[pattern->columns[k]]) + fluxes[k] * rises[k];
    }
    system.matrix(row, row)(0) = before[row] / step + inflow;
  }
  return ages + linalg::solve(system, 1e-7);
}

}  // namespace coapt::post::detail
