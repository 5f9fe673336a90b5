// The measures of an idealised left heart, and the outlines of its mitral valves.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <numbers>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/geometry/polygon.hpp"

namespace coapt::heart {

enum class Mitral : std::uint8_t {
  native,       ///< a long anterior and a scalloped posterior leaflet
  trileaflet,   ///< a bioprosthesis on a round stent with three posts
  monoleaflet,  ///< one leaflet on the straight side of a D-shaped stent, which it shuts against
};

/// The mitral annulus lies in the plane z = 0 at x < 0, the aortic valve at x > 0, and the apex below them. The
/// defaults are those of the Thesis (Tables 2.1 and A.1, its valve scaled by 0.9), in cm.
struct LeftHeart {
  Mitral valve = Mitral::native;
  double ventricle_volume = 87;
  double atrium_volume = 56;
  double root_volume = 10;
  double long_axis = 7.7;
  double annulus_area = 6.84;
  double mitral_orifice = 4.7;  ///< within the free edge of the open valve, as seen along z
  double aortic_area = 4;
  double angle = 2.27;  ///< between the planes of the two valves, in radians

  void check() const {
    require_positive("the ventricle's volume", ventricle_volume);
    require_positive("the atrium's volume", atrium_volume);
    require_positive("the aortic root's volume", root_volume);
    require_positive("the ventricle's long axis", long_axis);
    require_positive("the area of the mitral annulus", annulus_area);
    require_positive("the aortic area", aortic_area);
    require(mitral_orifice > 0 && mitral_orifice < annulus_area,
            "the mitral orifice must lie between 0 and the annulus's area, {}, not at {}", annulus_area,
            mitral_orifice);
    require(angle >= 2 && angle <= std::numbers::pi, "the angle between the valves must lie in [2, pi], not at {}",
            angle);
  }

  /// Of a point beneath the planes of the valves. It is negative in the atrium and in the aortic root.
  [[nodiscard]] double depth(const Vec<3>& x) const { return std::tan(angle) * std::max(0.0, x.x()) - x.z(); }

  /// What a centimetre of Table A.1 is in this heart.
  [[nodiscard]] double scale() const { return std::sqrt(annulus_area / 8.44); }
  /// The width of the base around the two valves, and between them.
  [[nodiscard]] double margin() const { return 0.39 * scale(); }
};

namespace detail {

/// The places from 0 to 1 that cut a curve into parts of equal length, at most `size` long, whose count is a multiple
/// of `unit`. Both ends are among them.
template <std::invocable<double> Curve>
std::vector<double> equal_parts(const Curve& at, double size, int unit = 1) {
  constexpr int samples = 2048;
  std::vector<double> lengths{0};
  for (int k = 1; k <= samples; ++k) {
    lengths.push_back(lengths.back() + (at(1.0 * k / samples) - at((k - 1.0) / samples)).norm());
  }
  const int parts = unit * static_cast<int>(std::ceil(lengths.back() / size / unit));
  std::vector<double> places{0};
  for (int part = 1; part < parts; ++part) {
    const double wanted = lengths.back() * part / parts;
    const auto next = std::ranges::upper_bound(lengths, wanted);
    places.push_back((static_cast<double>(next - lengths.begin()) - (*next - wanted) / (*next - next[-1])) / samples);
  }
  places.push_back(1);
  return places;
}

/// The value between two bounds at which a measure that grows or falls with it is the wanted one.
template <std::invocable<double> Measure>
double calibrate(std::string_view what, double wanted, double low, double high, const Measure& measure) {
  std::array misses{measure(low) - wanted, measure(high) - wanted};
  require(misses[0] * misses[1] <= 0, "{} must lie between {:.4g} and {:.4g} in this heart, not at {}", what,
          wanted + std::ranges::min(misses), wanted + std::ranges::max(misses), wanted);
  while (std::abs(misses[1]) > 1e-10 * wanted) {  // the Illinois method
    const double next = std::lerp(low, high, misses[0] / (misses[0] - misses[1]));
    const double miss = measure(next) - wanted;
    const bool passed = miss * misses[1] < 0;
    low = passed ? high : low;
    misses = {passed ? misses[1] : misses[0] / 2, miss};
    high = next;
  }
  return high;
}

/// Half a superellipse towards the aorta, and half an ellipse behind it.
struct Annulus {
  double half_width = 0;
  double front = 0;
  double exponent = 2;
  double rear = 0;
  double widest = 0;  ///< the x at which the halves meet

