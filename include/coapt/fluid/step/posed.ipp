// The bodies of what posed.hpp declares.
#pragma once

#include <algorithm>
#include <utility>

#include "coapt/fluid/step/convergence.hpp"
#include "coapt/fluid/step/posed.hpp"

namespace coapt::fluid::detail {

template <int Dim>
Posed<Dim>::Posed(LinearFlow<Dim>& flow, const stepping::Step& step) : Posed(flow, guess(flow, step)) {}

template <int Dim>
Posed<Dim>::Posed(LinearFlow<Dim>& flow, Vector x)
    : flow_(&flow),
      x_(std::move(x)),
      op_(linalg::Operator<Dim + 1>(flow.system().matrix).bordered(flow.extras().border())) {}

template <int Dim>
double Posed<Dim>::tolerated(double tolerance) const {
  const double load = op_.norm(flow_->system().load);
  return std::max(detail::tolerated(*flow_, load, x_, tolerance), round_off(op_, load, x_));
}

template <int Dim>
double Posed<Dim>::residual() const {
  Vector product;
  op_.multiply(x_, product);
  return op_.norm(flow_->system().load - product);
}

template <int Dim>
void Posed<Dim>::solve(double target) {
  flow_->solver().prepare(op_.approximation());
  flow_->solve(op_, flow_->system().load, x_, target);
}

template <int Dim>
void Posed<Dim>::converge(double tolerance) {
  flow_->solver().prepare(op_.approximation());
  detail::converge(*flow_, op_, flow_->system().load, x_, tolerance);
}

template <int Dim>
Vector Posed<Dim>::guess(LinearFlow<Dim>& flow, const stepping::Step& step) {
  flow.assemble(step, {});
  return flow.constrain(step);
}

}  // namespace coapt::fluid::detail
