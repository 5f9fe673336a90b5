// The bodies of what confinement.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "coapt/contact/confinement.hpp"
#include "coapt/contact/stiffness.hpp"
#include "coapt/geometry/face_tree.hpp"

namespace coapt::contact::detail {

template <int Dim>
Confined<Dim>::Confined(const solid::StructureView<Dim>& structure, const Nodal<Dim>& start, WallFaces<Dim> walls,
                        const Confinement& options)
    : block_(structure.block()),
      rest_(Eigen::Map<const Nodal<Dim>>(structure.points()[0].data(), Dim, structure.node_count())),
      spacing_(skin_of(structure).spacing()),
      walls_(std::move(walls)),
      tree_(boxes()),
      friction_(options.friction, std::ranges::max(gaps(structure, options))) {
  for (const auto& nodes : walls_.faces) {
    const auto face = geometry::detail::placed(nodes, walls_.points);
    planes_.emplace_back(geometry::detail::area_of<Dim>(face).normalized(), face[0]);
  }
  Nodal<Dim> x(Dim, start.cols() + walls_.points.cols());
  x << start, walls_.points;
  const std::vector<double> stiffnesses = nodal_stiffnesses(structure);
  for (int node = 0; const double gap : gaps(structure, options)) {
    Probe probe{node, gap, Pressing<Dim>::softness * stiffnesses[node], start.col(node)};
    const auto touches = near(probe, x, 2 * (gap + spacing_));
    probe.range = touches.empty() ? gap : std::min(gap, touches[0].distance() / 2);
    probes_.insert(probes_.end(), !structure.is_fixed(node++) && probe.range > 0 ? 1 : 0, probe);
  }
}

template <int Dim>
void Confined<Dim>::place(Nodal<Dim> points, const Vector& last, const linalg::RowMatrix& follow, const Vector& at) {
  if (points != walls_.points) {
    walls_.points = std::move(points);
    tree_.refit(boxes());
  }
  follow_ = {};
  const Nodal<Dim> x = positions(last);
  for (Probe& probe : probes_) {
    const double radius = probe.range + spacing_;
    const auto touches = near(probe, x, radius);
    probe.anchor = x.col(probe.node);
    probe.room = touches.empty() ? radius : touches[0].distance();
  }
  follow_ = follow;
  at_ = at;
}

template <int Dim>
double Confined<Dim>::energy(const Vector& d) const {
  const Pressing<Dim> now = pressing(d);
  return now.energy() + friction_.energy(now.x);
}

template <int Dim>
void Confined<Dim>::add_gradient(const Vector& d, Vector& sum) const {
  const Pressing<Dim> now = pressing(d);
  if (now.touches.empty() && friction_.empty()) {
    return;
  }
  Vector own = Vector::Zero(now.x.size());
  now.add_gradient(Dim, own);
  friction_.add_gradient(now.x, Dim, own);
  for (int k = 0; k < own.size(); ++k) {
    for_each_unknown(k, [&](int unknown, double weight) { sum[unknown] += weight * own[k]; });
  }
}

template <int Dim>
void Confined<Dim>::add(const Vector& d, solid::Tangent& sum) const {
  add_gradient(d, sum.gradient);
  const Pressing<Dim> now = pressing(d);
  solid::Tangent own{.gradient = Vector::Zero(now.x.size())};
  now.add(Dim, own);
  friction_.add(now.x, Dim, own);
  for (const auto list : {&solid::Tangent::hessian, &solid::Tangent::concave}) {
    for (const auto& entry : own.*list) {
      for_each_unknown(entry.row(), [&](int row, double left) {
        for_each_unknown(entry.col(), [&](int column, double right) {
          (sum.*list).emplace_back(row, column, left * entry.value() * right);
        });
      });
    }
  }
}

/// A node that is all but on a wall, or beyond it, is left to the energy.
template <int Dim>
double Confined<Dim>::reach(const Vector& d, const Vector& change) const {
  constexpr double kept = 0.3;
  const Nodal<Dim> x = positions(d);
  const Nodal<Dim> way = positions(d + change) - x;
  const double margin = drift(x) + drift(x + way);
  double share = 1;
  for (const Probe& probe : probes_) {
    const double radius = way.col(probe.node).norm() + probe.range + margin;
    if ((x.col(probe.node) - probe.anchor).norm() + radius > probe.room) {
      const auto touches = near(probe, x, radius);
      const double least = touches.empty() ? 0 : kept * std::min(probe.range, touches[0].distance());
      for (auto touch = touches.begin(); touch != touches.end() && least > 1e-3 * probe.range; ++touch) {
        share = geometry::detail::safe_share<Dim>(touch->pair.corners(x), touch->pair.corners(way), 1, least, share);
      }
    }
  }
  return share;
}

template <int Dim>
void Confined<Dim>::add_contact_forces(const Vector& d, solid::ContactForces& sum) const {
  solid::ContactForces own{Nodal<1>::Zero(rest_.cols()), std::vector<bool>(rest_.cols())};
  pressing(d).add_contact_forces(own);
  sum.normal.head(rest_.cols()) += own.normal;
}

template <int Dim>
void Confined<Dim>::settle(const Vector& d) {
  if (friction_.enabled()) {
    friction_.renew(pressing(d));
  }
}

template <int Dim>
std::vector<double> Confined<Dim>::gaps(const solid::StructureView<Dim>& structure, const Confinement& options) {
  std::vector<double> shares(structure.node_count(), 0.5);
  structure.with_mesh([&](const auto& mesh) {
    for (const auto facet : mesh.boundary()) {
      std::ranges::for_each(mesh.nodes(facet), [&](int node) { shares[node] = 0.05; });
    }
  });
  const double spacing = skin_of(structure).spacing();
  for (int node = 0; double& share : shares) {
    const double thickness = structure.thickness(node++);
    share = options.gap.value_or(thickness > 0 ? share * thickness : spacing / 20);
  }
  return shares;
}

template <int Dim>
std::vector<Eigen::AlignedBox<double, Dim>> Confined<Dim>::boxes() const {
  std::vector<Eigen::AlignedBox<double, Dim>> result(walls_.faces.size());
  for (auto box = result.begin(); const auto& nodes : walls_.faces) {
    std::ranges::for_each(nodes, [&](int node) { box->extend(Vec<Dim>(walls_.points.col(node))); });
    ++box;
  }
  return result;
}

template <int Dim>
Nodal<Dim> Confined<Dim>::positions(const Vector& d) const {
  Nodal<Dim> x(Dim, rest_.cols() + walls_.points.cols());
  x << rest_ + d.reshaped(block_, d.size() / block_).topLeftCorner(Dim, rest_.cols()), walls_.points;
  if (follow_.rows() > 0) {
    x.rightCols(walls_.points.cols()) += Vector(follow_ * (d - at_)).reshaped(Dim, walls_.points.cols());
  }
  return x;
}

/// Of the walls, from where they were placed.
template <int Dim>
double Confined<Dim>::drift(const Nodal<Dim>& x) const {
  return follow_.rows() > 0 ? (x.rightCols(walls_.points.cols()) - walls_.points).colwise().norm().maxCoeff() : 0;
}

/// The faces within a radius. The nearest comes first, and tells the side. Of those that meet at the nearest point,
/// that is the one which the node is most squarely before or behind.
template <int Dim>
std::vector<Touch<Dim>> Confined<Dim>::near(const Probe& probe, const Nodal<Dim>& x, double radius) const {
  const Vec<Dim> place = x.col(probe.node);
  std::vector<Touch<Dim>> found;
  Vec<2> best{HUGE_VAL, 0};
  tree_.search({place.array() - radius, place.array() + radius}, [&](int face) {
    Pair<Dim> pair{{probe.node}};
    std::ranges::transform(walls_.faces[face], pair.nodes.begin() + 1, [&](int node) { return rest_.cols() + node; });
    const auto nearest = pair.nearest(x);
    if (nearest.distance() >= radius || planes_[face].absDistance(probe.start) < 1e-5 * spacing_) {
      return;
    }
    found.push_back({pair, nearest, probe.range});
    const Vec<Dim> outward =
        geometry::detail::area_of<Dim>(geometry::detail::placed(walls_.faces[face], walls_.points));
    const double height = outward.normalized().dot(nearest.separation);
    const double lead = best[0] - nearest.distance();
    if (std::abs(lead) <= 1e-9 * spacing_ ? std::abs(height) > best[1] : lead > 0) {
      best = {nearest.distance(), std::abs(height)};
      found[0].through = false;
      found.back().through = height > 0 && !walls_.wet_behind[face];
      std::swap(found.front(), found.back());
    }
  });
  return found;
}

/// A wall that moves may overrun a node, so the barrier is finite there, and pushes the node back.
template <int Dim>
Pressing<Dim> Confined<Dim>::pressing(const Vector& d) const {
  Pressing<Dim> result{.x = positions(d), .floor = 0.02};
  const double margin = drift(result.x);
  for (const Probe& probe : probes_) {
    const double lack = (result.x.col(probe.node) - probe.anchor).norm() + margin - probe.room;
    if (lack + probe.range <= 0) {
      continue;
    }
    std::vector<Touch<Dim>> faces = near(probe, result.x, probe.range + margin + std::max(0.0, 2 * lack));
    const auto first = std::ssize(result.touches);
    if (!faces.empty() && faces[0].through) {
      result.touches.push_back(faces[0]);
    } else {
      std::erase_if(faces, [&](const Touch<Dim>& touch) { return touch.distance() >= probe.range; });
      count_once<Dim>(result.x, faces, result.touches);
    }
    std::for_each(result.touches.begin() + first, result.touches.end(),
                  [&](Touch<Dim>& touch) { touch.stiffness = probe.stiffness; });
  }
  return result;
}

/// Those that a coordinate of a node depends on, with their weights.
template <int Dim>
template <std::invocable<int, double> Visit>
void Confined<Dim>::for_each_unknown(int coordinate, const Visit& visit) const {
  if (coordinate < rest_.size()) {
    visit(block_ * (coordinate / Dim) + coordinate % Dim, 1);
  } else if (follow_.rows() > 0) {
    for (linalg::RowMatrix::InnerIterator entry(follow_, coordinate - rest_.size()); entry; ++entry) {
      visit(entry.index(), entry.value());
    }
  }
}

}  // namespace coapt::contact::detail
