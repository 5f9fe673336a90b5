// Structures that are made to touch.
#pragma once

#include "coapt/contact.hpp"
#include "io/scratch.hpp"
#include "solid/sheets.hpp"

namespace bodies {

using namespace coapt;
using sheets::ex, sheets::ey, sheets::ez;
using testing::refusal, testing::has_text;
using Beam = solid::Shell<Line>;
using Sheet = solid::Shell<Triangle>;

inline mesh::Surface<Triangle> square(int divisions, const Eigen::Affine3d& placing) {
  return mesh::patch<Triangle>({divisions, divisions},
                               [&](double u, double v) { return placing * Vec<3>{u - 0.5, v - 0.5, 0}; });
}

inline Eigen::Affine3d lifted(double height, double turn = 0, double scale = 1) {
  return Eigen::Translation3d(height * ez) * Eigen::AngleAxisd(turn, ez) * Eigen::Scaling(scale);
}

template <solid::Structure S>
bool crosses(const S& structure) {
  return !mesh::crossings<S::dim>(solid::positions(structure), structure.mesh().cells()).empty();
}

/// Cantilevers of bending stiffness 1e-3 from x = 0 and from x = 2, with the tip of the first `rise` above the second
/// at x = 1. The second reaches past that to x = 0.8.
inline mesh::Curve upper(double rise) { return mesh::segment({0, rise}, {1, rise}, 20); }
inline mesh::Curve lower() { return mesh::segment({2, 0}, {0.8, 0}, 23); }
inline Beam cantilevers(mesh::Curve curve) {
  Beam beam{std::move(curve), {12e3, 0}, {0.01, 1e-6}};
  beam.set("start", solid::Clamped{});
  return beam;
}
/// On a tip, per displacement.
constexpr double tip_stiffness = 3e-3;

}  // namespace bodies
