// A pressure jump of its own in each cell that a structure cuts.
#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "coapt/interface/layers/passage.hpp"
#include "coapt/interface/multipliers.hpp"
#include "coapt/interface/sealed/drag.hpp"
#include "coapt/linalg/matrix/row_list.hpp"

namespace coapt::interfaces::detail {

/// In a cell K, the pressure gains j psi for each layer S, with psi = H - I H: the indicator of the layer's front less
/// its interpolant. Tested with psi, the continuity equation says that only its gaps pass any flux:
///   (psi, div u)_K + <u - w, n>_S - (grad psi, s)_K = G j,
/// where G is their conductance, s is the subscale and the gradient leaves out the jump. Both integrals over K are
/// those of the pressure whose nodal values are the layer's shadows, so they are read off the cell's own system, and
/// they make sense where a free edge ends the layer within the cell too. The subscale depends on j, which lets j be
/// eliminated. A friction of 6 mu/h stands for the kink in the velocity, whose mean height is f h/(6 mu) under a
/// traction f.
template <CellType Cell>
class CellJumps {
 public:
  static constexpr int dim = Cell::dim;

  /// For the step that the flow has prepared. The nodes of the structure that are `backed` bound a region, whose jump
  /// bears the mean of their load.
  CellJumps(const fluid::AnyFlow<Cell>& flow, const solid::StructureView<Cell::dim>& structure,
            std::vector<bool> backed)
      : flow_(&flow),
        block_(structure.block()),
        touches_(structure.clearance() > 0),
        backed_(std::move(backed)),
        pressure_(flow.pressure()),
        drag_(structure) {}

  void add(int cell, const std::vector<Layer<Cell>>& layers) {
    cells_.push_back(cell);
    const auto system = flow_->cell_system(cell);
    Local shadows(size, std::ssize(layers));
    Local fluxes(size, std::ssize(layers));
    Vector bypasses(std::ssize(layers));
    for (int k = 0; const Layer<Cell>& layer : layers) {
      shadows.col(k) = layer.pressure();
      fluxes.col(k) = layer.flux();
      bypasses[k++] = round_edge(layer) + through_gaps(layer);
      add_friction(layer);
    }
    Eigen::MatrixXd compliance = shadows.transpose() * system.matrix * shadows;
    compliance.diagonal() += bypasses;
    for (const auto& [weights, yield, leak, rigid] : separate(compliance, layers, system.matrix)) {
      const Vec<size> psi = shadows * weights;
      const Vec<size> flux = fluxes * weights;
      for (int a = 0; a < Cell::nodes; ++a) {
        pressures_.emplace_back(Cell::nodes * (std::ssize(cells_) - 1) + a, count(), -psi[(dim + 1) * a + dim]);
      }
      Motion motion;
      for (int k = 0; const Layer<Cell>& layer : layers) {
        for (const auto& [node, share] : layer.structure) {
          motion.emplace_back(node, weights[k] * share.template head<dim>());
        }
        leaks_.emplace_back(layer.structure.begin()->first, count(), weights[k++] * leak);
      }
      const double stiffness = 1 / (yield + leak);
      if (rigid) {
        drag_.add(motion, stiffness);
      } else {
        drag_.add_lumped(motion, stiffness);
      }
      close(motion, flux + system.matrix.transpose() * psi, flux - system.matrix * psi, stiffness,
            -psi.dot(system.load));
    }
  }

  [[nodiscard]] Multipliers multipliers() const {
    const int nodes = static_cast<int>(backed_.size());
    const int unknowns = static_cast<int>(flow_->state().size());
    return {.stiffness = Vector::Map(stiffness_.data(), count()),
            .offset = Vector::Map(offset_.data(), count()),
            .trace = trace_.matrix(unknowns),
            .spread = spread_.matrix(unknowns).transpose(),
            .motion = motion_.matrix(drag_.bias().size()),
            .grip = drag_.grip(),
            .bias = drag_.bias(),
            .leaks = linalg::sparse_matrix(nodes, count(), leaks_),
            .cells = cells_,
            .pressures = linalg::sparse_matrix(Cell::nodes * static_cast<int>(cells_.size()), count(), pressures_)};
  }

 private:
  static constexpr int size = (dim + 1) * Cell::nodes;
  using Local = Eigen::Matrix<double, size, Eigen::Dynamic>;
  using Motion = typename Drag<dim>::Motion;

  [[nodiscard]] int count() const { return static_cast<int>(stiffness_.size()); }

  /// The flux round a free edge for a unit jump does not vanish with the part of the cell that the sheet has entered,
  /// as its shadows do. This is what they lack of it: the steady subscale's flux if they differed by one, as they do
  /// behind a sheet that parts the cell, less its flux as they are. A curtain leaves no room for it.
  [[nodiscard]] double round_edge(const Layer<Cell>& layer) const {
    const double span = layer.span();
    if (layer.freedom == 0 || span <= 0 || span >= 1) {
      return 0;
    }
    const int cell = cells_.back();
    const auto map = flow_->mesh().map(cell);
    const auto z = fluid::detail::columns<dim + 1>(flow_->inputs().convecting());
    const fluid::Scales<double> steady{
        .density = flow_->viscosity().density,
        .frequency = 0,
        .viscosity = flow_->viscosity()(0.0),
        .size = flow_->cell_sizes()[cell],
        .speed_squared = z(Eigen::seqN(0, dim), flow_->mesh().cells()[cell]).squaredNorm() / Cell::nodes};
    const Vec<dim> slope = map.gradients(map.middle) * layer.shadows;
    return std::pow(layer.freedom, 2) * (1 / (span * span) - 1) * steady.delta(fluid::SupgPspg{}.viscous) *
           volume_of(map) * slope.squaredNorm();
  }

