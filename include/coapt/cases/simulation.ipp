// The bodies of what simulation.hpp declares.
#pragma once

#include <string_view>

#include "coapt/cases/simulation.hpp"

namespace coapt::cases::detail {

COAPT_FUNC driver::AnyModel Simulation::monitored() const& {
  driver::AnyModel whole = model;
  for (const Monitor& monitor : monitors) {
    whole.columns.insert(whole.columns.end(), monitor.columns.begin(), monitor.columns.end());
  }
  whole.row = [this] { return gathered(std::vector<double>{}, &Monitor::sample); };
  if (model.fluid) {
    whole.fluid = [this] { return gathered(model.fluid(), &Monitor::annotate); };
  }
  whole.archive = [this](Archive& archive) {
    Archiver physics{model.archive};
    archive("physics", physics);
    for (const Monitor& monitor : monitors) {
      if (Archiver own{monitor.archive}; own.list) {
        archive(monitor.name, own);
      }
    }
  };
  return whole;
}

template <class Sum>
Sum Simulation::gathered(Sum sum, std::function<void(Sum&)> Monitor::* add) const {
  for (const Monitor& monitor : monitors) {
    if (monitor.*add) {
      (monitor.*add)(sum);
    }
  }
  return sum;
}

COAPT_FUNC void add_components(std::vector<std::string>& columns, std::string_view what, int dim,
                               const std::string& name) {
  for (const char axis : std::string_view("xyz").substr(0, dim)) {
    columns.push_back(fmt::format("{}_{}_{}", what, axis, name));
  }
}

}  // namespace coapt::cases::detail
