// The convex set of placings in which a plane parts each pair as it does now (Astorino et al. 2009, (6) and (10)).
#pragma once

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "coapt/contact/pairs.hpp"

namespace coapt::contact::detail {

/// A node that may not be further than `length` from a point.
template <int Dim>
struct Leash {
  int node = 0;
  Vec<Dim> anchor;
  double length = 0;
};

/// Only the constraints that have been seen to fail are kept.
template <int Dim>
class Neighbourhood {
 public:
  /// A pair, and a corner of each of its two parts.
  using Key = std::pair<Pair<Dim>, std::array<int, 2>>;
  using Memory = std::map<Key, double>;

  Vector multipliers;  ///< those of the leashes first

  /// Starts from the multipliers of an earlier one.
  Neighbourhood(const Skin<Dim>& skin, Nodal<Dim> centre, double gap, const std::vector<Leash<Dim>>& leashes,
                const Vector& tensions, const Memory& memory)
      : skin_(&skin), centre_(std::move(centre)), gap_(gap) {
    for (const auto& [node, anchor, length] : leashes) {
      const Vec<Dim> inward = (anchor - centre_.col(node)).normalized();
      rows_.push_back({.nodes = {node, -1}, .normal = inward, .least = inward.dot(anchor) - length});
    }
    multipliers.resize(tensions.size() + std::ssize(memory));
    multipliers.head(tensions.size()) = tensions;
    for (const auto& [key, multiplier] : memory) {
      multipliers[std::ssize(rows_)] = multiplier;
      insert(key);
    }
  }

  /// F of the paper: by how much each constraint is broken.
  [[nodiscard]] Vector excess(const Nodal<Dim>& x) const {
    return Vector::NullaryExpr(std::ssize(rows_), [&](Eigen::Index k) { return rows_[k].excess(x); });
  }

  /// The gap that each one keeps.
  [[nodiscard]] Vector gaps() const {
    return Vector::NullaryExpr(std::ssize(rows_),
                               [&](Eigen::Index k) { return rows_[k].nodes[1] < 0 ? gap_ : rows_[k].least; });
  }

  [[nodiscard]] Nodal<Dim> forces(const Vector& given) const {
    Nodal<Dim> sum = Nodal<Dim>::Zero(Dim, centre_.cols());
    for (int k = 0; const Row& row : rows_) {
      const Vec<Dim> force = given[k++] * row.normal;
      sum.col(row.nodes[0]) += force;
      if (row.nodes[1] >= 0) {
        sum.col(row.nodes[1]) -= force;
      }
    }
    return sum;
  }

  /// Adds the constraints that x breaks by more than a share of their gap, of pairs that come near on the way there.
  /// False if there are none.
  bool extend(const Nodal<Dim>& x, double share) {
    const auto broken = [&](const Pair<Dim>& pair) {
      std::vector<Key> result;
      Row row = plane(pair);
      for (int a = 0; a < pair.first; ++a) {
        for (int b = pair.first; b <= Dim; ++b) {
          row.nodes = {pair.nodes[a], pair.nodes[b]};
          if (row.excess(x) > share * row.least && !places_.contains({pair, row.nodes})) {
            result.emplace_back(pair, row.nodes);
          }
        }
      }
      return result;
    };
    const auto before = rows_.size();
    for (const auto& pair :
         find_pairs(*skin_, centre_, x, {gap_}, [&](const auto& one) { return !broken(one).empty(); })) {
      std::ranges::for_each(broken(pair), [&](const Key& key) { insert(key); });
    }
    multipliers.conservativeResizeLike(Vector::Zero(std::ssize(rows_)));
    return rows_.size() > before;
  }

  [[nodiscard]] Memory memory() const {
    Memory result;
    for (const auto& [key, place] : places_) {
      if (multipliers[place] > 0) {
        result.emplace(key, multipliers[place]);
      }
    }
    return result;
  }

 private:
  /// normal . (first node - second node, if any) >= least
  struct Row {
    std::array<int, 2> nodes{};
    Vec<Dim> normal;
    double least = 0;

    [[nodiscard]] double excess(const Nodal<Dim>& x) const {
      return least - normal.dot(x.col(nodes[0])) + (nodes[1] < 0 ? 0 : normal.dot(x.col(nodes[1])));
    }
  };

  /// What lies within two gaps at rest has half that distance for its gap.
  [[nodiscard]] Row plane(const Pair<Dim>& pair) const {
    return {.normal = pair.nearest(centre_).separation.normalized(),
            .least = std::min(gap_, pair.distance(skin_->rest()) / 2)};
  }

  void insert(const Key& key) {
    places_.emplace(key, static_cast<int>(rows_.size()));
    rows_.emplace_back(plane(key.first)).nodes = key.second;
  }

  const Skin<Dim>* skin_;
  Nodal<Dim> centre_;
  double gap_;
  std::vector<Row> rows_;
  std::map<Key, int> places_;
};

}  // namespace coapt::contact::detail
