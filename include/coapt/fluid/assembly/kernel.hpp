// The cell integrals of a flow behind one virtual call, so that a stabilisation compiles these and nothing else.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "coapt/core/virtual.hpp"
#include "coapt/fem/residual.hpp"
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

/// The share of one triangle in the system.
struct TriangleSystem {
  Mat<9> matrix = Mat<9>::Zero();
  Vec<9> load = Vec<9>::Zero();

  void add(int a, int b, const SmallMatrix<double, 3>& block) {
    for (int k = 0; k < 9; ++k) {
      matrix(3 * a + k / 3, 3 * b + k % 3) += block[k / 3][k % 3];
    }
  }

  void add(int a, const Small<double, 3>& part) {
    for (int i = 0; i < 3; ++i) {
      load[3 * a + i] += part[i];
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
  /// Only triangles are ever cut, so other cells give nothing.
  virtual void add_cell(const Mesh<Cell>& mesh, Integrand<dim> from, int cell, TriangleSystem& sum) const = 0;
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

  void add_cell([[maybe_unused]] const Mesh<Cell>& mesh, [[maybe_unused]] Integrand<dim> from,
                [[maybe_unused]] int cell, [[maybe_unused]] TriangleSystem& sum) const override {
    if constexpr (std::same_as<Cell, Triangle>) {
      form(from)(fem::Cells<fem::Lagrange<Cell>>(mesh, {cell}), sum);
    }
  }

 private:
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
            .grad_div = inputs->reinforcement.grad_div};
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
