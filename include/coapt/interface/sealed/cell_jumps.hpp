// A pressure jump of its own in each cell that a structure cuts.
#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "coapt/fluid/flow.hpp"
#include "coapt/interface/multipliers.hpp"
#include "coapt/interface/sealed/layers.hpp"

namespace coapt::interfaces::detail {

/// In a cell K, the pressure gains j psi for each layer S, with psi = H - I H: the indicator of the layer's front less
/// its interpolant. Tested with psi, the continuity equation says that nothing passes the layer:
///   (psi, div u)_K + <u - w, n>_S - (grad psi, s)_K = 0,
/// where s is the subscale and the gradient leaves out the jump. Both integrals over K are those of the pressure whose
/// nodal values are the layer's shadows, so they are read off the cell's own system, and they make sense where a free
/// edge ends the layer within the cell too. The subscale depends on j, which lets j be eliminated.
/// A friction of 6 mu/h stands for the kink in the velocity, whose mean height is f h/(6 mu) under a traction f.
template <CellType Cell>
class CellJumps {
 public:
  static constexpr int dim = Cell::dim;

  /// For the step that the flow has prepared, and a structure with `block` unknowns a node.
  CellJumps(const fluid::AnyFlow<Cell>& flow, int block) : flow_(&flow), block_(block) {}

  void add(int cell, const std::vector<Layer<Cell>>& layers) {
    if (layers.empty()) {
      return;
    }
    cells_.push_back(cell);
    const auto system = flow_->cell_system(cell);
    Local shadows = Local::Zero(size, std::ssize(layers));
    Local fluxes = shadows;
    double area = 0;
    for (int k = 0; const Layer<Cell>& layer : layers) {
      shadows.col(k).reshaped(dim + 1, Cell::nodes).row(dim) = layer.shadows.transpose();
      fluxes.col(k++).reshaped(dim + 1, Cell::nodes).topRows(dim) = layer.fluid.template topRows<dim>();
      area = std::max(area, layer.area());
      add_friction(layer);
    }
    Eigen::MatrixXd compliance = shadows.transpose() * system.matrix * shadows;
    if (layers.size() == 1 && layers[0].ends && !layers[0].near_wall) {
      compliance(0, 0) += round_edge(layers[0]);
    }
    const auto [modes, compliances] = separate(compliance, area, system.matrix);
    for (int mode = 0; mode < modes.cols(); ++mode) {
      const Vec<size> psi = shadows * modes.col(mode);
      const Vec<size> flux = fluxes * modes.col(mode);
      for (int a = 0; a < Cell::nodes; ++a) {
        pressures_.emplace_back(Cell::nodes * (std::ssize(cells_) - 1) + a, count(), -psi[(dim + 1) * a + dim]);
      }
      for (int k = 0; k < dim * std::ssize(layers); ++k) {
        for (const auto& [node, share] : layers[k / dim].structure) {
          motion_.emplace_back(count(), block_ * node + k % dim, modes(k / dim, mode) * share[k % dim]);
        }
      }
      close(flux + system.matrix.transpose() * psi, flux - system.matrix * psi, 1 / compliances[mode],
            -psi.dot(system.load));
    }
  }

  [[nodiscard]] Multipliers multipliers(int structure_nodes) const {
    const int unknowns = static_cast<int>(flow_->state().size());
    return {.stiffness = Vector::Map(stiffness_.data(), count()),
            .offset = Vector::Map(offset_.data(), count()),
            .trace = linalg::sparse_matrix(count(), unknowns, trace_),
            .spread = linalg::sparse_matrix(unknowns, count(), spread_),
            .motion = linalg::sparse_matrix(count(), block_ * structure_nodes, motion_),
            .cells = cells_,
            .pressures = linalg::sparse_matrix(Cell::nodes * static_cast<int>(cells_.size()), count(), pressures_)};
  }

 private:
  static constexpr int size = (dim + 1) * Cell::nodes;
  using Local = Eigen::Matrix<double, size, Eigen::Dynamic>;

