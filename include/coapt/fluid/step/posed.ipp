// The bodies of what posed.hpp declares.
#pragma once

#include <utility>

#include "coapt/fluid/step/posed.hpp"

namespace coapt::fluid::detail {

template <int Dim>
Posed<Dim>::Posed(LinearFlow<Dim>& flow, const stepping::Step& step) : Posed(flow, guess(flow, step)) {}

template <int Dim>
Posed<Dim>::Posed(LinearFlow<Dim>& flow, Vector x)
    : flow_(&flow), x_(std::move(x)), border_(border(flow)), op_(flow.system().matrix) {}

template <int Dim>
double Posed<Dim>::residual() const {
  Vector product;
  op_.bordered(border_).multiply(x_, product);
  return op_.norm(flow_->system().load - product);
}

template <int Dim>
void Posed<Dim>::solve(double target) {
  flow_->solver().prepare(op_.approximation());
  flow_->solver().solve(op_.bordered(border_), flow_->system().load, x_, target);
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
  flow.append_outlets(size, entries);
  return {size, flow.outlet_count(), entries};
}

}  // namespace coapt::fluid::detail
