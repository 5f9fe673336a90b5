// Builds the system, the strategy and the method that were chosen at run time.
#pragma once

#include <functional>
#include <string>

#include "coapt/contact/coaptation.hpp"
#include "coapt/coupling/system.hpp"
#include "coapt/driver/models/accelerators.hpp"
#include "coapt/driver/models/methods.hpp"
#include "coapt/driver/models/model.hpp"
#include "coapt/post/capture.hpp"

namespace coapt::driver {

/// A scheme of any type. It refers to the flow and the structure.
struct Coupled {
  AnyModel model;                                          ///< without columns
  std::function<Nodal<1>()> pressure;                      ///< the whole of it
  std::function<std::vector<post::NodalField>()> faces{};  ///< the pressure and the shear on each face of the structure
};

/// It refers to the system, and has no columns and no snapshot of a structure.
template <CellType Cell>
AnyModel drive(coupling::System<Cell>& system) {
  return {.advance = [&system] { system.advance(); },
          .advance_by = [&system](double size) { system.advance(stepping::Bdf1(size)); },
          .time = [&system] { return system.time(); },
          .fluid = [&system] { return post::snapshot(system.flow()); },
          .statistics = [&system] { return system.statistics(); },
          .archive = [&system](Archive& archive) { system.archive(archive); }};
}

/// The fluid's pressure and shear on each face of what is immersed, and the pressure of its contact.
template <CellType Cell>
std::vector<post::NodalField> face_fields(const coupling::System<Cell>& system) {
  const auto [front, back] = system.faces();
  return {post::field("front_pressure", front.pressure), post::field("back_pressure", back.pressure),
          post::field("front_shear", front.shear), post::field("back_shear", back.shear),
          post::field("contact_pressure", contact::pressure(system.structures()).head(front.pressure.size()))};
}

namespace detail {

struct CouplingChoices {
  std::string name;  ///< of the method
  Method method;
  std::string scheme;
  bool second_order = true;
  coupling::IterationOptions options;
  ChosenAccelerator accelerator;
};

template <CellType Cell>
struct Chooser {
  static constexpr int dim = Cell::dim;

  static coupling::System<Cell> system(const CouplingChoices& choices, fluid::AnyFlow<Cell>& flow, double step,
                                       coupling::Responder<dim> responder);
  static void immerse(const CouplingChoices& choices, coupling::System<Cell>& system, fluid::AnyFlow<Cell>& flow,
                      const solid::AnyStructure<dim>& structure);
};

}  // namespace detail
}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/models/couple.ipp"
#endif
