// The bodies of the steps that flow.hpp declares.
#pragma once

#include <algorithm>
#include <functional>
#include <utility>

#include "coapt/fluid/assembly/twins.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/fluid/step/convergence.hpp"
#include "coapt/fluid/step/posed.hpp"

namespace coapt::fluid {

namespace detail {

/// Takes the nodes that were steered from their forecast to where their participant now has them. The step is taken
/// by then, so a place that they cannot have is left for the next one to report.
template <CellType Cell>
void settle(const Mover<Cell>& mover, double time, Domain<Cell>& domain) {
  for (const auto& driver : mover.drivers()) {
    if (driver->guides.yielding && driver->hold != Hold::tied) {
      try {
        domain.correct(time, driver->guides.driven, driver->given({.time = time}));
      } catch (const Error&) {
        return;
      }
    }
  }
}

}  // namespace detail

template <CellType C>
void AnyFlow<C>::take(const stepping::Step& step, const std::function<Vector()>& solve, const Conclusion& conclude) {
  constexpr int limit = 100;
  try {
    follow_walls(step);
    Vector x = solve();
    for (int solves = 1; reconsider(x); ++solves) {
      if (solves == limit) {
        throw SolveError(
            fmt::format("a participant still objects to the step to t = {:g} after {} solves", step.time, limit));
      }
      x = solve();
    }
    auto [last, enrichment] = conclude ? conclude(std::move(x)) : std::pair{std::move(x), Enrichment{}};
    accept(step, std::move(last), std::move(enrichment), static_cast<bool>(conclude));
  } catch (...) {
    revert();
    throw;
  }
}

template <CellType C>
void AnyFlow<C>::take_alone(const stepping::Step& step) {
  dismiss_drivers();
  require(mover_.tied().empty(), "a flow with a compliant wall advances only through the system that has both");
  take(step, [&] {
    detail::Posed<dim> posed(*this, step);
    posed.converge(options_.tolerance);
    return posed.x();
  });
}

/// The valves come first, as only they may refuse to accept a step.
template <CellType C>
auto AnyFlow<C>::participants() -> std::vector<detail::Part<dim>> {
  using stepping::Step;
  std::vector<detail::Part<dim>> all;
  if (Valves<Cell>* const valves = valves_ ? &*valves_ : nullptr) {
    const auto resist = [this, valves](const Step& /*step*/, Contribution<dim>& sum) {
      if (valves->integrate(boundary_, inputs(), viscosity_.density, sum.system())) {
        sum.unsettle();
      }
    };
    all.push_back({resist, [this, valves](const Vector& x) { return valves->reconsider(boundary_, inputs(), x); },
                   [this, valves](const Step& /*step*/, const Vector& x) { valves->accept(boundary_, inputs(), x); },
                   [valves] { valves->revert(); }});
  }
  const auto bound = [this](const Step& step, Contribution<dim>& sum) {
    boundary_.integrate(moment(step), inputs().convecting(), inputs().mesh_velocity, sum);
  };
  all.push_back({bound, [this](const Vector& x) { return boundary_.review(x); },
                 [this](const Step& /*step*/, const Vector& x) { boundary_.accept(x); },
                 [this] { boundary_.revert(); }});
  all.insert(all.end(), added_.begin(), added_.end());
  return all;
}

template <CellType C>
bool AnyFlow<C>::reconsider(const Vector& x) {
  const Vector whole = extras_.completed(x);
  return std::ranges::count_if(participants(), [&](const auto& part) { return part.review(whole); }) > 0;
}

template <CellType C>
void AnyFlow<C>::revert() {
  domain_->revert();
  std::ranges::for_each(participants(), [](const auto& part) { part.revert(); });
}

template <CellType C>
void AnyFlow<C>::prepare(const stepping::Step& step, const Reinforcement& reinforcement) {
  detail::Inputs<dim>& inputs = inputs_.next();
  inputs.read(step, history_, domain_->moving() ? domain_->velocity(step) : Nodal<dim>());
  inputs.force = force_ ? nodal_values(force_, step.time) : Vector();
  inputs.reinforcement = reinforcement;
  inputs.reinforcement.tracked &= tracked_ && !has_added_forms();
  inputs.subscales = inputs.reinforcement.tracked ? subscales_ : nullptr;
}

template <CellType C>
auto AnyFlow<C>::assemble(const stepping::Step& step, const Reinforcement& reinforcement) -> linalg::System<block>& {
  const Stopwatch watch(assembly_seconds_);
  prepare(step, reinforcement);
  equations_.integrate(*kernel_, integrand(inputs()), options_.kernel);
  magnitudes_.weigh(system().matrix, viscosity_, mesh().bounds().diagonal().norm());
  Contribution<dim> sum(system());
  std::ranges::for_each(participants(), [&](const auto& part) { part.contribute(step, sum); });
  if (sum.unsettled()) {
    solver_.forget();
  }
  for (const auto& entry : sum.steering()) {
    require(std::ranges::binary_search(mover_.yielding(), entry.row() / block),
            "a participant steers node {}, but its guides do not have that yield", entry.row() / block);
  }
  extras_ = detail::Extras<dim>(sum, twins(), mover_.tied(), inputs().mesh_velocity);
  detail::fold(twins(), system());
  return system();
}

template <CellType C>
Vector AnyFlow<C>::constrain(const stepping::Step& step) {
  const Stopwatch watch(assembly_seconds_);
  boundary_.constrain(moment(step), inputs().mesh_velocity, equations_.constraints());
  extras_.constrain(constraints(), system());
  Vector guess = inputs().extrapolated;
  constraints().impose(guess);
  if (!enclosure_) {
    boundary_.require_passable();
    enclosure_.emplace(*domain_, boundary_);
  }
  enclosure_->check_balance(boundary_, step, guess, inputs().mesh_velocity);
  enclosure_->pin(system(), guess);
  return guess;
}

template <CellType C>
linalg::Report AnyFlow<C>::solve(const linalg::Operator<block>& op, const Vector& b, Vector& x, double target) {
  const linalg::Report report = detail::solve_to_round_off(*this, op, b, x, target);
  if (valves_ && enclosure_) {
    if (const auto cavities = valves_->sealed(boundary_, inputs().step.time, enclosure_->pinned()); !cavities.empty()) {
      detail::balance(cavities, op, b, x);
    }
  }
  return report;
}

/// A form of the user's may be a source of mass or of energy, so a flow that has one is not checked.
template <CellType C>
void AnyFlow<C>::accept(const stepping::Step& step, Vector x, Enrichment enrichment, bool coupled) {
  Vector whole = extras_.completed(x);
  x = levelled(std::move(x)) + extras_.steered(whole);
  whole.head(x.size()) = x;
  const detail::Candidate<Cell> candidate{.domain = domain_.get(),
                                          .boundary = &boundary_,
                                          .inputs = &inputs(),
                                          .magnitudes = &magnitudes_,
                                          .density = viscosity_.density,
                                          .x = &x,
                                          .before = &state(),
                                          .forces = [&] { return forces(inputs(), x); },
                                          .coupled = coupled};
  const auto checked =
      has_added_forms() ? divergence_ : divergence_.after(candidate, enclosure_ && enclosure_->pinned().empty());
  std::ranges::for_each(participants(), [&](const auto& part) { part.accept(step, whole); });
  detail::settle(mover_, step.time, *domain_);
  divergence_ = checked;
  magnitudes_.accept(x);
  history_.push(std::move(x));
  whole_.resize(0);
  domain_->commit(step.time);
  clock_.tick(step);
  inputs_.accept();
  enrichment_ = std::move(enrichment);
  track_subscales();
}

template <CellType C>
int AnyFlow<C>::solve_steady(std::optional<double> at) {
  require(!has_mesh_motion(), "a flow with a MeshMotion has no steady state; solve for one before setting the motion");
  const stepping::Step steady{.time = at.value_or(time())};
  const int solves = picard(steady);
  const Vector whole = extras_.completed(state());
  std::ranges::for_each(participants(), [&](const auto& part) { part.accept(steady, whole); });
  clock_.restart(steady.time);
  return solves;
}

/// Makes each iterate the state, and returns the number of solves.
template <CellType C>
int AnyFlow<C>::picard(const stepping::Step& steady) {
  const auto keep = [&](const Vector& x) {
    restart(levelled(x));
    inputs_.accept();
  };
  for (int solves = 0;; ++solves) {
    detail::Posed<dim> posed(*this, steady);
    const double residual = posed.residual();
    if (residual <= posed.tolerated(options_.tolerance) && !reconsider(posed.x())) {
      keep(posed.x());
      track_subscales();
      return solves;
    }
    if (solves >= options_.steady_iteration_limit) {
      throw SolveError(fmt::format("no steady flow after {} iterations (its error is {:.3g} of its size); step in time",
                                   solves, residual / posed.tolerated(1)));
    }
    // The first residual holds the level of the pressure, and a share of that would be a large velocity.
    if (const double target = residual / 100; target < posed.tolerated(1e-3)) {
      posed.solve(std::max(target, posed.tolerated(0) / 2));
    } else {
      posed.converge(1e-3);
    }
    keep(posed.x());
  }
}

template <CellType C>
detail::Moment AnyFlow<C>::moment(const stepping::Step& step) const {
  return {step, &inputs_.latest().memory, viscosity_.density, std::cref(viscosity_)};
}

template <CellType C>
Vector AnyFlow<C>::levelled(Vector x) const {
  constraints().impose(x);
  detail::equate<block>(twins(), x);
  if (enclosure_) {
    enclosure_->level(x);
  }
  return x;
}

}  // namespace coapt::fluid
