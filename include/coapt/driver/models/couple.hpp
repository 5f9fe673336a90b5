// Builds the scheme and the method that were chosen at run time.
#pragma once

#include <functional>
#include <string>

#include "coapt/coupling/scheme.hpp"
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

namespace detail {

struct CouplingChoices {
  std::string name;  ///< of the method
  Method method;
  std::string scheme;
  bool second_order = true;
  coupling::IterationOptions options;
  ChosenAccelerator accelerator;
};

/// The model has no snapshot of the structure.
template <CellType Cell>
Coupled couple(const CouplingChoices& choices, fluid::AnyFlow<Cell>& flow,
               const solid::AnyStructure<Cell::dim>& structure, double step, coupling::Responder<Cell::dim> responder);

}  // namespace detail
}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/models/couple.ipp"
#endif
