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
    : flow_(&flow), x_(std::move(x)), border_(border(flow)), op_(flow.system().matrix) {}

template <int Dim>
double Posed<Dim>::tolerated(double tolerance) const {
  const double load = op_.norm(flow_->system().load);
  return std::max(detail::tolerated(*flow_, load, x_, tolerance), round_off(op_, load, x_));
}

template <int Dim>
double Posed<Dim>::residual() const {
  Vector product;
  op_.bordered(border_).multiply(x_, product);
  return op_.norm(flow_->system().load - product);
}

template <int Dim>
void Posed<Dim>::solve(double target) {
  flow_->solver().prepare(op_.approximation());
  flow_->solve(op_.bordered(border_), flow_->system().load, x_, target);
}

template <int Dim>
void Posed<Dim>::converge(double tolerance) {
  flow_->solver().prepare(op_.approximation());
  detail::converge(*flow_, op_.bordered(border_), flow_->system().load, x_, tolerance);
}

template <int Dim>
Vector Posed<Dim>::guess(LinearFlow<Dim>& flow, const stepping::Step& step) {
  flow.assemble(step, {});
  return flow.constrain(step);
}

template <int Dim>
linalg::Border Posed<Dim>::border(LinearFlow<Dim>& flow) {
  linalg::Triplets entries;
  const int size = flow.system().matrix.size();
  flow.append_border(size, entries);
  return {size, flow.border_size(), entries};
}

}  // namespace coapt::fluid::detail
