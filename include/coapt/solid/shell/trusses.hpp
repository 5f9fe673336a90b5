// The chordae and the sutures of a shell, as bars that bear tension only.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "coapt/solid/chordae.hpp"
#include "coapt/solid/structure.hpp"
#include "coapt/time/waveform.hpp"

namespace coapt::solid::detail {

/// A bar of length l, and L when it is unstretched, has the energy area L W(max(1, l/L)). The junctions are inner nodes
/// of the shell. A chain of like chords is one bar: slack it bears nothing, and taut it is straight.
template <int Dim>
class Trusses {
 public:
  static constexpr int block = 2 * Dim - 1;

  /// `mass` has that of each unknown of the shell. It gains that of the chords, and the unknowns of their junctions.
  template <CellType Cell>
  void add(const Chordae<Dim>& chordae, const Mesh<Cell, Dim>& mesh, double density, Vector& mass) {
    std::vector<End> ends;
    for (const auto& [place, displacement] : chordae.points()) {
      ends.push_back({place, displacement ? -1 : mesh.find_node(place).value_or(-1), displacement});
    }
    for (const Chain& chain : chains(chordae, ends)) {
      for (const int point : chain.ends) {
        if (End& end = ends[point]; end.is_junction()) {
          end.node = static_cast<int>(mass.size()) / block;
          mass.conservativeResizeLike(Vector::Zero(mass.size() + block));
          junctions_.push_back(end.node);
        }
        if (const int node = ends[point].node; node >= 0) {
          mass.segment<Dim>(block * node).array() +=
              chain.chord->density.value_or(density) * chain.chord->area * chain.length / 2;
        }
      }
      bars_.push_back({{ends[chain.ends[0]], ends[chain.ends[1]]}, *chain.chord, chain.length, chain.length});
    }
  }

  template <CellType Cell>
  void add(const Suture<Dim>& suture, const Mesh<Cell, Dim>& mesh) {
    suture.thread.check();
    const auto end = [&](const Vec<Dim>& x) { return End{mesh.points()[mesh.node_at(x)], mesh.node_at(x), {}}; };
    const std::array ends{end(suture.ends[0]), end(suture.ends[1])};
    require(ends[0].node != ends[1].node, "a suture needs two nodes, but both its ends are at {}",
            to_text(ends[0].rest));
    const double given = (ends[1].rest - ends[0].rest).norm() / suture.thread.stretch;
    require_positive("the length of a suture", suture.length.value_or(given));
    require_non_negative("the time in which a suture is tightened", suture.tightening);
    require(suture.length || suture.tightening == 0, "a suture that is tightened needs the length to be drawn to");
    bars_.push_back({ends, suture.thread, given, suture.length.value_or(given), suture.tightening});
  }

  [[nodiscard]] bool empty() const { return bars_.empty(); }

  [[nodiscard]] double energy(const Vector& d, double time) const {
    double sum = 0;
    std::ranges::for_each(bars_, [&](const Bar& bar) { sum += bar.stored(bar.span(d, time).norm(), time).value; });
    return sum;
  }

  void add_gradient(const Vector& d, double time, Vector& sum) const {
    for (const Bar& bar : bars_) {
      const Vec<Dim> span = bar.span(d, time);
      const Vec<Dim> pull = bar.stored(span.norm(), time).gradient[0] * span.normalized();
      for (int a = 0; a < 2; ++a) {
        if (bar.ends[a].node >= 0) {
          sum.segment<Dim>(block * bar.ends[a].node) += (2 * a - 1) * pull;
        }
      }
    }
  }

  /// A junction whose chords are all slack may be anywhere, so a trace of their stiffness keeps the matrix regular.
  /// A `convex` tangent also foresees that a slack bar will tighten: it takes a hundredth of the mean tension to close
  /// the slack. Without that, each step would be cut short by the bars that the last one had just let go.
  void add(const Vector& d, double time, bool convex, Tangent& sum) const {
    constexpr double trace = 1e-10;
    add_gradient(d, time, sum.gradient);
    double foreseen = 0;
    for (const ChordState<Dim>& state : convex ? states(d, time) : std::vector<ChordState<Dim>>{}) {
      foreseen += state.tension / 100 / static_cast<double>(bars_.size());
    }
    for (const Bar& bar : bars_) {
      const Vec<Dim> span = bar.span(d, time);
      const Dual<1> stored = bar.stored(span.norm(), time);
      const Mat<Dim> along = span.normalized() * span.normalized().transpose();
      const double across = stored.gradient[0] > 0 ? stored.gradient[0] / span.norm() : 0;
      const double taut = bar.stored(bar.length(time), time).hessian(0, 0);
      const double slack = bar.length(time) - span.norm();
      const double axial = slack > 0 && foreseen > 0 ? foreseen / (slack + foreseen / taut) : stored.hessian(0, 0);
      bar.add_stiffness(axial * along + across * (Mat<Dim>::Identity() - along), sum);
      for (const End& row : bar.ends) {
        if (std::ranges::binary_search(junctions_, row.node)) {
          sum.add<block>(block * row.node, trace * taut * Mat<block>::Identity());
        }
      }
    }
  }

