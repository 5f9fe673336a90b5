// The measures of an idealised left heart, and the outlines of its mitral valves.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstdint>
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

  void check() const;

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

  explicit Annulus(const LeftHeart& heart);

  /// Anticlockwise from the front, for a turn from 0 to 1. It is widest at 1/4 and 3/4.
  [[nodiscard]] Vec<2> operator()(double turn) const;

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
Hem hem(Mitral valve, double share);

/// The free edge of the open valve, under the corners of an annulus that are evenly spaced from its front.
std::vector<Vec<3>> free_edge(const LeftHeart& heart, const std::vector<Vec<2>>& ring);

}  // namespace detail

}  // namespace coapt::heart

#ifndef COAPT_COMPILED
#include "coapt/heart/anatomy.ipp"
#endif
