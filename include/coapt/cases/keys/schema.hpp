// The JSON Schema of case files, written from the declarations that the readers use.
#pragma once

#include <string>

#include "coapt/driver/models/continuum.hpp"
#include "coapt/driver/models/coupling.hpp"
#include "coapt/driver/models/walls.hpp"
#include "coapt/driver/parameters/keys.hpp"

namespace coapt::cases::detail {

/// The text of case.schema.json. It covers the keys that cases share with programs by running their readers.
std::string schema();

}  // namespace coapt::cases::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/cases/keys/schema.ipp"
#endif
