// The cell integrals of one linearised Navier-Stokes step: the kernel of the library.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "coapt/fem/assemble.hpp"
#include "coapt/fluid/stabilization.hpp"
#include "coapt/fluid/viscosity.hpp"
#include "coapt/time/bdf.hpp"

namespace coapt::fluid::detail {

/// With du/dt = rate (u - memory) and convection by z,
///   rho (du/dt + z.grad u + div z u / 2, v) + 2 mu (e(u), e(v)) - (p, div v) + (q, div u) + stabilisation = (f, v).
/// On a mesh that moves at w, du/dt is taken at fixed nodes and z - w convects, but div z and the shear rate stay z's.
/// The stabilisation is -(s, rho z.grad v + grad q), with the subscale
///   s = (1 - delta / steady delta) earlier s - delta residual,
/// which comes to rest at -(steady delta) residual whatever the step (Codina, Principe, Guasch and Badia 2007).
/// Nodal vectors hold the velocity, then the pressure, of each node.
template <Viscosity Model, Stabilization Terms>
struct Oseen {
  static constexpr bool vectorized = TakesPacks<Terms>;

  Model model;
  Terms terms;
  stepping::Step step;
  const double* convecting = nullptr;  ///< z - w
  const double* absolute = nullptr;    ///< z; null on a fixed mesh
  const double* memory = nullptr;
  const double* force = nullptr;       ///< per volume; may be null
  const double* sizes = nullptr;       ///< of the cells
  const double* relaxation = nullptr;  ///< by cell; may be null
  double grad_div = 0;
  const double* earlier = nullptr;  ///< the last step's subscales, by cell and quadrature point; may be null

  template <fem::Element E, Real T, fem::Sink<E::Cell::dim + 1, T> Local>
  void operator()(const fem::Cells<E, T>& cells, Local& local) const {
    using Cells = fem::Cells<E, T>;
    const Inputs<Cells> inputs = read(cells);
    std::array<Patch<Cells>, Cells::patches> patches;  // NOLINT(*-member-init)
    for (int k = 0; k < Cells::patches; ++k) {
      integrate(cells, inputs, k, patches[k]);
    }
    for (int a = 0; a < Cells::nodes; ++a) {
      for (int b = 0; b < Cells::nodes; ++b) {
        auto block = filled<Cells::dim + 1>(filled<Cells::dim + 1>(T(-0.0)));  // which an addition can leave out
        for (int k = 0; k < Cells::patches; ++k) {
          add_block(cells, k, patches[k], a, b, block);
        }
        local.add(a, b, block);
      }
      auto load = patches[0].load[a];
      for (int k = 1; k < Cells::patches; ++k) {
        add_scaled(load, T(1), patches[k].load[a]);
      }
      local.add(a, load);
    }
  }

  /// Writes the subscales of these cells to `result`, in the layout of `earlier`, for a `solution` at their nodes.
  template <fem::Element E, Real T>
  void subscales(const fem::Cells<E, T>& cells, const std::array<Small<T, E::Cell::dim + 1>, E::Cell::nodes>& solution,
                 double* result) const {
    using Cells = fem::Cells<E, T>;
    constexpr int dim = Cells::dim;
    const Inputs<Cells> in = read(cells);
    for (int k = 0; k < Cells::patches; ++k) {
      const T mu = viscosity(convecting_gradient(cells, in, k));
      const auto slopes = cells.differentiate(solution, k);
      COAPT_UNROLL
      for (int point = 0; point < Cells::patch_points; ++point) {
        const int q = k * Cells::patch_points + point;
        const Point<Cells> at = evaluate(cells, in, mu, q);
        const auto u = cells.interpolate(solution, q);
        for (int i = 0; i < dim; ++i) {
          const T value =
              at.known[i] - at.delta_rate * u[i] - at.delta * (dot(at.momentum, slopes[i]) + slopes[dim][i]);
          for (int index = 0; index < lanes<T>; ++index) {
            result[place(cells, index, q) + i] = lane(value, index);
          }
        }
      }
    }
  }

 private:
  template <class Cells, class T = typename Cells::Scalar>
  struct Inputs {
    std::array<Small<T, Cells::dim>, Cells::nodes> convecting, memory, force;
    T size, relaxation;
  };

