// Exact solutions of the Navier-Stokes equations, and the errors that the solver makes on them.
#pragma once

#include <cmath>
#include <numbers>
#include <type_traits>

#include "coapt/fluid.hpp"
#include "support/meshes.hpp"

namespace support {

/// The steady wake behind a grid (Kovasznay 1948), at unit density.
struct Kovasznay {
  static constexpr double viscosity = 1.0 / 40;
  static constexpr double wave = 2 * std::numbers::pi;
  static constexpr double low = -0.5;
  static constexpr double high = 1.5;

  static double lambda() { return 1 / (2 * viscosity) - std::hypot(1 / (2 * viscosity), wave); }

  static Vec<2> velocity(const Vec<2>& x, double /*time*/) {
    const double decay = std::exp(lambda() * x.x());
    return {1 - decay * std::cos(wave * x.y()), lambda() / wave * decay * std::sin(wave * x.y())};
  }

  static double pressure(const Vec<2>& x, double /*time*/) { return (1 - std::exp(2 * lambda() * x.x())) / 2; }
};

/// The same wake, seen from a frame that moves across it, which makes it unsteady.
struct DriftingKovasznay : Kovasznay {
  static Vec<2> drift() { return {0, 1}; }
  static Vec<2> velocity(const Vec<2>& x, double time) { return Kovasznay::velocity(x - time * drift(), 0) + drift(); }
};

/// A decaying Beltrami flow (Ethier and Steinman 1994), at unit density.
struct EthierSteinman {
  static constexpr double viscosity = 0.1;
  static constexpr double a = std::numbers::pi / 4;
  static constexpr double d = std::numbers::pi / 2;
  static constexpr double low = -1;
  static constexpr double high = 1;

  static Vec<3> velocity(const Vec<3>& point, double time) {
    Vec<3> u;
    for (int i = 0; i < 3; ++i) {
      const double x = point[i];
      const double y = point[(i + 1) % 3];
      const double z = point[(i + 2) % 3];
      u[i] = std::exp(a * x) * std::sin(a * y + d * z) + std::exp(a * z) * std::cos(a * x + d * y);
    }
    return -a * std::exp(-viscosity * d * d * time) * u;
  }

  /// The vorticity is parallel to the velocity, so Bernoulli's law holds throughout.
  static double pressure(const Vec<3>& x, double time) { return -velocity(x, time).squaredNorm() / 2; }
};

/// A flow that starts from the exact velocity and keeps it on the whole boundary.
template <class Exact, coapt::CellType Cell, coapt::fluid::Stabilization Terms = coapt::fluid::SupgPspg>
auto driven_by(const coapt::Mesh<Cell>& mesh, Terms terms = {}) {
  const coapt::fluid::Newtonian liquid{.density = 1, .viscosity = Exact::viscosity};
  coapt::fluid::NavierStokes flow{mesh, liquid, terms, {.tolerance = 1e-10}};
  for (const auto& [tag, facets] : mesh.tags()) {
    flow.set(tag, coapt::fluid::Velocity{&Exact::velocity});
  }
  flow.start_from(&Exact::velocity);
  return flow;
}

struct Errors {
  double velocity = 0;
  double pressure = 0;

