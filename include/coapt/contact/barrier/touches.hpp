// Turns the pairs that are in range into terms of a barrier that count each place of contact once.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "coapt/contact/barrier/proximity.hpp"

namespace coapt::contact::detail {

template <int Dim>
struct Touch {
  Pair<Dim> pair;
  geometry::detail::Nearest<Dim> nearest;
  double range = 0;
  int count = 1;         ///< may be negative
  double stiffness = 0;  ///< of the pair
  bool through = false;  ///< whether the vertex has passed the face, as it may a wall that moves

  /// Negative if it has.
  [[nodiscard]] double distance() const { return (through ? -1 : 1) * nearest.distance(); }
  /// The direction in which the first of the two is pushed.
  [[nodiscard]] Vec<Dim> normal() const { return (through ? -1 : 1) * nearest.separation.normalized(); }

  /// The nodes that the distance depends on, in order.
  [[nodiscard]] std::array<int, Dim + 1> support() const {
    std::array<int, Dim + 1> result{};
    for (int a = 0; a <= Dim; ++a) {
      result[a] = nearest.weights[a] != 0 ? pair.nodes[a] : -1;
    }
    std::ranges::sort(result);
    return result;
  }
};

/// Of one vertex with several faces: takes away the edges and corners that these have in common, by inclusion and
/// exclusion (Li et al. 2023). A flat surface then has one barrier everywhere, where the plain sum has a ridge along
/// each edge.
template <int Dim>
void count_once(const Nodal<Dim>& x, std::span<const Touch<Dim>> faces, std::vector<Touch<Dim>>& result) {
  const auto start = std::ssize(result);
  const auto add = [&](const Touch<Dim>& touch) {
    const auto same = std::ranges::find(result.begin() + start, result.end(), touch.support(), &Touch<Dim>::support);
    if (same != result.end()) {
      same->count += touch.count;
    } else if (touch.nearest.distance() < touch.range) {
      result.push_back(touch);
    }
  };
  for (std::size_t k = 0; k < faces.size(); ++k) {
    const Pair<Dim>& pair = faces[k].pair;
    const auto met = [&](int a, int b) {
      return std::ranges::any_of(faces.first(k), [&](const Touch<Dim>& earlier) {
        return std::ranges::count(earlier.pair.nodes, pair.nodes[a]) > 0 &&
               std::ranges::count(earlier.pair.nodes, pair.nodes[b]) > 0;
      });
    };
    const auto add_part = [&](int a, int b, int count) {
      add({pair, geometry::detail::nearest_on_segment<Dim>(pair.corners(x), 0, a, b), faces[k].range, count});
    };
    add(faces[k]);
    for (int a = 1; a <= Dim; ++a) {
      if (met(a, a)) {
        add_part(a, a, -1);
      }
      if (const int b = a % Dim + 1; Dim == 3 && met(a, b)) {
        add_part(a, b, -1);
        add_part(a, a, 1);
        add_part(b, b, 1);
      }
    }
  }
  result.erase(std::remove_if(result.begin() + start, result.end(), [](const auto& one) { return one.count == 0; }),
               result.end());
}

template <int Dim>
std::vector<Touch<Dim>> touches(Proximity<Dim>& proximity, const Nodal<Dim>& x) {
  std::vector<Touch<Dim>> result;
  std::vector<Touch<Dim>> faces;
  for (const auto& [pair, range] : proximity.candidates(x)) {
    if (const auto nearest = pair.nearest(x); nearest.distance() < range) {
      (pair.first == 1 ? faces : result).push_back({pair, nearest, range});
    }
  }
  const auto key = [](const Touch<Dim>& touch) { return std::pair{touch.pair.nodes[0], touch.range}; };
  // Not stable_sort, whose buffer in GCC 12 lacks the alignment that Eigen needs.
  std::ranges::sort(faces, {}, [&](const Touch<Dim>& touch) { return std::pair{key(touch), touch.pair}; });
  for (auto first = faces.begin(); first != faces.end();) {
    const auto last = std::ranges::upper_bound(first, faces.end(), key(*first), {}, key);
    count_once<Dim>(x, {first, last}, result);
    first = last;
  }
  return result;
}

}  // namespace coapt::contact::detail
