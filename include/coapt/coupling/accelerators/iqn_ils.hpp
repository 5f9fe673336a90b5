// The interface quasi-Newton method with an inverse Jacobian from least squares.
#pragma once

#include "coapt/coupling/accelerator.hpp"
#include "coapt/coupling/accelerators/secants.hpp"

namespace coapt::coupling {

/// Takes a Newton step in the directions that earlier exchanges have explored, and a plain one in the others.
class IqnIls {
 public:
  /// `first` is the share of the way to the response while there are no secants.
  explicit IqnIls(const SecantOptions& options = {}, double first = 0.01) : secants_(options), first_(first) {
    require(first > 0 && first <= 1, "IQN-ILS's first share must lie above 0 and at most at 1, not {}", first);
    require(options.capacity > 0, "IQN-ILS needs room for at least one secant");
  }

  void start() { secants_.start(); }

  [[nodiscard]] Vector next(Vector guess, const Vector& response, const Derivative& /*derivative*/ = {}) {
    Vector residual = response - guess;
    secants_.add(guess, residual);
    secants_.descend(guess, residual);
    return guess + (secants_.size() > 0 ? 1 : first_) * residual;
  }

  void finish(const Vector& guess, const Vector& response) { secants_.finish(guess, response - guess); }
  void forget() { secants_.forget(); }
  void archive(Archive& archive) { secants_.archive(archive); }

 private:
  detail::Secants secants_;
  double first_;
};

}  // namespace coapt::coupling
