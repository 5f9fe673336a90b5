// The bodies of what network.hpp declares.
#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <string_view>

#include "coapt/core/error.hpp"
#include "coapt/core/lists.hpp"
#include "coapt/fluid/lumped/network.hpp"
#include "coapt/mesh/topology.hpp"

namespace coapt::fluid {

namespace detail {

template <class Part>
int place_of(const std::vector<Part>& parts, const std::string& name, std::string_view kind) {
  const auto found = std::ranges::find(parts, name, &Part::name);
  if (found == parts.end()) {
    std::vector<std::string> names(parts.size());
    std::ranges::transform(parts, names.begin(), &Part::name);
    throw InputError(fmt::format("the network has no {} '{}'; it has {}", kind, name,
                                 names.empty() ? "none" : coapt::detail::join(names, ", ")));
  }
  return static_cast<int>(found - parts.begin());
}

inline void check_node(const Node& node) {
  require_non_negative(fmt::format("the compliance of '{}'", node.name), node.compliance);
  require_non_negative(fmt::format("the rest volume of '{}'", node.name), node.rest_volume);
  require(std::isfinite(node.initial_pressure), "the initial pressure of '{}' is not finite", node.name);
  require((node.compliance > 0 ? 1 : 0) + (node.elastance ? 1 : 0) + (node.pressure ? 1 : 0) <= 1,
          "the node '{}' takes only one of a compliance, an elastance and a pressure", node.name);
  require(node.stores() || (node.rest_volume == 0 && node.initial_pressure == 0),
          "the node '{}' has no compliance and no elastance, so it takes no rest volume and no initial pressure",
          node.name);
}

inline void check_branch(const Branch& branch) {
  require_non_negative(fmt::format("the resistance of '{}'", branch.name), branch.resistance);
  require_non_negative(fmt::format("the inertance of '{}'", branch.name), branch.inertance);
  require(branch.from != branch.to, "the branch '{}' leads from '{}' to itself", branch.name, branch.from);
  require(branch.resistance > 0 || (branch.inertance > 0 && !branch.diode), "the branch '{}' needs a resistance{}",
          branch.name, branch.diode ? ", as any diode does" : " or an inertance");
  require(std::isfinite(branch.initial_flow) && (branch.inertance > 0 || branch.initial_flow == 0),
          "the branch '{}' takes an initial flow only if that is finite and it has an inertance", branch.name);
}

}  // namespace detail

COAPT_FUNC int Network::node(const std::string& name) const { return detail::place_of(nodes, name, "node"); }

COAPT_FUNC int Network::branch(const std::string& name) const { return detail::place_of(branches, name, "branch"); }

COAPT_FUNC std::vector<std::string> Network::tags() const {
  std::vector<std::string> all;
  for (const Node& one : nodes) {
    all.insert(all.end(), one.tags.begin(), one.tags.end());
  }
  return all;
}

COAPT_FUNC void Network::check() const {
  require(!nodes.empty(), "a network needs a node");
  const std::vector<std::string> ports = tags();
  for (const std::string& tag : ports) {
    require(std::ranges::count(ports, tag) == 1, "the tag '{}' opens into the network twice", tag);
  }
  mesh::detail::Groups parts(static_cast<int>(nodes.size()));
  for (int k = 0; const Branch& one : branches) {
    require(branch(one.name) == k++, "two branches are named '{}'", one.name);
    detail::check_branch(one);
    parts.merge(node(one.from), node(one.to));
  }
  std::set<int> grounded;
  for (int k = 0; const Node& one : nodes) {
    require(node(one.name) == k, "two nodes are named '{}'", one.name);
    detail::check_node(one);
    if (one.stores() || one.pressure) {
      grounded.insert(parts.find(k));
    }
    ++k;
  }
  for (int k = 0; const Node& one : nodes) {
    require(grounded.contains(parts.find(k++)),
            "nothing sets the pressure of the node '{}': give it, or a node that it is joined to, a compliance, an "
            "elastance or a pressure",
            one.name);
  }
}

}  // namespace coapt::fluid
