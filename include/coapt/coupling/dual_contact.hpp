// The two inner loops of Astorino et al. (2009), as the structure's side of a partitioned scheme.
#pragma once

#include <memory>

#include "coapt/contact/astorino.hpp"
#include "coapt/coupling/solvers.hpp"

namespace coapt::coupling {
namespace detail {

/// An integrator whose step is chosen for it.
struct GivenStep {
  stepping::Step given;

  [[nodiscard]] stepping::Step step(int /*taken*/, double /*now*/) const { return given; }
};

}  // namespace detail

/// Keeps the structure from passing through itself. It refers to the structure, which needs no barrier.
template <solid::Structure S>
Responder<S::dim> dual_contact(S& structure, const contact::AstorinoOptions& options) {
  const auto box = std::make_shared<contact::Boxed<S, detail::GivenStep>>(structure, detail::GivenStep{});
  const auto solver = std::make_shared<contact::Astorino<S::dim>>(options, *box);
  const auto respond = [box, solver](const stepping::Step& step, const Nodal<S::dim>& loads) {
    box->use({step});
    return solver->respond(loads);
  };
  return {.respond = respond,
          .accept = [solver] { solver->accept(); },
          .archive = [solver](Archive& archive) { solver->archive(archive); },
          .statistics = [solver] { return solver->statistics(); },
          .resist = [box](const linalg::SparseMatrix& drag) { box->resist(drag); }};
}

}  // namespace coapt::coupling
