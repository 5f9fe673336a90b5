// The bodies of what accelerators.hpp declares.
#pragma once

#include "coapt/driver/models/accelerators.hpp"

namespace coapt::driver::detail {

COAPT_FUNC coupling::IterationOptions read_iteration_options(Parameters& keys, double finest) {
  const coupling::IterationOptions defaults;
  return {.tolerance = keys.number("coupling.tolerance", defaults.tolerance, {.low = finest, .high = 1e-2}),
          .iteration_limit = keys.integer("coupling.iteration_limit", defaults.iteration_limit, {.low = 1})};
}

COAPT_FUNC ChosenAccelerator::ChosenAccelerator(Parameters& keys, const std::vector<std::string>& choices) {
  const std::string name = keys.choice("accelerator", choices[0], choices);
  if (name == "aitken") {
    keys.inapplicable("secants", "the accelerator is 'aitken'");
  } else if (name == "iqn_ils") {
    chosen_ = coupling::IqnIls(read_secants(keys, {}, 1));
  } else {
    chosen_ = coupling::NewtonKrylov({.secants = read_secants(keys, coupling::NewtonKrylovOptions{}.secants, 0)});
  }
}

COAPT_FUNC void ChosenAccelerator::start() {
  std::visit([](auto& chosen) { chosen.start(); }, chosen_);
}

COAPT_FUNC Vector ChosenAccelerator::next(const Vector& guess, const Vector& response,
                                          const coupling::Derivative& derivative) {
  return std::visit([&](auto& chosen) { return chosen.next(guess, response, derivative); }, chosen_);
}

COAPT_FUNC void ChosenAccelerator::finish(const Vector& guess, const Vector& response) {
  std::visit([&](auto& chosen) { coupling::detail::finish(chosen, guess, response); }, chosen_);
}

COAPT_FUNC void ChosenAccelerator::forget() {
  std::visit([](auto& chosen) { coupling::detail::forget(chosen); }, chosen_);
}

COAPT_FUNC void ChosenAccelerator::archive(Archive& archive) {
  std::visit([&](auto& chosen) { chosen.archive(archive); }, chosen_);
}

COAPT_FUNC coupling::SecantOptions ChosenAccelerator::read_secants(Parameters& keys, coupling::SecantOptions options,
                                                                   int fewest) {
  options.capacity = keys.integer("secants.capacity", options.capacity, {.low = fewest, .high = 10000});
  if (options.capacity == 0) {
    keys.inapplicable("secants.reuse", "no secant is kept");
    keys.inapplicable("secants.filter", "no secant is kept");
  } else {
    options.reuse = keys.integer("secants.reuse", options.reuse, {.low = 0});
    options.filter = keys.number("secants.filter", options.filter, {.low = 1e-6, .high = 0.9});
  }
  return options;
}

}  // namespace coapt::driver::detail
