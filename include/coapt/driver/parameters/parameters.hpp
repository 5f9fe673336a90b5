// The parameters of a program. Asking for one declares it, so no list of keys has to be kept in step with the code.
#pragma once

#include <cstdint>
#include <filesystem>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/driver/parameters/settings.hpp"

namespace coapt::driver {

/// The finite numbers from `low` to `high`. An end belongs to the interval unless it is open.
struct Interval {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool open_low = false;
  bool open_high = false;

  [[nodiscard]] bool contains(double x) const;
};

inline constexpr Interval finite{};
inline constexpr Interval non_negative{.low = 0};
inline constexpr Interval positive{.low = 0, .open_low = true};

/// Both ends are allowed.
struct IntegerRange {
  int low = std::numeric_limits<int>::min();
  int high = std::numeric_limits<int>::max();
};

namespace detail {

/// Stands for a list or a group, whose members are parameters of their own.
enum class Container : std::uint8_t { list, group };

/// What a value must be.
struct Rule {
  enum class Type : std::uint8_t { number, integer, flag, text };

  Type type = Type::text;
  Interval interval{};                 ///< of a number, whole or not
  std::vector<std::string> choices{};  ///< of a text, which is free if there are none
  std::string purpose{};               ///< of a free text, for --help
};

struct Parameter {
  using Value = std::variant<int, double, std::string, bool, Container>;

  std::string key;
  Value value;
  std::optional<Value> fallback{};  ///< the default
  std::string allowed{};            ///< in words
  Rule rule{};
};

std::string to_text(const Parameter::Value& value);
std::string describe(const Rule& rule);

}  // namespace detail

/// Each getter returns the user's value or else `fallback`, and throws an InputError if that is not allowed.
class Parameters {
 public:
  explicit Parameters(detail::Settings settings = {}) : settings_(std::move(settings)) {}

  int integer(const std::string& key, int fallback, IntegerRange range = {});
  double number(const std::string& key, double fallback, const Interval& interval = finite);

  std::string choice(const std::string& key, const std::string& fallback, const std::vector<std::string>& choices) {
    return std::get<std::string>(read(key, {.choices = choices}, fallback));
  }

  bool flag(const std::string& key, bool fallback) { return std::get<bool>(read(key, {.type = Type::flag}, fallback)); }

  /// `allowed` says what it is for.
  std::string text(const std::string& key, const std::string& fallback, const std::string& allowed) {
    std::string value = std::get<std::string>(read(key, {.purpose = allowed}, fallback));
    if (std::error_code ignored; std::filesystem::is_regular_file(value, ignored)) {
      reads(value);
    }
    return value;
  }

  /// Checks and declares a key, for the getters above and for case files. Without a fallback the key must be given.
  /// `meaning` is the number that a text with a unit stands for: that is checked, and the text is recorded.
  detail::Parameter::Value read(const std::string& key, const detail::Rule& rule,
                                const std::optional<detail::Parameter::Value>& fallback,
                                std::optional<double> meaning = {});

  /// What the user gave for the key itself, or null. Like `has`, this does not declare it.
  [[nodiscard]] const detail::Setting* given(const std::string& key);

  /// Whether the user gave the key, or any key under it.
  [[nodiscard]] bool has(const std::string& key) { return given(key) != nullptr || !members(key).empty(); }

  /// The names that the user gave directly under a key, in alphabetical order.
  [[nodiscard]] std::set<std::string> members(const std::string& key) const;

  /// Where the key, or the first key under it, was given.
  [[nodiscard]] std::string origin(const std::string& key) const;

  /// For a list or a group, which `read` does not take.
  void declare(detail::Parameter parameter);

  /// Refuses the key, or any key under it, because the other parameters leave it without effect.
  void inapplicable(const std::string& key, const std::string& reason);

  /// Whether the key, or any key under it, differs from its default. Only keys that were already asked for count.
  [[nodiscard]] bool changed(std::string_view key) const;

  [[nodiscard]] bool changed(std::initializer_list<std::string_view> keys) const;

  /// Where the message on an unknown key sends the user.
  void refer_to(std::string guide) { guide_ = std::move(guide); }

  /// Says that the run reads a file, so that its results never replace that. A key whose text names a file says so
  /// itself.
  void reads(const std::filesystem::path& file) { inputs_.insert(file); }

  [[nodiscard]] const std::set<std::filesystem::path>& inputs() const { return inputs_; }

  /// In the order they were asked for.
  [[nodiscard]] const std::vector<detail::Parameter>& declared() const { return declared_; }

  /// Refuses every setting that nobody asked for. No parameter can be declared afterwards.
  void close();

 private:
  using Kind = detail::Setting::Kind;
  using Type = detail::Rule::Type;

  [[nodiscard]] std::string advice(const std::string& given) const;

  detail::Settings settings_;
  std::vector<detail::Parameter> declared_;
  std::map<std::string, std::size_t> places_;  // of each key among those
  std::set<std::string> offered_;
  std::set<std::filesystem::path> inputs_;
  std::map<std::string, std::string> inapplicable_;
  std::string guide_ = "--help lists them all";
  bool closed_ = false;
};

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/parameters/parameters.ipp"
#endif