  /// The law of a gap is linearised at the last step's drop across the cell.
  [[nodiscard]] double through_gaps(const Layer<Cell>& layer) const {
    const auto corners = pressure_(flow_->mesh().cells()[cells_.back()]);
    double sum = 0;
    for (const Gap& gap : layer.gaps) {
      sum +=
          gap.conductance(flow_->viscosity().density, flow_->viscosity()(0.0), corners.maxCoeff() - corners.minCoeff());
    }
    return sum;
  }

  /// A combination of the layers' jumps that acts on no other.
  struct Mode {
    Vector weights;
    double yield = 0;  // the flux for a unit jump, in the subscale and past the layers
    double leak = 0;   // and through them
    bool rigid = false;
  };

  /// A yield is measured against delta area^2 / |K|, of which a plane through the cell has at least 1/dim^2. Layers
  /// that do not part the cell, as where they meet in a T, are given that much. Far less means a pocket that holds no
  /// node. In a fold, that is nearly rigid. Between two faces that touch, it takes the pressure of the nodes around, so
  /// that they are free to part. A small leak gives a pressure to a node that is shut in, in single precision too. A
  /// larger one leaves the mean of the load to a region's jump, under which it passes nothing.
  [[nodiscard]] std::vector<Mode> separate(const Eigen::MatrixXd& compliance, const std::vector<Layer<Cell>>& layers,
                                           const Mat<size>& matrix) const {
    constexpr double pocket = 0.01;
    constexpr double rigid = 1e-4;
    const double leak = backed_[layers[0].structure.begin()->first] ? 1e-2 : 1e-5;
    const auto map = flow_->mesh().map(cells_.back());
    Vec<size> slope = Vec<size>::Zero();
    for (int a = 0; a < Cell::nodes; ++a) {
      slope[(dim + 1) * a + dim] = map.corners[a].x() - map.corners[0].x();
    }
    const double extent = std::ranges::max_element(layers, {}, &Layer<Cell>::extent)->extent;
    const double unit = slope.dot(matrix * slope) * std::pow(extent / volume_of(map), 2);
    const bool doubled = layers[0].fluid.template topRows<dim>().rowwise().sum().norm() < extent / 2;
    const bool exact = layers.size() == 1 && (layers[0].span() > 0.99 || (doubled && !touches_));
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(compliance);
    std::vector<Mode> modes;
    for (int k = 0; const double value : solver.eigenvalues()) {
      const double least = exact ? std::max(rigid, leak) : value < pocket * unit ? 1 : 1.0 / (dim * dim);
      const double yield = std::max(value, least * unit);
      modes.push_back({solver.eigenvectors().col(k++), yield, leak * yield, yield <= pocket * unit});
    }
    return modes;
  }

  void add_friction(const Layer<Cell>& layer) {
    const double friction = 6 * flow_->viscosity()(0.0) / flow_->cell_sizes()[cells_.back()];
    Motion motion;
    for (int i = 0; i < dim && layer.area() > 0; ++i) {
      Vec<size> mean = Vec<size>::Zero();
      mean.reshaped(dim + 1, Cell::nodes).row(i) = layer.fluid.row(dim) / layer.area();
      motion.clear();
      for (const auto& [node, share] : layer.structure) {
        motion.emplace_back(node, share[dim] / layer.area() * Vec<dim>::Unit(i));
      }
      drag_.add_lumped(motion, friction * layer.area());
      close(motion, mean, mean, friction * layer.area(), 0);
    }
  }

  /// Adds a multiplier in the last cell.
  void close(const Motion& motion, const Vec<size>& trace, const Vec<size>& spread, double stiffness, double offset) {
    for (const auto& [node, weight] : motion) {
      for (int i = 0; i < dim; ++i) {
        motion_.add(block_ * node + i, weight[i]);
      }
    }
    for (int k = 0; const int unknown : unknowns_of(*flow_, cells_.back())) {
      trace_.add(unknown, trace[k]);
      spread_.add(unknown, spread[k++]);
    }
    for (linalg::detail::RowList* rows : {&motion_, &trace_, &spread_}) {
      rows->end_row();
    }
    stiffness_.push_back(stiffness);
    offset_.push_back(offset);
  }

  const fluid::AnyFlow<Cell>* flow_;
  int block_;
  bool touches_;  // whether the structure has contact with itself
  std::vector<bool> backed_;
  Nodal<1> pressure_;  // of the last step
  Drag<dim> drag_;
  std::vector<int> cells_;
  std::vector<double> stiffness_;
  std::vector<double> offset_;
  linalg::detail::RowList trace_;
  linalg::detail::RowList spread_;
  linalg::detail::RowList motion_;
  linalg::Triplets leaks_;
  linalg::Triplets pressures_;
};

}  // namespace coapt::interfaces::detail
