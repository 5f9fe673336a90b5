// A structure on its own as a model for the time loop. Each refers to the structure, and has no columns.
#pragma once

#include <concepts>
#include <memory>
#include <utility>

#include "coapt/contact/astorino.hpp"
#include "coapt/contact/coaptation.hpp"
#include "coapt/core/state.hpp"
#include "coapt/driver/models/model.hpp"
#include "coapt/post/capture.hpp"
#include "coapt/solid/solvers/dynamics.hpp"
#include "coapt/solid/solvers/relaxation.hpp"

namespace coapt::driver {

namespace detail {

/// `take_step` returns its number of Newton steps.
template <solid::Structure S, std::invocable Step>
AnyModel structural_model(S& structure, Step take_step) {
  const auto cost = std::make_shared<Statistics>(Statistics{
      .sizes = {{"solid_cells", structure.mesh().cell_count()}, {"solid_unknowns", structure.mass().size()}}});
  const auto advance = [cost, take_step = std::move(take_step)] {
    const Stopwatch watch(cost->seconds["structure"]);
    cost->counts["newton_iterations"] += take_step();
  };
  const auto state = [&structure, cost](Archive& archive) {
    solid::AnyStructure own(structure);
    archive("structure", own);
    archive("statistics", *cost);
  };
  const auto frame = [&structure] {
    const bool touches = solid::clearance(structure) > 0;
    return touches ? post::snapshot(structure, {post::field("contact_pressure", contact::pressure(structure))})
                   : post::snapshot(structure);
  };
  return {.advance = advance,
          .time = [&structure] { return structure.motion().clock().now(); },
          .solid = frame,
          .statistics = [cost] { return *cost; },
          .archive = state};
}

}  // namespace detail

/// A step that fails is taken in parts by `solid::advance` itself.
template <solid::Structure S, solid::StructuralIntegrator Integrator>
AnyModel drive(S& structure, Integrator integrator) {
  return detail::structural_model(
      structure, [&structure, integrator = std::move(integrator)] { return solid::advance(structure, integrator); });
}

/// By backward Euler, with the dual solver of contact. The structure needs no barrier.
template <solid::Structure S>
AnyModel drive(S& structure, const stepping::Bdf1& integrator, const contact::AstorinoOptions& options) {
  const auto box = std::make_shared<contact::Boxed<S, stepping::Bdf1>>(structure, integrator);
  const auto dual = std::make_shared<contact::Astorino<S::dim>>(options, *box);
  AnyModel model = drive(structure, integrator);
  model.advance_by = [box, dual](double size) {
    box->use(stepping::Bdf1(size));
    dual->advance();
  };
  model.advance = [by = model.advance_by, size = integrator.step(0, 0).size] { by(size); };
  model.statistics = [dual, sizes = model.statistics()] { return Statistics(sizes) += dual->statistics(); };
  model.archive = [&structure, dual](Archive& archive) {
    solid::AnyStructure own(structure);
    archive("structure", own);
    archive("contact", *dual);
  };
  return model;
}

/// A series of states of rest, `step` apart in the time that the loads are taken at. `solve(from, to)` goes from one to
/// the next, as `solid::change_load` does. If it throws, the structure is put back.
template <solid::Structure S, std::invocable<double, double> Solve>
AnyModel statics(S& structure, double step, Solve solve) {
  const auto clock = std::make_shared<stepping::Clock>();
  AnyModel model = detail::structural_model(structure, [&structure, clock, step, solve = std::move(solve)] {
    const stepping::Step next = clock->next(stepping::Bdf1(step));
    const int iterations =
        coapt::detail::or_restore({[&](Archive& state) { solid::detail::archive_structure(state, structure); }},
                                  [&] { return solve(clock->now(), next.time); });
    clock->tick(next);
    return iterations;
  });
  model.time = [clock] { return clock->now(); };
  model.archive = [clock, rest = model.archive](Archive& archive) {
    archive("load", *clock);
    rest(archive);
  };
  return model;
}

/// The same by a solid::QuasiStatic, so that only the state at the end of the schedule is in full balance.
template <solid::Structure S>
AnyModel quasi_statics(S& structure, const Schedule& schedule, const solid::Relaxation& options = {}) {
  const auto solver = std::make_shared<solid::QuasiStatic<S::dim>>(structure, 0, schedule.end, options);
  AnyModel model = statics(structure, schedule.step, [solver](double /*from*/, double to) {
    return coapt::detail::or_restore(coapt::detail::state_if_any(*solver), [&] { return solver->advance(to); });
  });
  model.archive = [solver, rest = model.archive](Archive& archive) {
    archive("solver", *solver);
    rest(archive);
  };
  return model;
}

}  // namespace coapt::driver
