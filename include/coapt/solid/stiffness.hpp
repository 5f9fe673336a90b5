// The factorised stiffness of a structure, among the displacements that its supports and constraints allow.
#pragma once

#include <Eigen/Cholesky>
#include <cmath>
#include <variant>
#include <vector>

#include "coapt/linalg/ldlt.hpp"
#include "coapt/solid/any_structure.hpp"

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
class Stiffness {
 public:
  Eigen::MatrixXd normals;  ///< a column for each constraint; no displacement has a part along one

  void update(const StructureView<Dim>& structure, const Tangent& tangent, const linalg::SparseMatrix& springs) {
    const int size = static_cast<int>(tangent.gradient.size());
    frontal_ = Dim == 3 && structure.block() == shell_block;
    symmetric_ = linalg::sparse_matrix(size, size, tangent.hessian) + springs;
    hold(structure.held(), symmetric_);
    skew_ = linalg::sparse_matrix(size, size, tangent.skew);
    hold(structure.held(), skew_, 0);
  }

  [[nodiscard]] const linalg::SparseMatrix& symmetric() const { return symmetric_; }
  [[nodiscard]] linalg::SparseMatrix whole() const { return symmetric_ + skew_; }
  /// To each of the normals as a force, without the constraints.
  [[nodiscard]] const Eigen::MatrixXd& responses() const { return responses_; }
  [[nodiscard]] bool has_skew() const { return skew_.nonZeros() > 0; }

  /// Of the symmetric part, with `shift` times `weights` added to its diagonal. Gives the number of directions in which
  /// that is negative, or -1 if it is singular.
  int factorize(double shift = 0, const Vector& weights = {}) {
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
    const int negatives = by_factors(*this, [](const auto& factors) { return factors.negatives(); });
    if (normals.cols() == 0) {
      return negatives;
    }
    responses_.resizeLike(normals);
    for (int k = 0; k < normals.cols(); ++k) {
      responses_.col(k) = solve(normals.col(k));
    }
    coupling_.compute(normals.transpose() * responses_);
    return negatives - static_cast<int>((coupling_.vectorD().array() < 0).count());
  }

  /// Past a buckling load the Hessian is indefinite, and is shifted until a step leads downhill. The search starts a
  /// little below the shift that was needed last, which is returned.
  double factorize_definite() {
    const Vector weights = symmetric_.diagonal().cwiseAbs();
    double shift = shift_ > 1e-11 ? shift_ / 10 : 0;
    while (factorize(shift, weights) != 0) {
      shift = shift > 0 ? 10 * shift : least_shift(weights);
      if (shift > 1e6) {
        throw SolveError("the structure has no stiffness against its load: check its supports and its material");
      }
    }
    return shift_ = shift;
  }

  /// By the latest factors, without the constraints.
  [[nodiscard]] Vector solve(const Vector& force) const {
    return by_factors(*this, [&](const auto& factors) { return factors.solve(force); });
  }

  /// The displacement under a force, by the latest factors.
  Vector respond(const Vector& force, Vector& multipliers) const {
    Vector change = solve(force);
    multipliers.resize(normals.cols());
    if (normals.cols() > 0) {
      multipliers = coupling_.solve(Vector(-normals.transpose() * change));
      change += responses_ * multipliers;
    }
    return change;
  }

  /// The same with the skew part, and without the shift if so asked. Generalised conjugate residuals find the force
  /// that the factors bear.
  Vector respond_whole(const Vector& force, Vector& multipliers, bool unshifted = false) const {
    const auto rest = [&](const Vector& x) {
      Vector product = skew_ * x;
      if (unshifted && added_.size() > 0) {
        product -= added_.cwiseProduct(x);
      }
      return product;
    };
    Vector borne = force;
    Vector change = respond(force, multipliers);
    Vector residual = -rest(change);
    std::vector<std::pair<Vector, Vector>> directions;  // each with its image; the images are orthonormal
    while (residual.norm() > 1e-4 * force.norm() && directions.size() < 20) {
      Vector direction = residual;
      Vector image = residual + rest(respond(residual, multipliers));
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
    return directions.empty() ? change : respond(borne, multipliers);
  }

 private:
  static constexpr int shell_block = 5;

  /// A shell in 3D has dense fronts. The factors of any other structure are taken to be thin.
  template <class Self, class Use>
  static auto by_factors(Self& self, const Use& use) {
    if constexpr (Dim == 3) {
      if (self.frontal_) {
        return use(self.fronts_);
      }
    }
    return use(self.thin_);
  }

  /// The power of ten from 1e-12 to 1 that will do, by bisection.
  double least_shift(const Vector& weights) {
    int low = -13;
    int high = 0;
    while (high - low > 1) {
      const int middle = (low + high) / 2;
      (factorize(std::pow(10.0, middle), weights) == 0 ? high : low) = middle;
    }
    return std::pow(10.0, high);
  }

  double shift_ = 0;
  linalg::SparseMatrix symmetric_;
  linalg::SparseMatrix skew_;
  Vector added_;  // to the diagonal of what was factorised
  bool frontal_ = false;
  linalg::detail::ThinLdlt<> thin_;
  std::conditional_t<Dim == 3, linalg::detail::FrontalLdlt<shell_block>, std::monostate> fronts_;
  Eigen::MatrixXd responses_;
  Eigen::LDLT<Eigen::MatrixXd> coupling_;
};

}  // namespace coapt::solid::detail
