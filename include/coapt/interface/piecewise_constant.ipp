// The bodies of what piecewise_constant.hpp declares.
#pragma once

#include <cmath>
#include <memory>
#include <set>
#include <vector>

#include "coapt/interface/collocation/strip.hpp"
#include "coapt/interface/piecewise_constant.hpp"

namespace coapt::interfaces {

namespace detail {

template <CellType Cell>
class CellPressures {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;  // and the nodes of a cell

  CellPressures(fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure, double pressure_penalty,
                double epsilon, Slip slip)
      : flow_(&flow),
        structure_(structure),
        gamma_(pressure_penalty),
        epsilon_(epsilon),
        collocation_(flow, structure, slip),
        strips_(flow.mesh()),
        embedding_(embedding(flow.mesh())),
        pressures_((embedding_ * flow.state()).tail(flow.mesh().cell_count())) {
    plain_ = flow.keep_plain("a piecewise constant pressure");
    require_positive("the penalty on the pressure's jumps", gamma_);
    require(epsilon_ > 0 && epsilon_ <= 1, "epsilon must lie above 0 and at most at 1, not {}", epsilon_);
  }

  [[nodiscard]] Link link(const stepping::Step& step) {
    require(!flow_->has_added_forms(), "P1/P0 elements cannot take a form that was added to the flow");
    const Link tie = collocation_.link(step);
    return {.placement = tie.placement,
            .warning = tie.warning,
            .cell_size = tie.cell_size,
            .extend = [this, step, tie](const Vector& guess) { return extend(step, tie, guess); },
            .flux = tie.flux};
  }

  [[nodiscard]] Vector nodal(const Vector& x) {
    const auto& mesh = flow_->mesh();
    pressures_.push(x.tail(mesh.cell_count()));
    Vector state = x.head(first_pressure());
    for (int node = 0; node < mesh.node_count(); ++node) {
      Vec<2> sums = Vec<2>::Zero();
      for (const int cell : strips_.cells_around(node)) {
        sums += std::pow(mesh.map(cell).size(), dim) * Vec<2>{pressures_.last()[cell], 1};
      }
      state[block * node + dim] = sums[0] / sums[1];
    }
    return state;
  }

  void accept(const stepping::Step& /*step*/) const {}
  void archive(Archive& archive) { archive("pressures", pressures_); }

 private:
  static constexpr double damping = 0.7;  // of the Jacobi step that smooths the cells' pressures

  /// A continuous pressure, as its mean on each cell. The two do the same work on a linear velocity.
  static linalg::RowMatrix embedding(const Mesh<Cell>& mesh) {
    const int first = block * mesh.node_count();
    linalg::Triplets entries;
    for (int k = 0; k < first; ++k) {
      entries.emplace_back(k, k, k % block == dim ? 0 : 1);
    }
    for (int k = 0; k < block * mesh.cell_count(); ++k) {
      entries.emplace_back(first + k / block, block * mesh.cells()[k / block][k % block] + dim, 1.0 / block);
    }
    return linalg::row_matrix(first + mesh.cell_count(), first, entries);
  }

  [[nodiscard]] int first_pressure() const { return block * flow_->mesh().node_count(); }

  [[nodiscard]] Extension extend(const stepping::Step& step, const Link& tie, const Vector& guess) {
    const int size = static_cast<int>(embedding_.rows());
    const detail::Strip<Cell> crossed = strips_.find(structure_, tie.placement);
    Extension result{.amendment = {.patch = patch(tie), .embedding = embedding_},
                     .load = Vector::Zero(size),
                     .guess = embedding_ * guess};
    drop_nodal_pressure();
    result.load.head(first_pressure()) = flow_->system().load;
    auto pressures = result.guess.tail(flow_->mesh().cell_count());
    pressures = pressures_.combine(step.extrapolation);
    linalg::Triplets entries = cell_terms(step, crossed, result);
    if (flow_->enclosed()) {  // as the flow does for its own pressure
      auto sources = result.load.tail(pressures.size());
      sources.array() -= sources.mean();
      entries.emplace_back(first_pressure(), first_pressure(), 1 / result.amendment.relaxation[first_pressure()]);
      pressures.array() -= double{pressures[0]};
    }

    linalg::SparseMatrix trace = tie.trace;
    linalg::SparseMatrix spread = unconstrained(flow_->constraints(), trace.transpose());
    trace.conservativeResize(trace.rows(), size);
    spread.conservativeResize(size, spread.cols());
    result.exchange = {{tie.grip, trace}, {spread, tie.grip}, tie.grip, Vector::Zero(trace.rows())};
    const linalg::RowMatrix drag = result.exchange.pull.whole() * spread.transpose();
    result.load += drag * result.guess - result.exchange.pull * (trace * result.guess);  // from prescribed velocities
    result.amendment.addition = linalg::row_matrix(size, size, entries) + drag;
    return result;
  }

