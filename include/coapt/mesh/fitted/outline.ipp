// The bodies of what outline.hpp declares.
#pragma once

#include <algorithm>
#include <limits>

#include "coapt/geometry/predicates.hpp"
#include "coapt/mesh/fitted/outline.hpp"

namespace coapt::mesh::detail {

COAPT_FUNC Outline::Outline(const Vec<2>& low, const Vec<2>& high, const Curve& curve, double far, double grading)
    : box_(low, high), curve_(&curve), tree_(segment_boxes(curve)), far_(far), grading_(grading) {
  require(low.allFinite() && high.allFinite() && (low.array() < high.array()).all(),
          "the corner {} must lie below {} on every axis", to_text(low), to_text(high));
  require(box_.volume() / (far * far) < 1e7, "a mesh of about {:.3g} nodes is too large; raise its size from {:g}",
          box_.volume() / (far * far), far);
  for (const Vec<2>& x : curve.points()) {
    require(box_.exteriorDistance(x) <= slack(), "the curve's point {} lies outside the rectangle from {} to {}",
            to_text(x), to_text(low), to_text(high));
  }
  for (int segment = 0; segment < curve.cell_count(); ++segment) {
    check(segment);
    reach_ = std::max(reach_, std::abs(far - curve.map(segment).size()) / grading);
  }
}

COAPT_FUNC Vec<2> Outline::corner(int k) const {
  return {(k % 4 == 1 || k % 4 == 2 ? box_.max() : box_.min()).x(), (k % 4 >= 2 ? box_.max() : box_.min()).y()};
}

COAPT_FUNC double Outline::size(const Vec<2>& x) const {
  double at_most = std::numeric_limits<double>::infinity();
  double at_least = far_;
  tree_.search({Vec<2>(x.array() - reach_), Vec<2>(x.array() + reach_)}, [&](int segment) {
    const auto [a, b] = curve_->map(segment).corners;
    const double change = grading_ * (a + geometry::nearest_fraction(a, b, x) * (b - a) - x).norm();
    at_most = std::min(at_most, (b - a).norm() + change);
    at_least = std::max(at_least, (b - a).norm() - change);
  });
  return std::min(at_most, at_least);
}

COAPT_FUNC std::vector<Vec<2>> Outline::divide(const Vec<2>& a, const Vec<2>& b, double scale) const {
  constexpr int samples = 8;  // to a cell
  std::vector<double> marks{0};
  while (marks.back() < 1) {
    marks.push_back(marks.back() + scale * size(a + marks.back() * (b - a)) / (samples * (b - a).norm()));
  }
  const double total = static_cast<double>(marks.size() - 1) - (marks.back() - 1) / (marks.back() - marks.end()[-2]);
  const auto cells = std::lround(total / samples);
  std::vector<Vec<2>> points;
  for (int k = 1; k < cells; ++k) {
    const double place = total * k / cells;
    const int mark = static_cast<int>(place);
    points.emplace_back(a + std::lerp(marks[mark], marks[mark + 1], place - mark) * (b - a));
  }
  return points;
}

/// An end that was computed to lie on the boundary may miss it by round-off.
COAPT_FUNC double Outline::slack() const {
  return 1e-13 * std::max(box_.min().cwiseAbs().maxCoeff(), box_.max().cwiseAbs().maxCoeff());
}

COAPT_FUNC std::vector<Eigen::AlignedBox2d> Outline::segment_boxes(const Curve& curve) {
  std::vector<Eigen::AlignedBox2d> boxes;
  for (int segment = 0; segment < curve.cell_count(); ++segment) {
    boxes.push_back(curve.map(segment).bounds());
  }
  return boxes;
}

COAPT_FUNC void Outline::check(int segment) const {
  const auto map = curve_->map(segment);
  for (int side = 0; side < 4; ++side) {
    require(!on_side(map.corners[0], side) || !on_side(map.corners[1], side),
            "the curve runs along the boundary at {}; it may only touch it at its nodes", to_text(map.centre()));
  }
  tree_.search(map.bounds(), [&](int other) {
    if (other > segment && collide(curve_->cells()[segment], curve_->cells()[other])) {
      throw InputError(fmt::format("the curve's segments {} and {} cross or touch near {}; they may only share a node",
                                   segment, other, to_text(map.centre())));
    }
  });
}

COAPT_FUNC bool Outline::collide(NodePair first, NodePair second) const {
  const auto& x = curve_->points();
  for (int k = 0; k < 4; ++k) {
    const int shared = first[k / 2];
    if (shared == second[k % 2]) {
      const Vec<2>& a = x[first[1 - k / 2]];
      const Vec<2>& b = x[second[1 - k % 2]];
      return geometry::detail::side(x[shared], a, b) == 0 && (a - x[shared]).dot(b - x[shared]) > 0;
    }
  }
  return geometry::detail::meet(x[first[0]], x[first[1]], x[second[0]], x[second[1]]);
}

}  // namespace coapt::mesh::detail
