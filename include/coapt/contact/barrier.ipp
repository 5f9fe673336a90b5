// The bodies of what barrier.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>

#include "coapt/contact/barrier.hpp"
#include "coapt/contact/stiffness.hpp"

namespace coapt::contact {

template <int Dim>
Barrier::Bound<Dim>::Bound(const solid::StructureView<Dim>& structure, double gap)
    : proximity_(apart(structure), gap),
      stiffnesses_(detail::nodal_stiffnesses(structure)),
      block_(structure.block()) {}

template <int Dim>
double Barrier::Bound<Dim>::energy(const Vector& d) const {
  const Nodal<dim> x = positions(d);
  double sum = 0;
  for (const auto& touch : touches(x)) {
    sum += law(touch)[0] * fading<double>(touch.pair, x);
  }
  return sum;
}

template <int Dim>
void Barrier::Bound<Dim>::add_gradient(const Vector& d, Vector& sum) const {
  const Nodal<dim> x = positions(d);
  for (const auto& touch : touches(x)) {
    const Vec<size> gradient =
        fading<double>(touch.pair, x) < 1 ? derivatives(touch, x).gradient : law(touch)[1] * parting(touch);
    for (int a = 0; a <= dim; ++a) {
      sum.segment<dim>(block_ * touch.pair.nodes[a]) += gradient.template segment<dim>(dim * a);
    }
  }
}

/// All of a pair's Hessian but its stiffness against a change of distance counts as concave. Between edges that are
/// nearly parallel, that part can be a hundred times the structure's own stiffness.
template <int Dim>
void Barrier::Bound<Dim>::add(const Vector& d, solid::Tangent& sum) const {
  const Nodal<dim> x = positions(d);
  for (const auto& touch : touches(x)) {
    const Local stored = derivatives(touch, x);
    const Vec<size> apart = parting(touch);
    const double stiffness = std::max(0.0, law(touch)[2]) * fading<double>(touch.pair, x);
    const auto unknown = [&](int i) { return block_ * touch.pair.nodes[i / dim] + i % dim; };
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

template <int Dim>
double Barrier::Bound<Dim>::reach(const Vector& d, const Vector& change) const {
  return proximity_.reach(positions(d), translations(change));
}

template <int Dim>
void Barrier::Bound<Dim>::archive(Archive& archive) {
  proximity_.archive(archive);
  touched_.resize(dim, 0);
}

template <int Dim>
auto Barrier::Bound<Dim>::apart(const solid::StructureView<Dim>& structure) -> detail::Skin<dim> {
  detail::Skin<dim> skin = detail::skin_of(structure);
  skin.require_apart(skin.rest());
  skin.require_apart(structure.positions());
  return skin;
}

template <int Dim>
auto Barrier::Bound<Dim>::translations(const Vector& d) const -> Nodal<dim> {
  return Eigen::Map<const Nodal<dim>, 0, Eigen::OuterStride<>>(d.data(), dim, d.size() / block_,
                                                               Eigen::OuterStride<>(block_));
}

/// The energy and its derivatives are mostly asked for at the same place.
template <int Dim>
auto Barrier::Bound<Dim>::touches(const Nodal<dim>& x) const -> const std::vector<detail::Touch<dim>>& {
  if (touched_.size() == 0 || touched_ != x) {
    touches_ = detail::touches(proximity_, x);
    touched_ = x;
  }
  return touches_;
}

template <int Dim>
auto Barrier::Bound<Dim>::derivatives(const detail::Touch<dim>& touch, const Nodal<dim>& x) const -> Local {
  const Vec<3> b = law(touch);
  Local stored = geometry::detail::distance<dim>(touch.pair.corners(x), touch.nearest).chain(b[0], b[1], b[2]);
  if (fading<double>(touch.pair, x) < 1) {
    stored *= fading<Local>(touch.pair, x);
  }
  return stored;
}

/// The gradient of the distance.
template <int Dim>
auto Barrier::Bound<Dim>::parting(const detail::Touch<dim>& touch) -> Vec<size> {
  const auto& [weights, separation] = touch.nearest;
  return (separation.normalized() * weights.transpose()).reshaped();
}

/// The energy, and its two derivatives by the distance.
template <int Dim>
Vec<3> Barrier::Bound<Dim>::law(const detail::Touch<dim>& touch) const {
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
template <int Dim>
template <class T>
T Barrier::Bound<Dim>::fading(const detail::Pair<dim>& pair, const Nodal<dim>& x) const {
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

}  // namespace coapt::contact
