// The parameters of a program. Asking for one declares it, so no list of keys has to be kept in step with the code.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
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
#include "coapt/core/lists.hpp"
#include "coapt/driver/settings.hpp"
#include "coapt/driver/spelling.hpp"

namespace coapt::driver {

/// The finite numbers from `low` to `high`. An end belongs to the interval unless it is open.
struct Interval {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool open_low = false;
  bool open_high = false;

  [[nodiscard]] bool contains(double x) const {
    return std::isfinite(x) && (open_low ? x > low : x >= low) && (open_high ? x < high : x <= high);
  }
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

inline std::string to_text(const Parameter::Value& value) {
  const auto text = []<class Value>(const Value& held) -> std::string {
    if constexpr (std::same_as<Value, Container>) {
      return held == Container::list ? "a list" : "a group";
    } else {
      return fmt::format("{}", held);
    }
  };
  return std::visit(text, value);
}

inline std::string describe(const Rule& rule) {
  const Interval& interval = rule.interval;
  if (rule.type == Rule::Type::flag) {
    return "true or false";
  }
  if (rule.type == Rule::Type::text) {
    return rule.choices.empty() ? "a text" : "one of " + coapt::detail::join(rule.choices, ", ");
  }
  if (rule.type == Rule::Type::integer) {
    return interval.high >= IntegerRange{}.high
               ? fmt::format("a whole number >= {}", interval.low)
               : fmt::format("a whole number from {} to {}", interval.low, interval.high);
  }
  std::vector<std::string> limits;
  if (std::isfinite(interval.low)) {
    limits.push_back(fmt::format(" {} {}", interval.open_low ? ">" : ">=", interval.low));
  }
  if (std::isfinite(interval.high)) {
    limits.push_back(fmt::format(" {} {}", interval.open_high ? "<" : "<=", interval.high));
  }
  return fmt::format("a finite number{}", coapt::detail::join(limits, " and"));
}

/// The value that a setting spells, if it has the type of the rule and keeps to it.
inline std::optional<Parameter::Value> interpret(const Setting& setting, const Rule& rule) {
  using Kind = Setting::Kind;
  if (rule.type == Rule::Type::flag) {
    return setting.flag();
  }
  if (rule.type == Rule::Type::text) {  // A number passes for its own spelling, as that of a tag does.
    const bool spelt = setting.kind == Kind::untyped || setting.kind == Kind::string || setting.kind == Kind::number;
    const bool listed = rule.choices.empty() || std::ranges::count(rule.choices, setting.text) > 0;
    return spelt && listed ? std::optional(setting.text) : std::nullopt;
  }
  const double number = setting.number().value_or(std::nan(""));
  if (rule.type == Rule::Type::number) {
    return rule.interval.contains(number) ? std::optional(number) : std::nullopt;
  }
  const bool whole = number == std::floor(number) && std::abs(number + 0.5) < IntegerRange{}.high + 1.0;
  return whole && rule.interval.contains(number) ? std::optional(static_cast<int>(number)) : std::nullopt;
}

}  // namespace detail

/// Each getter returns the user's value or else `fallback`, and throws an InputError if that is not allowed.
class Parameters {
 public:
  explicit Parameters(detail::Settings settings = {}) : settings_(std::move(settings)) {}

  int integer(const std::string& key, int fallback, IntegerRange range = {}) {
    const Interval interval{static_cast<double>(range.low), static_cast<double>(range.high)};
    return std::get<int>(read(key, {.type = Type::integer, .interval = interval}, fallback));
  }

  double number(const std::string& key, double fallback, const Interval& interval = finite) {
    return std::get<double>(read(key, {.type = Type::number, .interval = interval}, fallback));
  }

  std::string choice(const std::string& key, const std::string& fallback, const std::vector<std::string>& choices) {
    return std::get<std::string>(read(key, {.choices = choices}, fallback));
  }

  bool flag(const std::string& key, bool fallback) { return std::get<bool>(read(key, {.type = Type::flag}, fallback)); }

  /// `allowed` says what it is for.
  std::string text(const std::string& key, const std::string& fallback, const std::string& allowed) {
    return std::get<std::string>(read(key, {.purpose = allowed}, fallback));
  }

  /// Checks and declares a key, for the getters above and for case files. Without a fallback the key must be given.
  /// `meaning` is the number that a text with a unit stands for: that is checked, and the text is recorded.
  detail::Parameter::Value read(const std::string& key, const detail::Rule& rule,
                                const std::optional<detail::Parameter::Value>& fallback,
                                std::optional<double> meaning = {}) {
    const auto found = settings_.find(key);
    const detail::Setting setting =
        found != settings_.end() ? found->second : detail::Setting{detail::to_text(fallback.value())};
    const auto value = detail::interpret(meaning ? detail::Setting{detail::to_text(*meaning)} : setting, rule);
    const std::string allowed = detail::describe(rule);
    if (!value) {
      require(found != settings_.end(), "'{}' must be {}, but here its default is {}; set it", key, allowed,
              setting.text);
      const bool quoted = setting.kind == Kind::string || setting.kind == Kind::untyped;
      throw InputError(fmt::format(
          "'{}' (from {}) must be {}, not {}{}{}", key, setting.origin, allowed,
          setting.kind == Kind::string && rule.type != Type::text && !meaning ? "the text " : "",
          quoted ? fmt::format("'{}'", setting.text) : setting.text,
          rule.choices.empty() ? ""
                               : fmt::format("; the nearest is '{}'", detail::nearest(setting.text, rule.choices))));
    }
    declare({key, meaning ? setting.text : *value, fallback, rule.purpose.empty() ? allowed : rule.purpose, rule});
    return *value;
  }

