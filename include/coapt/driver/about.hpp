// What a program says of itself, and what its history is shown with.
#pragma once

#include <array>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "coapt/post/histories/table.hpp"

namespace coapt::driver {

/// What a program's numbers are in, so that its report can give each its unit. The name of a column or of a result
/// tells what it measures, by words such as "pressure", "outflow" and "gap".
struct Units {
  std::string system{};   ///< "si", "cgs" or "mmgs"; "any" for one that has no name; empty for no units at all
  int dim = 3;            ///< in 2D, flows, forces and energies are per depth
  bool clinical = false;  ///< whether the report converts to mmHg, mL, cm² and kPa
  std::map<std::string, std::string>
      like{};  ///< for a name whose words mislead, one that measures the same, or its unit
};

struct About {
  std::string name;  ///< of the executable, and of its default folder of results
  std::string title;
  std::string description;
  Units units{};
};

/// A curve that the history should follow. Every column that the two share is drawn in the report.
struct Comparison {
  post::Table reference;
  std::string label = "reference";
  std::vector<std::string> columns;                        ///< those that enter post::relative_error
  double from = -std::numeric_limits<double>::infinity();  ///< earlier steps do not
};

/// The columns of the plot that a report leads with.
struct Overview {
  std::array<std::string, 2> pressures;
  std::string flow;
};

/// What a report shows of a valve.
struct ValveView {
  double open = 0;               ///< a time
  std::optional<double> shut{};  ///< if it has shut
  std::array<double, 3> axis{0, 0, 1};
  post::Table drops{};  ///< while the flow is forward: `pressure_drop`, `bare_pressure_drop` and `net_pressure_drop`
};

/// A run that the report shows beside this one.
struct OtherRun {
  std::string label;
  post::Table history;
  std::map<std::string, double> results{};
};

}  // namespace coapt::driver