  /// At a quadrature point, where the subscale is known - delta_rate u - delta (momentum.grad u + grad p).
  template <class Cells, class T = typename Cells::Scalar>
  struct Point {
    Small<T, Cells::dim> momentum;  // rho z
    Small<T, Cells::dim> source;    // rho rate memory + f
    Small<T, Cells::dim> known;
    T delta, delta_rate, grad_div;
  };

  /// Sums over the points of a patch, taken before the loop over pairs of nodes because the gradients factor out.
  template <class Cells, class T = typename Cells::Scalar>
  struct Patch {
    using AtPoints = std::array<Small<T, Cells::patch_points>, Cells::nodes>;
    AtPoints transport;                                                // rho z.grad phi
    AtPoints galerkin;                                                 // w rho (rate phi + z.grad phi + div z phi / 2)
    AtPoints residual;                                                 // w delta rho (rate phi + z.grad phi)
    Small<T, Cells::nodes> mean;                                       // sum of w phi
    Small<T, Cells::nodes> upwind;                                     // sum of w delta transport
    Small<T, Cells::nodes> continuity;                                 // sum of residual
    T viscous, grad_div, delta;                                        // sums of w times each coefficient
    std::array<Small<T, Cells::dim>, Cells::nodes> sheared, squeezed;  // the gradients times the first two of those
    std::array<Small<T, Cells::dim + 1>, Cells::nodes> load;
  };

  template <class Cells, class T = typename Cells::Scalar>
  COAPT_INLINE Inputs<Cells> read(const Cells& cells) const {
    constexpr int dim = Cells::dim;
    return {
        .convecting = cells.template nodal<dim>(convecting, dim + 1),
        .memory = cells.template nodal<dim>(memory, dim + 1),
        .force = force != nullptr ? cells.template nodal<dim>(force, dim + 1) : filled<Cells::nodes>(filled<dim>(T(0))),
        .size = cells.cellwise(sizes),
        .relaxation = relaxation != nullptr ? cells.cellwise(relaxation) : T(1)};
  }

  /// Kept out of line: inlined, its gathers slow the kernel on a fixed mesh too.
  template <class Cells>
  [[gnu::noinline]] auto absolute_gradient(const Cells& cells, int k) const {
    return cells.differentiate(cells.template nodal<Cells::dim>(absolute, Cells::dim + 1), k);
  }

  template <class Cells>
  COAPT_INLINE auto convecting_gradient(const Cells& cells, const Inputs<Cells>& in, int k) const {
    return absolute == nullptr ? cells.differentiate(in.convecting, k) : absolute_gradient(cells, k);
  }

  /// Where the subscale at point q of the cell in one lane begins.
  template <class Cells>
  COAPT_INLINE static std::ptrdiff_t place(const Cells& cells, int index, int q) {
    return (std::ptrdiff_t{cells.index(index)} * Cells::points + q) * Cells::dim;
  }

  template <Real T, std::size_t Dim>
  COAPT_INLINE T viscosity(const SmallMatrix<T, Dim>& gradient) const {
    if constexpr (std::same_as<Model, Newtonian>) {
      return T(model.viscosity);
    } else {
      if constexpr (requires { model.newtonian(); }) {
        if (model.newtonian()) {
          return T(model(0.0));
        }
      }
      T square(0);
      for (std::size_t k = 0; k < Dim * Dim; ++k) {
        square += gradient[k / Dim][k % Dim] * (gradient[k / Dim][k % Dim] + gradient[k % Dim][k / Dim]);
      }
      return gather<T>([&](int index) -> double { return model(std::sqrt(std::max(0.0, lane(square, index)))); });
    }
  }

  template <class Cells, class T = typename Cells::Scalar>
  COAPT_INLINE Point<Cells> evaluate(const Cells& cells, const Inputs<Cells>& in, const T& mu, int q) const {
    const double rho = model.density;
    const auto z = cells.interpolate(in.convecting, q);
    Scales<T> at{rho, step.size > 0 ? 1 / step.size : 0, mu, in.size, dot(z, z)};
    Weights<T> weights;
    terms.add(at, weights);
    if (grad_div > 0) {
      weights.grad_div += grad_div * in.size * in.size / (in.relaxation * at.delta());
    }
    const auto past = cells.interpolate(in.memory, q);
    const T delta_rate = in.relaxation * weights.inertia * (rho * step.rate);
    Point<Cells> out{.momentum = scaled(T(rho), z),
                     .source = scaled(T(rho * step.rate), past),
                     .known = scaled(delta_rate, past),
                     .delta = in.relaxation * weights.residual,
                     .delta_rate = delta_rate,
                     .grad_div = weights.grad_div};
    if (force != nullptr) {
      const auto f = cells.interpolate(in.force, q);
      add_scaled(out.source, T(1), f);
      add_scaled(out.known, out.delta, f);
    }
    if (earlier != nullptr) {
      at.frequency = 0;
      Weights<T> steady;
      terms.add(at, steady);
      const T kept = T(1) - weights.residual / steady.residual;
      COAPT_UNROLL
      for (int i = 0; i < Cells::dim; ++i) {
        out.known[i] += kept * gather<T>([&](int index) { return earlier[place(cells, index, q) + i]; });
      }
    }
    return out;
  }

