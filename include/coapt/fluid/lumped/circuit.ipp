// The bodies of what circuit.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/fluid/lumped/circuit.hpp"
#include "coapt/linalg/operator/border.hpp"

namespace coapt::fluid {

COAPT_FUNC Circuit::Circuit(Network network, double time) : network_(std::move(network)), pressures_(node_count()) {
  network_.check();
  clock_.restart(time);
  Vector volumes(node_count());
  for (int k = 0; const Node& node : network_.nodes) {
    pressures_[k] = node.pressure ? node.pressure(time) : node.initial_pressure;
    volumes[k++] = node.rest_volume + compliance(node, time) * node.initial_pressure;
  }
  Vector flows(std::ssize(network_.branches));
  for (int k = 0; const Branch& branch : network_.branches) {
    flows[k++] = branch.initial_flow;
    gates_.push_back(branch.diode && branch.initial_flow <= 0 ? Gate::shut : Gate::open);
  }
  volumes_ = stepping::History<Vector>(volumes);
  flows_ = stepping::History<Vector>(flows);
  trial_ = gates_;
}

COAPT_FUNC void Circuit::contribute(const stepping::Step& step, const detail::Ports& ports, linalg::Bordering& sum) {
  step_ = step;
  first_ = sum.size();
  const Vector volumes = volumes_.combine(step.memory);
  for (int k = 0; const Node& node : network_.nodes) {
    const int p = sum.add_unknown();
    const double given = node.pressure ? node.pressure(step.time) : step.rate * (volumes[k] - node.rest_volume);
    require(std::isfinite(given), "the pressure of '{}' is not finite at t = {:g}", node.name, step.time);
    sum.add_entry(p, p, node.pressure ? 1 : step.rate * compliance(node, step.time));
    sum.add_given(p, given);
    std::ranges::for_each(node.tags, [&](const std::string& tag) { ports(tag).join(p, node.pressure ? 0 : -1, sum); });
    ++k;
  }
  const Vector flows = flows_.combine(step.memory);
  for (int k = 0; const Branch& branch : network_.branches) {
    const int q = sum.add_unknown();
    sum.add_entry(q, q, -(passes(trial_[k]) ? 1 : Branch::shut) * branch.resistance - step.rate * branch.inertance);
    sum.add_given(q, -step.rate * branch.inertance * flows[k++]);
    for (const auto& [node, sign] : {std::pair{network_.node(branch.from), 1.0}, {network_.node(branch.to), -1.0}}) {
      sum.add_entry(q, first_ + node, sign);
      sum.add_entry(first_ + node, q, network_.nodes[node].pressure ? 0 : sign);
    }
  }
}

COAPT_FUNC bool Circuit::review(const Vector& x) {
  const std::vector<Gate> before = trial_;
  for (int k = 0; k < std::ssize(trial_); ++k) {
    const double flow = x[first_ + node_count() + k];
    if (Gate& gate = trial_[k]; gate == Gate::shut && flow > 0) {
      gate = Gate::just_opened;
    } else if (network_.branches[k].diode && passes(gate) && flow < 0) {
      gate = gate == Gate::open ? Gate::shut : Gate::shut_again;
    }
  }
  return trial_ != before;
}

COAPT_FUNC void Circuit::accept(const Vector& x, double lead) {
  const double end = step_.time + (lead - 1) * step_.size;
  Vector volumes = volumes_.last();
  pressures_ = x.segment(first_, node_count());
  for (int k = 0; const Node& node : network_.nodes) {
    if (node.stores()) {
      volumes[k] = std::lerp(volumes[k], node.rest_volume + compliance(node, step_.time) * pressures_[k], lead);
      pressures_[k] = (volumes[k] - node.rest_volume) / compliance(node, end);
    }
    ++k;
  }
  Vector flows = x.segment(first_ + node_count(), std::ssize(gates_));
  for (int k = 0; k < flows.size(); ++k) {
    gates_[k] = passes(trial_[k]) ? Gate::open : Gate::shut;
    if (network_.branches[k].inertance > 0 && gates_[k] == Gate::open) {
      flows[k] = std::lerp(flows_.last()[k], flows[k], lead);
    }
  }
  volumes_.push(std::move(volumes));
  flows_.push(std::move(flows));
  trial_ = gates_;
  step_.size > 0 ? clock_.tick({.size = lead * step_.size}) : clock_.restart(end);
}

COAPT_FUNC void Circuit::revert() { trial_ = gates_; }

COAPT_FUNC void Circuit::archive(Archive& archive) {
  archive.expect("number of nodes in the network", node_count());
  archive.expect("number of branches in the network", network_.branches.size());
  archive("clock", clock_);
  archive("volumes", volumes_);
  archive("flows", flows_);
  archive("pressures", pressures_);
  archive("gates", gates_);
  trial_ = gates_;
}

COAPT_FUNC void Circuit::take(const stepping::Step& step) {
  require(network_.tags().empty(), "a network with tags advances only with the flow that it is set on");
  try {
    Vector x;
    do {
      linalg::Bordering sum;
      contribute(step, {}, sum);
      x = linalg::Border(0, sum.count(), sum.entries()).extras(sum.load());
    } while (review(x));
    accept(x);
  } catch (...) {
    revert();
    throw;
  }
}

COAPT_FUNC double Circuit::compliance(const Node& node, double time) {
  if (!node.elastance) {
    return node.compliance;
  }
  const double elastance = node.elastance(time);
  require(std::isfinite(elastance) && elastance > 0, "the elastance of '{}' must be positive, but is {:g} at t = {:g}",
          node.name, elastance, time);
  return 1 / elastance;
}

}  // namespace coapt::fluid
