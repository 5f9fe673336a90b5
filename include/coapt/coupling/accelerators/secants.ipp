// The bodies of what secants.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/coupling/accelerators/secants.hpp"

namespace coapt::coupling {

COAPT_FUNC void SecantOptions::check() const {
  require(reuse >= 0, "the number of steps whose secants are reused cannot be {}", reuse);
  require(filter >= 1e-6 && filter < 1, "the secants' filter must lie in [1e-6, 1), not {}", filter);
  require(capacity >= 0, "the number of secants that are kept cannot be {}", capacity);
}

namespace detail {

COAPT_FUNC Secants::Secants(const SecantOptions& options) : options_(options) { options.check(); }

COAPT_FUNC void Secants::start() {
  guess_.resize(0);
  keep([&](int k) { return secants_[k].age > 0 && secants_[k].age <= options_.reuse; });
}

COAPT_FUNC void Secants::finish(const Vector& guess, const Vector& residual) {
  add(guess, residual);
  std::ranges::for_each(secants_, [](Secant& secant) { ++secant.age; });
  start();
}

COAPT_FUNC void Secants::forget(int age) {
  keep([&](int k) { return secants_[k].age < age; });
}

COAPT_FUNC void Secants::add(const Vector& guess, const Vector& residual) {
  if (const double length = guess_.size() > 0 ? (residual - residual_).norm() : 0; length > 0) {
    secants_.insert(secants_.begin(), {(guess - guess_) / length, (residual - residual_) / length});
    Eigen::MatrixXd wider(size(), size());
    wider.bottomRightCorner(size() - 1, size() - 1) = overlaps_;
    wider.col(0) = overlaps(secants_[0].change);
    wider.row(0) = wider.col(0).transpose().eval();
    overlaps_ = wider;
  }
  guess_ = guess;
  residual_ = residual;
}

COAPT_FUNC void Secants::descend(Vector& guess, Vector& residual) {
  const Eigen::MatrixXd factor = filter();
  const auto lower = factor.triangularView<Eigen::Lower>();
  for (int pass = 0; pass < 2; ++pass) {  // the second mends what the normal equations lose
    const Vector amounts = lower.transpose().solve(lower.solve(overlaps(residual)));
    for (int k = 0; k < size(); ++k) {
      guess -= amounts[k] * secants_[k].move;
      residual -= amounts[k] * secants_[k].change;
    }
  }
}

COAPT_FUNC void Secants::archive(Archive& archive) {
  archive("secants", secants_);
  archive("overlaps", overlaps_);
}

COAPT_FUNC void Secants::Secant::archive(Archive& archive) {
  archive("move", move);
  archive("change", change);
  archive("age", age);
}

COAPT_FUNC Vector Secants::overlaps(const Vector& residual) const {
  return Vector::NullaryExpr(size(), [&](Eigen::Index k) { return secants_[k].change.dot(residual); });
}

/// Cholesky's factor of the overlaps is that of a QR of the changes, so its diagonal is what is independent of each.
COAPT_FUNC Eigen::MatrixXd Secants::filter() {
  Eigen::MatrixXd factor = Eigen::MatrixXd::Zero(size(), size());
  std::vector<int> kept;
  keep([&](int k) {
    const int row = static_cast<int>(kept.size());
    for (int j = 0; j < row; ++j) {
      factor(row, j) = (overlaps_(k, kept[j]) - factor.row(row).head(j).dot(factor.row(j).head(j))) / factor(j, j);
    }
    const double square = overlaps_(k, k) - factor.row(row).head(row).squaredNorm();
    if (row >= options_.capacity || square < options_.filter * options_.filter) {
      return false;
    }
    factor(row, row) = std::sqrt(square);
    kept.push_back(k);
    return true;
  });
  return factor.topLeftCorner(size(), size());
}

/// Asks of each in turn, the newest first.
template <std::predicate<int> Wanted>
void Secants::keep(const Wanted& wanted) {
  std::vector<int> kept;
  std::vector<Secant> left;
  for (int k = 0; k < size(); ++k) {
    if (wanted(k)) {
      kept.push_back(k);
      left.push_back(std::move(secants_[k]));
    }
  }
  secants_ = std::move(left);
  overlaps_ = overlaps_(kept, kept).eval();
}

}  // namespace detail

}  // namespace coapt::coupling
