// A case that has been read and built, whatever its dimension and its cells.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "coapt/core/state.hpp"
#include "coapt/driver/models/model.hpp"
#include "coapt/driver/run/run.hpp"

namespace coapt::cases::detail {

/// One kind of output.
struct Monitor {
  std::string name;  ///< of its state in a checkpoint
  std::vector<std::string> columns{};
  std::function<void(std::vector<double>&)> sample{};  ///< appends their values, after each step
  std::function<void(post::Snapshot&)> annotate{};     ///< adds fields to a frame of the fluid
  std::function<void(Archive&)> archive{};
  std::function<void(driver::Run&)> close{};  ///< gives its results, for as far as the run has come
};

struct Simulation {
  std::vector<std::shared_ptr<void>> parts;  ///< that the functions below refer to
  driver::Schedule schedule;
  driver::AnyModel model;  ///< without what the monitors add
  std::vector<Monitor> monitors;
  std::function<void()> first_solve;  ///< if the first step is a whole steady flow: one solve of its like
  driver::Units units;
  std::vector<std::string> description;  ///< lines on its meshes and boundaries
  double memory = 0;                     ///< an estimate, in bytes

  /// The model with the monitors' columns, fields and states. It refers to the simulation.
  [[nodiscard]] driver::AnyModel monitored() const&;

  void monitored() const&& = delete;

 private:
  template <class Sum>
  [[nodiscard]] Sum gathered(Sum sum, std::function<void(Sum&)> Monitor::* add) const;
};

/// Such as "force_x_wall" and "force_y_wall".
void add_components(std::vector<std::string>& columns, std::string_view what, int dim, const std::string& name);

}  // namespace coapt::cases::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/cases/simulation.ipp"
#endif
