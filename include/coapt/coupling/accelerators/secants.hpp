// What the exchanges so far have shown of how the residual changes with the guess.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/core/archive.hpp"
#include "coapt/core/types.hpp"

namespace coapt::coupling {

struct SecantOptions {
  int reuse = 10;  ///< the earlier steps whose secants are kept
  /// A secant is dropped when less than this share of it is independent of the newer ones.
  double filter = 0.01;
  int capacity = 200;  ///< the most that are kept

  void check() const {
    require(reuse >= 0, "the number of steps whose secants are reused cannot be {}", reuse);
    require(filter >= 1e-6 && filter < 1, "the secants' filter must lie in [1e-6, 1), not {}", filter);
    require(capacity >= 0, "the number of secants that are kept cannot be {}", capacity);
  }
};

namespace detail {

class Secants {
 public:
  explicit Secants(const SecantOptions& options) : options_(options) { options.check(); }

  [[nodiscard]] int size() const { return static_cast<int>(secants_.size()); }

  /// Those of an iteration that never finished are not to be trusted.
  void start() {
    guess_.resize(0);
    keep([&](int k) { return secants_[k].age > 0 && secants_[k].age <= options_.reuse; });
  }

  void finish(const Vector& guess, const Vector& residual) {
    add(guess, residual);
    std::ranges::for_each(secants_, [](Secant& secant) { ++secant.age; });
    start();
  }

  /// Those that are at least so many steps old.
  void forget(int age = 0) {
    keep([&](int k) { return secants_[k].age < age; });
  }

  void add(const Vector& guess, const Vector& residual) {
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

  /// Moves a guess along the secants to where they make its residual least, and gives it that residual.
  void descend(Vector& guess, Vector& residual) {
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

  void archive(Archive& archive) {
    archive("secants", secants_);
    archive("overlaps", overlaps_);
  }

 private:
  struct Secant {
    Vector move;    // of the guess
    Vector change;  // of the residual, of unit length
    int age = 0;    // in steps

    void archive(Archive& archive) {
      archive("move", move);
      archive("change", change);
      archive("age", age);
    }
  };

  [[nodiscard]] Vector overlaps(const Vector& residual) const {
    return Vector::NullaryExpr(size(), [&](Eigen::Index k) { return secants_[k].change.dot(residual); });
  }

  /// Cholesky's factor of the overlaps is that of a QR of the changes, so its diagonal is what is independent of each.
  Eigen::MatrixXd filter() {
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
  void keep(const Wanted& wanted) {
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

  SecantOptions options_;
  std::vector<Secant> secants_;  // the newest first
  Eigen::MatrixXd overlaps_;     // of their changes
  Vector guess_;                 // the last of this iteration
  Vector residual_;
};

}  // namespace detail
}  // namespace coapt::coupling
