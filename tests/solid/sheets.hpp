// Shells in 3D for the tests of structures.
#pragma once

#include <cmath>
#include <numbers>

#include "coapt/mesh.hpp"
#include "coapt/solid.hpp"
#include "support/meshes.hpp"

namespace sheets {

using namespace coapt;
using std::numbers::pi;

inline const Vec<3> ex = Vec<3>::UnitX();
inline const Vec<3> ey = Vec<3>::UnitY();
inline const Vec<3> ez = Vec<3>::UnitZ();

/// A rectangle in the plane z = 0, in cells of unequal shapes.
template <CellType Cell>
mesh::Surface<Cell> plate(double length, double width, std::array<int, 2> divisions) {
  return mesh::patch(support::irregular(mesh::rectangle<Cell>({0, 0}, {1, 1}, divisions)),
                     [=](double u, double v) { return Vec<3>{length * u, width * v, 0}; });
}

/// Curved both ways, with warped cells.
template <CellType Cell>
mesh::Surface<Cell> saddle() {
  return mesh::patch(support::irregular(mesh::rectangle<Cell>({0, 0}, {1, 1}, {3, 3})),
                     [](double u, double v) { return Vec<3>{u, v, 0.4 * u * v - 0.3 * u * u + 0.2 * v * v}; });
}

/// A quarter of a tube of unit radius and length about z, between four planes of symmetry or three.
template <CellType Cell, solid::Material M>
solid::Shell<Cell, M> tube(const M& material, const solid::Section& section, double angle = pi / 2) {
  const auto at = [=](double u, double v) { return Vec<3>{std::cos(angle * u), std::sin(angle * u), v}; };
  solid::Shell shell{mesh::patch<Cell>({24, 2}, at), material, section};
  shell.set("left", solid::Symmetry<3>{ey});
  shell.set("right", solid::Symmetry<3>{{-std::sin(angle), std::cos(angle), 0}});
  shell.set("bottom", solid::Symmetry<3>{ez});
  shell.set("top", solid::Symmetry<3>{ez});
  return shell;
}

template <solid::Structure S>
Vec<3> moved(const S& shell, const Vec<3>& x) {
  return shell.displacement().col(shell.mesh().node_at(x));
}

}  // namespace sheets