  template <class Cells, class T = typename Cells::Scalar>
  COAPT_INLINE void integrate(const Cells& cells, const Inputs<Cells>& in, int k, Patch<Cells>& out) const {
    constexpr int dim = Cells::dim;
    const double rho = model.density;
    const auto gradient = convecting_gradient(cells, in, k);
    const T mu = viscosity(gradient);
    T reaction(rho * step.rate);
    for (int i = 0; i < dim; ++i) {
      reaction += (rho / 2) * gradient[i][i];
    }
    out.mean = out.upwind = out.continuity = filled<Cells::nodes>(T(-0.0));
    out.viscous = out.grad_div = out.delta = T(-0.0);
    out.load = filled<Cells::nodes>(filled<dim + 1>(T(-0.0)));
    auto pressing = filled<dim>(T(-0.0));
    COAPT_UNROLL
    for (int point = 0; point < Cells::patch_points; ++point) {
      const int q = k * Cells::patch_points + point;
      const T w = cells.weight(q);
      const Point<Cells> at = evaluate(cells, in, mu, q);
      const T delta = w * at.delta;
      const T delta_rate = w * at.delta_rate;
      const auto source = scaled(w, at.source);
      const auto stabilized = scaled(w, at.known);
      out.viscous += w * mu;
      out.grad_div += w * at.grad_div;
      out.delta += delta;
      add_scaled(pressing, T(1), stabilized);
      COAPT_UNROLL
      for (int a = 0; a < Cells::nodes; ++a) {
        const double phi = Cells::values[q][a];
        const T transport = out.transport[a][point] = dot(at.momentum, cells.gradient(k, a));
        out.galerkin[a][point] = w * (phi * reaction + transport);
        out.continuity[a] += out.residual[a][point] = delta * transport + phi * delta_rate;
        out.mean[a] += phi * w;
        out.upwind[a] += delta * transport;
        COAPT_UNROLL
        for (int i = 0; i < dim; ++i) {
          out.load[a][i] += phi * source[i] + transport * stabilized[i];
        }
      }
    }
    COAPT_UNROLL
    for (int a = 0; a < Cells::nodes; ++a) {
      out.load[a][dim] = dot(cells.gradient(k, a), pressing);
      out.sheared[a] = scaled(out.viscous, cells.gradient(k, a));
      out.squeezed[a] = scaled(out.grad_div, cells.gradient(k, a));
    }
  }

  template <class Cells, class T = typename Cells::Scalar>
  COAPT_INLINE static void add_block(const Cells& cells, int k, const Patch<Cells>& patch, int a, int b,
                                     SmallMatrix<T, Cells::dim + 1>& block) {
    constexpr int dim = Cells::dim;
    const auto& test = cells.gradient(k, a);
    const auto& trial = cells.gradient(k, b);
    const T laplace = dot(test, trial);
    T diagonal = patch.viscous * laplace + dot(patch.transport[a], patch.residual[b]);
    COAPT_UNROLL
    for (int point = 0; point < Cells::patch_points; ++point) {
      diagonal += Cells::values[k * Cells::patch_points + point][a] * patch.galerkin[b][point];
    }
    COAPT_UNROLL
    for (int i = 0; i < dim; ++i) {
      COAPT_UNROLL
      for (int j = 0; j < dim; ++j) {
        block[i][j] += patch.sheared[a][j] * trial[i] + patch.squeezed[a][i] * trial[j];
      }
      block[i][i] += diagonal;
      block[i][dim] += patch.upwind[a] * trial[i] - patch.mean[b] * test[i];
      block[dim][i] += patch.mean[a] * trial[i] + patch.continuity[b] * test[i];
    }
    block[dim][dim] += patch.delta * laplace;
  }
};

}  // namespace coapt::fluid::detail
