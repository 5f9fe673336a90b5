// Frictionless contact of a structure with itself, by an energy that grows without bound as surfaces meet
// (Li, Kaufman and Jiang 2021).
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "coapt/contact/barrier/touches.hpp"
#include "coapt/contact/stiffness.hpp"
#include "coapt/core/small.hpp"

namespace coapt::contact {

/// At a distance d within the gap g, a vertex is pushed off with k g (g/d - 1)^2, where k is a tenth of its own
/// stiffness. Each step of Newton's method is cut short of any meeting, so surfaces cannot cross whatever the load.
/// What lies within two gaps at rest has half that distance for its gap.
struct Barrier {
  std::optional<double> gap{};  ///< between mid-surfaces; by default the shell's least thickness

  /// It keeps a list of near pairs between calls, so one object must not be used by two threads at once.
  template <int Dim>
  class Bound {
   public:
    static constexpr int dim = Dim;

    Bound(const solid::StructureView<Dim>& structure, double gap)
        : proximity_(apart(structure), gap),
          stiffnesses_(detail::nodal_stiffnesses(structure)),
          block_(structure.block()) {}

    [[nodiscard]] double energy(const Vector& d) const {
      const Nodal<dim> x = positions(d);
      double sum = 0;
      for (const auto& touch : touches(x)) {
        sum += law(touch)[0] * fading<double>(touch.pair, x);
      }
      return sum;
    }

    void add_gradient(const Vector& d, Vector& sum) const {
      const Nodal<dim> x = positions(d);
      for (const auto& touch : touches(x)) {
        Vec<size> gradient;
        if (fading<double>(touch.pair, x) < 1) {
          gradient = derivatives(touch, x).gradient;
        } else {
          const auto& [weights, separation] = touch.nearest;
          gradient.reshaped(dim, dim + 1) = law(touch)[1] * separation.normalized() * weights.transpose();
        }
        for (int a = 0; a <= dim; ++a) {
          sum.segment<dim>(block_ * touch.pair.nodes[a]) += gradient.template segment<dim>(dim * a);
        }
      }
    }

    void add(const Vector& d, solid::Tangent& sum) const {
      const Nodal<dim> x = positions(d);
      for (const auto& touch : touches(x)) {
        const Local stored = derivatives(touch, x);
        const auto unknown = [&](int i) { return block_ * touch.pair.nodes[i / dim] + i % dim; };
        for (int j = 0; j < size; ++j) {
          sum.gradient[unknown(j)] += stored.gradient[j];
          for (int i = 0; i < size; ++i) {
            if (stored.hessian(i, j) != 0 || stored.hessian(j, i) != 0) {
              sum.hessian.emplace_back(unknown(i), unknown(j), stored.hessian(i, j));
            }
          }
        }
      }
    }

    [[nodiscard]] double reach(const Vector& d, const Vector& change) const {
      return proximity_.reach(positions(d), translations(change));
    }

    [[nodiscard]] double clearance() const { return proximity_.gap(); }
    void archive(Archive& archive) {
      proximity_.archive(archive);
      touched_.resize(dim, 0);
    }

   private:
    static constexpr int size = dim * (dim + 1);
    static constexpr double softness = 0.1;
    using Local = Dual<size>;

    static detail::Skin<dim> apart(const solid::StructureView<Dim>& structure) {
      detail::Skin<dim> skin = detail::skin_of(structure);
      skin.require_apart(skin.rest());
      skin.require_apart(structure.positions());
      return skin;
    }

    [[nodiscard]] Nodal<dim> translations(const Vector& d) const {
      return Eigen::Map<const Nodal<dim>, 0, Eigen::OuterStride<>>(d.data(), dim, d.size() / block_,
                                                                   Eigen::OuterStride<>(block_));
    }

    [[nodiscard]] Nodal<dim> positions(const Vector& d) const { return proximity_.skin().rest() + translations(d); }

    /// The energy and its derivatives are mostly asked for at the same place.
    const std::vector<detail::Touch<dim>>& touches(const Nodal<dim>& x) const {
      if (touched_.size() == 0 || touched_ != x) {
        touches_ = detail::touches(proximity_, x);
        touched_ = x;
      }
      return touches_;
    }

    [[nodiscard]] Local derivatives(const detail::Touch<dim>& touch, const Nodal<dim>& x) const {
      const Vec<3> b = law(touch);
      Local stored = geometry::detail::distance<dim>(touch.pair.corners(x), touch.nearest).chain(b[0], b[1], b[2]);
      if (fading<double>(touch.pair, x) < 1) {
        stored *= fading<Local>(touch.pair, x);
      }
      return stored;
    }

    /// The energy, and its two derivatives by the distance.
    [[nodiscard]] Vec<3> law(const detail::Touch<dim>& touch) const {
      const double g = touch.range;
      const double excess = g / touch.nearest.distance() - 1;
      // That of the vertex, or of the softer edge.
      const auto& nodes = touch.pair.nodes;
      const auto edge = [&](int first) { return (stiffnesses_[nodes[first]] + stiffnesses_[nodes[first + 1]]) / 2; };
      const double k =
          softness * touch.count * (touch.pair.first == 1 ? stiffnesses_[nodes[0]] : std::min(edge(0), edge(dim - 1)));
      return k * Vec<3>{g * g * (excess + excess / (1 + excess) - 2 * std::log1p(excess)), -g * excess * excess,
                        2 * excess * (1 + excess) * (1 + excess)};
    }

    /// The distance between two edges has a kink where they are parallel, so their term fades out within 2 degrees of
    /// that. Their vertices take over.
    template <class T>
    [[nodiscard]] T fading(const detail::Pair<dim>& pair, const Nodal<dim>& x) const {
      if (pair.first == 1) {
        return 1;
      }
      const auto edge = [&](int first) {
        Small<T, dim> result;
        for (int i = 0; i < dim; ++i) {
          result[i] = x(i, pair.nodes[first + 1]) - x(i, pair.nodes[first]);
          if constexpr (std::same_as<T, Local>) {
            result[i].gradient[dim * (first + 1) + i] = 1;
            result[i].gradient[dim * first + i] = -1;
          }
        }
        return result;
      };
      const auto u = edge(0);
      const auto v = edge(dim - 1);
      const T share = 1e3 * (1.0 - dot(u, v) * dot(u, v) / (dot(u, u) * dot(v, v)));
      return share < 1.0 ? share * (2.0 - share) : T{1};
    }

    mutable detail::Proximity<dim> proximity_;
    std::vector<double> stiffnesses_;
    int block_;
    mutable Nodal<dim> touched_;
    mutable std::vector<detail::Touch<dim>> touches_;  // there
  };

  template <solid::Structure S>
  [[nodiscard]] Bound<S::dim> bind(const S& structure) const {
    double chosen = gap.value_or(0);
    if constexpr (requires { structure.section().least_thickness(); }) {
      chosen = gap.value_or(structure.section().least_thickness());
    }
    require_positive("the contact's gap", chosen);
    return {structure, chosen};
  }
};

}  // namespace coapt::contact
