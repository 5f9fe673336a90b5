// Extends the travel of the solid to the fluid's mesh. Within a step that is an affine map, so Newton's method can
// eliminate the mesh's unknowns exactly.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "coapt/continuum/options.hpp"
#include "coapt/fem/mixed/constrain.hpp"

namespace coapt::continuum::detail {

template <int Dim>
class Extension {
 public:
  /// `factors` is zero for a solid cell. `held` fixes the solid's nodes too.
  Extension(const fem::detail::MixedSpace<Dim>& space, const MeshLaw<Dim>& lifting, const std::vector<double>& factors,
            const std::vector<bool>& solid_nodes, fem::Constraints<Dim> held)
      : rubber_(lifting.rubber),
        held_(std::move(held)),
        cells_(ordered_cells(space, factors, solid_nodes)),
        nodes_(space.mesh().cells(Eigen::indexing::all, cells_)),
        matrix_(layout(space, cells_.size())),
        border_(layout(space, bordering_)),
        solver_(linalg::detail::frontal_lu(matrix_.layout())) {
    require_non_negative("the lifting's exponent", lifting.exponent);
    const auto rule = barrier_rule(space);
    for (const int cell : cells_) {
      fem::detail::Patch<Dim>& patch = patches_.emplace_back(space.tabulate(cell, rule));
      const double factor = factors[cell] * (lifting.factor ? lifting.factor(space.centre(cell)) : 1);
      require_positive("the lifting's factor", factor);
      patch.weights *= factor / std::pow(patch.weights.sum(), lifting.exponent);
      require(patch.weights.minCoeff() > 1e-100 && patch.weights.maxCoeff() < 1e100,
              "the lifting's factors and exponent give cell {} a stiffness of {:g}", cell, patch.weights.sum());
    }
  }

  /// Starts a step from that displacement. Returns the travel of the mesh if the solid stays: a rubber mesh takes one
  /// step of Gauss and Newton towards its least energy.
  Nodal<Dim> prepare(const fem::detail::MixedSpace<Dim>& space, const Nodal<Dim>& displacement) {
    Nodal<Dim> relaxation = Nodal<Dim>::Zero(Dim, displacement.cols());
    if (!rubber_ && std::exchange(factorized_, true)) {
      return relaxation;
    }
    assemble(displacement, relaxation);
    solver_.factorize(matrix_, matrix_.weights());
    if (rubber_) {
      solve(relaxation);
      const double before = energy(displacement);
      const double room = space.least_volume(displacement).first / 2;
      for (int halvings = 0; halvings < 8; ++halvings, relaxation /= 2) {
        if (energy(displacement + relaxation) <= before * (1 + 1e-12) &&
            space.least_volume(displacement + relaxation).first > room) {
          return relaxation;
        }
      }
      relaxation.setZero();
    }
    return relaxation;
  }

  /// Fills in the fluid's nodes, which must be zero.
  void extend(Nodal<Dim>& travel) const {
    Vector load = Vector::Zero(travel.size());
    border_.add_product(travel.data(), load, -1);
    Nodal<Dim> inner = load.reshaped(Dim, travel.cols());
    solve(inner);
    travel += inner;
  }

 private:
  /// Those that touch the solid come first.
  std::vector<int> ordered_cells(const fem::detail::MixedSpace<Dim>& space, const std::vector<double>& factors,
                                 const std::vector<bool>& solid_nodes) {
    std::vector<int> cells(factors.size());
    std::iota(cells.begin(), cells.end(), 0);
    std::erase_if(cells, [&](int cell) { return factors[cell] == 0; });
    const auto touches = [&](int cell) {
      const int* nodes = space.mesh().cells.col(cell).data();
      return std::any_of(nodes, nodes + space.nodes(), [&](int node) { return solid_nodes[node]; });
    };
    bordering_ = std::partition(cells.begin(), cells.end(), touches) - cells.begin();
    return cells;
  }

  [[nodiscard]] auto layout(const fem::detail::MixedSpace<Dim>& space, std::size_t count) const {
    linalg::detail::CellLayout result{Eigen::MatrixXi(space.layout()->primal, count), space.layout()->primal,
                                      space.layout()->nodes};
    result.nodes.resize(Dim * space.mesh().node_count());
    for (int k = 0; k < result.cells(); ++k) {
      result.unknowns.col(k) = space.layout()->unknowns.col(cells_[k]).head(result.primal);
    }
    return std::make_shared<const linalg::detail::CellLayout>(std::move(result));
  }

