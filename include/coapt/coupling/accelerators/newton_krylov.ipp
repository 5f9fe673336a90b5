// The bodies of what newton_krylov.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/coupling/accelerators/newton_krylov.hpp"

namespace coapt::coupling {

COAPT_FUNC void NewtonKrylovOptions::check() const {
  require(forcing > 0 && forcing < 1, "the forcing term must lie between 0 and 1, not {}", forcing);
  require(products >= 1, "a Newton step needs at least one product, not {}", products);
}

COAPT_FUNC NewtonKrylov::NewtonKrylov(const NewtonKrylovOptions& options)
    : options_(options), secants_(options.secants) {
  options.check();
}

COAPT_FUNC void NewtonKrylov::start() {
  secants_.start();
  gmres_.forget();
  norms_.clear();
}

COAPT_FUNC Vector NewtonKrylov::next(Vector guess, const Vector& response, const Derivative& derivative) {
  require(static_cast<bool>(derivative),
          "Newton's method needs the derivatives of both solvers; without them choose Aitken or IQN-ILS");
  Vector residual = response - guess;
  secants_.add(guess, residual);
  if (overshot(residual)) {  // what was learnt elsewhere may be to blame
    secants_.forget(1);
    gmres_.forget();
    origin_.worst = std::max(origin_.worst, residual.norm());
    if (origin_.share > shortest) {
      return shortened(guess, residual);
    }
    norms_.push_back(2 * origin_.worst);  // no part of the step helps, so the next may rise as far
  }
  origin_ = {.guess = guess, .residual = residual};
  norms_.push_back(residual.norm());
  if (norms_.end() - std::ranges::min_element(norms_) > patience) {  // secants from afar can hold it up for ever
    secants_.forget();
    norms_ = {residual.norm()};
  }
  secants_.descend(guess, residual);
  const auto jacobian = [&](const Vector& change) -> Vector { return change - derivative(change); };
  return guess + gmres_.solve(jacobian, residual, options_.forcing * residual.norm(), options_.products);
}

/// By Armijo's rule, against the worst of the last four.
COAPT_FUNC bool NewtonKrylov::overshot(const Vector& residual) const {
  const auto recent = norms_.end() - std::min<std::ptrdiff_t>(4, std::ssize(norms_));
  return !norms_.empty() && residual.norm() > (1 - 1e-4 * origin_.share) * *std::max_element(recent, norms_.end());
}

/// To where the residual would be least if it were linear along the step, within safe bounds.
COAPT_FUNC Vector NewtonKrylov::shortened(const Vector& guess, const Vector& residual) {
  const Vector fall = origin_.residual - residual;
  const double least = fall.isZero(0) ? 0 : origin_.residual.dot(fall) / fall.squaredNorm();
  const double cut = std::clamp(least, 0.1, 0.5);
  origin_.share *= cut;
  return origin_.guess + cut * (guess - origin_.guess);
}

}  // namespace coapt::coupling