  /// The orders of convergence from `coarse`, whose spacing was twice as long.
  [[nodiscard]] Errors orders_from(const Errors& coarse) const {
    return {std::log2(coarse.velocity / velocity), std::log2(coarse.pressure / pressure)};
  }
};

/// In the L2 norm, the pressure's up to a constant.
template <class Exact, class Flow>
Errors errors(const Flow& flow) {
  const auto& mesh = flow.mesh();
  const auto excess = [&](const auto& x, const auto& p, const auto&) { return p[0] - Exact::pressure(x, flow.time()); };
  const double level = coapt::fem::integrate(mesh, flow.pressure(), excess) / flow.reference_mesh().bounds().volume();
  return {
      coapt::fem::l2_distance(mesh, flow.velocity(), [&](const auto& x) { return Exact::velocity(x, flow.time()); }),
      coapt::fem::l2_distance(mesh, flow.pressure(),
                              [&](const auto& x) { return Exact::pressure(x, flow.time()) + level; })};
}

/// Kovasznay's steady state in 2D. In 3D, Ethier and Steinman's flow at t = 1/2, with BDF2 and steps that shrink with
/// the cells.
template <coapt::CellType Cell>
Errors spatial_errors(int divisions, bool jumbled) {
  using Exact = std::conditional_t<Cell::dim == 2, Kovasznay, EthierSteinman>;
  const auto grid = cube<Cell>(divisions, Exact::low, Exact::high);
  const auto mesh = jumbled ? irregular(grid) : grid;
  auto flow = driven_by<Exact>(mesh);
  if constexpr (Cell::dim == 2) {
    flow.solve_steady();
  } else {
    for (int k = 0; k < divisions; ++k) {
      flow.advance(coapt::stepping::Bdf2{0.5 / divisions});
    }
  }
  return errors<Exact>(flow);
}

/// A motion of every node, those of the boundary too, that keeps the volume of a box.
template <int Dim>
Vec<Dim> sway(const Vec<Dim>& x, double time) {
  const double across = x[1] + 0.1 * std::sin(5 * time) * std::sin(3 * x[0]);
  Vec<Dim> d = Vec<Dim>::Zero();
  d[0] = 0.1 * std::sin(4 * time) * std::cos(2 * across);
  d[1] = across - x[1];
  return d;
}

/// The errors at t = 1/2 on a swaying mesh, with BDF2 and steps that shrink with the cells.
template <coapt::CellType Cell>
Errors moving_errors(int divisions) {
  using Exact = std::conditional_t<Cell::dim == 2, Kovasznay, EthierSteinman>;
  auto flow = driven_by<Exact>(cube<Cell>(divisions, Exact::low, Exact::high));
  flow.set(coapt::fluid::MeshMotion{&sway<Cell::dim>});
  for (int k = 0; k < divisions; ++k) {
    flow.advance(coapt::stepping::Bdf2{0.5 / divisions});
  }
  return errors<Exact>(flow);
}

/// SUPG/PSPG with the delta of one step size, whatever the step. The error in space then does not depend on the step.
struct FrozenDelta {
  double step;

  void add(coapt::fluid::Scales<double> at, coapt::fluid::Weights<double>& sum) const {
    at.frequency = 1 / step;
    coapt::fluid::SupgPspg{}.add(at, sum);
  }
};

/// The order in time on one mesh, from the differences between runs of `steps`, twice and four times as many steps.
template <coapt::CellType Cell, coapt::stepping::TimeIntegrator Integrator>
double order_in_time(int divisions, int steps, bool moving = false) {
  using Exact = std::conditional_t<Cell::dim == 2, DriftingKovasznay, EthierSteinman>;
  const double end = Cell::dim == 2 ? 0.5 : 4;
  const auto mesh = irregular(cube<Cell>(divisions, Exact::low, Exact::high));
  const auto velocity = [&](int count) -> coapt::Nodal<Cell::dim> {
    auto flow = driven_by<Exact>(mesh, FrozenDelta{end / steps / 4});
    if (moving) {
      flow.set(coapt::fluid::MeshMotion{&sway<Cell::dim>});
    }
    for (int k = 0; k < count; ++k) {
      flow.advance(Integrator{end / count});
    }
    return flow.velocity();
  };
  const auto middle = velocity(2 * steps);
  return std::log2((velocity(steps) - middle).norm() / (middle - velocity(4 * steps)).norm());
}

/// The mean cost of multigrid over the first steps of a driven cavity, at a Courant number of one unless told.
template <coapt::CellType Cell>
double iterations_per_step(int divisions, double viscosity, double courant = 1) {
  constexpr int steps = 5;
  const auto mesh = irregular(cube<Cell>(divisions));
  coapt::fluid::NavierStokes<Cell> flow{mesh, {.density = 1, .viscosity = viscosity}};
  flow.use(coapt::linalg::Multigrid<Cell::dim + 1>{});
  for (const auto& [tag, facets] : mesh.tags()) {
    flow.set(tag, coapt::fluid::NoSlip{});
  }
  flow.set("top", coapt::fluid::Velocity{Vec<Cell::dim>(Vec<Cell::dim>::UnitX())});
  for (int k = 0; k < steps; ++k) {
    flow.advance(coapt::stepping::Bdf2{courant / divisions});
  }
  return static_cast<double>(flow.statistics().counts["linear_iterations"]) / steps;
}

}  // namespace support
