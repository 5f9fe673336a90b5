// The constants of a tissue's law, from biaxial or uniaxial tests.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "coapt/post/fit/fit.hpp"
#include "coapt/solid/shell/any_material.hpp"

namespace coapt::post {

/// One stress of a sheet that keeps its volume.
struct Reading {
  int axis = 0;  ///< 0 along the fibres, and 1 across them
  double stretch = 1;
  double stress = 0;
  std::optional<double> other{};  ///< the stretch along the other axis, if that was measured
};

enum class StressMeasure : std::uint8_t {
  nominal,       ///< the force over the area at rest
  cauchy,        ///< over the present area
  second_piola,  ///< the nominal stress over the stretch
};

struct TissueTests {
  std::vector<Reading> readings;
  StressMeasure measure = StressMeasure::nominal;
  bool equibiaxial = false;  ///< whether an axis whose stretch was not measured bore the same stress; else it bore none
};

/// What a Material gives for each reading. With `post::fit` this fits a law of your own.
Vector predicted_stresses(const solid::detail::AnyMaterial& material, const TissueTests& tests);

template <solid::Material M>
Vector predicted_stresses(const M& material, const TissueTests& tests) {
  return predicted_stresses(solid::detail::any_material(material), tests);
}

struct TissueFit : Fit {
  std::vector<Constant> constants;
  std::function<Vector(const TissueTests&)> predict;  ///< by the law that was found
};

/// Those of sheets and of chords, by their names in a case file.
std::vector<std::string> tissue_models();

/// The constants that only shape a law's anisotropy are fitted if they lower the misfit by more than chance would
/// (Schwarz 1978). Otherwise they keep their defaults.
TissueFit fit_tissue(const TissueTests& tests, const std::string& model,
                     const std::map<std::string, double>& fixed = {});

}  // namespace coapt::post

#ifndef COAPT_COMPILED
#include "coapt/post/fit/tissue.ipp"
#endif
