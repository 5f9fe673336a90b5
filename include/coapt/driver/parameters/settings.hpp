// What the user asked for, in a parameter file or on the command line, before a program gives it a meaning.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "coapt/core/error.hpp"

namespace coapt::driver::detail {

struct Setting {
  /// JSON says what type a value has. On the command line it is `untyped`, and takes the type of its parameter.
  enum class Kind : std::uint8_t { untyped, number, string, boolean, list, empty_group, other };

  std::string text;
  Kind kind = Kind::untyped;
  std::string origin = "--set";

  /// A word in quotes is a text, and no flag.
  [[nodiscard]] std::optional<bool> flag() const;

  [[nodiscard]] std::optional<double> number() const;
};

/// By dotted key. The items of a list have their places, from zero, for names.
using Settings = std::map<std::string, Setting>;

/// Whether `key` is `group` or lies in it.
bool under(std::string_view key, std::string_view group);

/// Keys may be nested or dotted. Comments are allowed.
Settings parse_settings(const std::string& text, const std::string& origin);

Settings read_settings(const std::filesystem::path& path);

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/parameters/settings.ipp"
#endif
