// The interface quasi-Newton method with an inverse Jacobian from least squares.
#pragma once

#include "coapt/coupling/accelerators/accelerator.hpp"
#include "coapt/coupling/accelerators/secants.hpp"

namespace coapt::coupling {

/// Takes a Newton step in the directions that earlier exchanges have explored, and a plain one in the others.
class IqnIls {
 public:
  /// `first` is the share of the way to the response while there are no secants.
  explicit IqnIls(const SecantOptions& options = {}, double first = 0.01);

  void start() { secants_.start(); }

  [[nodiscard]] Vector next(Vector guess, const Vector& response, const Derivative& derivative = {});

  void finish(const Vector& guess, const Vector& response) { secants_.finish(guess, response - guess); }
  void forget() { secants_.forget(); }
  void archive(Archive& archive) { secants_.archive(archive); }

 private:
  detail::Secants secants_;
  double first_;
};

}  // namespace coapt::coupling

#ifndef COAPT_COMPILED
#include "coapt/coupling/accelerators/iqn_ils.ipp"
#endif
