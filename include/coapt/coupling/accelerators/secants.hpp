// What the exchanges so far have shown of how the residual changes with the guess.
#pragma once

#include <vector>

#include "coapt/core/archive.hpp"
#include "coapt/core/types.hpp"

namespace coapt::coupling {

struct SecantOptions {
  int reuse = 10;  ///< the earlier steps whose secants are kept
  /// A secant is dropped when less than this share of it is independent of the newer ones.
  double filter = 0.01;
  int capacity = 200;  ///< the most that are kept

  void check() const;
};

namespace detail {

class Secants {
 public:
  explicit Secants(const SecantOptions& options);

  [[nodiscard]] int size() const { return static_cast<int>(secants_.size()); }

  /// Those of an iteration that never finished are not to be trusted.
  void start();

  void finish(const Vector& guess, const Vector& residual);

  /// Those that are at least so many steps old.
  void forget(int age = 0);

  void add(const Vector& guess, const Vector& residual);

  /// Moves a guess along the secants to where they make its residual least, and gives it that residual.
  void descend(Vector& guess, Vector& residual);

  void archive(Archive& archive);

 private:
  struct Secant {
    Vector move;    // of the guess
    Vector change;  // of the residual, of unit length
    int age = 0;    // in steps

    void archive(Archive& archive);
  };

  [[nodiscard]] Vector overlaps(const Vector& residual) const;
  Eigen::MatrixXd filter();

  template <std::predicate<int> Wanted>
  void keep(const Wanted& wanted);

  SecantOptions options_;
  std::vector<Secant> secants_;  // the newest first
  Eigen::MatrixXd overlaps_;     // of their changes
  Vector guess_;                 // the last of this iteration
  Vector residual_;
};

}  // namespace detail
}  // namespace coapt::coupling

#ifndef COAPT_COMPILED
#include "coapt/coupling/accelerators/secants.ipp"
#endif
