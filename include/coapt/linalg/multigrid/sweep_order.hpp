// An order of the rows in which threads can share a triangular sweep without cutting the matrix apart.
#pragma once

#include <vector>

#include "coapt/linalg/matrix/pattern.hpp"

namespace coapt::linalg::detail {

/// Each thread has a range of rows. Those of them that reach into an earlier range are its seam, and the others its
/// interior. No two interiors touch, so they come first, side by side, and the seams follow. Only what joins two seams
/// is lost.
class SweepOrder {
 public:
  SweepOrder() = default;
  explicit SweepOrder(const Pattern& pattern);

  [[nodiscard]] int threads() const { return threads_; }
  /// The interiors, and then the seams.
  [[nodiscard]] const std::vector<int>& rows(int list) const { return lists_[list]; }
  [[nodiscard]] int list_of(int row) const { return list_of_[row]; }
  [[nodiscard]] int place(int row) const { return places_[row]; }

  /// Neither of two rows precedes the other if they are swept side by side, or if one is a ghost.
  [[nodiscard]] bool precedes(int first, int second) const;

  /// Calls `work(list)` for the interiors and then for the seams, or the other way round.
  template <std::invocable<int> Work>
  void for_each_list(bool backwards, const Work& work) const {
    for (const bool seams : {backwards, !backwards}) {
      for_each_part(seams ? threads_ - 1 : threads_, [&](int part) { work(seams ? threads_ + 1 + part : part); });
    }
  }

 private:
  int threads_ = 0;
  std::vector<std::vector<int>> lists_;
  std::vector<int> list_of_;
  std::vector<int> places_;
};

}  // namespace coapt::linalg::detail

#ifndef COAPT_COMPILED
#include "coapt/linalg/multigrid/sweep_order.ipp"
#endif
