// Thins a fine surface out to the nodes of a square lattice that follows its rims and its lines of curvature. The
// triangles between those nodes have right angles, so that pairs of them are nearly square.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <numbers>
#include <queue>
#include <utility>
#include <vector>

#include "coapt/mesh/vessel/remesh.hpp"
#include "coapt/mesh/vessel/sizing.hpp"

namespace coapt::mesh::detail {

/// The spacing is twice the nodes' size. Each node has two axes, and along each a phase that is zero on a line of the
/// lattice. Both are complex numbers that a node takes from the mean of what its neighbours' imply.
class SurfaceLattice {
 public:
  explicit SurfaceLattice(const Patchwork& work) : work_(work), phases_(work.count()) {
    for (int node = 0; node < work.count(); ++node) {
      neighbours_.push_back(work.neighbours(node));
      axes_.emplace_back(work, node);
    }
    turn_axes();
    find_phases();
  }

  /// For each point of the lattice, the node nearest to it, and its place.
  [[nodiscard]] std::vector<std::pair<int, Vec<3>>> points() const {
    constexpr double closest = 0.65;  // of the spacing: where rows merge, a point that is nearer to another is left out
    std::vector<Vec<3>> places;
    std::vector<std::pair<double, int>> order;
    for (int node = 0; node < work_.count(); ++node) {
      const Complex offset = Complex(std::arg(phases_[node][0]), std::arg(phases_[node][1])) / (2 * std::numbers::pi);
      places.emplace_back(work_[node].x - spacing(node) * axes_[node](offset));
      order.emplace_back(std::abs(offset) - (work_[node].on_rim ? 1 : 0), node);
    }
    std::ranges::sort(order);
    std::vector<std::pair<int, Vec<3>>> result;
    std::vector<bool> taken(work_.count());
    for (const auto& [rank, node] : order) {
      if (!taken[node]) {
        result.emplace_back(node, places[node]);
        for (const int other : near(node, 2 * spacing(node))) {
          taken[other] = taken[other] || (places[other] - places[node]).norm() < closest * spacing(node);
        }
      }
    }
    return result;
  }

 private:
  using Complex = std::complex<double>;
  using Phases = std::array<Complex, 2>;

  /// How a neighbour's phases give a node's: by quarter turns, and then by a shift.
  struct Link {
    int turns = 0;
    Phases shift;
  };

  static Complex unit(Complex z) { return std::norm(z) > 0 ? z / std::sqrt(std::norm(z)) : 1; }

  /// The same for the four arms of a cross.
  static Complex cross_of(Complex arm) { return unit(arm * arm * arm * arm); }

  [[nodiscard]] double spacing(int node) const { return 2 * work_[node].size; }
  [[nodiscard]] Vec<3> edge(int from, int to) const { return work_[to].x - work_[from].x; }

  /// The nodes that can be reached without going further away.
  [[nodiscard]] std::vector<int> near(int node, double radius) const {
    std::vector<int> found{node};
    for (std::size_t k = 0; k < found.size(); ++k) {
      for (const int other : neighbours_[found[k]]) {
        if (work_.length(node, other) < radius && std::ranges::find(found, other) == found.end()) {
          found.push_back(other);
        }
      }
    }
    return found;
  }

  [[nodiscard]] Complex rim_tangent(int node) const {
    Vec<3> tangent = Vec<3>::Zero();
    for (const int other : neighbours_[node]) {
      if (work_.is_rim(node, other)) {
        tangent += work_.apex(node, other) >= 0 ? edge(node, other) : edge(other, node);
      }
    }
    return unit(axes_[node](tangent));
  }

