// The bodies of what text.hpp declares.
#pragma once

#include <fast_float/fast_float.h>
#include <utf8.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <system_error>

#include "coapt/io/text.hpp"

namespace coapt::io::detail {

COAPT_FUNC std::string printable(std::string_view text, std::u32string_view kept) {
  constexpr char32_t replacement = 0xFFFD;
  // The blank ends a last sequence that is cut short, for which version 3 of the library would throw.
  const std::string valid = utf8::replace_invalid(std::string(text) + ' ');
  std::string result;
  for (auto next = valid.begin(); next != valid.end();) {
    const char32_t code = utf8::unchecked::next(next);
    const bool control = code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0xFFFE || code == 0xFFFF;
    utf8::append(control && kept.find(code) == std::u32string_view::npos ? replacement : code,
                 std::back_inserter(result));
  }
  result.pop_back();
  return result;
}

COAPT_FUNC std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return result;
}

COAPT_FUNC std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : {" ", "\t", "\r", "\n", "\u00a0"}) {
      text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
      text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
    }
  }
  return text;
}

COAPT_FUNC std::optional<std::pair<double, std::string_view>> split_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  double value = 0;
  const auto result = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (result.ec == std::errc::invalid_argument) {
    return std::nullopt;
  }
  return std::pair{value, text.substr(result.ptr - text.data())};
}

COAPT_FUNC std::optional<double> to_number(std::string_view text) {
  const auto parts = split_number(text);
  return parts && parts->second.empty() && std::isfinite(parts->first) ? std::optional(parts->first) : std::nullopt;
}

COAPT_FUNC std::string escape(std::string_view text) {
  std::string result;
  for (const char c : printable(text, U"\t\n\r")) {
    switch (c) {
      case '\t':
      case '\n':
      case '\r':  // an attribute would turn these into spaces
        result += fmt::format("&#{};", static_cast<int>(c));
        break;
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

COAPT_FUNC std::string_view without_mark(std::string_view bytes) {
  return bytes.substr(utf8::starts_with_bom(bytes.begin(), bytes.end()) ? std::size(utf8::bom) : 0);
}

COAPT_FUNC std::string_view decode_text(std::string_view bytes, std::string_view source) {
  constexpr std::size_t shown = 12;
  const std::size_t fault = std::min(utf8::find_invalid(bytes), bytes.find('\0'));
  if (fault != std::string_view::npos) {
    throw InputError(
        fmt::format("{} is not text in UTF-8, near '{}'; save it with that encoding, or from a spreadsheet as "
                    "'CSV UTF-8'",
                    source, printable(bytes.substr(fault - std::min(fault, shown), 2 * shown))));
  }
  return without_mark(bytes);
}

}  // namespace coapt::io::detail
