// The chambers that valves part a mesh into, and which side of each valve is upstream.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "coapt/fluid/valves/options.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::fluid::detail {

/// An interior facet, as seen from its two cells.
using Lips = std::array<mesh::Facet, 2>;

struct ValveLayout {
  std::vector<Lips> closed;
  std::vector<Lips> open;
  std::vector<Lips> parting;    ///< those of `closed` that lie between its two chambers, the upstream side first
  std::array<int, 2> chambers;  ///< before and behind it

  void turn_round();
};

class Chambers {
 public:
  /// Of a mesh without slits. `is_wall` tells the interior facets that pass nothing.
  template <CellType Cell, std::predicate<mesh::Facet> IsWall>
  Chambers(const Mesh<Cell>& mesh, const ResistiveValves<Cell::dim>& given, const IsWall& is_wall)
      : of_cell_(mesh.cell_count()) {
    const std::vector<Lips> interior = mesh::interior_facets<Cell>(mesh.cells());
    std::set<Lips> cut;
    for (const auto& valve : given.valves) {
      valves_.push_back({.closed = find(mesh, interior, valve.closed, valve.name),
                         .open = find(mesh, interior, valve.open, valve.name)});
      for (const Lips& lips : valves_.back().closed) {
        require(cut.insert(lips).second, "the valve '{}' shares its closed surface with another", valve.name);
      }
    }
    mesh::detail::Groups groups(mesh.cell_count());
    for (const Lips& lips : interior) {
      if (!cut.contains(lips) && !is_wall(lips[0]) && !is_wall(lips[1])) {
        groups.merge(lips[0].cell, lips[1].cell);
      }
    }
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      of_cell_[cell] = groups.find(cell) == cell ? count_++ : of_cell_[groups.find(cell)];
    }
    find_walls(mesh.boundary(), interior);
    for (std::size_t k = 0; k < valves_.size(); ++k) {
      part(valves_[k], given.valves[k].name);
    }
    orient(mesh, given);
  }

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int of(int cell) const { return of_cell_[cell]; }
  [[nodiscard]] const std::vector<ValveLayout>& valves() const { return valves_; }
  /// All the facets around a chamber, facing out of it.
  [[nodiscard]] const std::vector<mesh::Facet>& walls(int chamber) const { return walls_[chamber]; }

  /// Of all the valves, open or closed.
  [[nodiscard]] std::vector<Lips> surfaces() const;

 private:
  template <CellType Cell>
  static std::vector<Lips> find(const Mesh<Cell>& mesh, const std::vector<Lips>& interior,
                                const std::vector<std::string>& tags, const std::string& valve) {
    std::set<mesh::Facet> facets;
    for (const auto& tag : tags) {
      for (const auto facet : mesh.facets(tag)) {
        require(!std::ranges::binary_search(mesh.boundary(), facet),
                "'{}' lies on the fluid's boundary, but the valve '{}' needs a surface with fluid on both sides", tag,
                valve);
        facets.insert(facet);
      }
    }
    std::vector<Lips> result;
    std::ranges::copy_if(interior, std::back_inserter(result),
                         [&](const Lips& lips) { return facets.contains(lips[0]) || facets.contains(lips[1]); });
    return result;
  }

  void find_walls(const std::vector<mesh::Facet>& boundary, const std::vector<Lips>& interior);
  void part(ValveLayout& valve, const std::string& name) const;
  [[nodiscard]] int behind(const ValveLayout& valve) const;

  /// Ranks the chambers along the flow, from the inlet's or from those of a valve with an open surface.
  template <CellType Cell>
  void orient(const Mesh<Cell>& mesh, const ResistiveValves<Cell::dim>& given) {
    std::map<int, int> ranks;
    if (!given.inlet.empty() || mesh.tags().contains("inlet")) {
      for (const auto facet : mesh.facets(given.inlet.empty() ? "inlet" : given.inlet)) {
        ranks[of(facet.cell)] = 0;
      }
    } else if (const auto valve = std::ranges::find_if(valves_, [&](const auto& one) { return behind(one) >= 0; });
               valve != valves_.end()) {
      ranks = {{behind(*valve), 1}, {valve->chambers[0] + valve->chambers[1] - behind(*valve), -1}};
    }
    for (std::size_t round = 0; round < valves_.size(); ++round) {
      const auto known = ranks;
      for (const ValveLayout& valve : valves_) {
        for (const int side : {0, 1}) {
          if (const auto from = known.find(valve.chambers[side]); from != known.end()) {
            ranks.try_emplace(valve.chambers[1 - side], from->second + (from->second < 0 ? -1 : 1));
          }
        }
      }
    }
    for (std::size_t k = 0; k < valves_.size(); ++k) {
      const auto [first, second] = valves_[k].chambers;
      require(ranks.contains(first) && ranks[first] != ranks[second],
              "it is not clear which side of the valve '{}' is upstream; name an inlet that lies on that side only",
              given.valves[k].name);
      if (ranks[first] > ranks[second]) {
        valves_[k].turn_round();
      }
    }
  }

  std::vector<int> of_cell_;
  int count_ = 0;
  std::vector<ValveLayout> valves_;
  std::vector<std::vector<mesh::Facet>> walls_;
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/valves/chambers.ipp"
#endif
