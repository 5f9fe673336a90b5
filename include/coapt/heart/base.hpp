// The base of the ventricle, unfolded and cut into triangles: the section that the heart's mesh is drawn out from.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <utility>
#include <vector>

#include "coapt/heart/anatomy.hpp"
#include "coapt/mesh/fitted/fitted.hpp"

namespace coapt::heart::detail {

enum class Zone : std::uint8_t { mitral, aortic, wall };

/// Corners at most `size` apart on a closed curve, moved out from its centre until they enclose `area`.
template <std::invocable<double> Curve>
std::vector<Vec<2>> ring_of(const Curve& at, const Vec<2>& centre, double area, double size) {
  std::vector<Vec<2>> ring;
  std::ranges::transform(equal_parts(at, size, 2), std::back_inserter(ring), at);
  ring.pop_back();
  const double growth = std::sqrt(area / geometry::signed_area(ring));
  std::ranges::for_each(ring, [&](Vec<2>& x) { x = centre + growth * (x - centre); });
  return ring;
}

class Base {
 public:
  Base(const LeftHeart& heart, double size) : Base(outlines(heart, size)) {}

  Mesh<Triangle> section;
  std::vector<Zone> zones;  ///< by triangle
  std::vector<int> ring;    ///< the nodes of the mitral annulus, from its front

  [[nodiscard]] std::vector<Vec<2>> annulus() const {
    std::vector<Vec<2>> corners(ring.size());
    std::ranges::transform(ring, corners.begin(), [&](int node) { return section.points()[node]; });
    return corners;
  }

  /// The nodes of the section's edge.
  [[nodiscard]] std::vector<int> rim() const {
    std::vector<int> nodes;
    std::ranges::for_each(section.boundary(), [&](mesh::Facet edge) { nodes.push_back(section.nodes(edge)[0]); });
    return nodes;
  }

  /// Keeps the values at the `held` nodes, and makes each other the mean of its neighbours' plus `source`. A `bias`
  /// favours those along x.
  template <int Rows>
  void spread(Nodal<Rows>& values, const std::vector<int>& held, double source, double bias) const {
    const double overshoot = 2 / (1 + 2 / std::sqrt(section.node_count()));
    std::vector<bool> fixed(section.node_count());
    std::ranges::for_each(held, [&](int node) { fixed[node] = true; });
    for (double most = HUGE_VAL; most > 1e-13 * values.cwiseAbs().maxCoeff();) {
      most = 0;
      for (int node = 0; node < section.node_count(); ++node) {
        Vec<Rows> change = Vec<Rows>::Zero();
        double total = -1;  // a node is among its own neighbours
        for (const int other : neighbours_[node]) {
          const Vec<2> squares = (section.points()[other] - section.points()[node]).cwiseAbs2();
          const double along = other == node ? 0 : squares.x() / squares.sum();
          change += (1 + bias * along * along) * (values.col(other) - values.col(node));
          total += 1 + bias * along * along;
        }
        change = change.array() / total + source;
        if (!fixed[node]) {
          values.col(node) += overshoot * change;
          most = std::max(most, change.cwiseAbs().maxCoeff());
        }
      }
    }
  }

  /// Zero at the `held` nodes, and rising smoothly to one between them.
  [[nodiscard]] Nodal<1> bubble(const std::vector<int>& held) const {
    Nodal<1> values = Nodal<1>::Zero(section.node_count());
    spread(values, held, 1, 0);
    return values / values.maxCoeff();
  }

 private:
  using Outlines = std::array<std::vector<Vec<2>>, 3>;  // by Zone

  explicit Base(const Outlines& loops)
      : section(triangulate(loops)), neighbours_(mesh::detail::node_neighbours(section.cells(), section.node_count())) {
    for (int cell = 0; cell < section.cell_count(); ++cell) {
      const auto around = [&](const auto& loop) {
        return geometry::winding_number(loop, section.map(cell).centre()) != 0;
      };
      zones.push_back(static_cast<Zone>(std::ranges::find_if(loops, around) - loops.begin()));
    }
    std::ranges::for_each(loops[0], [&](const Vec<2>& x) { ring.push_back(section.node_at(x)); });
  }

  /// The wall is an egg that keeps the margin from both valves.
  static Outlines outlines(const LeftHeart& heart, double size) {
    const Annulus annulus(heart);
    const double radius = std::sqrt(heart.aortic_area / std::numbers::pi);
    const Vec<2> aorta{heart.margin() / 2 + radius, 0};
    const auto way = [](double turn) {
      return Vec<2>(std::cos(2 * std::numbers::pi * turn), std::sin(2 * std::numbers::pi * turn));
    };
    Outlines loops{
        ring_of(annulus, annulus.centre(), heart.annulus_area, size),
        ring_of([&](double turn) { return Vec<2>(aorta + radius * way(turn)); }, aorta, heart.aortic_area, size)};
    const Vec<2> middle = annulus.centre() + Vec<2>{radius, 0};
    constexpr int sides = 180;
    std::array<double, sides> reaches{};  // of both valves from the middle, in each direction
    for (int k = 0; k < sides * sides; ++k) {
      const Vec<2> normal = way(1.0 * (k % sides) / sides);
      const int place = k / sides;
      reaches[k % sides] = std::max(
          {reaches[k % sides], normal.dot(annulus(1.0 * place / sides) - middle), normal.dot(aorta - middle) + radius});
    }
    const auto wall = [&](double turn) -> Vec<2> {
      double inverse = 0;
      for (int k = 0; k < sides; ++k) {
        inverse = std::max(inverse, way(turn).dot(way(1.0 * k / sides)) / (reaches[k] + heart.margin()));
      }
      return middle + way(turn) / inverse;
    };
    std::ranges::transform(equal_parts(wall, size, 2), std::back_inserter(loops[2]), wall);
    loops[2].pop_back();
    return loops;
  }

  static Mesh<Triangle> triangulate(const Outlines& loops) {
    const mesh::Curve curves =
        mesh::join(mesh::join(mesh::polygon(loops[0]), mesh::polygon(loops[1])), mesh::polygon(loops[2]));
    const Vec<2> room = curves.bounds().sizes() / 4;
    const auto whole = mesh::fitted<Triangle>(curves.bounds().min() - room, curves.bounds().max() + room, curves);
    mesh::detail::Draft<3> inside{.points = whole.points()};
    for (int cell = 0; cell < whole.cell_count(); ++cell) {
      if (geometry::winding_number(loops[2], whole.map(cell).centre()) != 0) {
        inside.cells.push_back(whole.cells()[cell]);
      }
    }
    return mesh::detail::without_unused_points<Triangle>(std::move(inside));
  }

  std::vector<std::vector<int>> neighbours_;
};

}  // namespace coapt::heart::detail
