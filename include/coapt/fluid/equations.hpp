// The linear system of a flow: which entries it has, which rank holds them, and which forms fill them.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "coapt/fem/constraints.hpp"
#include "coapt/fluid/kernel.hpp"
#include "coapt/fluid/twins.hpp"
#include "coapt/linalg/cluster.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
class Equations {
 public:
  static constexpr int block = Cell::dim + 1;
  using Element = fem::Lagrange<Cell>;
  using Space = fem::Space<Element, block>;

  /// With a cluster, each rank has the rows of a part of the nodes.
  Equations(const Domain<Cell>& domain, const linalg::Cluster* cluster)
      : domain_(&domain), space_(domain.mesh(), {}, divide(domain.mesh(), cluster)) {}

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
  void widen(std::span<const mesh::NodePair> pairs) {
    auto all = pairs_;
    all.insert(all.end(), pairs.begin(), pairs.end());
    space_ = Space(domain_->mesh(), with_folds(*domain_, all), with_twins(space_.pattern().partition));
    pairs_ = std::move(all);
    constraints_ = fem::Constraints<block>(space_);
    system_.matrix = linalg::BlockMatrix<block>(std::make_shared<const linalg::Pattern>());  // never two at once
    system_ = space_.zero_system();
  }

  /// Replaces the system by the integrals of the kernel and of the forms that were added.
  void integrate(const Kernel<Cell>& kernel, Integrand<Cell::dim> from, fem::Kernel width) {
    kernel.assemble(space_, from, system_, width);
    std::ranges::for_each(forms_, [&](const auto& extra) { extra(space_, system_); });
  }

  /// What the same integrals leave unbalanced at x. An original has the momentum of its twins.
  [[nodiscard]] Vector residual(const Kernel<Cell>& kernel, Integrand<Cell::dim> from, const Vector& x,
                                fem::Kernel width) const {
    Vector result = kernel.residual(space_, from, x, width);
    system_.matrix.complete(result.data());
    if (has_added_forms()) {
      auto added = space_.zero_system();
      std::ranges::for_each(forms_, [&](const auto& extra) { extra(space_, added); });
      added.matrix.complete(added.load.data());
      Vector product;
      added.matrix.multiply(x, product);
      result += added.load - product;
    }
    for (const auto [original, twin] : domain_->twins()) {
      result.segment<Cell::dim>(block * original) += result.segment<Cell::dim>(block * twin);
      result.segment<Cell::dim>(block * twin).setZero();
    }
    return result;
  }

 private:
  using Shared = std::shared_ptr<const linalg::Partition>;

  static Shared divide(const Mesh<Cell>& mesh, const linalg::Cluster* cluster) {
    if (cluster == nullptr) {
      return nullptr;
    }
    return std::make_shared<const linalg::Partition>(*cluster, cluster->divide([&] {
      return linalg::Pattern(mesh::detail::node_neighbours(mesh.cells(), mesh.node_count()));
    }));
  }

  /// A twin goes with its original, into whose row its own is folded.
  [[nodiscard]] Shared with_twins(const Shared& partition) const {
    if (!partition) {
      return nullptr;
    }
    std::vector<int> owners(domain_->mesh().node_count());
    for (int node = 0; node < std::ssize(owners); ++node) {
      owners[node] = partition->owners()[domain_->original(node)];
    }
    return std::make_shared<const linalg::Partition>(partition->team(), std::move(owners));
  }

  const Domain<Cell>* domain_;
  std::vector<mesh::NodePair> pairs_;
  Space space_;
  std::vector<std::function<void(const Space&, linalg::System<block>&)>> forms_;
  fem::Constraints<block> constraints_{space_};
  linalg::System<block> system_ = space_.zero_system();
};

}  // namespace coapt::fluid::detail
