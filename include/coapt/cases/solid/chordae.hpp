// The chordae and the sutures of a case's structure.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "coapt/cases/meshes/mesh_files.hpp"
#include "coapt/cases/solid/loads.hpp"
#include "coapt/cases/solid/material.hpp"
#include "coapt/solid/chordae.hpp"

namespace coapt::cases::detail {

template <int Dim>
solid::Chord read_chord(const Entry& entry) {
  entry["material"].need();
  return {.law = read_chord_law(entry["material"]), .area = entry["area"].quantity(dimensions::length.to_the(Dim - 1))};
}

/// From the lines of a mesh. A point that has one chord, and is no node of the shell, is an anchor that rests unless it
/// is among the `anchors`.
template <CellType Cell, int Dim>
solid::Chordae<Dim> read_chordae(const Entry& entry, const Mesh<Cell, Dim>& shell, double rise) {
  const io::MeshData data = read_mesh_data(entry["mesh"], 1);
  std::ranges::copy(data.notices, std::back_inserter(entry.context().notices));
  if (data.dim() != 1) {
    entry["mesh"].refuse(fmt::format(R"({} has more than lines; choose them by a "part")", data.source));
  }
  std::vector<solid::Chord> kinds;
  std::vector<int> kind_of(data.cells.size());
  std::vector<Entry> owners = entry["regions"].members();
  owners.insert(owners.begin(), entry);
  for (const Entry& owner : owners) {
    solid::Chord& chord = kinds.emplace_back(read_chord<Dim>(owner));
    chord.stretch = owner["stretch"].quantity(dimensions::none);
    chord.density =
        owner["density"].given() ? std::optional(owner["density"].quantity(dimensions::density)) : std::nullopt;
    for (const io::Tag* tag : kinds.size() > 1 ? find_tags(owner, data, 1) : std::vector<const io::Tag*>{}) {
      std::ranges::for_each(tag->cells, [&](int cell) { kind_of[cell] = static_cast<int>(kinds.size()) - 1; });
    }
  }
  std::map<int, Field<Vec<Dim>, Dim>> anchors;
  for (const Entry& group : entry["anchors"].members()) {
    const auto motion = group["displacement"].given() ? risen(read_displacement<Dim>(group["displacement"], data), rise)
                                                      : as_field<Vec<Dim>, Dim>(Vec<Dim>::Zero());
    for (const io::Tag* tag : find_tags(group, data, 0)) {
      std::ranges::for_each(tag->cells, [&](int cell) { anchors[data.cells[cell][0]] = motion; });
    }
  }
  std::map<int, int> numbers;  // first how many chords each point has, and then its number
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    std::ranges::for_each(data.cells[cell], [&](int point) { numbers[point] += data.cells.dim(cell); });
  }
  solid::Chordae<Dim> chordae;
  int shared = 0;
  for (auto& [point, number] : numbers) {
    const Vec<Dim> x(data.points[point].data());
    const bool inserts = shell.find_node(x).has_value();
    shared += inserts ? 1 : 0;
    if (anchors.contains(point)) {
      number = chordae.anchor(x, anchors.at(point));
    } else if (number == 1 && !inserts) {
      const auto& nodes = shell.points();
      const auto nearest = std::ranges::min(nodes, {}, [&](const Vec<Dim>& node) { return (node - x).norm(); });
      if ((nearest - x).norm() < shell.map(0).bounds().diagonal().norm()) {
        entry.refuse(fmt::format(
            R"(a chord ends at {}, beside the shell's node at {}; move it there, or list it among the "anchors")",
            to_text(x), to_text(nearest)));
      }
      number = chordae.anchor(x);
    } else {
      number = chordae.point(x);
    }
  }
  if (shared == 0) {
    entry["mesh"].refuse("none of its points is a node of the shell; check that the two have the same place and unit");
  }
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    if (const auto ends = data.cells[cell]; ends.size() == 2) {
      entry.blame([&] { chordae.connect(numbers.at(ends[0]), numbers.at(ends[1]), kinds[kind_of[cell]]); });
    }
  }
  return chordae;
}

}  // namespace coapt::cases::detail
