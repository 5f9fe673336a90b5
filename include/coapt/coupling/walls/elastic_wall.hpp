// A structure as a solver that takes loads and gives its displacement at the end of a step.
#pragma once

#include <cstdint>
#include <memory>

#include "coapt/core/state.hpp"
#include "coapt/core/statistics.hpp"
#include "coapt/solid/solvers/dynamics.hpp"
#include "coapt/solid/solvers/surroundings.hpp"

namespace coapt::solid::detail {

template <int Dim>
class Equilibrium;

}  // namespace coapt::solid::detail

namespace coapt::coupling {

enum class WallRule : std::uint8_t {
  midpoint,   ///< which damps nothing. The fluid must take backward Euler steps.
  multistep,  ///< the formula of the fluid
};

namespace detail {

/// All of an ElasticWall but its mesh.
template <int Dim>
class AnyWall {
 public:
  static constexpr int dim = Dim;

  AnyWall(const solid::AnyStructure<Dim>& structure, WallRule rule);
  AnyWall(const AnyWall&) = delete;
  AnyWall(AnyWall&& other) noexcept;
  AnyWall& operator=(const AnyWall&) = delete;
  AnyWall& operator=(AnyWall&& other) noexcept;
  ~AnyWall();

  /// d + 3/2 dt v - 1/2 dt v', where v' is the velocity of the step before: the predictor of section 5.
  /// Where that would have been worse than no motion in the last step, as when the wall rings unresolved, it is d.
  [[nodiscard]] Nodal<dim> forecast(const stepping::Step& step) const;

  /// The stiffness is factorised once a step, and again only if those factors do not serve.
  Nodal<dim> respond(const stepping::Step& step, const Nodal<dim>& loads);

  /// By the factors of the last response.
  [[nodiscard]] Nodal<dim> derivative(const Nodal<dim>& change);

  /// How far the wall would move in that step if it bore no load, as one that is prestressed does.
  [[nodiscard]] double recoil(const stepping::Step& step);

  void accept();
  void revert();

  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

  void archive(Archive& archive);

 private:
  [[nodiscard]] const solid::Motion& motion() const { return structure_.motion(); }
  [[nodiscard]] bool midpoint() const { return rule_ == WallRule::midpoint; }

  [[nodiscard]] Nodal<dim> moves(const Vector& unknowns) const { return structure_.translations(unknowns); }

  [[nodiscard]] Vector unknowns(const Nodal<dim>& loads) const;
  void begin(const stepping::Step& step);

  solid::AnyStructure<Dim> structure_;
  WallRule rule_;
  stepping::Step step_;
  solid::detail::Surroundings inertia_;
  Vector balanced_;  // where the forces balance: in the middle of the step, or at its end
  std::unique_ptr<solid::detail::Equilibrium<Dim>> equilibrium_;
  Statistics statistics_;
};

}  // namespace detail

/// A WallSolver: the operator S of Gerbeau, Vidrascu and Frey (2003, section 4.3). It refers to the structure, which
/// must have the shape of its mesh at first, as the fluid has.
template <solid::Structure S>
class ElasticWall : public detail::AnyWall<S::dim> {
 public:
  explicit ElasticWall(S& structure, WallRule rule = WallRule::midpoint)
      : ElasticWall::AnyWall(structure, rule), structure_(&structure) {}

  [[nodiscard]] const auto& mesh() const { return structure_->mesh(); }
  [[nodiscard]] const S& structure() const { return *structure_; }

 private:
  const S* structure_;
};

}  // namespace coapt::coupling

#ifndef COAPT_COMPILED
#include "coapt/coupling/walls/elastic_wall.ipp"
#endif
