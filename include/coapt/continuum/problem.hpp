// All that defines a model and does not change as it runs: its media, its terms and what holds its nodes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "coapt/continuum/forms/term.hpp"
#include "coapt/continuum/medium.hpp"
#include "coapt/continuum/options.hpp"
#include "coapt/fluid/conditions.hpp"

namespace coapt::continuum::detail {

/// Where several hold one node, the first kind wins.
enum class Grip : std::uint8_t { displacement, solid, wall, velocity, symmetry, perpendicular };

template <int Dim>
struct Hold {
  Grip grip = Grip::solid;
  std::vector<int> nodes;
  Mat<Dim> directions = Mat<Dim>::Identity();  ///< columns, of which some may be zero
  Field<Vec<Dim>, Dim> value{};
  std::optional<fluid::FlowRate<Field<double, Dim>>> rate{};  ///< in place of a value
  std::string tag{};
};

/// What a side has been given.
struct Claim {
  std::string condition;  ///< the tag of its one main condition
  std::string amendment;  ///< and of one that needs it open
  bool closed = false;    ///< whether no fluid can choose to cross it, or a solid is held along all axes
  bool sliding = false;   ///< whether only its normal motion is held
  bool backflow = false;
  bool crossflow = false;
};

template <int Dim>
struct Problem {
  fem::detail::MixedSpace<Dim> space;
  std::vector<Medium<Dim>> media;
  Options<Dim> options;
  std::vector<Term<Dim>> terms{};  ///< the first are the media's own
  std::vector<Hold<Dim>> holds{};
  std::vector<bool> solid_nodes{};
  std::map<mesh::Facet, Claim> claims{};  ///< for every side of the fluid on the boundary
  std::vector<std::pair<std::vector<int>, coapt::detail::Smooth<Dim>>> contacts{};  ///< nodes, with their gap
  std::set<std::string> loads{};            ///< each kind of load on a solid, with its place
  std::map<mesh::Facet, Claim> supports{};  ///< for the sides of the solid that have any
  Field<Vec<Dim>, Dim> mesh_motion{};

  [[nodiscard]] const mesh::detail::CurvedCells<Dim>& mesh() const { return space.mesh(); }
  [[nodiscard]] const Liquid* liquid(int medium) const { return std::get_if<Liquid>(&media[medium].matter); }
  [[nodiscard]] const solid::Body<Dim>* body(int medium) const {
    return std::get_if<solid::Body<Dim>>(&media[medium].matter);
  }
  [[nodiscard]] bool fluid(int cell) const { return liquid(space.part(cell)) != nullptr; }
  [[nodiscard]] int medium_count() const { return static_cast<int>(media.size()); }

  [[nodiscard]] std::vector<int> cells(bool of_fluid) const {
    std::vector<int> result(mesh().cell_count());
    std::iota(result.begin(), result.end(), 0);
    std::erase_if(result, [&](int cell) { return fluid(cell) != of_fluid; });
    return result;
  }

  [[nodiscard]] bool has(bool a_fluid) const {
    return std::ranges::any_of(media, [&](const auto& one) { return one.is_fluid() == a_fluid; });
  }

  /// Those of a tag that are sides of the fluid, or of the solid.
  [[nodiscard]] std::vector<mesh::Facet> facets(const std::string& tag, bool of_fluid) const {
    std::vector<mesh::Facet> result = mesh().facets(tag);
    std::erase_if(result, [&](mesh::Facet facet) { return fluid(facet.cell) != of_fluid; });
    require(!result.empty(), "the tag '{}' is no side of the {}", tag, of_fluid ? "fluid" : "solid");
    return result;
  }

  /// Of facets that must lie in parallel planes.
  [[nodiscard]] Vec<Dim> plane_normal(const std::vector<mesh::Facet>& facets, const std::string& tag) const {
    const Vec<Dim> normal = space.patch(facets.front()).normals.col(0);
    for (const mesh::Facet facet : facets) {
      require((normal.transpose() * space.patch(facet).normals).cwiseAbs().minCoeff() > 1 - 1e-8,
              "the tag '{}' is not plane; give each plane a tag of its own", tag);
    }
    return normal;
  }

  /// Of cells or of facets.
  template <class Part>
  [[nodiscard]] Patches<Dim> patches(const std::vector<Part>& parts) const {
    std::vector<fem::detail::Patch<Dim>> result;
    std::ranges::transform(parts, std::back_inserter(result), [&](Part part) { return space.patch(part); });
    return std::make_shared<const std::vector<fem::detail::Patch<Dim>>>(std::move(result));
  }
};

/// With the liquid of each facet's own cell.
template <int Dim>
void add_passage(Problem<Dim>& problem, const std::vector<mesh::Facet>& facets, PassageParts parts) {
  for (int k = 0; k < problem.medium_count(); ++k) {
    std::vector<mesh::Facet> own = facets;
    std::erase_if(own, [&](mesh::Facet facet) { return problem.space.part(facet.cell) != k; });
    if (!own.empty()) {
      problem.terms.push_back(make_term<true>(problem.patches(own), parts.by_parts ? Role::load : Role::traction,
                                              Passage<Dim>{parts, *problem.liquid(k)}));
    }
  }
}

template <int Dim>
Problem<Dim> pose(std::shared_ptr<const mesh::detail::CurvedCells<Dim>> mesh, fem::detail::Rules<Dim> rules,
                  bool continuous, std::vector<Medium<Dim>> media, Options<Dim> options);

}  // namespace coapt::continuum::detail

#ifndef COAPT_COMPILED_THICK
#include "coapt/continuum/problem.ipp"
#endif
