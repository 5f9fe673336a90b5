// Rigid obstacles that a shell, or the surface of a thick solid, meets without friction.
#pragma once

#include <cmath>
#include <concepts>

#include "coapt/core/error.hpp"
#include "coapt/core/smooth.hpp"
#include "coapt/solid/volume/repulsion.hpp"

namespace coapt::solid {

/// `gap(x)` is the distance from the obstacle, and negative within it.
template <class O, int Dim>
concept Obstacle = requires(const O& obstacle) {
  { obstacle.gap(Small<Dual<1, 1>, Dim>{}) } -> std::convertible_to<Dual<1, 1>>;
  { obstacle.gap(Small<Dual<1>, Dim>{}) } -> std::convertible_to<Dual<1>>;
} && std::copy_constructible<O>;

/// `energy(gap)` is per undeformed area.
template <class L>
concept ContactLaw = requires(const L& law) {
  { law.energy(Dual<1, 1>{}) } -> std::convertible_to<Dual<1, 1>>;
  { law.energy(Dual<1>{}) } -> std::convertible_to<Dual<1>>;
} && std::copy_constructible<L>;

template <int Dim>
struct Plane {
  Vec<Dim> point = coapt::detail::unset<Dim>();
  Vec<Dim> normal = coapt::detail::unset<Dim>();  ///< towards the solid, of any length

  void check() const {
    require(point.allFinite() && normal.allFinite() && normal.norm() > 0,
            "a plane needs a point and a normal, not {} and {}", to_text(point), to_text(normal));
  }

  template <class T>
  [[nodiscard]] T gap(const Small<T, Dim>& x) const {
    T sum = 0;
    for (int i = 0; i < Dim; ++i) {
      sum += normal[i] * (x[i] - point[i]);
    }
    return sum / normal.norm();
  }
};

/// A circle in 2D.
template <int Dim>
struct Sphere {
  Vec<Dim> centre = coapt::detail::unset<Dim>();
  double radius = 0;
  bool hollow = false;  ///< whether the solid is inside it

  void check() const {
    require(centre.allFinite(), "the centre of an obstacle is not finite");
    require_positive("the radius of an obstacle", radius);
  }

  template <class T>
  [[nodiscard]] T gap(Small<T, Dim> x) const {
    for (int i = 0; i < Dim; ++i) {
      x[i] = x[i] - centre[i];
    }
    const T square = dot(x, x);
    return (hollow ? -1.0 : 1.0) * ((square > 0.0 ? sqrt(square) : square) - radius);
  }
};

/// A pressure of `stiffness` times the depth within the obstacle.
struct Penalty {
  double stiffness = 0;

  void check() const { require_positive("the penalty's stiffness", stiffness); }

  template <class T>
  [[nodiscard]] T energy(const T& gap) const {
    return gap < 0.0 ? stiffness / 2 * (gap * gap) : T(0);
  }
};

/// Fictitious springs, whose pressure exp(-gap / range) acts before the obstacle is reached. Some fluid stays between.
struct Springs {
  double pressure = 0;  ///< at the obstacle; no greater one can be held off
  double range = 0;

  void check() const {
    require_positive("the springs' pressure", pressure);
    require_positive("the springs' range", range);
  }

  template <class T>
  [[nodiscard]] T energy(const T& gap) const {
    return pressure * range * exp(gap / -range);
  }
};

/// A condition of a continuum, and a Potential of a shell.
template <class O, ContactLaw Law>
struct Contact {
  O obstacle;
  Law law;

  template <Structure S>
    requires Obstacle<O, S::dim>
  [[nodiscard]] detail::Repulsion<S::dim, O, Law> bind(const S& structure) const {
    return {structure, obstacle, law};
  }
};

template <class O, class Law>
Contact(O, Law) -> Contact<O, Law>;

}  // namespace coapt::solid