  [[nodiscard]] std::vector<ChordState<Dim>> states(const Vector& d, double time) const {
    std::vector<ChordState<Dim>> all;
    for (const Bar& bar : bars_) {
      const double length = bar.span(d, time).norm();
      all.push_back({{bar.ends[0].at(d, time), bar.ends[1].at(d, time)},
                     length / bar.length(time),
                     bar.stored(length, time).gradient[0]});
    }
    return all;
  }

 private:
  struct End {
    Vec<Dim> rest;
    int node = -1;
    Field<Vec<Dim>, Dim> displacement;  // of an anchor

    /// One that has yet to be given a node.
    [[nodiscard]] bool is_junction() const { return node < 0 && !displacement; }

    [[nodiscard]] Vec<Dim> at(const Vector& d, double time) const {
      const Vec<Dim> moved = node >= 0 ? Vec<Dim>(d.segment<Dim>(block * node)) : displacement(rest, time);
      require(node >= 0 || moved.allFinite(), "the displacement of a chord's anchor is not finite at t = {:g}", time);
      return rest + moved;
    }
  };

  struct Bar {
    std::array<End, 2> ends;
    Chord chord;
    double first = 0;  // its unstretched length, before and after it is tightened
    double last = 0;
    double tightening = 0;

    [[nodiscard]] Vec<Dim> span(const Vector& d, double time) const {
      return ends[1].at(d, time) - ends[0].at(d, time);
    }

    [[nodiscard]] double length(double time) const {
      return time < tightening ? std::lerp(first, last, stepping::ramp(time / tightening)) : last;
    }

    void add_stiffness(const Mat<Dim>& stiffness, Tangent& sum) const {
      for (const End& row : ends) {
        for (const End& column : ends) {
          for (int k = 0; k < Dim * Dim && row.node >= 0 && column.node >= 0; ++k) {
            sum.hessian.emplace_back(block * row.node + k % Dim, block * column.node + k / Dim,
                                     &row == &column ? stiffness(k) : -stiffness(k));
            sum.ties.insert(sum.ties.end(), &row == &column ? 1 : 0, sum.hessian.back());
          }
        }
      }
    }

    /// As a function of the distance between its ends.
    [[nodiscard]] Dual<1> stored(double distance, double time) const {
      const double unstretched = length(time);
      if (distance < (1 - 1e-12) * unstretched) {
        return 0.0;
      }
      return chord.area * unstretched *
             chord.law.energy(Dual<1>::variable(0, std::max(distance, unstretched)) / unstretched);
    }
  };

  struct Chain {
    std::array<int, 2> ends;
    const Chord* chord;
    double length = 0;  // unstretched
  };

  /// The segments, joined wherever just two alike meet at a junction.
  static std::vector<Chain> chains(const Chordae<Dim>& chordae, const std::vector<End>& points) {
    const auto& segments = chordae.segments();
    std::vector<std::vector<int>> meeting(points.size());
    for (int k = 0; const auto& segment : segments) {
      std::ranges::for_each(segment.ends, [&](int point) { meeting[point].push_back(k); });
      ++k;
    }
    const auto passes = [&](int point) {
      const std::vector<int>& met = meeting[point];
      require(!points[point].is_junction() || met.size() > 1,
              "a chord ends at {}, which is neither a node of the shell nor an anchor", to_text(points[point].rest));
      return points[point].is_junction() && met.size() == 2 && segments[met[0]].chord == segments[met[1]].chord;
    };
    std::vector<Chain> result;
    std::vector<bool> taken(segments.size());
    for (int start = 0; start < std::ssize(points); ++start) {
      for (int k : meeting[start]) {
        if (taken[k] || passes(start)) {
          continue;
        }
        Chain chain{{start, start}, &segments[k].chord};
        for (int& at = chain.ends[1]; !taken[k]; k = passes(at) ? meeting[at][0] + meeting[at][1] - k : k) {
          const auto [a, b] = segments[k].ends;
          chain.length += (points[a].rest - points[b].rest).norm() / chain.chord->stretch;
          at = a + b - at;
          taken[k] = true;
        }
        result.insert(result.end(), chain.ends[1] != start ? 1 : 0, chain);
      }
    }
    return result;
  }

  std::vector<Bar> bars_;
  std::vector<int> junctions_;  // in increasing order
};

}  // namespace coapt::solid::detail
