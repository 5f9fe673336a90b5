// The energy of a barrier, for the pairs that are in range at one placing of the nodes.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "coapt/contact/barrier/touches.hpp"
#include "coapt/core/small.hpp"

namespace coapt::contact::detail {

/// A pair within its range g has the energy k g^2 (g/d - d/g - 2 ln(g/d)) at the distance d.
template <int Dim>
struct Pressing {
  /// k, over the structure's own stiffness at the nodes.
  static constexpr double softness = 0.1;

  Nodal<Dim> x{};
  std::vector<Touch<Dim>> touches{};
  double floor = 0;  ///< the share of the range from which on the energy is continued as a parabola

  [[nodiscard]] double energy() const {
    double sum = 0;
    std::ranges::for_each(touches, [&](const Touch<Dim>& one) { sum += law(one)[0] * fading<double>(one.pair); });
    return sum;
  }

  /// That which parts the two.
  [[nodiscard]] double force(const Touch<Dim>& touch) const { return -law(touch)[1] * fading<double>(touch.pair); }

  /// Each node has `block` entries in the sum.
  void add_gradient(int block, Vector& sum) const {
    for (const Touch<Dim>& touch : touches) {
      const Vec<size> gradient =
          fading<double>(touch.pair) < 1 ? derivatives(touch).gradient : law(touch)[1] * parting(touch);
      for (int a = 0; a <= Dim; ++a) {
        sum.segment<Dim>(block * touch.pair.nodes[a]) += gradient.template segment<Dim>(Dim * a);
      }
    }
  }

  /// All of a pair's Hessian but its stiffness against a change of distance counts as concave. Between edges that are
  /// nearly parallel, that part can be a hundred times the structure's own stiffness.
  void add(int block, solid::Tangent& sum) const {
    for (const Touch<Dim>& touch : touches) {
      const Local stored = derivatives(touch);
      const Vec<size> apart = parting(touch);
      const double stiffness = std::max(0.0, law(touch)[2]) * fading<double>(touch.pair);
      const auto unknown = [&](int i) { return block * touch.pair.nodes[i / Dim] + i % Dim; };
      for (int j = 0; j < size; ++j) {
        sum.gradient[unknown(j)] += stored.gradient[j];
        for (int i = 0; i < size; ++i) {
          if (stored.hessian(i, j) != 0 || stored.hessian(j, i) != 0) {
            sum.hessian.emplace_back(unknown(i), unknown(j), stored.hessian(i, j));
            sum.concave.emplace_back(unknown(i), unknown(j), stored.hessian(i, j) - stiffness * apart[i] * apart[j]);
          }
        }
      }
    }
  }

  /// For those of the nodes that the sum has.
  void add_contact_forces(solid::ContactForces& sum) const {
    const auto own = [&](int node) { return node < sum.normal.size(); };
    for (const Touch<Dim>& touch : touches) {
      const auto& nodes = touch.pair.nodes;
      for (int a = 0; a <= Dim && own(nodes[a]); ++a) {
        sum.normal[nodes[a]] += std::abs(touch.nearest.weights[a]) * force(touch);
      }
      sum.coapting[nodes[0]] = sum.coapting[nodes[0]] || (touch.pair.first == 1 && own(nodes[1]));
    }
  }

 private:
  static constexpr int size = Dim * (Dim + 1);
  using Local = Dual<size>;

  /// The energy, and its two derivatives by the distance.
  [[nodiscard]] Vec<3> law(const Touch<Dim>& touch) const {
    const double g = touch.range;
    const double beyond = std::min(0.0, touch.distance() - floor * g);
    const double excess = g / (touch.distance() - beyond) - 1;
    const Vec<3> b{g * g * (excess + excess / (1 + excess) - 2 * std::log1p(excess)), -g * excess * excess,
                   2 * excess * (1 + excess) * (1 + excess)};
    return touch.stiffness * touch.count *
           Vec<3>{b[0] + beyond * (b[1] + beyond * b[2] / 2), b[1] + beyond * b[2], b[2]};
  }

  [[nodiscard]] Local derivatives(const Touch<Dim>& touch) const {
    const Vec<3> b = law(touch);
    if (touch.distance() < floor * touch.range) {  // where the curvature of the distance may be infinite
      return Local(0, parting(touch), Mat<size>::Zero()).chain(b[0], b[1], b[2]);
    }
    Local stored = geometry::detail::distance<Dim>(touch.pair.corners(x), touch.nearest).chain(b[0], b[1], b[2]);
    if (fading<double>(touch.pair) < 1) {
      stored *= fading<Local>(touch.pair);
    }
    return stored;
  }

  /// The gradient of the distance.
  static Vec<size> parting(const Touch<Dim>& touch) {
    return (touch.normal() * touch.nearest.weights.transpose()).reshaped();
  }

  /// The distance between two edges has a kink where they are parallel, so their term fades out within 2 degrees of
  /// that. Their vertices take over.
  template <class T>
  [[nodiscard]] T fading(const Pair<Dim>& pair) const {
    if (pair.first == 1) {
      return 1;
    }
    const auto edge = [&](int first) {
      Small<T, Dim> result;
      for (int i = 0; i < Dim; ++i) {
        result[i] = x(i, pair.nodes[first + 1]) - x(i, pair.nodes[first]);
        if constexpr (std::same_as<T, Local>) {
          result[i].gradient[Dim * (first + 1) + i] = 1;
          result[i].gradient[Dim * first + i] = -1;
        }
      }
      return result;
    };
    const auto u = edge(0);
    const auto v = edge(Dim - 1);
    const T share = 1e3 * (1.0 - dot(u, v) * dot(u, v) / (dot(u, u) * dot(v, v)));
    return share < 1.0 ? share * (2.0 - share) : T{1};
  }
};

}  // namespace coapt::contact::detail
