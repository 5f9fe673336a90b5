// The bodies of what conditions.hpp declares.
#pragma once

#include <algorithm>
#include <string_view>
#include <utility>

#include "coapt/continuum/conditions/conditions.hpp"

namespace coapt::continuum::detail {

/// Visits a condition for one tag, or for one region.
template <int Dim>
class Imposer {
 public:
  Imposer(Problem<Dim>& problem, std::string name) : problem_(&problem), name_(std::move(name)) {}

  void operator()(const fluid::Velocity<Vectors<Dim>>& given) {
    hold(Grip::velocity, claim(true), Mat<Dim>::Identity(), given.value);
  }

  void operator()(const fluid::FlowRate<Field<double, Dim>>& given) { hold(Grip::velocity, claim(true)).rate = given; }

  void operator()(fluid::NoSlip /*wall*/) { hold(Grip::wall, claim(true)); }

  void operator()(fluid::Symmetry /*plane*/) {
    const Mat<Dim> normal = along(plane_normal());
    const auto facets = claim(true);
    hold(Grip::symmetry, facets, normal);
    std::ranges::for_each(facets, [&](mesh::Facet facet) { problem_->claims[facet].sliding = true; });
  }

  void operator()(fluid::Perpendicular /*plane*/) {
    const Vec<Dim> normal = plane_normal();
    Mat<Dim> tangents = along(normal.unitOrthogonal());
    if constexpr (Dim == 3) {
      tangents.col(1) = normal.cross(tangents.col(0));
    }
    hold(Grip::perpendicular, amend(), tangents);
  }

  void operator()(fluid::Backflow given) {
    require_non_negative("the backflow's factor", given.factor);
    for (const mesh::Facet facet : outer()) {
      require(!std::exchange(problem_->claims[facet].backflow, true), "'{}' already has a backflow term", name_);
    }
    const auto facets = amend();
    const double replaced = problem_->claims[facets[0]].crossflow ? std::min(given.factor, 1.0) : 0;
    add_passage(*problem_, facets, {.backflow = given.factor, .crossflow = -replaced});
  }

  void operator()(const fluid::Pressure<Field<double, Dim>>& given) {
    const auto facets = claim(false);
    problem_->terms.push_back(
        make_term<true>(problem_->patches(facets), Role::traction, FollowerPressure<Dim>{given.value, true}));
    const bool crossflow = !problem_->claims[facets[0]].backflow;
    std::ranges::for_each(facets, [&](mesh::Facet facet) { problem_->claims[facet].crossflow = crossflow; });
    add_passage(*problem_, facets, {.crossflow = crossflow ? 1.0 : 0.0, .developed = given.developed()});
  }

  void operator()(const fluid::TotalPressure<Field<double, Dim>>& given) {
    (*this)(fluid::Backflow{1});
    (*this)(fluid::Pressure<Field<double, Dim>>{given.value, given.opening});
  }

  void operator()(const fluid::Traction<Vectors<Dim>>& given) {
    problem_->terms.push_back(
        make_term<true>(problem_->patches(claim(false)), Role::traction, FluidLoad<Dim>{given.value}));
  }

  void operator()(const fluid::BodyForce<Vectors<Dim>>& given) {
    const int k = medium(true);
    const Patches<Dim> patches = problem_->terms[k].patches;
    require(!problem_->terms[k].value.template target<NavierStokes<Dim>>()->force,
            "the region '{}' already has a body force; give their sum", name_);
    problem_->terms[k] = make_term<true>(patches, Role::inner, NavierStokes<Dim>{*problem_->liquid(k), given.value});
    problem_->terms.push_back(make_term<true>(patches, Role::load, FluidLoad<Dim>{given.value}));
  }

  void operator()(solid::Clamped /*support*/) { hold(Grip::solid, support(true)); }

  void operator()(const solid::Fixed& given) {
    Mat<Dim> axes = Mat<Dim>::Zero();
    for (int i = 0; i < Dim; ++i) {
      axes(i, i) = given.holds(i) ? 1 : 0;
    }
    given.check(Dim, fmt::format("'{}'", name_));
    hold(Grip::solid, guide(axes), axes);
  }

  void operator()(const solid::Symmetry<Dim>& given) {
    require(given.normal.allFinite() && given.normal.norm() > 0, "the plane of '{}' needs a normal", name_);
    hold(Grip::solid, guide(along(given.normal.normalized())), along(given.normal));
  }

  void operator()(const solid::Displacement<Vectors<Dim>>& given) {
    hold(Grip::displacement, support(true), Mat<Dim>::Identity(), given.value);
  }

  void operator()(const solid::Force<Vectors<Dim>>& given) {
    claim_load("force");
    problem_->terms.push_back(make_term<false>(problem_->patches(surface()), Role::load, DeadLoad<Dim>{given.value}));
  }

