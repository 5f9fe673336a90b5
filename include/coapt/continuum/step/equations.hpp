// The equations of one step as a function of its unknowns: a velocity for each node, whether of the fluid or of the
// solid, and the pressures. The fluid's mesh follows from the solid's velocity, so it has no unknowns.
#pragma once

#include <algorithm>
#include <string>
#include <utility>

#include "coapt/continuum/conditions/holds.hpp"
#include "coapt/continuum/conditions/lumped.hpp"
#include "coapt/continuum/forms/assemble.hpp"
#include "coapt/continuum/forms/curvature.hpp"
#include "coapt/continuum/step/workspace.hpp"

namespace coapt::continuum::detail {

/// A cell that changes its volume by dJ has rho dJ |u1 - u0|^2 / 8 more kinetic energy than the mean velocity u
/// accounts for. Le Tallec divides that by |u|^2 at each point, which is zero wherever the flow stagnates. Here the
/// integrals are divided.
template <int Dim>
double make_up(const Problem<Dim>& problem, const Fields<Dim>& fields, const stepping::OneStep& rule) {
  double excess = 0;
  double whole = 0;
  for (int k = 0; k < problem.medium_count(); ++k) {
    const auto add = [&](double weight, const Start<Dim>& start, const Trial<double, Dim>& trial) {
      const double mass = weight * problem.liquid(k)->density();
      const double before = Deformation(start, trial, 0).volume;
      const double after = Deformation(start, trial, 1).volume;
      const Vec<Dim> first(start.velocity.value.data());
      const Vec<Dim> change = Vec<Dim>(trial.velocity.value.data()) - first;
      excess += mass * (after - before) * change.squaredNorm() / 8;
      whole += mass * (after + before) / 2 * (first + rule.theta * change).squaredNorm();
    };
    if (problem.liquid(k) != nullptr) {
      for_each_point(problem.space, fields, *problem.terms[k].patches, add);
    }
  }
  // Where the whole flow turns round within a step, no damping could do that work.
  return std::abs(excess) < whole / 2 ? excess / whole / rule.size : 0;
}

template <int Dim>
class Equations {
 public:
  /// A steady step may remove only a `share` of what is already out of balance at its start.
  Equations(const Problem<Dim>& problem, const State<Dim>& state, Workspace<Dim>& workspace,
            const stepping::OneStep& rule, double share = 1)
      : problem_(&problem),
        state_(&state),
        workspace_(&workspace),
        extension_(workspace.extension.get()),
        stage_{rule, state.clock.now()},
        fields_(state.fields()),
        own_travel_(own_travel()),
        constraints_(held_velocities(problem, state, stage_, own_travel_, share)),
        lumped_(problem, state, stage_, own_travel_) {
    if (problem.options.supg) {
      const Curvatures<Dim> curvatures(problem.space);
      const Nodal<Dim> points = problem.mesh().points + state.displacement;
      fields_.curvatures.resize(problem.mesh().cell_count());
      const auto measure = [&](Range cells) {
        for (int cell = cells.begin; cell < cells.end; ++cell) {
          fields_.curvatures[cell] =
              problem.fluid(cell) ? curvatures(problem.space.of_cell(points, cell)) : Curvature{};
        }
      };
      parallel_for(problem.mesh().cell_count(), measure, 64);
    }
    if (share < 1 && move_to(unknowns(resting()))) {
      stage_.start -= rule.size;
      left_ = (1 - share) * residual();
      stage_.start = state.clock.now();
    }
  }

  [[nodiscard]] int nodes() const { return problem_->mesh().node_count(); }
  [[nodiscard]] const stepping::OneStep& rule() const { return stage_.rule; }
  /// Where the last `move_to` that failed found a cell inverted.
  [[nodiscard]] const std::string& tangle() const { return tangle_; }

  /// The mean velocity of a step in which the flow stays as it is, and nothing travels.
  [[nodiscard]] Nodal<Dim> resting() const { return only(state_->velocity, false); }

  /// For a mean velocity over the step, and the pressure at its start.
  [[nodiscard]] Vector unknowns(const Nodal<Dim>& mean) const {
    Vector x(problem_->space.layout()->size());
    x << ((mean - (1 - rule().theta) * state_->velocity) / rule().theta).reshaped(), state_->pressure;
    return x;
  }

