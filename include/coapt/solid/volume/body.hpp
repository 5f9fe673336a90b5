// What a thick solid is made of. Its energy is split into that of distortion, and a measure of volume that a pressure
// holds: measure + compliance pressure = 0. Without compliance the solid is incompressible.
#pragma once

#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "coapt/core/smooth.hpp"
#include "coapt/solid/materials/tissues.hpp"

namespace coapt::solid {

/// `energy` is per volume, of the Green-Lagrange strain in three dimensions. It leaves out the change of volume.
template <class M>
concept VolumeMaterial = requires(const M& material) {
  { material.energy(SmallMatrix<Dual<1, 1>, 3>{}) } -> std::convertible_to<Dual<1, 1>>;
  { material.energy(SmallMatrix<Dual<1>, 3>{}) } -> std::convertible_to<Dual<1>>;
  { material.shear_modulus() } -> std::convertible_to<double>;
} && std::copy_constructible<M>;

template <int Dim>
struct BodyOptions {
  double density = 0;
  double bulk = HUGE_VAL;  ///< adds bulk (J - 1)^2 / 2; Saint Venant and Kirchhoff's law has Poisson's ratio instead
  /// At an undeformed place, as columns: the fibres, the axis that their angles turn towards, and in 3D a third.
  std::function<Mat<Dim>(const Vec<Dim>&)> axes{};
};

/// In 2D it is in plane strain.
template <int Dim>
class Body {
 public:
  /// A strain is listed by its diagonal, and then its other entries times the root of 2.
  static constexpr int strains = Dim * (Dim + 1) / 2;

  Body(const Tissue& tissue, BodyOptions<Dim> options);

  /// The library's own materials are compiled once, as a Tissue.
  template <detail::TissueLaw M>
  Body(const M& material, BodyOptions<Dim> options) : Body(Tissue{material}, std::move(options)) {}

  template <VolumeMaterial M>
    requires(!detail::TissueLaw<M> && !std::same_as<M, Tissue>)
  Body(const M& material, BodyOptions<Dim> options)
      : law_(split(material, options.bulk)), options_(std::move(options)) {
    check();
  }

  [[nodiscard]] double density() const { return options_.density; }
  [[nodiscard]] double shear_modulus() const { return law_.shear; }
  [[nodiscard]] double compliance() const { return law_.compliance; }
  [[nodiscard]] const coapt::detail::Smooth<strains>& distortion() const { return law_.distortion; }
  [[nodiscard]] const coapt::detail::Smooth<strains>& measure() const { return law_.measure; }
  [[nodiscard]] const auto& axes() const { return options_.axes; }

  template <class T>
  static SmallMatrix<T, Dim> unlist(const Small<T, strains>& list) {
    return unlist_into<Dim>(list);
  }

  /// The strain of a displacement's gradient.
  template <class T>
  static Small<T, strains> strain(const SmallMatrix<T, Dim>& h) {
    Small<T, strains> list;
    for (int k = 0; k < strains; ++k) {
      const auto [i, j] = entry(k);
      T sum = h[i][j] + h[j][i];
      for (int m = 0; m < Dim; ++m) {
        sum += h[m][i] * h[m][j];
      }
      list[k] = (i == j ? 0.5 : 1 / std::numbers::sqrt2) * sum;
    }
    return list;
  }

 private:
  struct Law {
    coapt::detail::Smooth<strains> distortion;
    coapt::detail::Smooth<strains> measure;
    double compliance = 0;
    double shear = 0;
  };

  static constexpr std::pair<int, int> entry(int k) { return {k % Dim, k < Dim ? k : (k + 1) % Dim}; }

  template <int N, class T>
  static SmallMatrix<T, N> unlist_into(const Small<T, strains>& list) {
    SmallMatrix<T, N> matrix{};
    for (int k = 0; k < strains; ++k) {
      const auto [i, j] = entry(k);
      matrix[i][j] = matrix[j][i] = i == j ? list[k] : list[k] / std::numbers::sqrt2;
    }
    return matrix;
  }

  static coapt::detail::Smooth<strains> swelling();

  template <VolumeMaterial M>
  static Law split(const M& material, double bulk) {
    coapt::detail::check(material);
    require(bulk > 0, "the bulk modulus must be positive, not {}", bulk);
    const auto energy = [material](const auto& list) { return material.energy(unlist_into<3>(list)); };
    return {coapt::detail::Smooth<strains>(energy, material.shear_modulus(), 1), swelling(), 1 / bulk,
            material.shear_modulus()};
  }

  static Law split(const SaintVenantKirchhoff& material, double bulk);

  void check() const { require_positive("the solid's density", options_.density); }

  Law law_;
  BodyOptions<Dim> options_;
};

}  // namespace coapt::solid

#ifndef COAPT_COMPILED_THICK
#include "coapt/solid/volume/body.ipp"
#endif
