// A flow with no open boundary: its fluxes must balance, and its pressure is known up to a constant.
#pragma once

#include <cmath>

#include "coapt/fluid/boundary.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
class Enclosure {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  explicit Enclosure(const Mesh<Cell>& mesh) : mesh_(&mesh), shares_(Vector::Zero(mesh.node_count())) {
    for (int index = 0; index < mesh.cell_count(); ++index) {
      const fem::Cells<fem::Lagrange<Cell>> cell(mesh, {index});
      for (int q = 0; q < cell.points; ++q) {
        for (int a = 0; a < cell.nodes; ++a) {
          shares_[cell.node(a)] += cell.weight(q) * cell.values[q][a];
        }
      }
    }
    shares_ /= shares_.sum();
  }

  /// Throws if the boundary values in x carry more net flux than their interpolation accounts for.
  void check_balance(const Boundary<Cell>& boundary, double time, const Vector& x) const {
    const auto u = Eigen::Map<const Nodal<block>>(x.data(), block, shares_.size()).template topRows<dim>();
    double in = 0;
    double out = 0;
    double round_off = 0;
    for (const auto facet : mesh_->boundary()) {
      fem::for_each_point(*mesh_, facet, [&](const fem::FacetPoint<Cell>& point) {
        const double flux = point.of(u).dot(point.area);
        (flux > 0 ? out : in) += std::abs(flux);
        round_off += 1e-9 * point.of(u).norm() * point.area.norm();
      });
    }
    const double excess = std::abs(in - out) - 1e-4 * (in + out) - round_off;
    require(excess <= 0 || excess <= 2 * boundary.interpolation_flux(time, u),
            "the flow has no open boundary, yet at t = {:g} its velocities bring in {:.6g} and take out {:.6g}; "
            "balance them, or give one tag a pressure or a traction",
            time, in, out);
  }

  /// Spreads what imbalance remains over the domain. The system then has a solution with zero pressure at the first
  /// node, which a second spring on that pressure singles out; the guess x is shifted to match.
  void pin(linalg::System<block>& system, Vector& x) const {
    auto sources = pressures(system.load);
    sources -= sources.sum() * shares_;
    system.matrix(0, 0)(dim, dim) *= 2;
    pressures(x).array() -= double{x[dim]};
  }

  /// Shifts the pressure to a mean of zero.
  void level(Vector& x) const { pressures(x).array() -= pressures(x).dot(shares_); }

 private:
  [[nodiscard]] auto pressures(Vector& x) const {
    return Eigen::Map<Vector, 0, Eigen::InnerStride<block>>(x.data() + dim, shares_.size());
  }

  const Mesh<Cell>* mesh_;
  Vector shares_;  // of the volume, by node
};

}  // namespace coapt::fluid::detail
