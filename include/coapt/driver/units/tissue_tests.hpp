// Reads the tests of a tissue from a table, with their units.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "coapt/post/fit/tissue.hpp"

namespace coapt::driver {

struct TissueTable {
  std::vector<post::Reading> readings;
  std::optional<post::StressMeasure> measure{};  ///< if the header names one
  bool in_pascals = false;  ///< whether it gave the stresses a unit, which they were converted from
};

/// Its header names columns of `stretch` or `strain`, and of `stress`: one of each, or one of each for both axes. With
/// one of each, a column `direction` may say which axis a row is of. An axis is named `circumferential`, `fibre`, `x`
/// or 1, or else `radial`, `axial`, `cross`, `y` or 2. A strain is the stretch less one, unless it is named Green's.
TissueTable read_tissue_tests(const std::filesystem::path& path);

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/units/tissue_tests.ipp"
#endif