  [[nodiscard]] int count() const { return static_cast<int>(stiffness_.size()); }

  /// The flux round a free edge for a unit jump does not vanish with the part of the cell that the sheet has entered,
  /// as its shadows do. This is what they lack of it: the steady subscale's flux if they differed by one, as they do
  /// behind a sheet that parts the cell, less its flux as they are. Beside a wall or another sheet there is no room for
  /// it.
  [[nodiscard]] double round_edge(const Layer<Cell>& layer) const {
    const double span = layer.shadows.maxCoeff() - layer.shadows.minCoeff();
    if (span <= 0 || span >= 1) {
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
    return (1 / (span * span) - 1) * steady.delta(fluid::SupgPspg{}.viscous) * volume_of(map) * slope.squaredNorm();
  }

  /// Combinations of the layers' jumps that do not act on each other, with the flux that the subscale lets pass for
  /// each. That is measured against delta area^2 / |K|, of which a plane through the cell has at least 1/dim^2.
  /// Far less means a pocket that holds no node. In a fold, that is nearly rigid. Between two sheets, it takes the
  /// pressure of the nodes around, so that they are free to part.
  [[nodiscard]] std::pair<Eigen::MatrixXd, Vector> separate(const Eigen::MatrixXd& compliance, double area,
                                                            const Mat<size>& matrix) const {
    constexpr double pocket = 0.01;
    constexpr double rigid = 1e-4;
    constexpr double leak = 1e-5;  // which gives a pressure to a node that is shut in, in single precision too
    const auto map = flow_->mesh().map(cells_.back());
    Vec<size> slope = Vec<size>::Zero();
    for (int a = 0; a < Cell::nodes; ++a) {
      slope[(dim + 1) * a + dim] = map.corners[a].x() - map.corners[0].x();
    }
    const double unit = slope.dot(matrix * slope) * std::pow(area / volume_of(map), 2);
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> modes(compliance);
    const auto values = modes.eigenvalues().array();
    Vector raised = (1 + leak) * values.max(rigid * unit);
    if (raised.size() > 1) {
      raised = (values < pocket * unit).select(unit, raised);
    }
    return {modes.eigenvectors(), raised};
  }

  void add_friction(const Layer<Cell>& layer) {
    const double friction = 6 * flow_->viscosity()(0.0) / flow_->cell_sizes()[cells_.back()];
    for (int i = 0; i < dim; ++i) {
      Vec<size> mean = Vec<size>::Zero();
      mean.reshaped(dim + 1, Cell::nodes).row(i) = layer.fluid.row(dim) / layer.area();
      for (const auto& [node, share] : layer.structure) {
        motion_.emplace_back(count(), block_ * node + i, share[dim] / layer.area());
      }
      close(mean, mean, friction * layer.area(), 0);
    }
  }

  /// Ends a multiplier in the last cell. Across a slit, the velocity is that of the original nodes.
  void close(const Vec<size>& trace, const Vec<size>& spread, double stiffness, double offset) {
    for (int k = 0; k < size; ++k) {
      const auto& mesh = k % (dim + 1) == dim ? flow_->mesh() : flow_->reference_mesh();
      const int unknown = (dim + 1) * mesh.cells()[cells_.back()][k / (dim + 1)] + k % (dim + 1);
      if (trace[k] != 0 || spread[k] != 0) {
        trace_.emplace_back(count(), unknown, trace[k]);
        spread_.emplace_back(unknown, count(), spread[k]);
      }
    }
    stiffness_.push_back(stiffness);
    offset_.push_back(offset);
  }

  const fluid::AnyFlow<Cell>* flow_;
  int block_;
  std::vector<int> cells_;
  std::vector<double> stiffness_;
  std::vector<double> offset_;
  linalg::Triplets trace_;
  linalg::Triplets spread_;
  linalg::Triplets motion_;
  linalg::Triplets pressures_;
};

}  // namespace coapt::interfaces::detail
