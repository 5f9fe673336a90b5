// Slides the nodes of quadrilaterals over a surface, to make the cells square and flat.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "coapt/mesh/quads/quality.hpp"
#include "coapt/mesh/quads/true_surface.hpp"

namespace coapt::mesh::detail {

struct QuadDraft {
  std::vector<Vec<3>> points;
  Connectivity<Quadrilateral> cells;
  std::vector<NodePair> along_rim;  ///< for each node, its neighbours on the rim; -1 if it is not on one
  std::vector<bool> fixed;

  [[nodiscard]] QuadCorners corners(int cell) const {
    const auto [a, b, c, d] = cells[cell];
    return {points[a], points[b], points[c], points[d]};
  }
};

/// Zero for a square. It grows without bound as a corner flattens, and beyond that still leads back to a convex cell.
inline double distortion(const QuadCorners& x, const Mat<3>& metric, const Vec<3>& up) {
  constexpr double stretch_weight = 0.04;
  constexpr double warp_weight = 6;
  constexpr double inverted = 1e12;
  const Vec<3> own = quad_normal(x);
  const Vec<3> normal = own.dot(up) > 0 ? own : up;
  QuadCorners edges;
  QuadCorners duals;
  for (int k = 0; k < 4; ++k) {
    edges[k] = x[(k + 1) % 4] - x[k];
    duals[k] = metric * edges[k];
  }
  double sum = 0;
  for (int k = 0, before = 3; k < 4; before = k++) {
    const Vec<3> turn = edges[before].cross(edges[k]);
    const double area = turn.dot(normal);
    const double aa = edges[before].dot(duals[before]);
    const double bb = edges[k].dot(duals[k]);
    const double ab = edges[before].dot(duals[k]);
    if (area > 0 && aa * bb > ab * ab) {
      const double skew = ab * ab / (aa * bb - ab * ab);
      const double own_part =
          skew + stretch_weight * (aa / bb + bb / aa - 2) + warp_weight * (turn.squaredNorm() / (area * area) - 1);
      sum += std::min(inverted, own_part * (1 + 2 * own_part));  // the square makes the worst corners count most
    } else {
      sum += inverted * (2 - area / (edges[before].squaredNorm() + edges[k].squaredNorm()));
    }
  }
  return sum;
}

class QuadSmoother {
 public:
  QuadSmoother(QuadDraft& draft, const TrueSurface& truth, const Metric& metric)
      : draft_(draft), truth_(truth), fans_(draft.points.size()) {
    for (int cell = 0; cell < std::ssize(draft.cells); ++cell) {
      metrics_.push_back(metric_at(metric, draft.corners(cell)));
      std::ranges::for_each(draft.cells[cell], [&](int node) { fans_[node].push_back(cell); });
    }
  }

  void sweep() {
    for (int node = 0; node < std::ssize(fans_); ++node) {
      if (!draft_.fixed[node]) {
        improve(node);
      }
    }
  }

 private:
  /// Of the cells round a node, were it at x.
  double cost(int node, const Vec<3>& x, const Vec<3>& normal) {
    const Vec<3> old = std::exchange(draft_.points[node], x);
    double sum = 0;
    for (const int cell : fans_[node]) {
      sum += distortion(draft_.corners(cell), metrics_[cell], normal);
    }
    draft_.points[node] = old;
    return sum;
  }

  /// A step of Newton's method along each tangent, shortened until it helps.
  void improve(int node) {
    Vec<3> normal = Vec<3>::Zero();
    for (const int cell : fans_[node]) {
      const QuadCorners x = draft_.corners(cell);
      normal += (x[2] - x[0]).cross(x[3] - x[1]) / 2;
    }
    const double size = std::sqrt(normal.norm() / static_cast<double>(fans_[node].size()));
    normal.normalize();
    const Vec<3> x = draft_.points[node];
    const double now = cost(node, x, normal);
    const auto step_along = [&](const Vec<3>& tangent) -> Vec<3> {
      constexpr double probe = 0.01;
      constexpr double longest = 0.25;
      const double ahead = cost(node, x + probe * size * tangent, normal);
      const double behind = cost(node, x - probe * size * tangent, normal);
      const double slope = (ahead - behind) / (2 * probe);
      const double bend = std::max((ahead + behind - 2 * now) / (probe * probe), std::abs(slope) / longest);
      return (bend > 0 ? -slope / bend * size : 0) * tangent;
    };
    const auto [before, after] = draft_.along_rim[node];
    const bool on_rim = before >= 0;
    const Vec<3> first = on_rim ? draft_.points[after] - draft_.points[before]
                                : draft_.corners(fans_[node][0])[2] - draft_.corners(fans_[node][0])[0];
    const Vec<3> across = normal.cross(first).normalized();
    Vec<3> step = step_along(across.cross(normal));
    if (!on_rim) {
      step += step_along(across);
    }
    for (int tries = 0; tries < 3 && step.norm() > 1e-3 * size; ++tries, step /= 2) {
      if (const Vec<3> there = truth_.project(x + step, normal, size, on_rim); cost(node, there, normal) < now) {
        draft_.points[node] = there;
        return;
      }
    }
  }

  QuadDraft& draft_;
  const TrueSurface& truth_;
  std::vector<std::vector<int>> fans_;
  std::vector<Mat<3>> metrics_;
};

}  // namespace coapt::mesh::detail
