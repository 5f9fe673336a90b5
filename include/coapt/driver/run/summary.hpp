// Parameters and the outcome of a run as JSON.
#pragma once

#include <algorithm>
#include <nlohmann/json.hpp>
#include <string>
#include <variant>
#include <vector>

#include "coapt/core/version.hpp"
#include "coapt/driver/parameters/parameters.hpp"
#include "coapt/driver/run/record.hpp"

namespace coapt::driver::detail {

using Json = nlohmann::json;

/// A message may quote bytes that are not UTF-8, which must not keep it from being written.
inline std::string dump(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

/// Dotted keys become nested objects and lists.
inline Json nest(const std::vector<Parameter>& parameters) {
  Json root = Json::object();
  for (const auto& parameter : parameters) {
    Json* node = &root;
    for (std::size_t begin = 0, end = 0; end != std::string::npos; begin = end + 1) {
      end = parameter.key.find('.', begin);
      const std::string name = parameter.key.substr(begin, end - begin);
      node = node->is_array() ? &(*node)[std::stoul(name)] : &(*node)[name];
    }
    const auto put = [&]<class Value>(const Value& value) {
      if constexpr (!std::same_as<Value, Container>) {
        *node = value;
      } else if (node->is_null()) {
        *node = value == Container::list ? Json::array() : Json::object();
      }
    };
    std::visit(put, parameter.value);
  }
  return root;
}

/// A figure that is not finite becomes null.
inline std::string summary(const Record& record, const std::string& status, const std::string& message) {
  Json json;
  json["program"] = record.about.name;
  json["version"] = std::string(version);
  json["status"] = status;
  if (!message.empty()) {
    json["message"] = message;
  }
  json["parameters"] = nest(record.parameters);
  json["steps"] = record.history.rows();
  json["threads"] = record.threads;
  json["ranks"] = record.ranks();
  json["wall_seconds"] = record.wall_seconds;
  json["peak_memory_bytes"] = record.peak_memory;
  json["sizes"] = record.statistics.sizes;
  json["counts"] = record.statistics.counts;
  json["seconds"] = record.statistics.seconds;
  json["measures"] = record.statistics.measures;
  json["warnings"] = record.statistics.warnings;
  json["results"] = record.results;
  json["files"] = record.files;
  json["series"] = record.series;
  json["comparisons"] = Json::array();
  for (const auto& comparison : record.comparisons) {
    const Verdict verdict = judge(record.history, comparison);
    Json entry;
    entry["label"] = comparison.label;
    entry["columns"] = comparison.columns;
    entry["relative_error"] = nullptr;
    if (verdict.error) {
      entry["relative_error"] = *verdict.error;
      entry["from"] = verdict.from;
      entry["to"] = verdict.to;
    } else {
      entry["message"] = verdict.obstacle;
    }
    json["comparisons"].push_back(entry);
  }
  return dump(json);
}

inline std::string summary(const Record& record) { return summary(record, record.status, record.message); }

}  // namespace coapt::driver::detail
