// Checks a structure's tangent by finite differences.
#pragma once

#include <algorithm>
#include <random>

#include "coapt/solid/structure.hpp"

namespace support {

inline coapt::Vector random_vector(Eigen::Index size, double scale, int seed = 1) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> any(-scale, scale);
  return coapt::Vector::NullaryExpr(size, [&] { return any(random); });
}

/// The worst error of the gradient and of its derivative along some random directions, relative to their sizes.
template <coapt::solid::Structure S>
double tangent_error(const S& structure, const coapt::Vector& d, double time = 0, double h = 1e-6) {
  using namespace coapt;
  const int size = static_cast<int>(d.size());
  const solid::Tangent tangent = structure.tangent(d, time);
  const linalg::SparseMatrix matrix =
      linalg::sparse_matrix(size, size, tangent.hessian) + linalg::sparse_matrix(size, size, tangent.skew);
  double worst = 0;
  for (int seed = 2; seed < 8; ++seed) {
    const Vector way = random_vector(size, h, seed);
    const double rise = structure.energy(d + way, time) - structure.energy(d - way, time) -
                        solid::work(structure, Vector(d - way), Vector(d + way), time);
    const Vector change =
        solid::gradient(structure, Vector(d + way), time) - solid::gradient(structure, Vector(d - way), time);
    for (const double error : {std::abs(rise / 2 - tangent.gradient.dot(way)) / (tangent.gradient.norm() * h),
                               (change / 2 - matrix * way).norm() / (matrix * way).norm()}) {
      worst = std::isnan(error) ? HUGE_VAL : std::max(worst, error);
    }
  }
  return worst;
}

}  // namespace support
