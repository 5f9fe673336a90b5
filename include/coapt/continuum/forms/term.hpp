// One integral of the equations, over cells or over sides, and the fields that it reads.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/continuum/forms/point.hpp"
#include "coapt/fem/mixed/space.hpp"

namespace coapt::continuum::detail {

/// The variables of a point, in order. A solid has only the first two, as its travel follows from its velocity.
template <int Dim>
struct Variables {
  static constexpr int velocity = 0;  ///< for each component, its value and its gradient
  static constexpr int pressure = Dim * (Dim + 1);
  static constexpr int laplacian = pressure + Dim + 1;
  static constexpr int travel = laplacian + Dim;

  using SolidDual = Dual<pressure + 1, 1>;
  using FluidDual = Dual<travel + pressure, 1>;
};

template <int Dim>
using Patches = std::shared_ptr<const std::vector<fem::detail::Patch<Dim>>>;

enum class Role : std::uint8_t {
  inner,     ///< what it does is stored or dissipated
  load,      ///< what it does is work from outside
  traction,  ///< a load that gives the fluid's stress on a side
};

template <int Dim>
struct Term {
  template <class T>
  using Form = std::function<Flux<T, Dim>(const Start<Dim>&, const Trial<T, Dim>&, const Stage&)>;

  Patches<Dim> patches;
  Role role = Role::inner;
  Form<double> value{};
  Form<typename Variables<Dim>::SolidDual> in_solid{};  ///< one of these two
  Form<typename Variables<Dim>::FluidDual> in_fluid{};
  std::function<double(const Start<Dim>&)> stored{};  ///< its energy, if it has one
};

/// `form(start, trial, stage)` is templated on the scalar.
template <bool Fluid, int Dim, class Form>
Term<Dim> make_term(Patches<Dim> patches, Role role, const Form& form) {
  Term<Dim> term{.patches = std::move(patches), .role = role, .value = form};
  if constexpr (Fluid) {
    term.in_fluid = form;
  } else {
    term.in_solid = form;
  }
  if constexpr (requires(Start<Dim> start) { form.stored(start); }) {
    term.stored = [form](const Start<Dim>& start) { return form.stored(start); };
  }
  return term;
}

/// What the stabilisation needs of a cell.
struct Curvature {
  Eigen::MatrixXd laplacians;  ///< of each function at each point
  double eigenvalue = 0;
};

template <int Dim>
struct Fields {
  enum Row : std::uint8_t {
    displacement = 0,
    old_velocity = Dim,
    drift = 2 * Dim,
    travel = 3 * Dim,
    velocity = 4 * Dim
  };

  Nodal<5 * Dim> vectors;
  Nodal<2> pressures;                   ///< at the start, and the step's mean
  std::vector<Curvature> curvatures{};  ///< for every cell or for none

  [[nodiscard]] auto operator[](Row row) { return vectors.template middleRows<Dim>(row); }
  [[nodiscard]] auto operator[](Row row) const { return vectors.template middleRows<Dim>(row); }
};

/// The fields at the points of one patch after another.
template <int Dim>
class Sampler {
 public:
  Sampler(const fem::detail::MixedSpace<Dim>& space, const Fields<Dim>& fields) : space_(&space), fields_(&fields) {}

  void visit(const fem::detail::Patch<Dim>& patch) {
    patch_ = &patch;
    const bool inside = patch.normals.col(0).isZero(0);
    curvature_ = inside && !fields_->curvatures.empty() ? &fields_->curvatures[patch.cell] : nullptr;
    curvature_ = curvature_ != nullptr && curvature_->eigenvalue > 0 ? curvature_ : nullptr;
    const auto node = [&](int a) { return space_->mesh().cells(a, patch.cell); };
    interpolate(fields_->vectors, node, patch.shapes, vectors_);
    interpolate(
        fields_->pressures, [&](int k) { return space_->pressure(patch.cell, k); }, patch.pressures, pressures_);
    if (curvature_ != nullptr) {
      interpolate(fields_->vectors, node, curvature_->laplacians, laplacians_);
    }
  }

  /// Null unless the patch is stabilised.
  [[nodiscard]] const Curvature* curvature() const { return curvature_; }

  [[nodiscard]] Start<Dim> start(int q) const {
    Start<Dim> start{.place = patch_->places.col(q),
                     .normal = patch_->normals.col(q),
                     .displacement = sample<double>(Fields<Dim>::displacement, q),
                     .velocity = sample<double>(Fields<Dim>::old_velocity, q),
                     .drift = sample<double>(Fields<Dim>::drift, q).value,
                     .pressure = pressures_(0, (Dim + 1) * q)};
    for (int i = 0; i < Dim && curvature_ != nullptr; ++i) {
      start.laplacian[i] = laplacians_(Fields<Dim>::old_velocity + i, q);
      start.eigenvalue = curvature_->eigenvalue;
    }
    return start;
  }

  /// As constants, whatever the scalar.
  template <class T>
  [[nodiscard]] Trial<T, Dim> trial(int q) const {
    Trial<T, Dim> trial{sample<T>(Fields<Dim>::velocity, q), sample<T>(Fields<Dim>::travel, q),
                        pressures_(1, (Dim + 1) * q)};
    for (int i = 0; i < Dim && curvature_ != nullptr; ++i) {
      trial.pressure_gradient[i] = pressures_(1, (Dim + 1) * q + 1 + i);
      trial.laplacian[i] = laplacians_(Fields<Dim>::velocity + i, q);
    }
    return trial;
  }

 private:
  template <int Rows, class Index>
  static void interpolate(const Nodal<Rows>& field, const Index& index, const Eigen::MatrixXd& table, Nodal<Rows>& to) {
    to.setZero(Rows, table.cols());
    for (int a = 0; a < table.rows(); ++a) {
      const Vec<Rows> value = field.col(index(a));
      for (int k = 0; k < table.cols(); ++k) {
        to.col(k) += table(a, k) * value;
      }
    }
  }

  template <class T>
  [[nodiscard]] Sample<T, Dim> sample(int row, int q) const {
    Sample<T, Dim> result;
    for (int i = 0; i < Dim; ++i) {
      result.value[i] = vectors_(row + i, (Dim + 1) * q);
      for (int j = 0; j < Dim; ++j) {
        result.gradient[i][j] = vectors_(row + i, (Dim + 1) * q + 1 + j);
      }
    }
    return result;
  }

  const fem::detail::MixedSpace<Dim>* space_;
  const Fields<Dim>* fields_;
  const fem::detail::Patch<Dim>* patch_ = nullptr;
  const Curvature* curvature_ = nullptr;
  Nodal<5 * Dim> vectors_;
  Nodal<2> pressures_;
  Nodal<5 * Dim> laplacians_;
};

/// Calls `visit(weight, start, trial)` at every point.
template <int Dim, std::invocable<double, Start<Dim>, Trial<double, Dim>> Visit>
void for_each_point(const fem::detail::MixedSpace<Dim>& space, const Fields<Dim>& fields,
                    const std::vector<fem::detail::Patch<Dim>>& patches, const Visit& visit) {
  Sampler<Dim> sampler(space, fields);
  for (const auto& patch : patches) {
    sampler.visit(patch);
    for (int q = 0; q < patch.points(); ++q) {
      visit(patch.weights[q], sampler.start(q), sampler.template trial<double>(q));
    }
  }
}

}  // namespace coapt::continuum::detail
