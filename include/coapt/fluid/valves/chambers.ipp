// The bodies of what chambers.hpp declares.
#pragma once

#include "coapt/fluid/valves/chambers.hpp"

namespace coapt::fluid::detail {

COAPT_FUNC void ValveLayout::turn_round() {
  std::ranges::reverse(chambers);
  std::ranges::for_each(parting, std::ranges::reverse);
}

COAPT_FUNC std::vector<Lips> Chambers::surfaces() const {
  std::vector<Lips> all;
  for (const ValveLayout& valve : valves_) {
    all.insert(all.end(), valve.closed.begin(), valve.closed.end());
    all.insert(all.end(), valve.open.begin(), valve.open.end());
  }
  return all;
}

COAPT_FUNC void Chambers::find_walls(const std::vector<mesh::Facet>& boundary, const std::vector<Lips>& interior) {
  walls_.resize(count_);
  std::ranges::for_each(boundary, [&](mesh::Facet facet) { walls_[of(facet.cell)].push_back(facet); });
  for (const Lips& lips : interior) {
    if (of(lips[0].cell) != of(lips[1].cell)) {
      std::ranges::for_each(lips, [&](mesh::Facet facet) { walls_[of(facet.cell)].push_back(facet); });
    }
  }
}

COAPT_FUNC void Chambers::part(ValveLayout& valve, const std::string& name) const {
  std::set<int> sides;
  for (const auto [one, other] : valve.closed) {
    if (of(one.cell) != of(other.cell)) {
      valve.parting.push_back(of(one.cell) < of(other.cell) ? Lips{one, other} : Lips{other, one});
      sides.insert({of(one.cell), of(other.cell)});
    }
  }
  require(!sides.empty(),
          "the closed surface of the valve '{}' does not separate its chambers: fluid can go round it, or through a "
          "hole in it; it must span the whole passage, up to the wall",
          name);
  require(sides.size() == 2, "the closed surface of the valve '{}' lies between {} chambers, and not two", name,
          sides.size());
  valve.chambers = {*sides.begin(), *sides.rbegin()};
}

/// The chamber that holds all of a valve's open leaflets, or -1.
COAPT_FUNC int Chambers::behind(const ValveLayout& valve) const {
  const std::set<Lips> stent(valve.closed.begin(), valve.closed.end());
  std::set<int> found;
  for (const Lips& lips : valve.open) {
    if (!stent.contains(lips)) {
      found.insert({of(lips[0].cell), of(lips[1].cell)});
    }
  }
  return found.size() == 1 && std::ranges::count(valve.chambers, *found.begin()) > 0 ? *found.begin() : -1;
}

}  // namespace coapt::fluid::detail
