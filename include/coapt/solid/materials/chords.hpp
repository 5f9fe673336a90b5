// What chordae and threads are made of. A law gives the energy per volume at a stretch of one or more.
#pragma once

#include <cmath>
#include <concepts>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "coapt/core/dual.hpp"
#include "coapt/core/error.hpp"

namespace coapt::solid {

/// The derivative of `energy(stretch)` is the tension over the cross-section at rest.
template <class L>
concept ChordLaw = requires(const L& law) {
  { law.energy(Dual<1>{}) } -> std::convertible_to<Dual<1>>;
} && std::copy_constructible<L>;

/// A stress of young (s - 1).
struct LinearChord {
  double young = 0;

  void check() const { require_positive("a chord's Young's modulus", young); }

  template <class T>
  [[nodiscard]] T energy(const T& stretch) const {
    return young / 2 * ((stretch - 1.0) * (stretch - 1.0));
  }
};

/// A stress of scale (exp(rate (s - 1)) - 1).
struct ExponentialChord {
  double scale = 0;
  double rate = 0;

  void check() const {
    require_positive("the scale of a chord's stress", scale);
    require_positive("the rate of a chord's stiffening", rate);
  }

  template <class T>
  [[nodiscard]] T energy(const T& stretch) const {
    using std::expm1;
    return scale * (expm1(rate * (stretch - 1.0)) / rate - (stretch - 1.0));
  }
};

/// The sum of 2 mu (s^alpha + 2 s^(-alpha/2) - 3) / alpha^2, for a thread that keeps its volume.
struct OgdenChord {
  struct Term {
    double mu = 0;
    double alpha = 0;
  };

  std::vector<Term> terms;

  void check() const {
    double shear = 0;
    for (const auto [mu, alpha] : terms) {
      require(std::isfinite(alpha) && alpha != 0, "Ogden's alpha must be finite and not zero, not {}", alpha);
      shear += mu;
    }
    require_positive("the sum of Ogden's mu", shear);
  }

  template <class T>
  [[nodiscard]] T energy(const T& stretch) const {
    using std::expm1, std::log;
    const T strain = log(stretch);
    T sum = 0;
    for (const auto [mu, alpha] : terms) {
      sum += 2 * mu / (alpha * alpha) * (expm1(alpha * strain) + 2.0 * expm1(-alpha / 2 * strain));
    }
    return sum;
  }
};

/// Holds any ChordLaw. Copies are equal.
class AnyChordLaw {
 public:
  template <class L>
    requires(!std::same_as<L, AnyChordLaw> && ChordLaw<L>)
  AnyChordLaw(L law) {  // NOLINT(*-explicit-*): it stands for the law
    coapt::detail::check(law);
    energy_ = std::make_shared<const Energy>([law = std::move(law)](const Dual<1>& s) { return law.energy(s); });
  }

  [[nodiscard]] Dual<1> energy(const Dual<1>& stretch) const { return (*energy_)(stretch); }

  friend bool operator==(const AnyChordLaw&, const AnyChordLaw&) = default;

 private:
  using Energy = std::function<Dual<1>(const Dual<1>&)>;

  std::shared_ptr<const Energy> energy_;
};

/// It bears tension only.
struct Chord {
  AnyChordLaw law;
  double area = 0;                  ///< of its cross-section at rest; a width in 2D
  double stretch = 1;               ///< that it has as it is given; below one it is slack
  std::optional<double> density{};  ///< by default that of its shell

  void check() const {
    require_positive("a chord's cross-section", area);
    require_positive("a chord's first stretch", stretch);
    require_positive("a chord's density", density.value_or(1));
  }

  friend bool operator==(const Chord&, const Chord&) = default;
};

}  // namespace coapt::solid
