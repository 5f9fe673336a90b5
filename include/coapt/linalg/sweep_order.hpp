// An order of the rows in which threads can share a triangular sweep without cutting the matrix apart.
#pragma once

#include <algorithm>
#include <vector>

#include "coapt/linalg/pattern.hpp"

namespace coapt::linalg::detail {

/// Each thread has a range of rows. Those of them that reach into an earlier range are its seam, and the others its
/// interior. No two interiors touch, so they come first, side by side, and the seams follow. Only what joins two seams
/// is lost.
class SweepOrder {
 public:
  SweepOrder() = default;

  explicit SweepOrder(const Pattern& pattern)
      : threads_(pattern.parts()), lists_(2 * threads_), list_of_(pattern.rows()), places_(pattern.rows()) {
    const auto in_seam = [&](int row, int begin) { return pattern.columns[pattern.starts[row]] < begin; };
    std::vector<int> begins(threads_ + 1, pattern.rows());
    begins[0] = 0;
    for (int part = 1; part < threads_; ++part) {
      const Range rows = pattern.part(part, threads_);
      int seam = 0;
      for (int row = rows.begin; row < rows.end; ++row) {
        seam += in_seam(row, rows.begin) ? 1 : 0;
      }
      begins[part] = std::max(begins[part - 1], rows.begin - seam * (threads_ - part) / threads_);  // even interiors
    }
    for (int part = 0; part < threads_; ++part) {
      for (int row = begins[part]; row < begins[part + 1]; ++row) {
        list_of_[row] = in_seam(row, begins[part]) ? threads_ + part : part;
        places_[row] = static_cast<int>(lists_[list_of_[row]].size());
        lists_[list_of_[row]].push_back(row);
      }
    }
  }

  [[nodiscard]] int threads() const { return threads_; }
  /// The interiors, and then the seams.
  [[nodiscard]] const std::vector<int>& rows(int list) const { return lists_[list]; }
  [[nodiscard]] int list_of(int row) const { return list_of_[row]; }
  [[nodiscard]] int place(int row) const { return places_[row]; }

  /// Neither of two rows precedes the other if they are swept side by side, or if one is a ghost.
  [[nodiscard]] bool precedes(int first, int second) const {
    if (std::max(first, second) >= std::ssize(list_of_)) {
      return false;
    }
    const int a = list_of_[first];
    const int b = list_of_[second];
    return a == b ? first < second : a < threads_ && b >= threads_;
  }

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
