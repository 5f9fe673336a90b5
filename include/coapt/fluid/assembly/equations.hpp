// The linear system of a flow: which entries it has, which rank holds them, and which forms fill them.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "coapt/fem/constraints.hpp"
#include "coapt/fluid/assembly/kernel.hpp"
#include "coapt/fluid/motion/domain.hpp"
#include "coapt/linalg/ranks/cluster.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
class Equations {
 public:
  static constexpr int block = Cell::dim + 1;
  using Element = fem::Lagrange<Cell>;
  using Space = fem::Space<Element, block>;

  /// With a cluster, each rank has the rows of a part of the nodes.
  Equations(const Domain<Cell>& domain, const linalg::Cluster* cluster);

  [[nodiscard]] const Space& space() const { return space_; }
  [[nodiscard]] const linalg::System<block>& system() const { return system_; }
  [[nodiscard]] linalg::System<block>& system() { return system_; }
  [[nodiscard]] const fem::Constraints<block>& constraints() const { return constraints_; }
  [[nodiscard]] fem::Constraints<block>& constraints() { return constraints_; }
  [[nodiscard]] bool widened() const { return !pairs_.empty(); }
  [[nodiscard]] bool has_added_forms() const { return !forms_.empty(); }

  template <fem::Form<Element, block> F>
  void add(F form, fem::Kernel kernel) {
    forms_.emplace_back([form = std::move(form), kernel](const auto& space, auto& system) {
      fem::assemble(space, form, system, {.kernel = kernel, .keep = true});
    });
  }

  /// Makes room for these pairs of nodes, and for the domain's twins.
  void widen(std::span<const mesh::NodePair> pairs);

  /// Replaces the system by the integrals of the kernel and of the forms that were added.
  void integrate(const Kernel<Cell>& kernel, Integrand<Cell::dim> from, fem::Kernel width);

  /// What the same integrals leave unbalanced at x. An original has the momentum of its twins.
  [[nodiscard]] Vector residual(const Kernel<Cell>& kernel, Integrand<Cell::dim> from, const Vector& x,
                                fem::Kernel width) const;

  /// The kernel's subscales at x, by cell and quadrature point, and whole on every rank.
  [[nodiscard]] Vector subscales(const Kernel<Cell>& kernel, Integrand<Cell::dim> from, const Vector& x,
                                 fem::Kernel width) const;

 private:
  using Shared = std::shared_ptr<const linalg::Partition>;

  static Shared divide(const Mesh<Cell>& mesh, const linalg::Cluster* cluster);
  [[nodiscard]] Shared with_twins(const Shared& partition) const;

  const Domain<Cell>* domain_;
  std::vector<mesh::NodePair> pairs_;
  Space space_;
  std::vector<std::function<void(const Space&, linalg::System<block>&)>> forms_;
  fem::Constraints<block> constraints_{space_};
  linalg::System<block> system_ = space_.zero_system();
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/assembly/equations.ipp"
#endif
