// When the coarse levels of a multigrid method are worth building anew.
#pragma once

#include "coapt/linalg/linear_solver.hpp"

namespace coapt::linalg::detail {

/// That is when their age has cost as many iterations as a rebuild would, and at regular intervals.
class Ageing {
 public:
  [[nodiscard]] bool fresh() const { return age_ == 0; }
  [[nodiscard]] bool due() const { return wasted_ > rebuild_cost || age_ >= lifetime; }

  void age() { ++age_; }
  void expire() { age_ = lifetime; }

  void observe(const Report& report);
  void archive(Archive& archive);

 private:
  static constexpr int lifetime = 25;
  static constexpr double rebuild_cost = 10;

  int age_ = 0;            // matrices since the last rebuild
  double fresh_pace_ = 0;  // iterations a digit just after it
  double wasted_ = 0;      // iterations beyond that pace since
};

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/multigrid/ageing.ipp"
#endif
