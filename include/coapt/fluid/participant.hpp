// What takes part in the steps of a flow.
#pragma once

#include <concepts>
#include <functional>

#include "coapt/core/state.hpp"
#include "coapt/fluid/motion/mesh_solid.hpp"
#include "coapt/fluid/step/contribution.hpp"
#include "coapt/time/step.hpp"

namespace coapt::fluid {

/// `guides()` names nodes of the mesh, and `displacement(step)` says where they end a step, with one column a node.
template <class P, int Dim>
concept MovesMesh = requires(P& participant, const stepping::Step& step) {
  { participant.guides() } -> std::convertible_to<Guides>;
  { participant.displacement(step) } -> std::convertible_to<Nodal<Dim>>;
};

/// `contribute(step, sum)` adds to the system of a step, on the mesh as it is at its end. It may be asked many times.
template <class P, int Dim>
concept Contributes =
    requires(P& participant, const stepping::Step& step, Contribution<Dim>& sum) { participant.contribute(step, sum); };

/// It does either or both. With x for a solution, extra unknowns included, it may also give
///  - `review(x)`, which says whether it has changed its mind, so that the step must be solved again. It may throw;
///  - `accept(step, x)`, which ends the step, and must not throw;
///  - `revert()`, which forgets a step that failed;
///  - `archive(archive)`, if it carries anything from step to step;
///  - `static constexpr bool on_boundary = true`, if it adds no force and no mass inside the fluid. The flow then
///    keeps the past of its subscales, and the check on its energy.
template <class P, int Dim>
concept Participant = MovesMesh<P, Dim> || Contributes<P, Dim>;

namespace detail {

/// The part that any participant takes in the solution of a step.
template <int Dim>
struct Part {
  std::function<void(const stepping::Step&, Contribution<Dim>&)> contribute;
  std::function<bool(const Vector&)> review;
  std::function<void(const stepping::Step&, const Vector&)> accept;
  std::function<void()> revert;
  Archiver state{};
};

/// It refers to the participant.
template <int Dim, Participant<Dim> P>
Part<Dim> erased_part(P& participant) {
  P* const who = &participant;
  return {.contribute =
              [=]([[maybe_unused]] const stepping::Step& step, [[maybe_unused]] Contribution<Dim>& sum) {
                if constexpr (Contributes<P, Dim>) {
                  who->contribute(step, sum);
                }
              },
          .review = [=]([[maybe_unused]] const Vector& x) -> bool {
            if constexpr (requires { who->review(x); }) {
              return who->review(x);
            } else {
              return false;
            }
          },
          .accept =
              [=]([[maybe_unused]] const stepping::Step& step, [[maybe_unused]] const Vector& x) {
                if constexpr (requires { who->accept(step, x); }) {
                  who->accept(step, x);
                }
              },
          .revert =
              [=] {
                if constexpr (requires { who->revert(); }) {
                  who->revert();
                }
              },
          .state = coapt::detail::state_if_any(participant)};
}

}  // namespace detail

}  // namespace coapt::fluid
