// The leaflets of a bileaflet valve in a round housing. Units are CGS.
#pragma once

#include <cmath>
#include <numbers>

#include "coapt/mesh.hpp"
#include "coapt/solid.hpp"

namespace mechanical {

using namespace coapt;

/// The valve opens towards z, and its hinges run along y. Angles are from the plane of the housing, in radians.
struct Bileaflet {
  double radius = 1.15;  ///< of the housing
  double thickness = 0.07;
  double density = 2;
  double clearance = 0.01;  ///< of the shut leaflets, from the housing and from each other
  double hinge = 0.17;      ///< its distance from the axis
  double shut = 25 * std::numbers::pi / 180;
  double open = 80 * std::numbers::pi / 180;

  /// How far a leaflet's edge stands out from its mid-surface, across the housing.
  [[nodiscard]] double bevel() const { return thickness / 2 * std::sin(shut); }

  /// The shut leaflet on the side of x that has the `sign`, with its hinge at z = 0.
  [[nodiscard]] solid::RigidBody<3> leaflet(int sign, int rings) const {
    std::vector<Vec<3>> points;
    mesh::Connectivity<Triangle> cells;
    const Vec<2> middle{clearance / 2 + bevel(), 0};  // of the straight edge, as seen along z
    const double corner = std::acos(middle.x() / (radius - clearance));
    const auto rim = [&](double angle) -> Vec<2> {
      const double side = corner / (2 * rings);  // the corners stand out, so that the polygon has the curve's area
      return (radius - clearance - bevel() * std::cos(angle)) * std::sqrt(side / std::sin(side)) *
             Vec<2>{std::cos(angle), std::sin(angle)};
    };
    for (int ring = 0; ring <= rings; ++ring) {
      const int first = static_cast<int>(points.size());
      for (int k = -2 * ring; k <= 2 * ring; ++k) {
        const Vec<2> x = middle + 1.0 * ring / rings * (rim(ring > 0 ? corner * k / (2 * ring) : 0) - middle);
        points.emplace_back(sign * x.x(), sign * x.y(), (x.x() - hinge) * std::tan(shut));
      }
      for (int k = 0; k < 4 * ring; ++k) {
        const int inner = first - 4 * ring + 3 + k - k / ring;
        cells.push_back({inner, first + k, first + k + 1});
        if ((k + 1) % ring != 0) {
          cells.push_back({inner, first + k + 1, inner + 1});
        }
      }
    }
    const solid::Hinge<3> pivots{
        .point = {sign * hinge, 0, 0}, .axis = {0, -1.0 * sign, 0}, .stops = {{0, open - shut}}};
    return {{std::move(points), std::move(cells)}, {.density = density, .thickness = thickness, .hinge = pivots}};
  }

  /// The flux through all the clearances under a pressure `drop`. Each is a slit as deep as a leaflet is thick, with
  ///   drop = 12 mu v thickness / clearance^2 + rho v^2 / 2.
  [[nodiscard]] double slit_flow(double drop, double fluid_density, double viscosity) const {
    const double viscous = 12 * viscosity * thickness / (clearance * clearance);
    const double speed = 2 * drop / (viscous + std::sqrt(viscous * viscous + 2 * fluid_density * drop));
    return speed * clearance * (2 * std::numbers::pi + 2) * radius;
  }
};

}  // namespace mechanical