  /// A cell inverts first at a node, which Gauss points would notice too late. So half the weight goes to the nodes.
  static auto barrier_rule(const fem::detail::MixedSpace<Dim>& space) {
    const auto& reference = space.mesh().reference;
    auto rule = space.rules().inside;
    Vector shares = Vector::Zero(reference.simplex ? reference.corners : reference.size());
    for (auto& point : rule) {
      point.weight /= 2;
      shares += point.weight * (reference.simplex ? reference.linear(point.xi) : reference(point.xi)).col(0);
    }
    for (int a = 0; a < shares.size(); ++a) {
      rule.push_back({reference.nodes[a], shares[a]});
    }
    return rule;
  }

  [[nodiscard]] Mat<Dim> deformation(const Nodal<Dim>& displacement, int k, int q) const {
    Mat<Dim> f = Mat<Dim>::Identity();
    for (int a = 0; a < nodes_.rows(); ++a) {
      f += displacement.col(nodes_(a, k)) * patches_[k].gradients(q).row(a);
    }
    return f;
  }

  [[nodiscard]] double energy(const Nodal<Dim>& displacement) const {
    double sum = 0;
    for (int k = 0; k < std::ssize(patches_); ++k) {
      for (int q = 0; q < patches_[k].points(); ++q) {
        const Mat<Dim> f = deformation(displacement, k, q);
        sum += patches_[k].weights[q] * (f.squaredNorm() / 2 - std::log(f.determinant()));
      }
    }
    return sum;
  }

  /// The convex part of the Hessian, and the forces on the nodes.
  void assemble(const Nodal<Dim>& displacement, Nodal<Dim>& forces) {
    const auto n = nodes_.rows();
    Eigen::MatrixXd slopes(n, Dim * patches_[0].points());
    Eigen::MatrixXd swellings = Eigen::MatrixXd::Zero(Dim * n, patches_[0].points());
    for (int k = 0; k < std::ssize(patches_); ++k) {
      for (int q = 0; q < patches_[k].points(); ++q) {
        const double weight = patches_[k].weights[q];
        const auto gradients = patches_[k].gradients(q);
        const Mat<Dim> f = deformation(displacement, k, q);
        slopes.template middleCols<Dim>(Dim * q) = std::sqrt(weight) * gradients;
        const Mat<Dim> inverse = f.inverse();
        for (int a = 0; a < n && rubber_; ++a) {
          const Vec<Dim> swelling = (gradients.row(a) * inverse).transpose();
          swellings.col(q).reshaped(n, Dim).row(a) = std::sqrt(weight) * swelling.transpose();
          forces.col(nodes_(a, k)) += weight * (swelling - f * gradients.row(a).transpose());
        }
      }
      const Eigen::MatrixXd laplace = slopes * slopes.transpose();
      matrix_[k].noalias() = swellings * swellings.transpose();
      for (int i = 0; i < Dim; ++i) {
        matrix_[k].block(i * n, i * n, n, n) += laplace;
      }
      if (k < border_.layout().cells()) {
        border_[k] = matrix_[k];
      }
      fem::detail::constrain(held_, nodes_, k, matrix_[k]);
    }
  }

  void solve(Nodal<Dim>& load) const {
    for (int node = 0; node < load.cols(); ++node) {
      load.col(node) = held_.free(node) * Vec<Dim>(load.col(node));
    }
    Vector part = Vector::Map(load.data(), load.size())(solver_.unknowns());
    solver_.solve(part);
    Vector::Map(load.data(), load.size())(solver_.unknowns()) = part;
  }

  bool rubber_;
  bool factorized_ = false;
  fem::Constraints<Dim> held_;
  std::size_t bordering_ = 0;
  std::vector<int> cells_;
  Eigen::MatrixXi nodes_;
  std::vector<fem::detail::Patch<Dim>> patches_;
  linalg::detail::CellMatrix matrix_;
  linalg::detail::CellMatrix border_;  // without constraints
  linalg::detail::FrontalLu<> solver_;
};

}  // namespace coapt::continuum::detail
