// How large the cells of a vessel's wall should be, from its curvature and its width.
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <queue>
#include <utility>
#include <vector>

#include "coapt/mesh/quads/true_surface.hpp"
#include "coapt/mesh/vessel/patchwork.hpp"

namespace coapt::mesh::detail {

/// Two tangents at a node. A tangent is a complex number in them.
struct TangentFrame {
  Vec<3> u;
  Vec<3> v;

  explicit TangentFrame(const Patchwork& work, int node) {
    v = work[node].normal.cross(work[work.neighbours(node)[0]].x - work[node].x).normalized();
    u = v.cross(work[node].normal);
  }

  [[nodiscard]] std::complex<double> operator()(const Vec<3>& a) const { return {a.dot(u), a.dot(v)}; }
  [[nodiscard]] Vec<3> operator()(std::complex<double> a) const { return a.real() * u + a.imag() * v; }
};

struct Curvature {
  double mean = 0;
  /// Half the difference of the principal curvatures, at twice the angle of a principal direction in the node's frame.
  std::complex<double> deviation;

  [[nodiscard]] double greatest() const { return std::abs(mean) + std::abs(deviation); }
};

/// From the folds of the edges, averaged over some two edges around. Their signs make roughness cancel.
inline std::vector<Curvature> curvatures(const Patchwork& work) {
  std::vector<Mat<3>> tensors(work.count(), Mat<3>::Zero());
  for (const auto [a, b] : work.edges()) {
    if (!work.is_rim(a, b)) {
      const Vec<3> along = (work[b].x - work[a].x).normalized();
      const Vec<3> left = work.area(a, b, work.apex(a, b));
      const Vec<3> right = work.area(b, a, work.apex(b, a));
      const double bend = std::atan2(left.cross(right).dot(along), left.dot(right)) * work.length(a, b);
      for (const int node : {a, b}) {
        tensors[node] += 1.5 * bend / work.area(node).norm() * along * along.transpose();
      }
    }
  }
  for (int round = 0; round < 5; ++round) {
    const std::vector<Mat<3>> old = tensors;
    for (int node = 0; node < work.count(); ++node) {
      const std::vector<int> others = work.neighbours(node);
      std::ranges::for_each(others, [&](int other) { tensors[node] += old[other]; });
      tensors[node] /= static_cast<double>(others.size() + 1);
    }
  }
  std::vector<Curvature> result;
  for (int node = 0; node < work.count(); ++node) {
    const auto [u, v] = TangentFrame(work, node);
    const double uu = u.dot(tensors[node] * u);
    const double vv = v.dot(tensors[node] * v);
    result.push_back({(uu + vv) / 2, {(uu - vv) / 2, u.dot(tensors[node] * v)}});
  }
  return result;
}

/// Lowers values until none grows by more than `slope` over a unit of length.
inline void limit_slope(const Patchwork& work, std::vector<double>& values, double slope) {
  std::priority_queue<std::pair<double, int>> queue;
  for (int node = 0; node < work.count(); ++node) {
    queue.emplace(-values[node], node);
  }
  while (!queue.empty()) {
    const auto [key, node] = queue.top();
    queue.pop();
    for (const int other : -key == values[node] ? work.neighbours(node) : std::vector<int>()) {
      if (const double most = values[node] + slope * work.length(node, other); most < values[other]) {
        values[other] = most;
        queue.emplace(-most, other);
      }
    }
  }
}

/// At each node, half the way across the lumen. Medians pass over rays that hit a bump or leave through an end.
inline std::vector<double> lumen_radii(const Patchwork& work, const TrueSurface& truth) {
  const double widest = truth.tree().bounds().diagonal().norm() / 2;
  std::vector<double> radii;
  for (int node = 0; node < work.count(); ++node) {
    Vec<3> inward = -work[node].normal;
    std::ranges::for_each(work.neighbours(node), [&](int other) { inward -= work[other].normal; });
    inward.normalize();
    const double lead = work[node].size / 4;  // past the roughness of the wall
    const auto hit = truth.tree().exit(work[node].x + lead * inward, inward);
    const bool opposite = hit && truth.tree().normal(hit->face).normalized().dot(inward) > 0.5;
    radii.push_back(opposite ? (lead + hit->distance) / 2 : widest);
  }
  for (int round = 0; round < 3; ++round) {
    const std::vector<double> old = radii;
    for (int node = 0; node < work.count(); ++node) {
      std::vector<double> near{old[node]};
      std::ranges::for_each(work.neighbours(node), [&](int other) { near.push_back(old[other]); });
      std::ranges::sort(near);
      radii[node] = near[near.size() / 2];
    }
  }
  limit_slope(work, radii, 0.5);
  return radii;
}

/// Radii of curvature, kept near those of the lumen: else a crease would ask for cells without end, and a flat stretch
/// for none. They vary slowly, since quadrilaterals change their size only at irregular nodes.
inline std::vector<double> bending_radii(const Patchwork& work, const TrueSurface& truth) {
  std::vector<double> radii = lumen_radii(work, truth);
  const std::vector<Curvature> curvature = curvatures(work);
  for (int node = 0; node < work.count(); ++node) {
    radii[node] /= std::clamp(curvature[node].greatest() * radii[node], 0.7, 3.0);
  }
  limit_slope(work, radii, 0.5);
  return radii;
}

}  // namespace coapt::mesh::detail
