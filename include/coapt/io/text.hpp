// Small tools for the text that people type and the markup that programs read.
#pragma once

#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace coapt::io::detail {

/// Without the blanks at its ends, including the no-break spaces that come with pasted text.
inline std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" ", "\t", "\r", "\n", "\u00a0"}) {
      text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
      text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
    }
  }
  return text;
}

/// The finite number that the whole of `text` spells, in any locale.
inline std::optional<double> to_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  double value = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value);
  const bool valid = result.ec == std::errc{} && result.ptr == end && std::isfinite(value);
  return valid ? std::optional(value) : std::nullopt;
}

/// Safe as the content of an XML or HTML element, or of an attribute in double quotes.
inline std::string escape(std::string_view text) {
  std::string result;
  for (const char c : text) {
    switch (c) {
      case '&':
        result += "&amp;";
        break;
      case '<':
        result += "&lt;";
        break;
      case '>':
        result += "&gt;";
        break;
      case '"':
        result += "&quot;";
        break;
      default:
        result += c;
    }
  }
  return result;
}

inline std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string result((bytes.size() + 2) / 3 * 4, '=');
  std::size_t next = 0;
  std::uint32_t pending = 0;
  int bits = 0;
  for (const char byte : bytes) {
    pending = pending << 8 | static_cast<unsigned char>(byte);
    for (bits += 8; bits >= 6; bits -= 6) {
      result[next++] = digits[pending >> (bits - 6) & 63];
    }
  }
  if (bits > 0) {
    result[next] = digits[pending << (6 - bits) & 63];
  }
  return result;
}

}  // namespace coapt::io::detail
