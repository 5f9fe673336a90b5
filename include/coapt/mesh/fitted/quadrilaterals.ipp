// The bodies of what quadrilaterals.hpp declares.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <queue>
#include <tuple>
#include <utility>

#include "coapt/mesh/fitted/quadrilaterals.hpp"
#include "coapt/mesh/fitted/smooth.hpp"

namespace coapt::mesh::detail {

COAPT_FUNC std::vector<Chord> paired_segments(const Outline& outline) {
  const Curve& curve = outline.curve();
  const auto& x = curve.points();
  auto next = node_neighbours(curve.cells(), curve.node_count());
  std::vector<bool> plain(x.size());
  std::vector<std::pair<int, int>> starts;
  for (int node = 0; node < curve.node_count(); ++node) {
    std::erase(next[node], node);
    const Vec<2> in = x[node] - x[next[node].front()];
    const Vec<2> out = x[next[node].back()] - x[node];
    const bool touching = outline.on_boundary(x[node]);
    plain[node] = next[node].size() == 2 && !touching && (out - in).norm() < 0.3 * (out + in).norm();
    starts.emplace_back(touching ? 0 : 1 + static_cast<int>(plain[node]), node);
  }
  std::ranges::sort(starts);  // an odd segment comes first in its run, and does least harm by the boundary
  std::vector<Chord> chords;
  for (const auto& [rank, start] : starts) {
    while (!next[start].empty()) {
      std::vector<int> run{start};
      do {
        const int from = run.back();
        run.push_back(next[from].front());
        std::erase(next[from], run.back());
        std::erase(next[run.back()], from);
      } while (plain[run.back()] && run.back() != start);
      if (run.size() % 2 == 0) {
        chords.push_back({.ends = {run[0], run[1]}});
      }
      for (std::size_t k = 1 - run.size() % 2; k + 2 < run.size(); k += 2) {
        chords.push_back({.ends = {run[k], run[k + 2]}, .middle = run[k + 1]});
      }
    }
  }
  return chords;
}

class Subdivision {
 public:
  Subdivision(const Draft<3>& coarse, const Curve& curve, const std::vector<Chord>& chords)
      : draft_{coarse.points, {}, coarse.fixed, coarse.curve_nodes, {}} {
    for (const auto [a, b] : coarse.rim) {
      edge(a, b).kind = Kind::rim;
    }
    for (const auto& [ends, middle] : chords) {
      Edge& chord = edge(coarse.curve_nodes[ends[0]], coarse.curve_nodes[ends[1]]);
      chord = {.kind = Kind::curve, .whole = middle < 0};
      if (middle >= 0) {
        chord.middle = draft_.curve_nodes[middle] = add(curve.points()[middle], true);
      }
    }
    pair_up(coarse.cells);
    for (int cell = 0; cell < std::ssize(cells_); ++cell) {
      for (int k = 0; k < std::ssize(cells_[cell]); ++k) {
        side({cell, k}).sides.push_back({cell, k});
      }
    }
  }

  Draft<4> cut() {
    for (int cell = 0; cell < std::ssize(cells_); ++cell) {
      if (whole_sides(cell) % 2 == 1) {
        make_even(cell);
      }
    }
    for (int cell = 0; cell < std::ssize(cells_); ++cell) {
      cut(cell);
    }
    smooth(draft_.points, draft_.cells, draft_.fixed, 12);
    return draft_;
  }

 private:
  enum class Kind : std::uint8_t { inner, rim, curve };

  struct Edge {
    Kind kind = Kind::inner;
    bool whole = false;
    int middle = -1;
    std::vector<Facet> sides{};
  };

  Edge& edge(int a, int b) { return edges_[{std::min(a, b), std::max(a, b)}]; }
  Edge& side(Facet facet) {
    const auto& nodes = cells_[facet.cell];
    return edge(nodes[facet.side], nodes[(facet.side + 1) % nodes.size()]);
  }

  /// The same edge as seen from the other cell, if there is one.
  std::optional<Facet> beyond(Facet facet) {
    const auto& sides = side(facet).sides;
    return sides.size() == 2 ? std::optional(sides[sides[0] == facet ? 1 : 0]) : std::nullopt;
  }

  int whole_sides(int cell) {
    int count = 0;
    for (int k = 0; k < std::ssize(cells_[cell]); ++k) {
      count += static_cast<int>(side({cell, k}).whole);
    }
    return count;
  }

  int add(const Vec<2>& x, bool fixed) {
    draft_.points.push_back(x);
    draft_.fixed.push_back(fixed);
    return static_cast<int>(draft_.points.size()) - 1;
  }

  /// The best quadrilaterals first.
  void pair_up(const Connectivity<Triangle>& triangles) {
    constexpr double tolerable = 2;  // the distortion of a rhombus of 150 degrees
    std::vector<std::tuple<double, int, int, std::array<int, 4>>> pairs;
    for (const auto [first, second] : interior_facets<Triangle>(triangles)) {
      const auto [a, b] = facet_nodes<Triangle>(triangles, first);
      const std::array corners{a, triangles[second.cell][(second.side + 2) % 3], b,
                               triangles[first.cell][(first.side + 2) % 3]};
      if (const double cost = cell_distortion(draft_.points, corners);
          cost < tolerable && edge(a, b).kind == Kind::inner) {
        pairs.emplace_back(cost, first.cell, second.cell, corners);
      }
    }
    std::ranges::sort(pairs);
    std::vector<bool> taken(triangles.size());
    for (const auto& [cost, first, second, corners] : pairs) {
      if (!taken[first] && !taken[second]) {
        taken[first] = taken[second] = true;
        cells_.emplace_back(corners.begin(), corners.end());
      }
    }
    for (std::size_t t = 0; t < triangles.size(); ++t) {
      if (!taken[t]) {
        cells_.emplace_back(triangles[t].begin(), triangles[t].end());
      }
    }
  }