  /// With what the holds prescribe.
  [[nodiscard]] Vector held(Vector x) const {
    Vector velocities = x.head(Dim * nodes());
    constraints_.impose(velocities);
    x.head(Dim * nodes()) = velocities;
    return x;
  }

  /// False if that inverts a cell.
  bool move_to(const Vector& x) {
    x_ = x;
    const Eigen::Map<const Nodal<Dim>> velocity(x.data(), Dim, nodes());
    mean_ = rule().theta * velocity + (1 - rule().theta) * state_->velocity;
    const Nodal<Dim> travel = own_travel_ + travel_of(rule().size * mean_);
    fields_[Fields<Dim>::travel] = travel;
    fields_[Fields<Dim>::velocity] = rule().inertia ? Nodal<Dim>(velocity) : only(velocity, false);
    fields_.pressures.row(1) = x.tail(state_->pressure.size()).transpose();
    if (travel.isZero(0)) {
      return true;
    }
    const auto [volume, cell] = problem_->space.least_volume(state_->displacement + travel);
    if (!(volume > 0)) {
      tangle_ = fmt::format("cell {} of the region '{}', which began at {}", cell,
                            problem_->media[problem_->space.part(cell)].region, to_text(problem_->space.centre(cell)));
      return false;
    }
    return true;
  }

  /// At the last `move_to`, in the free directions.
  [[nodiscard]] Vector residual() {
    const int size = problem_->space.layout()->size();
    stage_.make_up =
        rule().conserving && (extension_ != nullptr || problem_->mesh_motion) ? make_up(*problem_, fields_, rule()) : 0;
    Vector total = Vector::Zero(size);
    forces_.setZero(Dim, nodes());
    power_ = {};
    for (const Term<Dim>& term : problem_->terms) {
      Vector part = Vector::Zero(size);
      power_.dissipation += add_residual(problem_->space, term, fields_, stage_, part);
      power_.work -= term.role != Role::inner ? part.head(mean_.size()).dot(mean_.reshaped()) : 0;
      if (term.in_fluid && term.role != Role::traction) {
        forces_ -= Eigen::Map<const Nodal<Dim>>(part.data(), Dim, nodes());
      }
      total += part;
    }
    if (!lumped_.empty()) {
      const Vector part = lumped_.residual(x_);
      power_.work -= part.head(mean_.size()).dot(mean_.reshaped());
      total += part;
    }
    Vector free = total;
    project(free);
    power_.work += (total - free).head(mean_.size()).dot(mean_.reshaped());
    for (const Chamber<Dim>& chamber : workspace_->chambers) {
      chamber.balance(free);
    }
    return left_.size() > 0 ? free - left_ : free;
  }

  /// At the last `move_to`. The make-up is of third order, and is left out.
  void linearize() {
    linalg::detail::CellMatrix& matrix = workspace_->by_unknowns;
    linalg::detail::CellMatrix* by_travel = extension_ != nullptr ? &*workspace_->by_travel : nullptr;
    matrix.set_zero();
    if (by_travel != nullptr) {
      by_travel->set_zero();
    }
    for (const Term<Dim>& term : problem_->terms) {
      add_jacobian(problem_->space, term, fields_, stage_, {1, rule().theta * rule().size}, matrix, by_travel);
    }
    const auto& cells = problem_->mesh().cells;
    for (int cell = 0; cell < cells.cols(); ++cell) {
      // In a steady state the fluid does not feel the solid's unknown as a velocity.
      for (int k = 0; k < Dim * cells.rows() && !rule().inertia && problem_->fluid(cell); ++k) {
        matrix[cell].col(k) *= problem_->solid_nodes[cells(k % cells.rows(), cell)] ? 0 : 1;
      }
      fem::detail::constrain(constraints_, cells, cell, matrix[cell]);
      if (by_travel != nullptr) {
        fem::detail::release_rows(constraints_, cells, cell, (*by_travel)[cell]);
      }
    }
    workspace_->weights = matrix.weights();
  }

