// The accelerator of a partitioned iteration, as a user has chosen it.
#pragma once

#include <string>
#include <variant>
#include <vector>

#include "coapt/coupling/accelerators/aitken.hpp"
#include "coapt/coupling/accelerators/iqn_ils.hpp"
#include "coapt/coupling/accelerators/newton_krylov.hpp"
#include "coapt/coupling/fixed_point.hpp"
#include "coapt/driver/parameters/parameters.hpp"

namespace coapt::driver::detail {

coupling::IterationOptions read_iteration_options(Parameters& keys, double finest);

class ChosenAccelerator {
 public:
  ChosenAccelerator() = default;

  /// Reads the keys `accelerator`, whose default is the first of the choices, and `secants`.
  ChosenAccelerator(Parameters& keys, const std::vector<std::string>& choices);

  void start();
  [[nodiscard]] Vector next(const Vector& guess, const Vector& response, const coupling::Derivative& derivative);
  void finish(const Vector& guess, const Vector& response);
  void forget();
  void archive(Archive& archive);

 private:
  static coupling::SecantOptions read_secants(Parameters& keys, coupling::SecantOptions options, int fewest);

  std::variant<coupling::Aitken, coupling::IqnIls, coupling::NewtonKrylov> chosen_;
};

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/models/accelerators.ipp"
#endif
