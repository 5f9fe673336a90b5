// The bodies of what stiffness.hpp declares.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

#include "coapt/solid/solvers/stiffness.hpp"

namespace coapt::solid::detail {

/// The matrix with the rows and columns of held unknowns cleared, but for a unit diagonal.
inline void hold(const std::vector<bool>& held, linalg::SparseMatrix& matrix, double diagonal = 1) {
  for (int column = 0; column < matrix.cols(); ++column) {
    for (linalg::SparseMatrix::InnerIterator entry(matrix, column); entry; ++entry) {
      if (held[entry.row()] || held[column]) {
        entry.valueRef() = entry.row() == column ? diagonal : 0;
      }
    }
  }
}

template <int Dim>
void Stiffness<Dim>::update(const StructureView<Dim>& structure, const Tangent& tangent,
                            const linalg::SparseMatrix& springs) {
  for (const Attachment<Dim>& attachment : structure.attachments()) {
    require(attachment.tied,
            "the structure is attached at {} to something that is not solved with it; put both into one solid::Group "
            "or coupling::System, and move neither in memory",
            to_text<Dim>(structure.points()[attachment.node]));
  }
  const int size = static_cast<int>(tangent.gradient.size());
  ties_.setZero(size);
  for (const auto& entry : tangent.ties) {
    ties_[entry.row()] += entry.row() != entry.col() || structure.held()[entry.row()] ? 0 : entry.value();
  }
  frontal_ = Dim == 3 && structure.block() == shell_block;
  symmetric_ = linalg::sparse_matrix(size, size, tangent.hessian) + springs;
  hold(structure.held(), symmetric_);
  skew_ = linalg::sparse_matrix(size, size, tangent.skew);
  hold(structure.held(), skew_, 0);
}

template <int Dim>
int Stiffness<Dim>::factorize(double shift, const Vector& weights) {
  linalg::SparseMatrix shifted;
  added_.resize(0);
  if (shift > 0) {
    added_ = shift * weights;
    shifted = symmetric_;
    shifted.diagonal() += added_;
  }
  if (!by_factors(*this, [&](auto& factors) { return factors.factorize(shift > 0 ? shifted : symmetric_); })) {
    return -1;
  }
  return by_factors(*this, [](const auto& factors) { return factors.negatives(); });
}

template <int Dim>
double Stiffness<Dim>::factorize_definite() {
  const Vector weights = (symmetric_.diagonal() - ties_).cwiseAbs();
  double shift = shift_ > 1e-11 ? shift_ / 10 : 0;
  while (factorize(shift, weights) != 0) {
    shift = shift > 0 ? 10 * shift : least_shift(weights);
    if (shift > 1e6) {
      throw SolveError("the structure has no stiffness against its load: check its supports and its material");
    }
  }
  return shift_ = shift;
}

template <int Dim>
Vector Stiffness<Dim>::solve(const Vector& force) const {
  return by_factors(*this, [&](const auto& factors) { return factors.solve(force); });
}

template <int Dim>
Vector Stiffness<Dim>::solve_whole(const Vector& force, bool unshifted) const {
  const auto rest = [&](const Vector& x) {
    Vector product = skew_ * x;
    if (unshifted && added_.size() > 0) {
      product -= added_.cwiseProduct(x);
    }
    return product;
  };
  Vector borne = force;
  Vector change = solve(force);
  Vector residual = -rest(change);
  std::vector<std::pair<Vector, Vector>> directions;  // each with its image; the images are orthonormal
  while (residual.norm() > 1e-4 * force.norm() && directions.size() < 20) {
    Vector direction = residual;
    Vector image = residual + rest(solve(residual));
    for (const auto& [earlier, its_image] : directions) {
      const double overlap = its_image.dot(image);
      direction -= overlap * earlier;
      image -= overlap * its_image;
    }
    const auto& [along, unit] = directions.emplace_back(direction / image.norm(), image.normalized());
    const double amount = unit.dot(residual);
    borne += amount * along;
    residual -= amount * unit;
  }
  return directions.empty() ? change : solve(borne);
}

/// The power of ten from 1e-12 to 1 that will do, by bisection.
template <int Dim>
double Stiffness<Dim>::least_shift(const Vector& weights) {
  int low = -13;
  int high = 0;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    (factorize(std::pow(10.0, middle), weights) == 0 ? high : low) = middle;
  }
  return std::pow(10.0, high);
}

}  // namespace coapt::solid::detail
