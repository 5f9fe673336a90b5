// One segment of a Reissner-Mindlin beam in plane strain, with one quadrature point along it so that it cannot lock.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "coapt/solid/shell/any_material.hpp"

namespace coapt::solid::detail {

/// With position x(s) and unit director a(s), the strains are the changes in x'.x'/2, x'.a' and x'.a.
class BeamElement {
 public:
  static constexpr int size = 6;  ///< two displacements and an angle at each end

  BeamElement(const Vec<2>& chord, const Vec<2>& first_director, const Vec<2>& second_director)
      : length_(chord.norm()), tangent_(chord / length_), directors_{first_director, second_director} {}

  [[nodiscard]] double length() const { return length_; }

  /// Gives it at rest the strains that a small displacement u would.
  void prestrain(const Vec<size>& u) {
    const auto slopes = strains(variables(Vec<size>::Zero()));
    std::ranges::transform(slopes, prestrain_.begin(), [&](const Dual<size>& one) { return one.gradient.dot(u); });
  }

  [[nodiscard]] double energy(const Vec<size>& d, const AnyMaterial& material, double thickness) const {
    return stored(strains(std::array{d[0], d[1], d[2], d[3], d[4], d[5]}), material, thickness);
  }

  /// The energy with its derivatives. The Hessian is with or without the geometric part.
  [[nodiscard]] Dual<size> derivatives(const Vec<size>& d, const AnyMaterial& material, double thickness,
                                       bool geometric) const {
    auto all = strains(variables(d));
    for (Dual<size>& strain : all) {
      strain.hessian *= geometric ? 1 : 0;
    }
    return stored(all, material, thickness);
  }

 private:
  static std::array<Dual<size>, size> variables(const Vec<size>& d) {
    std::array<Dual<size>, size> result;
    for (int i = 0; i < size; ++i) {
      result[i] = Dual<size>::variable(i, d[i]);
    }
    return result;
  }

  template <class T>
  [[nodiscard]] std::array<T, 3> strains(const std::array<T, size>& d) const {
    const std::array turns{turn(directors_[0], d[2]), turn(directors_[1], d[5])};
    T stretch = prestrain_[0];
    T bending = prestrain_[1];
    T shear = prestrain_[2];
    // Each change is formed from displacements, never as a difference of large numbers.
    for (int i = 0; i < 2; ++i) {
      const T slope = (d[3 + i] - d[i]) / length_;
      const T tangent = slope + tangent_[i];
      stretch += slope * (0.5 * slope + tangent_[i]);
      bending += (tangent * (turns[1][i] - turns[0][i]) + (directors_[1][i] - directors_[0][i]) * slope) / length_;
      shear += 0.5 * (tangent * (turns[0][i] + turns[1][i]) + (directors_[0][i] + directors_[1][i]) * slope);
    }
    return {stretch, bending, shear};
  }

  template <class T>
  [[nodiscard]] T stored(const std::array<T, 3>& all, const AnyMaterial& material, double thickness) const {
    const auto& [stretch, bending, shear] = all;
    const double depth = thickness / 2 * std::numbers::inv_sqrt3;  // of the two Gauss points across the thickness
    const T layers = layer(material, stretch + depth * bending) + layer(material, stretch - depth * bending);
    return (length_ * thickness / 2) * (layers + material.shear_modulus() * (shear * shear));
  }

  /// The change in a director that is turned by `angle`.
  template <class T>
  static Small<T, 2> turn(const Vec<2>& director, const T& angle) {
    using std::sin;
    const T half = sin(0.5 * angle);
    const T along = -2.0 * (half * half);
    const T across = sin(angle);
    return {director[0] * along - director[1] * across, director[1] * along + director[0] * across};
  }

  static double layer(const AnyMaterial& material, double strain) { return material.value({strain, 0, 0}); }

  static Dual<size> layer(const AnyMaterial& material, const Dual<size>& strain) {
    const Dual<3> density = material.curvature({strain.value, 0, 0});
    return strain.chain(density.value, density.gradient[0], density.hessian(0, 0));
  }

  double length_;
  Vec<2> tangent_;
  std::array<Vec<2>, 2> directors_;
  std::array<double, 3> prestrain_{};
};

}  // namespace coapt::solid::detail