  void turn_axes() {
    constexpr double guidance = 0.5;  // of the lines of curvature, against that of a neighbour
    const std::vector<Curvature> curvature = curvatures(work_);
    std::vector<Complex> guides;
    std::vector<std::vector<Complex>> transports(work_.count());
    for (int node = 0; node < work_.count(); ++node) {
      const Complex deviation = curvature[node].deviation * work_[node].size;
      guides.push_back(work_[node].on_rim ? cross_of(rim_tangent(node))
                                          : guidance * std::abs(deviation) * unit(deviation * deviation));
      for (const int other : neighbours_[node]) {
        const Vec<3> way = edge(node, other);
        transports[node].push_back(cross_of(axes_[node](way) * std::conj(axes_[other](way))));
      }
    }
    std::vector<Complex> crosses = guides;
    for (int sweep = 0; sweep < 200; ++sweep) {
      for (int node = 0; node < work_.count(); ++node) {
        Complex sum = guides[node];
        for (std::size_t k = 0; k < neighbours_[node].size() && !work_[node].on_rim; ++k) {
          sum += transports[node][k] * crosses[neighbours_[node][k]];
        }
        // At first a cross may fade where its neighbours disagree, which lets the irregular points find their places.
        const bool fades = sweep < 150 && !work_[node].on_rim;
        crosses[node] =
            fades ? sum / (static_cast<double>(neighbours_[node].size()) + std::abs(guides[node])) : unit(sum);
      }
    }
    for (int node = 0; node < work_.count(); ++node) {
      const Complex arm = work_[node].on_rim ? rim_tangent(node) : std::polar(1.0, std::arg(crosses[node]) / 4);
      axes_[node].u = axes_[node](arm);
      axes_[node].v = work_[node].normal.cross(axes_[node].u);
    }
  }

  [[nodiscard]] Link link(int node, int other) const {
    const Complex here = axes_[node](edge(other, node));
    const Complex there = axes_[other](edge(other, node));
    const int turns = static_cast<int>(std::lround(std::arg(here * std::conj(there)) / (std::numbers::pi / 2)) + 4) % 4;
    const Complex way = unit(here + there * std::polar(1.0, turns * std::numbers::pi / 2)) * work_.length(node, other);
    const double wave = 4 * std::numbers::pi / (spacing(node) + spacing(other));
    return {turns, {std::polar(1.0, wave * way.real()), std::polar(1.0, wave * way.imag())}};
  }

  void update_phases(int node, const std::vector<Link>& links) {
    Phases sum{};
    for (std::size_t k = 0; k < links.size(); ++k) {
      Phases phases = phases_[neighbours_[node][k]];
      for (int turn = 0; turn < links[k].turns; ++turn) {
        phases = {std::conj(phases[1]), phases[0]};
      }
      sum = {sum[0] + phases[0] * links[k].shift[0], sum[1] + phases[1] * links[k].shift[1]};
    }
    phases_[node] = {unit(sum[0]), work_[node].on_rim ? 1 : unit(sum[1])};
  }

  /// A front carries them out from one node, since sweeps alone would leave the lattice in grains.
  void find_phases() {
    std::vector<std::vector<Link>> links(work_.count());
    int start = 0;
    for (int node = 0; node < work_.count(); ++node) {
      std::ranges::for_each(neighbours_[node], [&](int other) { links[node].push_back(link(node, other)); });
      start = work_[node].on_rim && (!work_[start].on_rim || spacing(node) > spacing(start)) ? node : start;
    }
    std::priority_queue<std::pair<double, int>> front;
    for (front.emplace(0, start); !front.empty();) {
      const auto [key, node] = front.top();
      front.pop();
      if (phases_[node] == Phases{}) {
        update_phases(node, links[node]);
        for (const int other : neighbours_[node]) {
          front.emplace(key - relative_length(work_, node, other), other);
        }
      }
    }
    for (int sweep = 0; sweep < 100; ++sweep) {
      for (int node = 0; node < work_.count(); ++node) {
        update_phases(node, links[node]);
      }
    }
  }

  const Patchwork& work_;
  std::vector<std::vector<int>> neighbours_;
  std::vector<TangentFrame> axes_;
  std::vector<Phases> phases_;  ///< zero until the front arrives
};

/// Moves a node to each point of the lattice, and collapses the others as far as that is safe.
inline Skin thin_to_lattice(Patchwork work, const TrueSurface& truth) {
  auto points = SurfaceLattice(work).points();
  std::vector<bool> kept(work.count());
  for (auto& [node, x] : points) {
    kept[node] = true;
    x = truth.project(x, work[node].normal, work[node].size, work[node].on_rim);
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (const auto [a, b] : work.edges()) {
      changed = (!kept[a] && work.collapse(a, b)) || (!kept[b] && work.collapse(b, a)) || changed;
    }
    flip_edges(work);
    for (const auto& [node, x] : points) {
      work.move(node, x);
    }
    flip_edges(work);
  }
  return std::move(work).skin();
}

}  // namespace coapt::mesh::detail
