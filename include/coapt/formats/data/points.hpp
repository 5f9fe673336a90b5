// Arithmetic on points, and finding those that coincide or lie near.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "coapt/formats/data/mesh_data.hpp"

namespace coapt::io::detail {

inline Point between(const Point& from, const Point& to) { return {to[0] - from[0], to[1] - from[1], to[2] - from[2]}; }
inline double dot(const Point& a, const Point& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline double length(const Point& a) { return std::sqrt(dot(a, a)); }
inline double distance(const Point& a, const Point& b) { return length(between(a, b)); }

/// Zero for a vector that has no direction.
inline Point unit(const Point& x) {
  const double norm = length(x);
  return norm > 0 && std::isfinite(norm) ? Point{x[0] / norm, x[1] / norm, x[2] / norm} : Point{};
}

inline Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

inline Point centre(std::span<const Point> points, std::span<const int> corners) {
  Point sum{};
  for (const int corner : corners) {
    for (int i = 0; i < 3; ++i) {
      sum[i] += points[corner][i] / static_cast<double>(corners.size());
    }
  }
  return sum;
}

struct PointHash {
  std::size_t operator()(const Point& point) const noexcept {
    std::uint64_t hash = 0;
    for (const double x : point) {
      hash ^= std::bit_cast<std::uint64_t>(x == 0 ? 0.0 : x);  // -0 is the same place as 0
      hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
      hash ^= hash >> 29;
    }
    return hash;
  }
};

/// For each point, the first that is equal to it.
inline std::vector<int> first_equal(std::span<const Point> points) {
  std::vector<int> slots(std::bit_ceil(2 * points.size() + 1), -1);
  std::vector<int> firsts(points.size());
  for (int point = 0; point < std::ssize(points); ++point) {
    std::size_t slot = PointHash{}(points[point]) & (slots.size() - 1);
    while (slots[slot] >= 0 && points[slots[slot]] != points[point]) {
      slot = (slot + 1) & (slots.size() - 1);
    }
    firsts[point] = slots[slot] = slots[slot] < 0 ? point : slots[slot];
  }
  return firsts;
}

/// For each point, the shortest distance to the next corner of a cell, or 0 if no cell gives one.
inline std::vector<double> local_sizes(const MeshData& data) {
  std::vector<double> sizes(data.points.size());
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    const auto corners = data.cells[cell];
    for (std::size_t a = 0; a < corners.size(); ++a) {
      const int next = corners[(a + 1) % corners.size()];
      const double size = distance(data.points[corners[a]], data.points[next]);
      for (const int end : {corners[a], next}) {
        sizes[end] = size > 0 && (sizes[end] == 0 || size < sizes[end]) ? size : sizes[end];
      }
    }
  }
  return sizes;
}

/// Points of two files are the same within this part of the local size of the cells. It lets through single precision
/// and six printed digits.
inline constexpr double same_point = 0.01;

/// A k-d tree of points, held as an ordering: the middle one of each range splits the rest.
class PointTree {
 public:
  /// Of those that cells use. Keeps a view of the points.
  explicit PointTree(const MeshData& data) : points_(data.points) {
    std::vector<bool> used(points_.size());
    for (const int corner : data.cells.corners()) {
      if (!used[corner]) {
        used[corner] = true;
        order_.push_back(corner);
      }
    }
    axes_.resize(points_.size());
    split(order_);
  }
  explicit PointTree(MeshData&&) = delete;

  /// Of all that are finite.
  explicit PointTree(std::span<const Point> points) : points_(points), axes_(points.size()) {
    for (int point = 0; point < std::ssize(points); ++point) {
      if (is_finite(points[point])) {
        order_.push_back(point);
      }
    }
    split(order_);
  }

  template <std::invocable<int> Visit>
  void search(const Point& x, double radius, const Visit& visit) const {
    search(order_, x, radius, visit);
  }

 private:
  /// Across the widest extent, since a fixed cycle of axes would not part the points of a plane.
  void split(std::span<int> range) {
    const std::size_t middle = range.size() / 2;
    if (middle == 0) {
      return;
    }
    Point extent{};
    for (int i = 0; i < 3; ++i) {
      const auto [low, high] = std::ranges::minmax(range, {}, [&](int point) { return points_[point][i]; });
      extent[i] = points_[high][i] - points_[low][i];
    }
    const auto axis = static_cast<std::uint8_t>(std::ranges::max_element(extent) - extent.begin());
    std::ranges::nth_element(range, range.begin() + middle, {}, [&](int point) { return points_[point][axis]; });
    axes_[range[middle]] = axis;
    split(range.first(middle));
    split(range.subspan(middle + 1));
  }

  template <std::invocable<int> Visit>
  void search(std::span<const int> range, const Point& x, double radius, const Visit& visit) const {
    if (range.empty()) {
      return;
    }
    const std::size_t middle = range.size() / 2;
    const int pivot = range[middle];
    const double beyond = x[axes_[pivot]] - points_[pivot][axes_[pivot]];
    if (distance(points_[pivot], x) <= radius) {
      visit(pivot);
    }
    if (beyond <= radius) {
      search(range.first(middle), x, radius, visit);
    }
    if (beyond >= -radius) {
      search(range.subspan(middle + 1), x, radius, visit);
    }
  }

  std::span<const Point> points_;
  std::vector<int> order_;
  std::vector<std::uint8_t> axes_;  ///< by point
};

}  // namespace coapt::io::detail
