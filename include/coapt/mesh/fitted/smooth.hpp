// Moves the free nodes of a planar mesh so that its cells come closer to equilateral triangles or to squares.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "coapt/geometry/polygon.hpp"

namespace coapt::mesh::detail {

/// 1 for the ideal corner at `here`, and without bound as it flattens. It stays finite and goes on growing as the
/// corner inverts, so that lowering it untangles.
template <std::size_t N>
double corner_distortion(const Vec<2>& before, const Vec<2>& here, const Vec<2>& after) {
  double squares = ((before - here).squaredNorm() + (after - here).squaredNorm()) / 2;
  if constexpr (N == 3) {
    squares = (squares + (after - before).squaredNorm() / 2) / std::numbers::sqrt3;
  }
  const double fullness = geometry::orientation(before, here, after) / squares;
  constexpr double flat = 1e-6;
  return fullness > flat ? 1 / fullness : (2 - fullness) / flat;
}

template <std::size_t N>
double cell_distortion(const std::vector<Vec<2>>& points, const std::array<int, N>& cell) {
  double worst = 0;
  for (std::size_t a = 0; a < (N == 3 ? 1 : N); ++a) {
    worst =
        std::max(worst, corner_distortion<N>(points[cell[a]], points[cell[(a + 1) % N]], points[cell[(a + 2) % N]]));
  }
  return worst;
}

template <std::size_t N>
class Smoother {
 public:
  Smoother(std::vector<Vec<2>>& points, const std::vector<std::array<int, N>>& cells)
      : points_(&points), around_(points.size()) {
    for (auto cell : cells) {
      for (std::size_t a = 0; a < N; ++a) {
        around_[cell[0]].push_back(cell);
        std::ranges::rotate(cell, cell.begin() + 1);
      }
    }
  }

  /// Tries each node in the middle of its neighbours, which evens out sizes. Where cells stay poor, it then searches.
  void sweep(const std::vector<bool>& fixed) {
    auto& points = *points_;
    for (int node = 0; node < std::ssize(points); ++node) {
      if (fixed[node] || around_[node].empty()) {
        continue;
      }
      Vec<2> middle = Vec<2>::Zero();
      double step = 0;
      for (const auto& cell : around_[node]) {
        middle += points[cell[1]] / around_[node].size();
        step += (points[cell[1]] - points[node]).norm() / (8 * around_[node].size());
      }
      double least = cost(node);
      attempt(node, middle, least);
      for (int round = 0; round < 4 && least > poor; ++round, step /= 2) {
        for (const Vec<2>& direction : {Vec<2>{1, 0}, Vec<2>{0, 1}, Vec<2>{-1, 0}, Vec<2>{0, -1}}) {
          attempt(node, points[node] + step * direction, least);
        }
      }
    }
  }

 private:
  static constexpr double poor = 1.5;

  /// The mean fourth power of the distortions round a node, in which the worst cell has most say.
  [[nodiscard]] double cost(int node) const {
    double sum = 0;
    for (const auto& cell : around_[node]) {
      const double distortion = cell_distortion(*points_, cell);
      sum += (distortion * distortion) * (distortion * distortion);
    }
    return sum / around_[node].size();
  }

  void attempt(int node, Vec<2> place, double& least) {
    (*points_)[node].swap(place);
    if (const double found = cost(node); found < least) {
      least = found;
    } else {
      (*points_)[node] = place;
    }
  }

  std::vector<Vec<2>>* points_;
  std::vector<std::vector<std::array<int, N>>> around_;  // the cells of each node, turned to start at it
};

template <std::size_t N>
void smooth(std::vector<Vec<2>>& points, const std::vector<std::array<int, N>>& cells, const std::vector<bool>& fixed,
            int sweeps) {
  Smoother<N> smoother(points, cells);
  for (int k = 0; k < sweeps; ++k) {
    smoother.sweep(fixed);
  }
}

}  // namespace coapt::mesh::detail
