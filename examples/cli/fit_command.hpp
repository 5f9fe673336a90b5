// `coapt fit`: the constants of a tissue's law, from a table of tests.
#pragma once

#include <string>
#include <vector>

namespace coapt::cli {

struct FitCall {
  std::string source;
  std::string model;
  std::string folder = "results/fit";
  std::string stress;              ///< the measure, if it was given
  std::vector<std::string> fixed;  ///< each as NAME=VALUE
  bool equibiaxial = false;
};

void fit_tissue(const FitCall& call);

}  // namespace coapt::cli
