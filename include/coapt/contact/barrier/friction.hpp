// Coulomb's friction between the pairs of a barrier.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "coapt/contact/barrier/pressing.hpp"

namespace coapt::contact::detail {

/// The places, the normals and the normal forces N are those at the end of the last step, so that friction has an
/// energy within a step (Li et al. 2020). Against a slip s the force is
///   coefficient N (s/e) (2 - s/e) up to s = e,   and coefficient N from there on.
/// What lies within e is carried from step to step, so a contact that sticks does not creep.
template <int Dim>
class Friction {
 public:
  /// e is a hundredth of the contact's `gap`.
  Friction(double coefficient, double gap) : coefficient_(coefficient), give_(gap / 100) {
    require_non_negative("the coefficient of friction", coefficient);
  }

  [[nodiscard]] bool enabled() const { return coefficient_ > 0; }
  [[nodiscard]] bool empty() const { return rubs_.empty(); }

  /// At the end of a step.
  void renew(const Pressing<Dim>& pressing) {
    std::vector<Rub> next;
    for (const Touch<Dim>& touch : pressing.touches) {
      // The terms of one vertex with one surface follow each other, and make one force.
      Rub rub{touch.pair, touch.nearest.weights, touch.normal(), touch.nearest.separation, pressing.force(touch)};
      if (const auto same = std::find_if(next.rbegin(), next.rend(),
                                         [&](const Rub& one) { return one.key() != rub.key() || one.is_like(rub); });
          same == next.rend() || !same->is_like(rub)) {
        next.push_back(rub);
      } else {
        rub.load += same->load;
        *same = rub.origin.norm() < same->origin.norm() ? rub : *same;
        same->load = rub.load;
      }
    }
    std::erase_if(next, [](const Rub& rub) { return !(rub.load > 0); });
    std::ranges::sort(next, {}, [](const Rub& rub) { return std::pair{rub.key(), rub.pair}; });
    for (Rub& rub : next) {
      const auto earlier = std::ranges::equal_range(rubs_, rub.key(), {}, &Rub::key);
      if (const auto last = std::ranges::find_if(earlier, [&](const Rub& one) { return one.is_like(rub); });
          last != earlier.end()) {
        const Vec<Dim> slip = last->slip(pressing.x);
        rub.origin -= slip / std::max(1.0, slip.norm() / give_);
      }
    }
    rubs_ = std::move(next);
  }

  [[nodiscard]] double energy(const Nodal<Dim>& x) const {
    double sum = 0;
    for (const Rub& rub : rubs_) {
      const double s = rub.slip(x).norm() / give_;
      sum += coefficient_ * rub.load * give_ * (s < 1 ? s * s * (1 - s / 3) : s - 1.0 / 3);
    }
    return sum;
  }

  /// Each node has `block` entries in the sum.
  void add_gradient(const Nodal<Dim>& x, int block, Vector& sum) const {
    for (const Rub& rub : rubs_) {
      const Vec<Dim> slip = rub.slip(x);
      for (int a = 0; a <= Dim; ++a) {
        sum.segment<Dim>(block * rub.pair.nodes[a]) += rub.weights[a] * secant(rub, slip.norm()) * slip;
      }
    }
  }

  void add(const Nodal<Dim>& x, int block, solid::Tangent& sum) const {
    add_gradient(x, block, sum.gradient);
    for (const Rub& rub : rubs_) {
      const Vec<Dim> slip = rub.slip(x);
      const double across = secant(rub, slip.norm());
      const double along = 2 * coefficient_ * rub.load / give_ * std::max(0.0, 1 - slip.norm() / give_);
      const Mat<Dim> stiffness = across * (Mat<Dim>::Identity() - rub.normal * rub.normal.transpose()) +
                                 (along - across) * slip.normalized() * slip.normalized().transpose();
      for (int a = 0; a <= Dim; ++a) {
        for (int b = 0; b <= Dim; ++b) {
          for (int k = 0; k < Dim * Dim && rub.weights[a] * rub.weights[b] != 0; ++k) {
            sum.hessian.emplace_back(block * rub.pair.nodes[a] + k % Dim, block * rub.pair.nodes[b] + k / Dim,
                                     rub.weights[a] * rub.weights[b] * stiffness(k));
          }
        }
      }
    }
  }

  void archive(Archive& archive) { archive.optional("friction", rubs_); }

 private:
  struct Rub {
    Pair<Dim> pair{};
    Vec<Dim + 1> weights = Vec<Dim + 1>::Zero();
    Vec<Dim> normal = Vec<Dim>::Zero();
    Vec<Dim> origin = Vec<Dim>::Zero();  // the separation at which it has no slip
    double load = 0;

    /// A vertex keeps its rub as it passes from face to face.
    [[nodiscard]] Pair<Dim> key() const { return pair.first == 1 ? Pair<Dim>{{pair.nodes[0]}} : pair; }
    [[nodiscard]] bool is_like(const Rub& other) const { return key() == other.key() && normal.dot(other.normal) > 0; }

    [[nodiscard]] Vec<Dim> slip(const Nodal<Dim>& x) const {
      const Vec<Dim> way = pair.corners(x) * weights - origin;
      return way - normal.dot(way) * normal;
    }

    void archive(Archive& archive) {
      archive("pair", pair);
      archive("weights", weights);
      archive("normal", normal);
      archive("origin", origin);
      archive("load", load);
    }
  };

  /// The force over the slip.
  [[nodiscard]] double secant(const Rub& rub, double slip) const {
    return coefficient_ * rub.load * (slip < give_ ? (2 - slip / give_) / give_ : 1 / slip);
  }

  double coefficient_;
  double give_;
  std::vector<Rub> rubs_;  // by their keys
};

}  // namespace coapt::contact::detail
