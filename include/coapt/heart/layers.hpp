// Where the copies of the base lie that make up the ventricle, the atrium and the aortic root.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "coapt/heart/base.hpp"

namespace coapt::heart::detail {

/// Layer 0 is the base, and they count down to the apex. Those of the atrium and of the root are negative. Beneath the
/// annulus the layers are bent, so that one of them is the shut valve and another passes through the open one's edge.
class Layers {
 public:
  Layers(const LeftHeart& heart, const Base& base, double size)
      : seat(heart.valve == Mitral::native ? 0 : count(0.8 * heart.scale(), size)),
        edge(std::max(seat + 1, count((heart.valve == Mitral::native ? 1.3 : 1.8) * heart.scale(), size))),
        apex(edge + count(0.8 * heart.long_axis, 1.1 * size)),
        atrium(count(atrial_height(heart), 1.15 * size)),
        root(count(heart.root_volume / heart.aortic_area, size)),
        heart_(heart),
        base_(&base),
        free_edge_(free_edge(heart, base.annulus())),
        dome_(1 - base.bubble(base.rim()).array()),
        sag_(base.bubble(outside_annulus())),
        depths_(Nodal<2>::Zero(2, base.section.node_count())) {
    Eigen::AlignedBox<double, 3> box;
    std::ranges::for_each(base.rim(), [&](int node) { box.extend(folded(node)); });
    centre_ = box.center().head<2>();
    for (int k = 0; k < std::ssize(base.ring); ++k) {
      depths_.col(base.ring[k]) << heart.scale() * hem(heart.valve, share(k)).seat, -free_edge_[k].z();
    }
    base.spread(depths_, base.ring, 0, bias);
    depths_ /= heart.long_axis;
    set_girth(0);
  }

  int seat;  ///< the layer of the shut mitral valve
  int edge;  ///< and of its free edge when it is open
  int apex;
  int atrium;  ///< how many layers it has
  int root;
  double atrial_girth = 0;

  /// How far the ventricle swells beneath its base, as a share of that.
  void set_girth(double girth) {
    girth_ = girth;
    std::vector<int> held = base_->rim();
    held.insert(held.end(), base_->ring.begin(), base_->ring.end());
    bends_.setZero(6, base_->section.node_count());
    for (int k = 0; k < std::ssize(base_->ring); ++k) {
      const int node = base_->ring[k];
      const Vec<3> post = folded(node) + depths_(0, node) / depths_(1, node) * (free_edge_[k] - folded(node));
      bends_.col(node) << post - unbent(node, depths_(0, node)), free_edge_[k] - unbent(node, depths_(1, node));
    }
    base_->spread(bends_, held, 0, bias);
    // The shut native leaflets slope at 0.12 rad.
    bends_.row(2) -= std::tan(0.12) * Annulus(heart_).half_width * sag_;
  }

  /// From the front of the annulus to its back, for one of its corners.
  [[nodiscard]] double share(int corner) const {
    const int n = static_cast<int>(base_->ring.size());
    return 2.0 * std::min(corner, n - corner) / n;
  }

  [[nodiscard]] Vec<3> at(int layer, int node) const {
    if (layer < 0) {
      return base_->section.points()[node].x() < 0 ? in_atrium(node, -1.0 * layer / atrium)
                                                   : in_root(node, -1.0 * layer / root);
    }
    const Vec<3> at_seat = bends_.col(node).head<3>();
    const Vec<3> at_edge = bends_.col(node).tail<3>();
    if (layer < seat) {
      return unbent(node, depths_(0, node) * layer / seat) + at_seat * layer / seat;
    }
    if (layer <= edge) {
      const double t = 1.0 * (layer - seat) / (edge - seat);
      return unbent(node, std::lerp(depths_(0, node), depths_(1, node), t)) + at_seat + t * (at_edge - at_seat);
    }
    const double t = 1.0 * (layer - edge) / (apex - edge);
    return unbent(node, std::lerp(depths_(1, node), 1.0, t)) + std::pow(1 - t, 3) * at_edge;
  }

 private:
  /// The anterior leaflet dents the annulus along x, and the layers would fold if that spread alike in all directions.
  static constexpr double bias = 20;

  static int count(double length, double size) { return std::max(1, static_cast<int>(std::lround(length / size))); }
  static double atrial_height(const LeftHeart& heart) { return 0.51 * heart.atrium_volume / heart.annulus_area; }

  [[nodiscard]] std::vector<int> outside_annulus() const {
    std::vector<int> nodes;
    for (int cell = 0; cell < base_->section.cell_count(); ++cell) {
      if (base_->zones[cell] != Zone::mitral) {
        std::ranges::copy(base_->section.cells()[cell], std::back_inserter(nodes));
      }
    }
    return nodes;
  }

  [[nodiscard]] Vec<3> folded(int node) const {
    const Vec<2>& x = base_->section.points()[node];
    const double angle = x.x() > 0 ? heart_.angle : std::numbers::pi;
    return {-x.x() * std::cos(angle), x.y(), x.x() > 0 ? -x.x() * std::sin(angle) : 0};
  }

  /// `depth` runs from 0 at the base to 1 at the last layer, which is the cap of the apex.
  [[nodiscard]] Vec<3> unbent(int node, double depth) const {
    const Vec<3> top = folded(node);
    const double width = std::sqrt(1 - 0.72 * depth * depth) * (1 - girth_ * std::expm1(-8 * depth));
    Vec<3> x;
    x << centre_ + width * (top.head<2>() - centre_),
        std::lerp(top.z(), -heart_.long_axis, depth) + 0.06 * heart_.long_axis * dome_[node] * depth * depth;
    return x;
  }

  [[nodiscard]] Vec<3> in_atrium(int node, double t) const {
    const Vec<2> centre = Annulus(heart_).centre();
    Vec<3> x;
    x << centre + (1 + atrial_girth * std::sin(std::numbers::pi * t)) * (folded(node).head<2>() - centre),
        t * atrial_height(heart_) + (1 - t) * at(0, node).z();
    return x;
  }

  [[nodiscard]] Vec<3> in_root(int node, double t) const {
    return folded(node) +
           t * heart_.root_volume / heart_.aortic_area * Vec<3>{std::sin(heart_.angle), 0, -std::cos(heart_.angle)};
  }

  LeftHeart heart_;
  const Base* base_;
  std::vector<Vec<3>> free_edge_;
  Nodal<1> dome_;    // from 0 on the axis to 1 on the wall
  Nodal<1> sag_;     // from 0 on the annulus to 1 within it
  Nodal<2> depths_;  // of the seat's layer and of the edge's
  Nodal<6> bends_;   // what takes those two to the valve
  Vec<2> centre_;
  double girth_ = 0;
};

}  // namespace coapt::heart::detail
