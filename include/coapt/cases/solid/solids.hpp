// The solids of a case, and what they are attached to.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <ranges>
#include <string>
#include <vector>

#include "coapt/cases/outline.hpp"
#include "coapt/cases/solid/structure.hpp"
#include "coapt/post/capture.hpp"

namespace coapt::cases::detail {

template <int Dim>
struct Solid {
  Entry entry;
  Shell<Dim>* shell = nullptr;
  std::vector<std::string> lined{};  ///< the fluid's boundaries that it is the wall of

  /// For its columns: nothing if it is the case's "solid", and else its name.
  [[nodiscard]] std::string suffix() const { return entry.key() == "solid" ? "" : "_" + entry.name(); }
};

template <int Dim>
using Solids = std::vector<Solid<Dim>>;

/// That which an entry names.
template <std::ranges::forward_range List>
auto& find_solid(const Entry& entry, List& solids) {
  const auto name_of = [](const auto& one) { return one.entry.name(); };
  const auto found = std::ranges::find(solids, entry.text(), name_of);
  if (found == solids.end()) {
    entry.refuse(
        fmt::format("there is no solid '{}'; the case has: {}", entry.text(), coapt::detail::listed(solids, name_of)));
  }
  return *found;
}

/// The simulation keeps them. `fluid` is what the name "fluid" stands for, if the case has one.
template <int Dim>
Solids<Dim> read_solids(const Outline& outline, const std::optional<solid::AttachedTo>& fluid, Simulation& simulation) {
  Solids<Dim> solids;
  for (const auto& [entry, data] : outline.solids) {
    const auto shell = StructureReader<Dim>(entry, entry.context().steady ? outline.schedule.step : 0).read(data);
    simulation.parts.push_back(shell);
    simulation.description.push_back(describe_mesh(entry.name(), shell->mesh(), entry.context()));
    const auto unknowns = static_cast<double>(shell->mass().size());
    simulation.memory += unknowns * (Dim == 2 ? 2000 : 600 * std::log2(unknowns));
    solids.push_back({entry, shell.get()});
  }
  for (const Solid<Dim>& one : solids) {
    for (const Entry& boundary : one.entry["boundaries"].members()) {
      if (boundary["type"].text() == "attached") {
        const solid::AttachedTo host = fluid && boundary["to"].text() == "fluid"
                                           ? *fluid
                                           : solid::AttachedTo{*find_solid(boundary["to"], solids).shell};
        boundary.blame([&, joint = read_joint(boundary)] { one.shell->set(boundary.name(), host, joint); });
      }
    }
  }
  return solids;
}

/// That of the whole case, if it has one.
inline std::optional<contact::Barrier> read_contact(const Entry& entry) {
  if (!entry.enabled()) {
    return std::nullopt;
  }
  return contact::Barrier{entry["gap"].given() ? std::optional(entry["gap"].quantity(dimensions::length))
                                               : std::nullopt};
}

/// Of at least one.
template <int Dim>
post::Snapshot snapshot_of(const Solids<Dim>& solids) {
  post::Snapshot all = post::snapshot(*solids.at(0).shell);
  std::for_each(solids.begin() + 1, solids.end(), [&](const auto& one) { all.append(post::snapshot(*one.shell)); });
  return all;
}

}  // namespace coapt::cases::detail
