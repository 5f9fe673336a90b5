// What a program says of itself, and what its history is shown with.
#pragma once

#include <limits>
#include <map>
#include <string>
#include <vector>

#include "coapt/post/histories/table.hpp"

namespace coapt::driver {

struct About {
  std::string name;  ///< of the executable, and of its default folder of results
  std::string title;
  std::string description;
};

/// A curve that the history should follow. Every column that the two share is drawn in the report.
struct Comparison {
  post::Table reference;
  std::string label = "reference";
  std::vector<std::string> columns;                        ///< those that enter post::relative_error
  double from = -std::numeric_limits<double>::infinity();  ///< earlier steps do not
};

/// A run that the report shows beside this one.
struct OtherRun {
  std::string label;
  post::Table history;
  std::map<std::string, double> results{};
};

}  // namespace coapt::driver
