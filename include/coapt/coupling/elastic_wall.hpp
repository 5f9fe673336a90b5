// A structure as a solver that takes loads and gives its displacement at the end of a step.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <utility>

#include "coapt/core/state.hpp"
#include "coapt/core/statistics.hpp"
#include "coapt/solid/dynamics.hpp"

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

  AnyWall(const solid::AnyStructure<Dim>& structure, WallRule rule) : structure_(structure), rule_(rule) {
    require(structure_.translations(motion().displacement().last()).isZero(0),
            "the wall is deformed before it is coupled, but the fluid's mesh is not; let the fluid inflate it");
    statistics_.sizes = {{"solid_cells", structure.cell_count()}, {"solid_unknowns", structure.mass().size()}};
  }

  AnyWall(const AnyWall&) = delete;
  AnyWall(AnyWall&& other) noexcept = default;
  AnyWall& operator=(const AnyWall&) = delete;
  AnyWall& operator=(AnyWall&& other) noexcept = default;
  ~AnyWall() = default;

  /// d + 3/2 dt v - 1/2 dt v', where v' is the velocity of the step before: the predictor of section 5.
  /// Where that would have been worse than no motion in the last step, as when the wall rings unresolved, it is d.
  [[nodiscard]] Nodal<dim> forecast(const stepping::Step& step) const {
    const stepping::History<Vector>& velocity = motion().velocity();
    const Nodal<dim> last = moves(motion().displacement().combine({1, -1}));
    const bool trusted = (last - step.size * moves(velocity.combine({0, 1.5, -0.5}))).norm() <= last.norm();
    return moves(motion().displacement().last() + (trusted ? step.size : 0) * velocity.combine({1.5, -0.5}));
  }

  /// The stiffness is factorised once a step, and again only if those factors do not serve.
  Nodal<dim> respond(const stepping::Step& step, const Nodal<dim>& loads) {
    const Stopwatch watch(statistics_.seconds["structure"]);
    if (!equilibrium_ || step.time != step_.time || step.rate != step_.rate) {
      begin(step);
    }
    solid::detail::Surroundings around = inertia_;
    around.force += unknowns(loads);
    if (!equilibrium_->follow(around, balanced_, 0.01)) {
      statistics_.counts["structure_iterations"] += equilibrium_->solve(around, balanced_);
    }
    return midpoint() ? moves(2 * balanced_ - motion().displacement().last()) : moves(balanced_);
  }

  /// By the factors of the last response.
  [[nodiscard]] Nodal<dim> derivative(const Nodal<dim>& change) {
    const Stopwatch watch(statistics_.seconds["added_mass"]);
    return (midpoint() ? 2 : 1) * moves(equilibrium_->compliance(unknowns(change)));
  }

  void accept() {
    if (midpoint()) {
      solid::detail::pass_middle(structure_, step_.size, balanced_);
    } else {
      structure_.require_clear(balanced_, step_.time);
      structure_.motion().accept(step_, balanced_);
    }
    structure_.settle();
    revert();
  }

  void revert() { equilibrium_.reset(); }

  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

  void archive(Archive& archive) {
    archive("structure", structure_);
    archive("statistics", statistics_);
  }

 private:
  [[nodiscard]] const solid::Motion& motion() const { return structure_.motion(); }
  [[nodiscard]] bool midpoint() const { return rule_ == WallRule::midpoint; }

  [[nodiscard]] Nodal<dim> moves(const Vector& unknowns) const { return structure_.translations(unknowns); }

  [[nodiscard]] Vector unknowns(const Nodal<dim>& loads) const {
    Vector result = Vector::Zero(structure_.block() * loads.cols());
    result.reshaped(structure_.block(), loads.cols()).topRows(dim) = loads;
    return result;
  }

  void begin(const stepping::Step& step) {
    const double now = motion().clock().now();
    require(std::abs(step.time - step.size - now) <= 1e-9 * step.size,
            "the wall is at t = {:g}, but the step begins at {:g}; advance it only through its coupling", now,
            step.time - step.size);
    require(!midpoint() || step.memory == stepping::HistoryWeights{1},
            "a wall under the mid-point rule needs backward Euler in the fluid; choose Bdf1, or WallRule::multistep");
    const stepping::Step implicit = midpoint() ? stepping::Bdf1(step.size / 2).step(0, now) : step;
    step_ = step;
    inertia_ = solid::detail::inertia(structure_, implicit);
    balanced_ = motion().displacement().last() + implicit.size * motion().velocity().last();
    equilibrium_ = std::make_unique<solid::detail::Equilibrium<Dim>>(structure_, implicit.time);
    equilibrium_->linearize(inertia_, balanced_);
  }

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
/// must be undeformed at first, like the fluid's mesh.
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
