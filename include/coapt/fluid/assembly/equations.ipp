// The bodies of what equations.hpp declares.
#pragma once

#include <algorithm>

#include "coapt/fluid/assembly/equations.hpp"
#include "coapt/fluid/assembly/twins.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
Equations<Cell>::Equations(const Domain<Cell>& domain, const linalg::Cluster* cluster)
    : domain_(&domain), space_(domain.mesh(), {}, divide(domain.mesh(), cluster)) {}

template <CellType Cell>
void Equations<Cell>::widen(std::span<const mesh::NodePair> pairs) {
  auto all = pairs_;
  all.insert(all.end(), pairs.begin(), pairs.end());
  space_ = Space(domain_->mesh(), with_folds(*domain_, all), with_twins(space_.pattern().partition));
  pairs_ = std::move(all);
  constraints_ = fem::Constraints<block>(space_);
  system_.matrix = linalg::BlockMatrix<block>(std::make_shared<const linalg::Pattern>());  // never two at once
  system_ = space_.zero_system();
}

template <CellType Cell>
void Equations<Cell>::integrate(const Kernel<Cell>& kernel, Integrand<Cell::dim> from, fem::Kernel width) {
  kernel.assemble(space_, from, system_, width);
  std::ranges::for_each(forms_, [&](const auto& extra) { extra(space_, system_); });
}

template <CellType Cell>
Vector Equations<Cell>::residual(const Kernel<Cell>& kernel, Integrand<Cell::dim> from, const Vector& x,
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

template <CellType Cell>
Vector Equations<Cell>::subscales(const Kernel<Cell>& kernel, Integrand<Cell::dim> from, const Vector& x,
                                  fem::Kernel width) const {
  constexpr Eigen::Index each = Cell::dim * fem::Cells<Element>::points;
  const Mesh<Cell>& mesh = domain_->mesh();
  const Shared& partition = space_.pattern().partition;
  const Range own = partition ? part_of(mesh.cell_count(), partition->team().rank(), partition->team().size())
                              : Range{0, mesh.cell_count()};
  Vector result(each * mesh.cell_count());
  parallel_for(own.size(), [&](Range cells) {
    kernel.subscales(mesh, from, x, {own.begin + cells.begin, own.begin + cells.end}, result, width);
  });
  if (partition) {
    const std::span mine(result.data() + each * own.begin, each * own.size());
    std::ranges::copy(partition->team().gather(mine), result.begin());
  }
  return result;
}

template <CellType Cell>
auto Equations<Cell>::divide(const Mesh<Cell>& mesh, const linalg::Cluster* cluster) -> Shared {
  if (cluster == nullptr) {
    return nullptr;
  }
  return std::make_shared<const linalg::Partition>(*cluster, cluster->divide([&] {
    return linalg::Pattern(mesh::detail::node_neighbours(mesh.cells(), mesh.node_count()));
  }));
}

/// A twin goes with its original, into whose row its own is folded.
template <CellType Cell>
auto Equations<Cell>::with_twins(const Shared& partition) const -> Shared {
  if (!partition) {
    return nullptr;
  }
  std::vector<int> owners(domain_->mesh().node_count());
  for (int node = 0; node < std::ssize(owners); ++node) {
    owners[node] = partition->owners()[domain_->original(node)];
  }
  return std::make_shared<const linalg::Partition>(partition->team(), std::move(owners));
}

}  // namespace coapt::fluid::detail
