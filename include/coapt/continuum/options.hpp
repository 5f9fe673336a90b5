// What a model is made of, and how it is solved.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <variant>

#include "coapt/continuum/fluid_forms.hpp"
#include "coapt/fluid/lifting.hpp"
#include "coapt/linalg/geometric_multigrid.hpp"
#include "coapt/solid/volume/body.hpp"

namespace coapt::continuum {

/// A region of the mesh, and the solid::Body or the fluid::Viscosity in it.
template <int Dim>
struct Medium {
  std::string region;
  std::variant<solid::Body<Dim>, detail::Liquid> matter;

  Medium(std::string name, solid::Body<Dim> body) : region(std::move(name)), matter(std::move(body)) {}

  template <fluid::Viscosity V>
  Medium(std::string name, const V& liquid) : region(std::move(name)), matter(detail::Liquid(liquid)) {}

  [[nodiscard]] bool is_fluid() const { return std::holds_alternative<detail::Liquid>(matter); }
};

/// The fluid's mesh as a solid of the energy (|F|^2 / 2 - log J) / V^exponent, where V is a cell's undeformed volume.
/// Cells stiffen as they flatten, so the mesh can follow a gap that all but closes; and it comes back when they do.
struct Rubber {
  double exponent = 1;
};

/// How the fluid's mesh follows the solid: Rubber, fluid::Harmonic, or either in a fluid::Stiffened.
template <int Dim>
struct Lifting {
  bool rubber = true;
  double exponent = 1;
  std::function<double(const Vec<Dim>&)> factor{};  ///< of a cell's undeformed centre

  // NOLINTBEGIN(*-explicit-*)
  Lifting(const Rubber& law = {}) : exponent(law.exponent) {}
  Lifting(const fluid::Harmonic& law) : rubber(false), exponent(law.exponent) {}

  template <class Base, std::invocable<const Vec<Dim>&> Factor>
  Lifting(const fluid::Stiffened<Base, Factor>& law) : Lifting(law.lifting) {
    factor = law.factor;
  }
  // NOLINTEND(*-explicit-*)
};

/// A factor for a lifting: 1 / (1 + distance / length)^power. Calandrini and Aulisa's power is 1.
template <int Dim>
auto by_distance(const Vec<Dim>& tip, double length, double power = 1) {
  require_positive("the length of the stiffening", length);
  require_non_negative("the power of the stiffening", power);
  return [=](const Vec<Dim>& x) { return std::pow(1 + (x - tip).norm() / length, -power); };
}

/// What preconditions GMRES.
enum class Solver : std::uint8_t {
  direct,     ///< the factors of the whole matrix
  multigrid,  ///< a cycle over the meshes that the mesh was refined from
};

template <int Dim>
struct Options {
  bool supg = false;
  Lifting<Dim> lifting{};
  std::map<std::string, double> stiffer{};  ///< factors on the lifting in some regions of fluid
  Solver solver = Solver::direct;
  linalg::Smoothing smoothing{};
  int generations = 2;             ///< a subdomain of the smoother is a cell that was split so many times
  double tolerance = 1e-10;        ///< the error that Newton's method may leave, over the greatest speed
  double linear_tolerance = 1e-5;  ///< what GMRES may leave of a residual
  int iteration_limit = 20;        ///< of Newton's method, before the step is cut
  int halvings = 6;                ///< of a step that fails
};

}  // namespace coapt::continuum
