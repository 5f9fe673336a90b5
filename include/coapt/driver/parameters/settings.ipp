// The bodies of what settings.hpp declares.
#pragma once

#include <nlohmann/json.hpp>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/driver/parameters/settings.hpp"
#include "coapt/io/file.hpp"
#include "coapt/io/text.hpp"

namespace coapt::driver::detail {

COAPT_FUNC std::optional<bool> Setting::flag() const {
  return kind != Kind::string && (text == "true" || text == "false") ? std::optional(text == "true") : std::nullopt;
}

COAPT_FUNC std::optional<double> Setting::number() const {
  return kind == Kind::number || kind == Kind::untyped ? io::detail::to_number(text) : std::nullopt;
}

COAPT_FUNC bool under(std::string_view key, std::string_view group) {
  return key.starts_with(group) && (key.size() == group.size() || key[group.size()] == '.');
}

/// Flattens JSON as it is parsed. A parsed document would already have dropped one of two equal keys.
class SettingsReader {
 public:
  explicit SettingsReader(std::string file) : file_(std::move(file)) {}

  [[nodiscard]] const Settings& settings() const { return settings_; }

  bool null() { return add("null", other); }
  bool boolean(bool value) { return add(value ? "true" : "false", Setting::Kind::boolean); }
  bool number_integer(std::int64_t value) { return add(std::to_string(value), number); }
  bool number_unsigned(std::uint64_t value) { return add(std::to_string(value), number); }
  bool number_float(double /*value*/, const std::string& text) { return add(text, number); }
  bool string(const std::string& text) { return add(text, Setting::Kind::string); }
  bool binary(const std::vector<std::uint8_t>& /*bytes*/) { return add("binary data", other); }

  bool start_array(std::size_t /*size*/) {
    add("a list", Setting::Kind::list);
    return open(/*list=*/true);
  }

  bool end_array() {
    groups_.pop_back();
    return true;
  }

  bool start_object(std::size_t /*size*/) {
    name_item();
    return open(/*list=*/false);
  }

  bool key(const std::string& name) {
    key_ = groups_.size() == 1 ? name : groups_.back().key + "." + name;
    require(key_.size() <= 256, "{} has a key of more than 256 characters, which starts '{:.40}'", file_, key_);
    require(groups_.back().names.insert(name).second, "{} gives '{}' twice; keep one", file_, key_);
    return true;
  }

  bool end_object() {
    if (groups_.size() > 1 && groups_.back().names.empty()) {
      store("a group", Setting::Kind::empty_group);
    }
    groups_.pop_back();
    return true;
  }

  [[noreturn]] bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const std::exception& error) {
    const std::string_view message = error.what();
    throw InputError(fmt::format("{} is not valid JSON{}: {}", file_, key_.empty() ? "" : " at or after '" + key_ + "'",
                                 message.substr(message.find("] ") + 2)));
  }

 private:
  static constexpr auto number = Setting::Kind::number;
  static constexpr auto other = Setting::Kind::other;

  struct Group {
    std::string key;
    bool list = false;
    int items = 0;
    std::set<std::string> names{};
  };

  bool open(bool list) {
    require(groups_.size() < 32, "{} nests its groups and lists more than 32 deep", file_);
    groups_.push_back({.key = key_, .list = list});
    return true;
  }

  void name_item() {
    if (!groups_.empty() && groups_.back().list) {
      key_ = fmt::format("{}.{}", groups_.back().key, groups_.back().items++);
    }
  }

  bool add(const std::string& text, Setting::Kind kind) {
    require(!groups_.empty(), "{} must hold a JSON object, such as --print-config prints", file_);
    name_item();
    store(text, kind);
    return true;
  }

  void store(const std::string& text, Setting::Kind kind) {
    require(settings_.emplace(key_, Setting{text, kind, file_}).second, "{} gives '{}' twice; keep one", file_, key_);
  }

  std::string file_;
  Settings settings_;
  std::vector<Group> groups_;
  std::string key_;
};

COAPT_FUNC Settings parse_settings(const std::string& text, const std::string& origin) {
  SettingsReader reader(origin);
  nlohmann::json::sax_parse(text, &reader, nlohmann::json::input_format_t::json, /*strict=*/true,
                            /*ignore_comments=*/true);
  return reader.settings();
}

COAPT_FUNC Settings read_settings(const std::filesystem::path& path) {
  constexpr std::size_t limit = 4 << 20;
  return parse_settings(io::detail::read_text(path, limit), path.string());
}

}  // namespace coapt::driver::detail