  void operator()(const solid::BodyForce<Vectors<Dim>>& given) {
    claim_load("body force");
    problem_->terms.push_back(
        make_term<false>(problem_->terms[medium(false)].patches, Role::load, DeadLoad<Dim>{given.value}));
  }

  void operator()(const solid::Pressure<Field<double, Dim>>& given) {
    claim_load("pressure");
    problem_->terms.push_back(
        make_term<false>(problem_->patches(surface()), Role::load, FollowerPressure<Dim>{given.value}));
  }

  void operator()(const Repulsion<Dim>& repulsion) {
    problem_->terms.push_back(make_term<false>(problem_->patches(surface()), Role::inner, repulsion));
    problem_->contacts.emplace_back(problem_->mesh().nodes(surface()), repulsion.gap);
  }

 private:
  static Mat<Dim> along(const Vec<Dim>& direction) { return direction * Vec<Dim>::UnitX().transpose(); }

  [[nodiscard]] std::vector<mesh::Facet> surface() const { return problem_->facets(name_, false); }

  [[nodiscard]] int medium(bool of_fluid) const {
    const auto k = std::ranges::find(problem_->media, name_, &Medium<Dim>::region) - problem_->media.begin();
    require(k < problem_->medium_count() && (problem_->liquid(k) != nullptr) == of_fluid,
            "'{}' is no region that was given a {}, so it takes no such body force", name_,
            of_fluid ? "fluid" : "solid");
    return static_cast<int>(k);
  }

  [[nodiscard]] std::vector<mesh::Facet> outer() const {
    const auto facets = problem_->facets(name_, true);
    require(std::ranges::all_of(facets, [&](mesh::Facet facet) { return problem_->claims.contains(facet); }),
            "the tag '{}' is not on the boundary; where the fluid meets a solid it needs no condition", name_);
    return facets;
  }

  void claim_load(std::string_view kind) {
    require(problem_->loads.insert(fmt::format("{} {}", kind, name_)).second, "'{}' already has a {}; give their sum",
            name_, kind);
  }

  std::vector<mesh::Facet> claim(bool closed) {
    const auto facets = outer();
    for (const auto facet : facets) {
      Claim& old = problem_->claims[facet];
      require(old.condition.empty(), "a side of '{}' already has the condition of '{}'", name_, old.condition);
      require(!closed || old.amendment.empty(), "a side of '{}' must stay open for '{}'", name_, old.amendment);
      old.condition = name_;
      old.closed = closed;
    }
    return facets;
  }

  std::vector<mesh::Facet> support(bool whole) {
    const auto facets = surface();
    for (const auto facet : facets) {
      Claim& old = problem_->supports[facet];
      require(old.condition.empty() || !(whole || old.closed), "a side of '{}' already has the support of '{}'", name_,
              old.condition);
      old = {.condition = name_, .closed = whole, .sliding = old.sliding};
    }
    return facets;
  }

  /// A support along some `axes`, which are its columns of unit length.
  std::vector<mesh::Facet> guide(const Mat<Dim>& axes) {
    const auto facets = support(false);
    for (const auto facet : facets) {
      const auto normals = problem_->space.patch(facet).normals;
      problem_->supports[facet].sliding |= (axes.transpose() * normals).colwise().norm().minCoeff() > 1 - 1e-8;
    }
    return facets;
  }

  std::vector<mesh::Facet> amend() {
    const auto facets = outer();
    require(std::ranges::none_of(facets, [&](mesh::Facet facet) { return problem_->claims[facet].closed; }),
            "that has no effect on '{}', where the velocity is given", name_);
    std::ranges::for_each(facets, [&](mesh::Facet facet) { problem_->claims[facet].amendment = name_; });
    return facets;
  }

  [[nodiscard]] Vec<Dim> plane_normal() const { return problem_->plane_normal(outer(), name_); }

  /// Where the fluid touches a solid, the solid alone says how the node moves.
  Hold<Dim>& hold(Grip grip, const std::vector<mesh::Facet>& facets, const Mat<Dim>& directions = Mat<Dim>::Identity(),
                  Vectors<Dim> value = {}) {
    std::vector<int> nodes = problem_->mesh().nodes(facets);
    std::erase_if(nodes, [&](int node) { return grip >= Grip::wall && problem_->solid_nodes[node]; });
    const auto place = std::ranges::upper_bound(problem_->holds, grip, {}, &Hold<Dim>::grip);
    return *problem_->holds.insert(place, {grip, std::move(nodes), directions, std::move(value), {}, name_});
  }

  Problem<Dim>* problem_;
  std::string name_;
};

template <int Dim>
void impose(Problem<Dim>& problem, const std::string& name, const std::vector<Condition<Dim>>& conditions) {
  Problem<Dim> next = problem;
  for (const Condition<Dim>& condition : conditions) {
    std::visit(Imposer<Dim>(next, name), condition);
  }
  problem = std::move(next);
}

}  // namespace coapt::continuum::detail
