// The bodies of what anatomy.hpp declares.
#pragma once

#include <numbers>

#include "coapt/heart/anatomy.hpp"

namespace coapt::heart {

COAPT_FUNC void LeftHeart::check() const {
  require_positive("the ventricle's volume", ventricle_volume);
  require_positive("the atrium's volume", atrium_volume);
  require_positive("the aortic root's volume", root_volume);
  require_positive("the ventricle's long axis", long_axis);
  require_positive("the area of the mitral annulus", annulus_area);
  require_positive("the aortic area", aortic_area);
  require(mitral_orifice > 0 && mitral_orifice < annulus_area,
          "the mitral orifice must lie between 0 and the annulus's area, {}, not at {}", annulus_area, mitral_orifice);
  require(angle >= 2 && angle <= std::numbers::pi, "the angle between the valves must lie in [2, pi], not at {}",
          angle);
}

namespace detail {

COAPT_FUNC Annulus::Annulus(const LeftHeart& heart) : half_width(1.75 * heart.scale()) {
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

COAPT_FUNC Vec<2> Annulus::operator()(double turn) const {
  const Vec<2> way{std::cos(2 * std::numbers::pi * turn), std::sin(2 * std::numbers::pi * turn)};
  const double radius = way.x() > 0 ? std::pow(way.cwiseAbs().array().pow(exponent).sum(), -1 / exponent) : 1;
  return {widest + radius * way.x() * (way.x() > 0 ? front : rear), radius * way.y() * half_width};
}

COAPT_FUNC Hem hem(Mitral valve, double share) {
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

COAPT_FUNC std::vector<Vec<3>> free_edge(const LeftHeart& heart, const std::vector<Vec<2>>& ring) {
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
