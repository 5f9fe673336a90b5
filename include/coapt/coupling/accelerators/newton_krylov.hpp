// The inexact Newton-GMRES method of Gerbeau, Vidrascu and Frey (2003, section 5).
#pragma once

#include <vector>

#include "coapt/coupling/accelerators/accelerator.hpp"
#include "coapt/coupling/accelerators/secants.hpp"
#include "coapt/linalg/krylov/recycling_gmres.hpp"

namespace coapt::coupling {

struct NewtonKrylovOptions {
  /// They correct the derivative by what the exchanges show. A capacity of zero gives the paper's method.
  /// Their filter is strict, since the derivative knows more than a secant that is barely independent.
  SecantOptions secants{.filter = 0.1};
  double forcing = 0.05;  ///< the share of its residual that GMRES may leave
  int products = 100;     ///< the most that one Newton step takes

  void check() const;
};

/// Solves (1 - derivative) change = response - guess. The Newton steps of one iteration share their Krylov spaces.
/// The residual weighs the modes by their added mass, so it may rise for one step of a sound iteration. A step is
/// therefore shortened only if it leaves more than each of the last few did.
class NewtonKrylov {
 public:
  explicit NewtonKrylov(const NewtonKrylovOptions& options = {});
  void start();
  [[nodiscard]] Vector next(Vector guess, const Vector& response, const Derivative& derivative);

  void finish(const Vector& guess, const Vector& response) { secants_.finish(guess, response - guess); }
  void forget() { secants_.forget(); }
  void archive(Archive& archive) { secants_.archive(archive); }

 private:
  /// Where the last Newton step began, and the share of it that is being tried.
  struct Origin {
    Vector guess{};
    Vector residual{};
    double share = 1;
    double worst = 0;  // residual along it
  };

  static constexpr double shortest = 0.02;
  static constexpr int patience = 12;

  [[nodiscard]] bool overshot(const Vector& residual) const;
  Vector shortened(const Vector& guess, const Vector& residual);

  NewtonKrylovOptions options_;
  detail::Secants secants_;
  linalg::detail::RecyclingGmres gmres_;
  Origin origin_;
  std::vector<double> norms_;  // that the residual has been allowed in this iteration
};

}  // namespace coapt::coupling

#ifndef COAPT_COMPILED
#include "coapt/coupling/accelerators/newton_krylov.ipp"
#endif