  explicit Annulus(const LeftHeart& heart) : half_width(1.75 * heart.scale()) {
    if (heart.valve == Mitral::trileaflet) {
      front = half_width = std::sqrt(heart.annulus_area / std::numbers::pi);
    } else {
      exponent = heart.valve == Mitral::native ? 3 : 4;
      front = (heart.valve == Mitral::native ? 0.54 : 0.65) * half_width;
    }
    const double fullness = std::pow(std::tgamma(1 + 1 / exponent), 2) / std::tgamma(1 + 2 / exponent);
    rear = (heart.annulus_area / half_width - 2 * fullness * front) * 2 / std::numbers::pi;
    widest = -heart.margin() / 2 - front;
  }

  /// Anticlockwise from the front, for a turn from 0 to 1. It is widest at 1/4 and 3/4.
  [[nodiscard]] Vec<2> operator()(double turn) const {
    const Vec<2> way{std::cos(2 * std::numbers::pi * turn), std::sin(2 * std::numbers::pi * turn)};
    const double radius = way.x() > 0 ? std::pow(way.cwiseAbs().array().pow(exponent).sum(), -1 / exponent) : 1;
    return {widest + radius * way.x() * (way.x() > 0 ? front : rear), radius * way.y() * half_width};
  }

  [[nodiscard]] Vec<2> centre() const { return {widest + (front - rear) / 2, 0}; }
};

/// Of the monoleaflet valve's stent, in the centimetres of Table A.1.
inline constexpr double stent_depth = 2;

/// What hangs from one place of the annulus, in those centimetres.
struct Hem {
  double length = 0;   ///< of the open valve
  double lean = 0;     ///< of that from the vertical towards the back, as a sine
  double freedom = 0;  ///< its part in the lean towards the centre that gives the orifice its area
  double seat = 0;     ///< the depth at which the closed surface starts; above it is the stent
};

/// `share` runs along the annulus from 0 in front to 1 behind.
inline Hem hem(Mitral valve, double share) {
  if (valve == Mitral::trileaflet) {
    const double post = std::pow(std::cos(1.5 * std::numbers::pi * share), 2);
    return {.length = 1.6, .freedom = 1 - 0.7 * post, .seat = 0.4 + 0.6 * post};
  }
  if (valve == Mitral::monoleaflet) {
    const double leaflet = std::max(0.0, 1 - std::pow(2 * share, 4));
    return {.length = stent_depth, .freedom = leaflet, .seat = 0.4 + 0.5 * (1 - std::cos(std::numbers::pi * share))};
  }
  // The middle, half the width and the height of the anterior leaflet, of P1 and P3, and of P2.
  constexpr std::array<std::array<double, 3>, 3> scallops{{{0, 1.69, 2.22}, {3.33, 0.64, 0.98}, {5.42, 1.45, 1.28}}};
  constexpr double commissure = 0.75;
  const auto arch = [&](const auto& one) { return std::max(0.0, 1 - std::pow((5.42 * share - one[0]) / one[1], 2)); };
  const double anterior = arch(scallops[0]);
  Hem result{.length = commissure, .lean = std::cos(1.01) * anterior * (2 - anterior), .freedom = 1 - anterior};
  for (const auto& scallop : scallops) {
    result.length += (scallop[2] - commissure) * arch(scallop);
  }
  return result;
}

/// The free edge of the open valve, under the corners of an annulus that are evenly spaced from its front.
inline std::vector<Vec<3>> free_edge(const LeftHeart& heart, const std::vector<Vec<2>>& ring) {
  const Vec<2> centre = Annulus(heart).centre();
  std::vector<Vec<3>> edge(ring.size());
  const auto orifice = [&](double lean) {
    std::vector<Vec<2>> seen;
    for (int k = 0, n = static_cast<int>(ring.size()); k < n; ++k) {
      const Hem here = hem(heart.valve, 2.0 * std::min(k, n - k) / n);
      const Vec<2> sine = lean * here.freedom * (centre - ring[k]).normalized() - here.lean * Vec<2>::UnitX();
      const double length = heart.scale() * here.length;
      seen.emplace_back(ring[k] + length * sine);
      edge[k] << seen.back(), -length * std::sqrt(1 - sine.squaredNorm());
    }
    return geometry::signed_area(seen);
  };
  orifice(calibrate("the mitral orifice", heart.mitral_orifice, -0.1, 0.6, orifice));
  return edge;
}

}  // namespace detail

}  // namespace coapt::heart
