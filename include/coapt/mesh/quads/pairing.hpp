// Joins the triangles of a surface two by two.
#pragma once

#include <algorithm>
#include <array>
#include <queue>
#include <utility>
#include <vector>

#include "coapt/mesh/quads/quality.hpp"
#include "coapt/mesh/quads/skin.hpp"

namespace coapt::mesh::detail {

/// The best pair comes first. A pair gains for each side that it has on the rim or on a finished quadrilateral, so that
/// among pairs of like quality rows grow from there and leave few triangles between them.
class Pairing {
 public:
  Pairing(const Skin& skin, const Metric& metric, double least_quality, double greatest_fold)
      : skin_(skin), beyond_(triangles_beyond(skin.triangles)), worth_(3 * beyond_.size(), -1), paired_(skin.size()) {
    for (int side = 0; side < std::ssize(worth_); ++side) {
      if (other(side) >= 0) {
        const auto [a, b, c, d] = nodes(side);
        const QuadCorners x{skin.points[a], skin.points[b], skin.points[c], skin.points[d]};
        const double quality = angle_quality(x, metric_at(metric, x));
        if (quality > 0 && quality >= least_quality && fold(x, 0) <= greatest_fold) {
          worth_[side] = quality * std::cos(fold(x, 0));
        }
      }
    }
  }

  /// The quadrilaterals, and then the triangles that are left.
  std::vector<Loop> cells() && {
    std::vector<Loop> result;
    for (int triangle = 0; triangle < skin_.size(); ++triangle) {
      offer(triangle);
    }
    while (!offers_.empty()) {
      const int side = offers_.top().second;
      offers_.pop();
      if (is_open(side)) {
        const auto quad = nodes(side);
        result.emplace_back(quad.begin(), quad.end());
        paired_[side / 3] = paired_[other(side)] = true;
        for (const int half : {side / 3, other(side)}) {
          std::ranges::for_each(beyond_[half], [&](int next) { offer(next); });
        }
      }
    }
    for (int triangle = 0; triangle < skin_.size(); ++triangle) {
      if (!paired_[triangle]) {
        result.emplace_back(skin_.triangles[triangle].begin(), skin_.triangles[triangle].end());
      }
    }
    return result;
  }

 private:
  static constexpr double gain = 0.05;

  /// Side 3 t + k runs from corner k of triangle t to the next.
  [[nodiscard]] int other(int side) const { return beyond_[side / 3][side % 3]; }

  [[nodiscard]] bool is_open(int side) const {
    return worth_[side] >= 0 && !paired_[side / 3] && !paired_[other(side)];
  }

  /// Of the quadrilateral that has this side as its diagonal from corner 0.
  [[nodiscard]] std::array<int, 4> nodes(int side) const {
    const auto own = [&](int k) { return skin_.triangles[side / 3][(side + k) % 3]; };
    const auto [a, b, c] = skin_.triangles[other(side)];
    return {own(0), a + b + c - own(0) - own(1), own(1), own(2)};
  }

  [[nodiscard]] double gains(int triangle) const {
    return gain * static_cast<double>(
                      std::ranges::count_if(beyond_[triangle], [&](int next) { return next < 0 || paired_[next]; }));
  }

  void offer(int triangle) {
    for (int side = 3 * triangle; triangle >= 0 && side < 3 * triangle + 3; ++side) {
      if (is_open(side)) {
        offers_.emplace(worth_[side] + gains(triangle) + gains(other(side)), side);
      }
    }
  }

  const Skin& skin_;
  Beyond beyond_;
  std::vector<double> worth_;  ///< of the pair at each side; negative if there is to be none
  std::vector<bool> paired_;
  std::priority_queue<std::pair<double, int>> offers_;
};

}  // namespace coapt::mesh::detail