  /// The whole Jacobian, with what the mesh does as it follows.
  void multiply(const Vector& x, Vector& y) const {
    y.setZero(x.size());
    workspace_->by_unknowns.add_product(x.data(), y);
    if (extension_ != nullptr) {
      Vector free = x;
      project(free);
      const Nodal<Dim> travel = travel_of(Eigen::Map<const Nodal<Dim>>(free.data(), Dim, nodes()));
      workspace_->by_travel->add_product(travel.data(), y, rule().theta * rule().size);
    }
    if (!lumped_.empty()) {
      Vector part = x;
      project(part);
      project(part = lumped_.change(part));
      y += part;
    }
    std::ranges::for_each(workspace_->chambers, [&](const Chamber<Dim>& chamber) { chamber.balance(y); });
  }

  /// Whether the last `move_to` contradicts a diode, so that the step must be solved again.
  bool review() { return lumped_.review(x_); }

  [[nodiscard]] const Vector& weights() const { return workspace_->weights; }

  void project(Vector& x) const {
    for (const Hold<Dim>& hold : problem_->holds) {
      for (const int node : hold.nodes) {
        x.template segment<Dim>(Dim * node) = constraints_.free(node) * Vec<Dim>(x.template segment<Dim>(Dim * node));
      }
    }
  }

  /// What the last `residual` would leave at the end of the step.
  [[nodiscard]] State<Dim> outcome() const {
    State<Dim> next = *state_;
    next.displacement += fields_[Fields<Dim>::travel];
    next.velocity = fields_[Fields<Dim>::velocity];
    next.drift = stage_.rate() * fields_[Fields<Dim>::travel];
    next.forces = forces_;
    next.outlets = lumped_.after(x_);
    next.means.push(rule().inertia ? mean_ : next.velocity);
    // Without compliance the pressure at the end of the step is neither needed nor stable.
    for (int cell = 0; cell < problem_->mesh().cell_count(); ++cell) {
      const auto* body = problem_->body(problem_->space.part(cell));
      const double lead = body != nullptr && body->compliance() > 0 ? rule().lead() : 1;
      for (int k = 0; k < problem_->space.pressures(); ++k) {
        const int i = problem_->space.pressure(cell, k);
        next.pressure[i] = (fields_.pressures(1, i) - (1 - lead) * state_->pressure[i]) / lead;
      }
    }
    next.ledger.work += rule().size * power_.work;
    next.ledger.dissipation += rule().size * power_.dissipation;
    for (const Chamber<Dim>& chamber : workspace_->chambers) {
      chamber.check(problem_->space, fields_);
      chamber.level(next.pressure);
    }
    next.consistent = rule().inertia;
    next.clock.tick(next.clock.next(stepping::Bdf1(rule().size)));
    return next;
  }

 private:
  /// What the mesh does whatever the solid does.
  [[nodiscard]] Nodal<Dim> own_travel() const {
    if (extension_ != nullptr) {
      return extension_->prepare(problem_->space, state_->displacement);
    }
    if (problem_->mesh_motion) {
      return given_displacement(*problem_, problem_->mesh_motion, stage_.time(1)) - state_->displacement;
    }
    return Nodal<Dim>::Zero(Dim, nodes());
  }

  /// At the nodes of the solid, or at the others; and zero elsewhere.
  [[nodiscard]] Nodal<Dim> only(Nodal<Dim> field, bool solid) const {
    for (int node = 0; node < nodes(); ++node) {
      field.col(node) *= problem_->solid_nodes[node] == solid ? 1 : 0;
    }
    return field;
  }

  /// That of the solid's nodes, extended to the fluid's.
  [[nodiscard]] Nodal<Dim> travel_of(Nodal<Dim> travel) const {
    travel = only(std::move(travel), true);
    if (extension_ != nullptr) {
      extension_->extend(travel);
    }
    return travel;
  }

  const Problem<Dim>* problem_;
  const State<Dim>* state_;
  Workspace<Dim>* workspace_;
  Extension<Dim>* extension_;
  Stage stage_;
  Fields<Dim> fields_;
  Nodal<Dim> own_travel_;
  fem::Constraints<Dim> constraints_;
  Lumped<Dim> lumped_;
  Vector x_;
  Vector left_;  // what a share of a steady step leaves of the residual
  Nodal<Dim> mean_;
  Nodal<Dim> forces_;
  Ledger power_;
  std::string tangle_;
};

}  // namespace coapt::continuum::detail
