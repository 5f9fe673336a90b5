// The bodies of what gap.hpp declares.
#pragma once

#include <algorithm>
#include <vector>

#include "coapt/contact/gap.hpp"
#include "coapt/contact/pairs.hpp"

namespace coapt::contact::detail {

template <int Dim>
std::optional<double> gap_between_sheets(const solid::StructureView<Dim>& structure) {
  const Skin<Dim> skin = skin_of(structure);
  const Nodal<Dim> x = structure.positions();
  mesh::detail::Groups groups(skin.node_count());
  for (const auto [a, b] : skin.edges()) {
    if (!structure.is_fixed(a) && !structure.is_fixed(b)) {
      groups.merge(a, b);
    }
  }
  std::vector<int> sheets(skin.node_count());
  for (int node = 0; node < skin.node_count(); ++node) {
    sheets[node] = structure.is_fixed(node) ? -1 : groups.find(node);
  }
  const int greatest = std::ranges::max(sheets);
  const bool several = std::ranges::any_of(sheets, [&](int sheet) { return sheet >= 0 && sheet != greatest; });
  const double span = (x.rowwise().maxCoeff() - x.rowwise().minCoeff()).norm();
  for (double radius = skin.spacing() / 2; several && radius < 4 * span; radius *= 2) {
    const auto pairs = find_pairs(skin, x, x, {radius}, [&](const Pair<Dim>& pair) {
      return sheets[pair.nodes.front()] != sheets[pair.nodes.back()] &&
             std::ranges::all_of(pair.nodes, [&](int node) { return sheets[node] >= 0; }) && pair.distance(x) < radius;
    });
    if (!pairs.empty()) {
      return std::ranges::min(pairs, {}, [&](const auto& pair) { return pair.distance(x); }).distance(x);
    }
  }
  return std::nullopt;
}

}  // namespace coapt::contact::detail
