// Small tools for the text that people type and the markup that programs read.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <xtl/xbase64.hpp>

#include "coapt/core/error.hpp"

namespace coapt::io::detail {

/// Valid UTF-8 that neither a terminal nor an XML parser takes for anything but text. Of the control characters, only
/// those in `kept` stay.
std::string printable(std::string_view text, std::u32string_view kept = U"");

std::string lower_case(std::string_view text);

/// Without the blanks at its ends, including the no-break spaces that come with pasted text.
std::string_view trim(std::string_view text);

/// The number that `text` starts with, in any locale, and what follows it. One that is too large is infinite.
std::optional<std::pair<double, std::string_view>> split_number(std::string_view text);

/// The finite number that the whole of `text` spells.
std::optional<double> to_number(std::string_view text);

/// Safe as the content of an XML or HTML element, or of an attribute in double quotes.
std::string escape(std::string_view text);

inline std::string base64(std::string_view bytes) { return xtl::base64encode(std::string(bytes)); }

/// Without the byte-order mark that some editors put before UTF-8.
std::string_view without_mark(std::string_view bytes);

/// The text that `bytes` hold, which must be UTF-8. `source` names their file in an error.
std::string_view decode_text(std::string_view bytes, std::string_view source);

}  // namespace coapt::io::detail

#ifndef COAPT_COMPILED
#include "coapt/io/text.ipp"
#endif
