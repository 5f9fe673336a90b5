// The bodies of what couple.hpp declares.
#pragma once

#include <memory>
#include <utility>
#include <variant>

#include "coapt/driver/models/couple.hpp"

namespace coapt::driver::detail {

template <CellType Cell>
interfaces::AnyBound bind_method(const CouplingChoices& choices, fluid::AnyFlow<Cell>& flow,
                                 const solid::StructureView<Cell::dim>& structure) {
  const auto bind = [&]<class Method>(const Method& method) -> interfaces::AnyBound {
    if constexpr (requires { method.bind(flow, structure); }) {
      return interfaces::AnyBound(interfaces::detail::bind_shared(method, flow, structure));
    } else {
      throw InputError(
          fmt::format("'method' = {} cannot take a fluid of the cell type {}; choose sealed, fd_stab, fd or ale",
                      choices.name, Cell::name));
    }
  };
  return std::visit(bind, choices.method);
}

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
Coupled couple(const CouplingChoices& choices, fluid::AnyFlow<Cell>& flow,
               const solid::AnyStructure<Cell::dim>& structure, double step, coupling::Responder<Cell::dim> responder) {
  const stepping::AnyIntegrator integrator(stepping::Bdf{step, choices.second_order ? 2 : 1});
  auto algorithm = choose_algorithm(choices, std::move(responder));
  const auto scheme = std::make_shared<coupling::AnyScheme<Cell>>(
      flow, structure, bind_method<Cell>(choices, flow, structure), integrator, std::move(algorithm));
  return {.model = {.advance = [scheme] { scheme->advance(); },
                    .advance_by = [scheme](double size) { scheme->advance(stepping::Bdf1(size)); },
                    .time = [scheme] { return scheme->time(); },
                    .fluid = [scheme] { return post::snapshot(*scheme); },
                    .statistics = [scheme] { return scheme->statistics(); },
                    .archive = [scheme](Archive& archive) { scheme->archive(archive); }},
          .pressure = [scheme] { return scheme->pressure(); },
          .faces =
              [scheme] {
                const auto [front, back] = scheme->faces();
                return std::vector{post::field("front_pressure", front.pressure),
                                   post::field("back_pressure", back.pressure), post::field("front_shear", front.shear),
                                   post::field("back_shear", back.shear)};
              }};
}

}  // namespace coapt::driver::detail
