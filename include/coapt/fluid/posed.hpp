// The system of one step of a flow, with its prescribed velocities and its outlets, ready to be solved.
#pragma once

#include <utility>

#include "coapt/fluid/linear_flow.hpp"

namespace coapt::fluid::detail {

template <int Dim>
class Posed {
 public:
  Posed(LinearFlow<Dim>& flow, const stepping::Step& step) : Posed(flow, guess(flow, step)) {}

  /// The system that the flow has already assembled and constrained, with a guess at its solution.
  Posed(LinearFlow<Dim>& flow, Vector x)
      : flow_(&flow), x_(std::move(x)), border_(border(flow)), op_(flow.system().matrix) {}

  [[nodiscard]] const Vector& x() const { return x_; }
  [[nodiscard]] double load() const { return op_.norm(flow_->system().load); }

  [[nodiscard]] double residual() const {
    Vector product;
    op_.bordered(border_).multiply(x_, product);
    return op_.norm(flow_->system().load - product);
  }

  void solve(double target) {
    flow_->solver().prepare(op_.approximation());
    flow_->solver().solve(op_.bordered(border_), flow_->system().load, x_, target);
  }

 private:
  static Vector guess(LinearFlow<Dim>& flow, const stepping::Step& step) {
    flow.assemble(step, {});
    return flow.constrain(step);
  }

  static linalg::Border border(LinearFlow<Dim>& flow) {
    linalg::Triplets entries;
    const int size = flow.system().matrix.size();
    flow.append_outlets(size, entries);
    return {size, flow.outlet_count(), entries};
  }

  LinearFlow<Dim>* flow_;
  Vector x_;
  linalg::Border border_;
  linalg::Operator<Dim + 1> op_;
};

}  // namespace coapt::fluid::detail
