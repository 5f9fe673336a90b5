// The keys of a case file with their ranges, choices and defaults, from which both the readers and the schema take
// them.
#pragma once

#include "coapt/cases/keys/shared.hpp"
#include "coapt/cases/language/units.hpp"

namespace coapt::cases::detail {

/// Of the keys of a case file, which may state it as "format".
inline constexpr int format_version = 1;

namespace forms {

Form fluid();
Form solid();

/// A shared key stands here only for its description. The schema learns of it, and of others, from its reader.
Form whole_case();

}  // namespace forms

}  // namespace coapt::cases::detail

#ifndef COAPT_COMPILED_FILES
#include "coapt/cases/keys/keys.ipp"
#endif
