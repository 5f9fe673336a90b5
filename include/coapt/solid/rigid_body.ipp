// The bodies of what rigid_body.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "coapt/linalg/matrix/append.hpp"
#include "coapt/linalg/operator/amendment.hpp"
#include "coapt/mesh/editing/orient.hpp"
#include "coapt/solid/rigid_body.hpp"

namespace coapt::solid {
namespace detail {

template <CellType Cell, int Dim>
RigidOptions<Dim> checked(const Mesh<Cell, Dim>& surface, const RigidOptions<Dim>& options) {
  require_positive("the density of a rigid body", options.density);
  require_non_negative("the thickness of a rigid body", options.thickness);
  require_positive("the frequency of a rigid body", options.frequency);
  require(options.gravity.allFinite(), "the gravity on a rigid body is not finite");
  if (options.thickness == 0 && !surface.boundary().empty()) {
    throw InputError(fmt::format("the surface of the rigid body is open at {}; close it, or give it a thickness",
                                 to_text(surface.map(surface.boundary()[0]).centre())));
  }
  if (const auto& hinge = options.hinge) {
    require(hinge->point.allFinite() && hinge->axis.allFinite() && hinge->axis.norm() > 0,
            "a hinge needs a point and an axis, not {} and {}", to_text(hinge->point), to_text(hinge->axis));
    require(Dim == 3 || hinge->axis.normalized() == Vec<3>::UnitZ(), "in 2D the axis of a hinge is z");
    const auto [low, high] = hinge->stops.value_or(std::array{0.0, 1.0});
    require(low <= 0 && high >= 0 && high > low && high - low < 6,
            "the stops of a hinge must lie on either side of zero and less than 6 radians apart, not at {} and {}", low,
            high);
  }
  return options;
}

}  // namespace detail

template <int Dim>
RigidBody<Dim>::RigidBody(const Mesh<Cell, Dim>& surface, const RigidOptions<Dim>& options)
    : mesh_(mesh::oriented(surface)),
      options_(detail::checked(surface, options)),
      section_{.thickness = options.thickness, .density = options.density},
      frame_(mesh_, options.thickness),
      stiffness_(options.density * frame_.volume() * options.frequency * options.frequency),
      mass_(Vector::Zero(block * (mesh_.node_count() + Dim + 1))),
      held_(mass_.size()),
      motion_(static_cast<int>(mass_.size())) {
  submerge({});
  tie();
}

template <int Dim>
Vec<Dim> RigidBody<Dim>::centre() const {
  return frame_.centre() + corners(motion_.displacement().last()).rowwise().mean();
}

template <int Dim>
Vec<Dim> RigidBody<Dim>::velocity() const {
  return corners(motion_.velocity().last()).rowwise().mean();
}

template <int Dim>
Mat<Dim> RigidBody<Dim>::rotation() const {
  return Mat<Dim>::Identity() + corners(motion_.displacement().last()) * frame_.slopes().transpose();
}

template <int Dim>
double RigidBody<Dim>::angle() const {
  require(options_.hinge.has_value(), "a body with no hinge has no angle; take its rotation");
  return turn(frame_.template gradient<double>(corners(motion_.displacement().last())), angle_);
}

template <int Dim>
void RigidBody<Dim>::launch(const Vec<Dim>& velocity, const Vec<3>& spin) {
  require(velocity.allFinite() && spin.allFinite(), "the velocity of a rigid body is not finite");
  const Vector d = motion_.displacement().last();
  Nodal<block> all = Nodal<block>::Zero(block, d.size() / block);
  for (int node = 0; node < all.cols(); ++node) {
    Vec<3> arm = Vec<3>::Zero();
    arm.head<Dim>() = rotation() * (place(node) - frame_.centre());
    all.col(node).template head<Dim>() = velocity + spin.cross(arm).head<Dim>();
  }
  motion_.restart(d, all.reshaped());
}

template <int Dim>
double RigidBody<Dim>::energy(const Vector& d, double /*time*/) const {
  return (ties_ * d).squaredNorm() / 2 + frame_energy<double>(d);
}

template <int Dim>
Vector RigidBody<Dim>::gradient(const Vector& d, double /*time*/) const {
  Vector sum = ties_.transpose() * Vector(ties_ * d);
  const auto stored = frame_energy<Dual<size, 1>>(d);
  for (int k = 0; k < size; ++k) {
    sum[unknown(k)] += stored.gradient[k];
  }
  return sum;
}

template <int Dim>
Tangent RigidBody<Dim>::tangent(const Vector& d, double time) const {
  Tangent sum{gradient(d, time), tie_hessian_};
  const auto stored = frame_energy<Dual<size>>(d);
  for (int k = 0; k < size * size; ++k) {
    sum.hessian.emplace_back(unknown(k % size), unknown(k / size), stored.hessian(k));
  }
  return sum;
}

/// A change ends just past a stop, so that no forecast is far beyond it.
template <int Dim>
double RigidBody<Dim>::reach(const Vector& d, const Vector& change) const {
  constexpr double past = 1e-3;
  if (!options_.hinge || !options_.hinge->stops) {
    return 1;
  }
  const auto [low, high] = *options_.hinge->stops;
  const double from = turn(frame_.template gradient<double>(corners(d)), (low + high) / 2);
  const double to = turn(frame_.template gradient<double>(corners(d) + corners(change)), from);
  const double end = std::clamp(to, std::min(low, from) - past, std::max(high, from) + past);
  return end == to ? 1 : (end - from) / (to - from);
}

/// A change that would turn the body by the skew matrix w, to first order, is made to turn it by exp(w).
template <int Dim>
void RigidBody<Dim>::curve(const Vector& d, Vector& change) const {
  const Mat<Dim> now = Mat<Dim>::Identity() + corners(d) * frame_.slopes().transpose();
  const Mat<Dim> further = now.transpose() * corners(change) * frame_.slopes().transpose();
  const Mat<Dim> w = (further - further.transpose()) / 2;
  const double angle = w.norm() / std::numbers::sqrt2;
  if (angle < 1e-8) {
    return;
  }
  const Mat<Dim> rest =
      now * ((std::sin(angle) / angle - 1) * w + 2 * std::pow(std::sin(angle / 2) / angle, 2) * w * w);
  const Vec<Dim> pivot = options_.hinge ? options_.hinge->point : frame_.centre();
  for (int node = 0; block * node < change.size(); ++node) {
    change.segment<Dim>(block * node) += rest * (place(node) - pivot);
  }
}

/// A body that is lighter than that fluid would have a negative mass. It has none, and is relieved of the surplus at
/// its last acceleration. That is stable, since the fluid around adds to the mass that the step sees.
template <int Dim>
void RigidBody<Dim>::submerge(const Ambient& fluid) {
  const double excess = (options_.density - fluid.density) * volume();
  const double mass = fluid.within && options_.thickness == 0 ? excess : options_.density * volume();
  for (int k = 0; k < size; ++k) {
    mass_[unknown(k)] = std::max(0.0, mass) / (Dim + 1);
  }
  surplus_ = std::max(0.0, -mass);
  weight_ = excess * options_.gravity;
}

template <int Dim>
void RigidBody<Dim>::settle() {
  if (const double step = time() - std::exchange(settled_, time()); step > 0) {
    relief_ = surplus_ / (Dim + 1) * (corners(motion_.velocity()[0]) - corners(motion_.velocity()[1])) / step;
  }
  angle_ = options_.hinge ? angle() : 0;
}

template <int Dim>
void RigidBody<Dim>::archive(Archive& archive) {
  archive("motion", motion_);
  archive("relief", relief_);
  archive("settled", settled_);
  archive("angle", angle_);
}

/// Holds each node of the surface to its place in the frame, and the frame to the hinge. No angle has a meaning. Those
/// have springs too, since a method would take a node with one that is held for a support.
template <int Dim>
void RigidBody<Dim>::tie() {
  linalg::Triplets entries;
  int rows = 0;
  const auto hold = [&](int node, const Vec<Dim>& x, double stiffness) {
    const Vec<Dim + 1> weights = frame_.weights(x);
    for (int i = 0; i < Dim; ++i, ++rows) {
      entries.insert(entries.end(), node >= 0 ? 1 : 0, {rows, block * node + i, -std::sqrt(stiffness)});
      for (int a = 0; a <= Dim; ++a) {
        entries.emplace_back(rows, unknown(Dim * a + i), std::sqrt(stiffness) * weights[a]);
      }
    }
  };
  const double each = stiffness_ / mesh_.node_count();
  for (int node = 0; node < mesh_.node_count(); ++node) {
    hold(node, mesh_.points()[node], each);
  }
  for (int end = 0; end < Dim - 1 && options_.hinge; ++end) {
    const Vec<Dim> axis = options_.hinge->axis.normalized().template head<Dim>();
    const Vec<Dim>& point = options_.hinge->point;
    hold(-1, point + (axis.dot(frame_.centre() - point) + (2 * end - 1) * frame_.radius()) * axis, stiffness_);
  }
  for (int k = 0; k < mass_.size(); ++k) {
    if (k % block >= Dim) {
      entries.emplace_back(rows++, k, std::sqrt(each) * frame_.radius());
    }
  }
  ties_ = linalg::row_matrix(rows, static_cast<int>(mass_.size()), entries);
  linalg::detail::append(ties_.transpose() * ties_, 1, 0, 0, tie_hessian_);
}

template <int Dim>
Vec<Dim> RigidBody<Dim>::place(int node) const {
  const int corner = node - mesh_.node_count();
  return corner < 0 ? mesh_.points()[node] : frame_.centre() + frame_.arms().col(corner);
}

template <int Dim>
auto RigidBody<Dim>::corners(const Vector& d) const -> Corners {
  return d.tail<block*(Dim + 1)>().reshaped(block, Dim + 1).topRows(Dim);
}

/// Of the frame's strain, of the stops and of the weight.
template <int Dim>
template <class T>
T RigidBody<Dim>::frame_energy(const Vector& d) const {
  const Corners at = corners(d);
  const SmallMatrix<T, Dim> h = frame_.template gradient<T>(at);
  T squares = 0.0;
  for (int k = 0; k < Dim * Dim; ++k) {
    T strain = h[k % Dim][k / Dim] + h[k / Dim][k % Dim];
    for (int m = 0; m < Dim; ++m) {
      strain += h[m][k % Dim] * h[m][k / Dim];
    }
    squares += strain * strain / 4;
  }
  if (options_.hinge && options_.hinge->stops) {
    const auto [low, high] = *options_.hinge->stops;
    if (const T now = turn(h, (low + high) / 2); now < low || now > high) {
      const T beyond = now - std::clamp(value_of(now), low, high);
      squares += beyond * beyond;
    }
  }
  const Corners forces = relief_.colwise() + weight_ / (Dim + 1);
  T sum = stiffness_ * frame_.radius() * frame_.radius() / 2 * squares - forces.cwiseProduct(at).sum();
  if constexpr (!std::same_as<T, double>) {
    sum.gradient -= forces.reshaped();
  }
  return sum;
}

/// The angle on the hinge that is nearest to `from`, for the gradient h of the displacement.
template <int Dim>
template <class T>
T RigidBody<Dim>::turn(const SmallMatrix<T, Dim>& h, double from) const {
  using std::atan, std::sqrt;
  const Vec<3> axis = options_.hinge.value_or(Hinge<Dim>{}).axis.normalized();
  const Vec<3> arm = Dim == 2 ? Vec<3>::UnitX() : axis.unitOrthogonal();
  const Vec<3> ahead = Eigen::AngleAxisd(from, axis) * arm;
  T x = ahead.dot(arm);
  T y = axis.cross(ahead).dot(arm);
  for (int k = 0; k < Dim * Dim; ++k) {
    x += ahead[k % Dim] * arm[k / Dim] * h[k % Dim][k / Dim];
    y += axis.cross(ahead)[k % Dim] * arm[k / Dim] * h[k % Dim][k / Dim];
  }
  return from + 2.0 * atan(y / (sqrt(x * x + y * y) + x));
}

}  // namespace coapt::solid
