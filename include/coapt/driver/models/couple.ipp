// The bodies of what couple.hpp declares.
#pragma once

#include <memory>
#include <utility>
#include <variant>

#include "coapt/driver/models/couple.hpp"

namespace coapt::driver::detail {

template <int Dim>
std::unique_ptr<coupling::detail::Algorithm<Dim>> choose_algorithm(const CouplingChoices& choices,
                                                                   coupling::Responder<Dim> responder) {
  using coupling::detail::ElasticForce;
  if (choices.scheme == "partitioned") {
    return coupling::detail::partitioned_step(choices.options, std::move(responder),
                                              coupling::AnyAccelerator(choices.accelerator));
  }
  require(!responder.respond, "only the partitioned scheme takes a solver for the structure, and not '{}'",
          choices.scheme);
  if (choices.scheme == "implicit") {
    return coupling::detail::implicit_step<Dim>();
  }
  return coupling::detail::split_step<Dim>(choices.scheme == "explicit" ? ElasticForce::recovered
                                                                        : ElasticForce::evaluated);
}

template <CellType Cell>
coupling::System<Cell> Chooser<Cell>::system(const CouplingChoices& choices, fluid::AnyFlow<Cell>& flow, double step,
                                             coupling::Responder<dim> responder) {
  return {flow, stepping::AnyIntegrator(stepping::Bdf{step, choices.second_order ? 2 : 1}),
          choose_algorithm(choices, std::move(responder))};
}

template <CellType Cell>
void Chooser<Cell>::immerse(const CouplingChoices& choices, coupling::System<Cell>& system, fluid::AnyFlow<Cell>& flow,
                            const solid::AnyStructure<dim>& structure) {
  const auto add = [&]<class Method>(const Method& method) {
    if constexpr (std::same_as<Method, interfaces::SealedFictitiousDomain>) {
      system.add(structure, method);
    } else if constexpr (requires { method.bind(flow, structure); }) {
      system.add(structure, interfaces::AnyBound(interfaces::detail::bind_shared(method, flow, structure)));
    } else {
      throw InputError(
          fmt::format("'method' = {} cannot take a fluid of the cell type {}; choose sealed, fd_stab, fd or ale",
                      choices.name, Cell::name));
    }
  };
  std::visit(add, choices.method);
}

}  // namespace coapt::driver::detail
