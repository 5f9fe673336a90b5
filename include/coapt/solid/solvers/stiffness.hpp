// The factorised stiffness of a structure, among the displacements that its supports allow.
#pragma once

#include <variant>

#include "coapt/linalg/direct/ldlt.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::solid::detail {

template <int Dim>
class Stiffness {
 public:
  void update(const StructureView<Dim>& structure, const Tangent& tangent, const linalg::SparseMatrix& springs);

  [[nodiscard]] const linalg::SparseMatrix& symmetric() const { return symmetric_; }
  [[nodiscard]] bool has_skew() const { return skew_.nonZeros() > 0; }

  /// Of the symmetric part, with `shift` times `weights` added to its diagonal. Gives the number of directions in which
  /// that is negative, or -1 if it is singular.
  int factorize(double shift = 0, const Vector& weights = {});

  /// Past a buckling load the Hessian is indefinite, and is shifted until a step leads downhill. The search starts a
  /// little below the shift that was needed last, which is returned.
  double factorize_definite();

  /// The displacement under a force, by the latest factors.
  [[nodiscard]] Vector solve(const Vector& force) const;

  /// The same with the skew part, and without the shift if so asked. Generalised conjugate residuals find the force
  /// that the factors bear.
  [[nodiscard]] Vector solve_whole(const Vector& force, bool unshifted = false) const;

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

  double least_shift(const Vector& weights);

  double shift_ = 0;
  linalg::SparseMatrix symmetric_;
  linalg::SparseMatrix skew_;
  Vector ties_;   // on the diagonal
  Vector added_;  // to the diagonal of what was factorised
  bool frontal_ = false;
  linalg::detail::ThinLdlt<> thin_;
  std::conditional_t<Dim == 3, linalg::detail::FrontalLdlt<shell_block>, std::monostate> fronts_;
};

}  // namespace coapt::solid::detail

#ifndef COAPT_COMPILED
#include "coapt/solid/solvers/stiffness.ipp"
#endif
