// The bodies of what outlets.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "coapt/fluid/lumped/outlets.hpp"

namespace coapt::fluid::detail {

COAPT_FUNC void Outlets::add(const std::string& tag, const Windkessel& law) {
  outlets_.insert_or_assign(
      tag, Outlet{.law = law, .stored = stepping::History(law.initial_pressure.value_or(law.distal_pressure))});
}

COAPT_FUNC void Outlets::add(Circuit circuit) {
  require(!circuit_, "the flow has a network already; put all nodes and branches into one, whose parts need not meet");
  circuit_ = std::move(circuit);
}

COAPT_FUNC void Outlets::remove(const std::string& tag) {
  require(node_behind(tag) == nullptr, "'{}' opens into a network, so it cannot take another condition", tag);
  outlets_.erase(tag);
}

COAPT_FUNC void Outlets::contribute(const stepping::Step& step, const Ports& ports, linalg::Bordering& sum) {
  for (auto& [tag, outlet] : outlets_) {
    const Windkessel& law = outlet.law;
    const double lag = law.distal_resistance * law.compliance * step.rate;
    outlet.base = (law.distal_pressure + lag * outlet.stored.combine(step.memory)) / (1 + lag);
    outlet.gain = law.distal_resistance / (1 + lag);
    outlet.port = ports(tag);
    const int pressure = sum.add_unknown();
    sum.add_entry(pressure, pressure, 1);
    sum.add_given(pressure, outlet.base);
    outlet.port.join(pressure, -resistance(tag), sum);
  }
  if (circuit_) {
    require(
        step.rate > 0 || std::ranges::any_of(circuit_->network().nodes, [](const Node& one) { return !!one.pressure; }),
        "a network has a steady state only if one of its nodes has a given pressure; step in time");
    circuit_->contribute(step, ports, sum);
  }
}

COAPT_FUNC void Outlets::accept(const Vector& x, double lead) {
  for (auto& [tag, outlet] : outlets_) {
    const double flux = outlet.port.outflow(x);
    const double stored = outlet.base + outlet.gain * flux;
    outlet.stored.push(outlet.law.compliance > 0 ? std::lerp(outlet.stored.last(), stored, lead) : stored);
    outlet.pressure = stored + outlet.law.proximal_resistance * flux;
  }
  if (circuit_) {
    circuit_->accept(x, lead);
  }
}

COAPT_FUNC void Outlets::revert() {
  if (circuit_) {
    circuit_->revert();
  }
}

COAPT_FUNC void Outlets::archive(Archive& archive) {
  archive.expect("number of outlets", static_cast<int>(outlets_.size()));
  for (auto& [tag, outlet] : outlets_) {
    archive("stored at " + tag, outlet.stored);
    archive("pressure at " + tag, outlet.pressure);
  }
  if (circuit_) {
    archive("network", *circuit_);
  }
}

COAPT_FUNC double Outlets::resistance(const std::string& tag) const {
  const auto found = outlets_.find(tag);
  return found == outlets_.end() ? 0 : found->second.law.proximal_resistance + found->second.gain;
}

COAPT_FUNC double Outlets::pressure(const std::string& tag) const {
  if (const Node* node = node_behind(tag)) {
    return circuit().pressure(node->name);
  }
  require(outlets_.contains(tag), "'{}' has no resistance, no Windkessel and no network", tag);
  return outlets_.at(tag).pressure;
}

COAPT_FUNC const Circuit& Outlets::circuit() const {
  return circuit_ ? *circuit_ : throw InputError("the flow has no network");
}

COAPT_FUNC const Node* Outlets::node_behind(const std::string& tag) const {
  if (!circuit_) {
    return nullptr;
  }
  const std::vector<Node>& nodes = circuit_->network().nodes;
  const auto found =
      std::ranges::find_if(nodes, [&](const Node& one) { return std::ranges::count(one.tags, tag) > 0; });
  return found == nodes.end() ? nullptr : &*found;
}

}  // namespace coapt::fluid::detail
