// Earlier runs, read back from their folders to be shown beside this one.
#pragma once

#include <vector>

#include "coapt/driver/about.hpp"
#include "coapt/driver/parameters/parameters.hpp"
#include "coapt/io/csv_reader.hpp"

namespace coapt::driver {

/// Reads the key `output.compare`: folders of results, with commas between them.
std::vector<OtherRun> read_other_runs(Parameters& keys);

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/run/others.ipp"
#endif
