// The solids of a case, and what they are attached to.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <ranges>
#include <string>
#include <vector>

#include "coapt/cases/outline.hpp"
#include "coapt/cases/solid/rigid.hpp"
#include "coapt/cases/solid/structure.hpp"
#include "coapt/contact/confinement.hpp"
#include "coapt/post/capture.hpp"

namespace coapt::cases::detail {

template <int Dim>
struct Solid {
  Entry entry;
  solid::AnyStructure<Dim> structure;
  Shell<Dim>* shell = nullptr;  ///< It is either this or a `body`.
  solid::RigidBody<Dim>* body = nullptr;
  std::vector<std::string> lined{};  ///< the fluid's boundaries that it is the wall of

  [[nodiscard]] const Mesh<Skin<Dim>, Dim>& mesh() const { return shell != nullptr ? shell->mesh() : body->mesh(); }

  [[nodiscard]] solid::AttachedTo as_host() const {
    return shell != nullptr ? solid::AttachedTo{*shell} : solid::AttachedTo{*body};
  }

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
    if (entry["rigid"].enabled()) {
      const auto body = read_rigid_body<Dim>(entry, data);
      simulation.parts.push_back(body);
      solids.push_back({.entry = entry, .structure = *body, .body = body.get()});
    } else {
      const auto shell = StructureReader<Dim>(entry, entry.context().steady ? outline.schedule.step : 0).read(data);
      simulation.parts.push_back(shell);
      solids.push_back({.entry = entry, .structure = *shell, .shell = shell.get()});
    }
    simulation.description.push_back(describe_mesh(entry.name(), solids.back().mesh(), entry.context()));
    const auto unknowns = static_cast<double>(solids.back().structure.mass().size());
    simulation.memory += unknowns * (Dim == 2 ? 2000 : 600 * std::log2(unknowns));
  }
  for (const Solid<Dim>& one : solids) {
    for (const Entry& boundary : one.entry["boundaries"].members()) {
      if (boundary["type"].text() == "attached") {
        const solid::AttachedTo host =
            fluid && boundary["to"].text() == "fluid" ? *fluid : find_solid(boundary["to"], solids).as_host();
        boundary.blame([&, joint = read_joint(boundary)] { one.shell->set(boundary.name(), host, joint); });
      }
    }
  }
  return solids;
}

inline contact::Confinement read_confinement(const Entry& entry) {
  if (!entry.enabled()) {
    return {.enabled = false};
  }
  return {.gap = entry["gap"].given() ? std::optional(entry["gap"].quantity(dimensions::length)) : std::nullopt,
          .friction = entry["friction"].quantity(dimensions::none)};
}

/// Of at least one. Beside shells, a rigid body has zero for their strains and stresses.
template <int Dim>
post::Snapshot snapshot_of(const Solids<Dim>& solids) {
  std::vector<post::Snapshot> frames;
  for (const Solid<Dim>& one : solids) {
    frames.push_back(one.shell != nullptr ? post::snapshot(*one.shell) : post::snapshot(*one.body));
  }
  const auto fullest = std::ranges::max_element(frames, {}, [](const auto& one) { return one.fields.size(); })->fields;
  for (post::Snapshot& frame : frames) {
    for (auto field = fullest.begin() + std::ssize(frame.fields); field != fullest.end(); ++field) {
      frame.fields.push_back(
          {field->name, field->components, std::vector<double>(field->components * frame.points.size())});
    }
  }
  std::for_each(frames.begin() + 1, frames.end(), [&](const post::Snapshot& frame) { frames[0].append(frame); });
  return frames[0];
}

/// Has a model write the chordae and the sutures of the solids, if they have any.
template <int Dim>
void show_chords(const Solids<Dim>& solids, driver::AnyModel& model) {
  const auto all = [solids](double time) {
    std::vector<solid::ChordState<Dim>> chords;
    for (const Solid<Dim>& one : solids) {
      std::ranges::copy(one.shell != nullptr ? one.shell->chords(time) : decltype(chords){},
                        std::back_inserter(chords));
    }
    return chords;
  };
  if (!all(0).empty()) {
    model.chordae = [all, time = model.time] { return post::snapshot(all(time())); };
  }
}

}  // namespace coapt::cases::detail