  /// What it costs in quality to leave two sides of a cell whole.
  int toll(Facet in, int out) {
    if (cells_[in.cell].size() == 4) {
      return (in.side + out) % 2 == 0 ? 1 : 4;
    }
    return side({in.cell, 3 - in.side - out}).kind == Kind::inner ? 8 : 40;
  }

  /// Changes the edges along the cheapest way from an odd cell to another or out of the rectangle.
  void make_even(int start) {
    constexpr Facet none{.cell = -1};
    using Way = std::tuple<int, Facet, Facet>;  // its cost, the side by which it leaves a cell, and the one before
    std::priority_queue<Way, std::vector<Way>, std::greater<>> open;
    const auto enter = [&](Facet in, int cost, Facet before) {
      for (int out = 0; out < std::ssize(cells_[in.cell]); ++out) {
        if (out != in.side && side({in.cell, out}).kind != Kind::curve) {
          open.emplace(cost + toll(in, out), Facet{in.cell, out}, before);
        }
      }
    };
    for (int k = 0; k < std::ssize(cells_[start]); ++k) {
      if (side({start, k}).whole) {
        enter({start, k}, 0, none);
      }
    }
    std::map<Facet, Facet> came_from;
    while (!open.empty()) {
      const auto [cost, out, before] = open.top();
      open.pop();
      const auto in = beyond(out);
      if (!came_from.emplace(out, before).second || (in && in->cell == start)) {
        continue;
      }
      if (!in || whole_sides(in->cell) % 2 == 1) {
        for (Facet facet = out; facet != none; facet = came_from[facet]) {
          side(facet).whole = !side(facet).whole;
        }
        return;
      }
      enter(*in, cost, out);
    }
    throw InputError(
        fmt::format("the loop round {} has an odd number of segments, and no mesh of quadrilaterals fills "
                    "such a loop; give it an even number, or use triangles",
                    to_text(centre(cells_[start]))));
  }

  [[nodiscard]] Vec<2> centre(const std::vector<int>& nodes) const {
    Vec<2> sum = Vec<2>::Zero();
    for (const int node : nodes) {
      sum += draft_.points[node] / nodes.size();
    }
    return sum;
  }

  void cut(int cell) {
    const auto& nodes = cells_[cell];
    std::vector<int> ring;  // the corners and the middles, from the last middle on
    std::ptrdiff_t start = 0;
    Facet halved{};
    for (int k = 0; k < std::ssize(nodes); ++k) {
      ring.push_back(nodes[k]);
      if (Edge& here = side({cell, k}); !here.whole) {
        if (here.middle < 0) {
          here.middle = add(centre({nodes[k], nodes[(k + 1) % nodes.size()]}), here.kind == Kind::rim);
        }
        start = std::ssize(ring);
        halved = {cell, k};
        ring.push_back(here.middle);
      }
    }
    std::ranges::rotate(ring, ring.begin() + start);
    const auto is_middle = [&](int node) { return std::ranges::count(nodes, node) == 0; };
    if (ring.size() == 6 && is_middle(ring[3])) {
      draft_.cells.push_back({ring[0], ring[1], ring[2], ring[3]});
      draft_.cells.push_back({ring[3], ring[4], ring[5], ring[0]});
    } else if (ring.size() > 4) {
      const int hub = add(centre(ring), false);
      for (std::size_t k = 0; k < ring.size(); k += 2) {
        draft_.cells.push_back({hub, ring[k], ring[k + 1], ring[(k + 2) % ring.size()]});
      }
    } else if (nodes.size() == 4 || can_bulge(halved)) {
      draft_.cells.push_back({ring[0], ring[1], ring[2], ring[3]});
    } else {
      frame(ring);
    }
  }

  /// A triangle with one halved side is a quadrilateral once smoothing has drawn that middle into the next cell.
  bool can_bulge(Facet facet) { return side(facet).kind == Kind::inner && whole_sides(beyond(facet)->cell) == 0; }

  /// Otherwise it takes five: one inside, and one along each of its edges.
  void frame(const std::vector<int>& ring) {
    const Vec<2> hub = centre(ring);
    std::array<int, 4> inner{};
    for (int k = 0; k < 4; ++k) {
      inner[k] = add(hub + (k == 0 ? 0.7 : 0.4) * (draft_.points[ring[k]] - hub), false);
    }
    draft_.cells.push_back(inner);
    for (int k = 0; k < 4; ++k) {
      draft_.cells.push_back({ring[k], ring[(k + 1) % 4], inner[(k + 1) % 4], inner[k]});
    }
  }

  Draft<4> draft_;
  std::vector<std::vector<int>> cells_;  // coarse triangles and quadrilaterals
  std::map<NodePair, Edge> edges_;
};

COAPT_FUNC std::optional<Draft<4>> quadrilaterals(const Outline& outline, const std::vector<Chord>& chords,
                                                  bool holes) {
  std::vector<NodePair> ends(chords.size());
  std::ranges::transform(chords, ends.begin(), &Chord::ends);
  const auto coarse = Filler(outline, ends, {.neighbours = 4, .scale = 2, .holes = holes}).fill();
  if (!coarse) {
    return std::nullopt;
  }
  Draft<4> fine = Subdivision(*coarse, outline.curve(), chords).cut();
  const auto valid = [&](const auto& cell) { return cell_distortion(fine.points, cell) < 1e6; };
  return std::ranges::all_of(fine.cells, valid) ? std::optional(std::move(fine)) : std::nullopt;
}

}  // namespace coapt::mesh::detail
