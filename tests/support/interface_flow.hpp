// A manufactured flow whose pressure jumps, and whose velocity kinks, across a membrane that spans the unit square.
#pragma once

#include <cmath>
#include <numbers>

#include "coapt/coupling.hpp"
#include "coapt/fluid.hpp"
#include "coapt/interface/nitsche_xfem.hpp"
#include "coapt/solid.hpp"
#include "support/meshes.hpp"

namespace support {

/// With s the distance from the membrane, the stream function is f(s) sin(pi y), where
///   f = a (sinh(pi s) - pi s cosh(pi s)) + b pi s sinh(pi s)
/// solves Stokes's equations for a unit viscosity and sticks to the membrane. a and b differ between the sides. The
/// whole may drift along x, and a body force makes up for convection.
struct InterfaceFlow {
  using Point = coapt::Vec<2>;
  static constexpr double k = std::numbers::pi;
  static constexpr double density = 1;

  double start = 0.5;
  double speed = 0;

  struct Values {
    Point velocity;
    coapt::Mat<2> gradient;
    double pressure = 0;
  };

  [[nodiscard]] Values at(const Point& x, double t) const {
    const double s = k * (x.x() - start - speed * t);
    const double a = s < 0 ? 0.2 : -0.1;
    const double b = s < 0 ? 0.15 : -0.05;
    const double f = a * (std::sinh(s) - s * std::cosh(s)) + b * s * std::sinh(s);
    const double slope = -a * s * std::sinh(s) + b * (std::sinh(s) + s * std::cosh(s));
    const double bend = -a * (std::sinh(s) + s * std::cosh(s)) + b * (2 * std::cosh(s) + s * std::sinh(s));
    const double sine = std::sin(k * x.y());
    const double cosine = std::cos(k * x.y());
    return {.velocity = {speed + k * f * cosine, -k * slope * sine},
            .gradient = k * k * coapt::Mat<2>{{slope * cosine, -f * sine}, {-bend * sine, -slope * cosine}},
            .pressure = 2 * k * k * (b * std::sinh(s) - a * std::cosh(s)) * cosine + (s < 0 ? 5 : 0)};
  }

  [[nodiscard]] Point traction(const Point& x, double t) const {
    const Values v = at(x, t);
    const coapt::Mat<2> stress = v.gradient + v.gradient.transpose() - v.pressure * coapt::Mat<2>::Identity();
    return stress.col(0) * (x.x() < 0.5 ? -1 : 1);
  }

  [[nodiscard]] Point force(const Point& x, double t) const {
    const Values v = at(x, t);
    return density * v.gradient * (v.velocity - Point{speed, 0});
  }
};

struct InterfaceErrors {
  double velocity = 0;  ///< in the L2 norm
  double pressure = 0;
  double iterations = 0;  ///< of the linear solver, in a step
};

/// The membrane is too heavy to be turned from its course.
inline InterfaceErrors follow(const coapt::Mesh<coapt::Triangle>& mesh, InterfaceFlow exact, double step, int steps) {
  using namespace coapt;
  using Point = InterfaceFlow::Point;
  fluid::NavierStokes<Triangle> flow{mesh, {.density = exact.density, .viscosity = 1}};
  for (const char* side : {"left", "right"}) {
    flow.set(side, fluid::Traction{[=](const Point& x, double t) { return exact.traction(x, t); }}, fluid::Backflow{0});
  }
  flow.set("bottom", fluid::Symmetry{});
  flow.set("top", fluid::Symmetry{});
  flow.set(fluid::BodyForce{[=](const Point& x, double t) { return exact.force(x, t); }});
  flow.start_from([=](const Point& x) { return exact.at(x, 0).velocity; });
  solid::Shell<Line> membrane{mesh::segment({exact.start, 0}, {exact.start, 1}, 23),
                              {.young = 1e12, .poisson = 0},
                              {.thickness = 1, .density = 1e16}};
  membrane.motion().restart(Vector::Zero(3 * 24), Vec<3>{exact.speed, 0, 0}.replicate(24, 1));
  coupling::Implicit fsi{flow, membrane, interfaces::NitscheXfem{}, stepping::Bdf2{step}};
  for (int k = 0; k < steps; ++k) {
    fsi.advance();
  }
  Vec<3> squares = Vec<3>::Zero();
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const auto& [xi, weight] : fem::quadrature<Triangle, 6>) {
      const Point x = mesh.map(cell)(xi);
      const auto wanted = exact.at(x, fsi.time());
      const Vec<3> error =
          fsi.method().value(cell, x) - Vec<3>{wanted.velocity.x(), wanted.velocity.y(), wanted.pressure};
      squares += weight * mesh.map(cell).jacobian(xi).determinant() * error.cwiseAbs2();
    }
  }
  return {.velocity = std::sqrt(squares[0] + squares[1]),
          .pressure = std::sqrt(squares[2]),
          .iterations = static_cast<double>(fsi.statistics().counts["linear_iterations"]) / steps};
}

/// The steady flow, by long steps, with the membrane at x = `place`.
inline InterfaceErrors fixed_membrane(const coapt::Mesh<coapt::Triangle>& mesh, double place) {
  return follow(mesh, {.start = place}, 10, 4);
}

/// The membrane sweeps over a fifth of the square.
inline InterfaceErrors drifting_membrane(const coapt::Mesh<coapt::Triangle>& mesh, int steps) {
  return follow(mesh, {.start = 0.4, .speed = 1}, 0.2 / steps, steps);
}

}  // namespace support
