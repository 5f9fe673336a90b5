// The cell integrals of a flow behind one virtual call, so that a stabilisation compiles these and nothing else.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/core/virtual.hpp"
#include "coapt/fem/residual.hpp"
#include "coapt/fluid/assembly/enrichment.hpp"
#include "coapt/fluid/assembly/inputs.hpp"
#include "coapt/fluid/assembly/oseen.hpp"

namespace coapt::fluid::detail {

/// What the integrals of one step are made from.
template <int Dim>
struct Integrand {
  const Inputs<Dim>* inputs;
  const AnyViscosity* material;
  const std::vector<double>* sizes;  ///< of the cells
};

/// The share of one cell in the system.
template <CellType Cell>
struct CellSystem {
  static constexpr int block = Cell::dim + 1;

  Mat<block * Cell::nodes> matrix = decltype(matrix)::Zero();
  Vec<block * Cell::nodes> load = decltype(load)::Zero();

  void add(int a, int b, const SmallMatrix<double, block>& part) {
    for (int k = 0; k < block * block; ++k) {
      matrix(block * a + k / block, block * b + k % block) += part[k / block][k % block];
    }
  }

  void add(int a, const Small<double, block>& part) {
    for (int i = 0; i < block; ++i) {
      load[block * a + i] += part[i];
    }
  }
};

template <CellType Cell>
class Kernel : public coapt::detail::Virtual {
 public:
  static constexpr int dim = Cell::dim;
  using Space = fem::Space<fem::Lagrange<Cell>, dim + 1>;

  /// Replaces the system.
  virtual void assemble(const Space& space, Integrand<dim> from, linalg::System<dim + 1>& system,
                        fem::Kernel width) const = 0;
  /// The load less the matrix times x.
  [[nodiscard]] virtual Vector residual(const Space& space, Integrand<dim> from, const Vector& x,
                                        fem::Kernel width) const = 0;
  [[nodiscard]] virtual bool tracked() const = 0;
  /// Writes the subscales of some cells at the solution x to their places in `result`.
  virtual void subscales(const Mesh<Cell>& mesh, Integrand<dim> from, const Vector& x, Range cells, Vector& result,
                         fem::Kernel width) const = 0;
  /// The same for the cells whose pressure is enriched.
  virtual void subscales(const Mesh<Cell>& mesh, Integrand<dim> from, const Vector& x, const Enrichment& enrichment,
                         Vector& result) const = 0;
  [[nodiscard]] virtual CellSystem<Cell> cell_system(const Mesh<Cell>& mesh, Integrand<dim> from, int cell) const = 0;
};

/// A Viscosity that is read from a register while it does not depend on the shear rate.
struct KernelViscosity {
  double density;
  double constant;  ///< zero if there is none
  const AnyViscosity* law;

  [[nodiscard]] bool newtonian() const { return constant > 0; }
  [[nodiscard]] double operator()(double shear_rate) const { return newtonian() ? constant : (*law)(shear_rate); }
};

template <CellType Cell, Stabilization Terms>
class StabilizedKernel final : public Kernel<Cell> {
 public:
  static constexpr int dim = Cell::dim;
  using Space = typename Kernel<Cell>::Space;

  explicit StabilizedKernel(Terms terms) : terms_(std::move(terms)) { coapt::detail::check(terms_); }

  void assemble(const Space& space, Integrand<dim> from, linalg::System<dim + 1>& system,
                fem::Kernel width) const override {
    fem::assemble(space, form(from), system, {.kernel = width});
  }

  [[nodiscard]] Vector residual(const Space& space, Integrand<dim> from, const Vector& x,
                                fem::Kernel width) const override {
    return fem::residual(space, form(from), x, width);
  }

  [[nodiscard]] bool tracked() const override { return detail::tracked(terms_); }

  void subscales(const Mesh<Cell>& mesh, Integrand<dim> from, const Vector& x, Range cells, Vector& result,
                 [[maybe_unused]] fem::Kernel width) const override {
    if constexpr (TakesPacks<Terms>) {
      if (width == fem::Kernel::simd) {
        return write_subscales<Pack>(mesh, from, x, cells, result);
      }
    }
    write_subscales<double>(mesh, from, x, cells, result);
  }

  void subscales(const Mesh<Cell>& mesh, Integrand<dim> from, const Vector& x, const Enrichment& enrichment,
                 Vector& result) const override {
    const auto oseen = form(from);
    for (int k = 0; const int cell : enrichment.cells) {
      const fem::Cells<fem::Lagrange<Cell>> one(mesh, {cell});
      auto solution = one.template nodal<dim + 1>(x.data(), dim + 1);
      std::ranges::for_each(solution, [&](auto& values) { values[dim] += enrichment.pressures[k++]; });
      oseen.subscales(one, solution, result.data());
    }
  }

  [[nodiscard]] CellSystem<Cell> cell_system(const Mesh<Cell>& mesh, Integrand<dim> from, int cell) const override {
    CellSystem<Cell> sum;
    form(from)(fem::Cells<fem::Lagrange<Cell>>(mesh, {cell}), sum);
    return sum;
  }

 private:
  template <Real T>
  void write_subscales(const Mesh<Cell>& mesh, Integrand<dim> from, const Vector& x, Range cells,
                       Vector& result) const {
    const auto oseen = form(from);
    for (int first = cells.begin; first < cells.end; first += lanes<T>) {
      std::array<int, lanes<T>> batch{};
      for (int index = 0; index < lanes<T>; ++index) {
        batch[index] = std::min(first + index, cells.end - 1);
      }
      const fem::Cells<fem::Lagrange<Cell>, T> some(mesh, batch);
      oseen.subscales(some, some.template nodal<dim + 1>(x.data(), dim + 1), result.data());
    }
  }

  [[nodiscard]] Oseen<KernelViscosity, Terms> form(Integrand<dim> from) const {
    const auto& [inputs, material, sizes] = from;
    const auto if_any = [](const Vector& values) { return values.size() > 0 ? values.data() : nullptr; };
    return {.model = {material->density, material->newtonian() ? (*material)(0) : 0, material},
            .terms = terms_,
            .step = inputs->step,
            .convecting = inputs->convecting().data(),
            .absolute = inputs->moving() ? inputs->extrapolated.data() : nullptr,
            .memory = inputs->memory.data(),
            .force = if_any(inputs->force),
            .sizes = sizes->data(),
            .relaxation = if_any(inputs->reinforcement.relaxation),
            .grad_div = inputs->reinforcement.grad_div,
            .earlier = inputs->subscales ? if_any(*inputs->subscales) : nullptr};
  }

  Terms terms_;
};

template <CellType Cell, Stabilization Terms>
std::unique_ptr<const Kernel<Cell>> make_kernel(Terms terms) {
  return std::make_unique<StabilizedKernel<Cell, Terms>>(std::move(terms));
}

#ifdef COAPT_COMPILED
extern template std::unique_ptr<const Kernel<Triangle>> make_kernel<Triangle>(SupgPspg);
extern template std::unique_ptr<const Kernel<Quadrilateral>> make_kernel<Quadrilateral>(SupgPspg);
extern template std::unique_ptr<const Kernel<Tetrahedron>> make_kernel<Tetrahedron>(SupgPspg);
extern template std::unique_ptr<const Kernel<Hexahedron>> make_kernel<Hexahedron>(SupgPspg);
#endif

}  // namespace coapt::fluid::detail