  /// What the user gave for the key itself, or null. Like `has`, this does not declare it.
  [[nodiscard]] const detail::Setting* given(const std::string& key) {
    offered_.insert(key);
    const auto found = settings_.find(key);
    return found == settings_.end() ? nullptr : &found->second;
  }

  /// Whether the user gave the key, or any key under it.
  [[nodiscard]] bool has(const std::string& key) { return given(key) != nullptr || !members(key).empty(); }

  /// The names that the user gave directly under a key, in alphabetical order.
  [[nodiscard]] std::set<std::string> members(const std::string& key) const {
    const std::string prefix = key.empty() ? "" : key + ".";
    std::set<std::string> names;
    for (auto entry = settings_.lower_bound(prefix); entry != settings_.end() && entry->first.starts_with(prefix);
         ++entry) {
      names.insert(entry->first.substr(prefix.size(), entry->first.find('.', prefix.size()) - prefix.size()));
    }
    return names;
  }

  /// Where the key, or the first key under it, was given.
  [[nodiscard]] std::string origin(const std::string& key) const {
    const auto found = settings_.contains(key) ? settings_.find(key) : settings_.lower_bound(key + ".");
    return found != settings_.end() && detail::under(found->first, key) ? found->second.origin : "";
  }

  /// For a list or a group, which `read` does not take.
  void declare(detail::Parameter parameter) {
    if (closed_) {
      throw Error(fmt::format("the program asked for the parameter '{}' after it started", parameter.key));
    }
    const auto [place, fresh] = places_.try_emplace(parameter.key, declared_.size());
    if (fresh) {
      declared_.push_back(std::move(parameter));
    } else if (declared_[place->second].fallback != parameter.fallback) {
      throw Error(fmt::format("the program gave the parameter '{}' two different defaults", parameter.key));
    }
  }

  /// Refuses the key, or any key under it, because the other parameters leave it without effect.
  void inapplicable(const std::string& key, const std::string& reason) {
    for (const auto& [given, setting] : settings_) {
      require(!detail::under(given, key), "'{}' (from {}) would have no effect: {}", given, setting.origin, reason);
    }
    inapplicable_[key] = reason;
  }

  /// Whether the key, or any key under it, differs from its default. Only keys that were already asked for count.
  [[nodiscard]] bool changed(std::string_view key) const {
    return std::ranges::any_of(declared_, [&](const detail::Parameter& parameter) {
      return detail::under(parameter.key, key) && parameter.value != parameter.fallback;
    });
  }

  [[nodiscard]] bool changed(std::initializer_list<std::string_view> keys) const {
    return std::ranges::any_of(keys, [&](std::string_view key) { return changed(key); });
  }

  /// Where the message on an unknown key sends the user.
  void refer_to(std::string guide) { guide_ = std::move(guide); }

  /// In the order they were asked for.
  [[nodiscard]] const std::vector<detail::Parameter>& declared() const { return declared_; }

  /// Refuses every setting that nobody asked for. No parameter can be declared afterwards.
  void close() {
    closed_ = true;
    for (const auto& [given, setting] : settings_) {
      if (places_.contains(given)) {
        continue;
      }
      const auto member = places_.lower_bound(given + ".");
      if (member == places_.end() || !detail::under(member->first, given)) {
        throw InputError(fmt::format("unknown key '{}' (from {}); {}", given, setting.origin, advice(given)));
      }
      require(setting.kind == Kind::empty_group,
              "'{}' (from {}) is a group and takes no value; set a key in it, such as '{}'", given, setting.origin,
              member->first);
    }
  }

 private:
  using Kind = detail::Setting::Kind;
  using Type = detail::Rule::Type;

  [[nodiscard]] std::string advice(const std::string& given) const {
    std::vector<std::string> keys;
    std::ranges::transform(declared_, std::back_inserter(keys), &detail::Parameter::key);
    for (const auto& key : offered_) {  // a group that was looked for in vain may be misspelt, with the key in it
      std::size_t end = given.find('.');
      for (auto depth = std::ranges::count(key, '.'); depth > 0 && end != std::string::npos; --depth) {
        end = given.find('.', end + 1);
      }
      if (origin(key).empty() && (end == std::string::npos || detail::edit_distance(given.substr(0, end), key) <= 2)) {
        keys.push_back(key + given.substr(std::min(end, given.size())));
      }
    }
    std::string text =
        keys.empty() ? "this program has none" : fmt::format("the nearest is '{}'", detail::nearest(given, keys));
    for (const auto& [key, reason] : inapplicable_) {
      if (detail::edit_distance(given, key) <= 2) {
        text += fmt::format(" ('{}' would have no effect: {})", key, reason);
      }
    }
    return text + "; " + guide_;
  }

  detail::Settings settings_;
  std::vector<detail::Parameter> declared_;
  std::map<std::string, std::size_t> places_;  // of each key among those
  std::set<std::string> offered_;
  std::map<std::string, std::string> inapplicable_;
  std::string guide_ = "--help lists them all";
  bool closed_ = false;
};

}  // namespace coapt::driver