  /// The nodal pressures stay among the unknowns, but only as p = 0.
  void drop_nodal_pressure() {
    auto& [matrix, load] = flow_->system();
    for (int node = 0; node < matrix.nodes(); ++node) {
      const double diagonal = matrix(node, node)(dim, dim);
      for (int k = matrix.pattern().starts[node]; k < matrix.pattern().starts[node + 1]; ++k) {
        matrix[k].row(dim).setZero();
        matrix[k].col(dim).setZero();
      }
      matrix(node, node)(dim, dim) = diagonal;
      load[block * node + dim] = 0;
    }
  }

  /// -(p, div v) + (q, div u) + gamma h/mu ([p], [q]), where mu gains what convection and inertia add to it.
  [[nodiscard]] linalg::Triplets cell_terms(const stepping::Step& step, const detail::Strip<Cell>& crossed,
                                            Extension& out) const {
    const auto& mesh = flow_->mesh();
    const std::vector<double>& sizes = flow_->cell_sizes();
    const auto weight = [&](int cell) {
      const Vec<dim> z = Eigen::Map<const Nodal<block>>(flow_->inputs().convecting().data(), block, mesh.node_count())(
                             Eigen::seqN(0, dim), mesh.cells()[cell])
                             .rowwise()
                             .mean();
      const fluid::Scales<double> at{flow_->viscosity().density, 1 / step.size, flow_->viscosity()(0.0), sizes[cell],
                                     z.squaredNorm()};
      return gamma_ * 12 * at.delta(12) / at.size;
    };
    linalg::Triplets entries;
    out.amendment.relaxation = Vector::Zero(out.load.size());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      const int row = first_pressure() + cell;
      const auto map = mesh.map(cell);
      const Eigen::Matrix<double, dim, block> fluxes =
          std::pow(sizes[cell], dim) / (dim * (dim - 1)) * map.gradients(map.middle);
      const auto found = crossed.find(cell);
      double schur = 0;
      for (int a = 0; a < block; ++a) {
        const int node = mesh.cells()[cell][a];
        const Vec<dim> free = flow_->constraints().free(node).template topLeftCorner<dim, dim>() * fluxes.col(a);
        out.load[row] -= fluxes.col(a).dot(flow_->constraints().value(node).template head<dim>());
        for (int i = 0; i < dim; ++i) {
          entries.emplace_back(row, block * node + i, free[i]);
          entries.emplace_back(block * node + i, row, -free[i]);
          schur += free[i] * free[i] / flow_->system().matrix(node, node)(i, i);
        }
        const auto other = strips_.across({cell, a});
        if (other && (found != crossed.end() ? found->second[a] : !crossed.contains(other->cell))) {
          const double jump = (found != crossed.end() ? epsilon_ : 1) * mesh.map(mesh::Facet{cell, a}).normal().norm() /
                              (dim - 1) * (weight(cell) + weight(other->cell)) / 2;
          entries.emplace_back(row, row, jump);
          entries.emplace_back(row, first_pressure() + other->cell, -jump);
          schur += jump;
        }
      }
      out.amendment.relaxation[row] = schur > 0 ? damping / schur : 0;
    }
    return entries;
  }

  /// The cells that share a node with the tie, and all their nodes.
  [[nodiscard]] std::vector<int> patch(const Link& tie) const {
    std::set<int> unknowns;
    for (int node = 0; node < flow_->mesh().node_count(); ++node) {
      for (const int cell :
           tie.trace.col(block * node).nonZeros() > 0 ? strips_.cells_around(node) : std::vector<int>{}) {
        unknowns.insert(first_pressure() + cell);
        for (const int corner : flow_->mesh().cells()[cell]) {
          for (int i = 0; i < dim; ++i) {
            unknowns.insert(block * corner + i);
          }
        }
      }
    }
    return {unknowns.begin(), unknowns.end()};
  }

  fluid::AnyFlow<Cell>* flow_;
  std::shared_ptr<const std::string> plain_;
  solid::StructureView<Cell::dim> structure_;
  double gamma_;
  double epsilon_;
  Collocation<Cell> collocation_;
  detail::Strips<Cell> strips_;
  linalg::RowMatrix embedding_;
  stepping::History<Vector> pressures_;
};

}  // namespace detail

template <CellType Cell>
  requires Cell::simplex
AnyBound PiecewiseConstantFictitiousDomain::bind(fluid::AnyFlow<Cell>& flow,
                                                 const solid::StructureView<Cell::dim>& structure) const {
  return AnyBound(std::make_shared<detail::CellPressures<Cell>>(flow, structure, pressure_penalty, epsilon, slip));
}

}  // namespace coapt::interfaces
