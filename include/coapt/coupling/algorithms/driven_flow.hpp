// The fluid of one step as a black box: it takes the structure's velocity and gives the force on it.
#pragma once

#include <Eigen/LU>

#include "coapt/coupling/algorithms/algorithm.hpp"
#include "coapt/coupling/algorithms/linked_flow.hpp"
#include "coapt/fluid/step/convergence.hpp"

namespace coapt::coupling::detail {

template <int Dim>
class DrivenFlow {
 public:
  /// Solves at once for the flow that each jump drives.
  DrivenFlow(fluid::detail::LinearFlow<Dim>& flow, const stepping::Step& step, const interfaces::Link& link)
      : flow_(&flow), link_(&link), fluid_(flow, step, link, link.grip), x_(fluid_.guess()) {
    driven_.resize(fluid_.size(), link.growth.size());
    const linalg::SparseMatrix openings = fluid_.openings();
    for (int r = 0; r < link.growth.size(); ++r) {
      const Vector load = openings.col(r);
      require(load.norm() >= 1e-10 * link.normals.col(r).norm(),
              "the partitioned scheme cannot hand a motion to a sealed region that nothing can flow out of; use the "
              "implicit scheme");
      Vector x = Vector::Zero(fluid_.size());
      solve(load, x);
      driven_.col(r) = x;
    }
    if (link.growth.size() > 0) {
      fluxes_.compute(link.openings.transpose() * driven_ + link.conductance());
    }
  }

  /// All but its displacement.
  [[nodiscard]] Outcome respond(const Vector& velocity) {
    const interfaces::Exchange& exchange = fluid_.exchange();
    solve(fluid_.load() + fluid_.pull(velocity), x_);
    Outcome result{.flow = x_, .force = exchange.bias - exchange.grip * velocity, .seen = velocity};
    if (link_->growth.size() > 0) {
      result.jumps = fluxes_.solve(
          Vector(link_->growth - link_->normals.transpose() * velocity - link_->openings.transpose() * x_));
      result.flow += driven_ * result.jumps;
      result.force += link_->normals * result.jumps;
    }
    result.force += exchange.push * result.flow;
    return result;
  }

 private:
  void solve(const Vector& load, Vector& x) {
    fluid::detail::converge(*flow_, fluid_.op(), load, x, flow_->options().tolerance);
  }

  fluid::detail::LinearFlow<Dim>* flow_;
  const interfaces::Link* link_;
  LinkedFlow<Dim> fluid_;
  Vector x_;  // the flow without the jumps
  Eigen::MatrixXd driven_;
  Eigen::PartialPivLU<Eigen::MatrixXd> fluxes_;
};

}  // namespace coapt::coupling::detail
