// The bodies of what run.hpp declares.
#pragma once

#include "coapt/driver/run/run.hpp"
#include "coapt/driver/run/time_loop.hpp"

namespace coapt::driver {

namespace detail {

inline void march(Record& record, const Schedule& schedule, const AnyModel& model) {
  TimeLoop(record, schedule, model).run();
}

}  // namespace detail

COAPT_FUNC void Run::compare(Comparison comparison) {
  post::detail::sample_times(comparison.reference);
  require(!comparison.columns.empty(), "the comparison with the {} names no column", comparison.label);
  require_columns(comparison, comparison.reference, comparison.label);
  if (marched()) {
    require_columns(comparison, history(), "history");
  }
  record_->comparisons.push_back(std::move(comparison));
}

COAPT_FUNC void Run::march(const Schedule& schedule, const AnyModel& model) {
  if (marched() || !model.advance || !model.time) {
    throw Error("a run marches once, and needs a model with `advance` and `time`");
  }
  if (model.advance_by && !model.archive) {
    throw Error("a model with `advance_by` needs `archive`, so that it can be put back where a step began");
  }
  std::vector<std::string> names{"time"};
  names.insert(names.end(), model.columns.begin(), model.columns.end());
  record_->history = post::Table(names);
  for (const auto& comparison : record_->comparisons) {
    require_columns(comparison, history(), "history");
  }
  detail::march(*record_, schedule, model);
}

COAPT_FUNC std::filesystem::path Run::file(const std::string& name) {
  const std::filesystem::path wanted(name);
  std::string free = name;
  for (int k = 2; detail::is_taken(directory() / free) && !record_->files.contains(free); ++k) {
    free = std::filesystem::path(wanted)
               .replace_filename(fmt::format("{}_{}{}", wanted.stem().string(), k, wanted.extension().string()))
               .string();
  }
  if (free != name) {
    warn("file " + name,
         fmt::format("'{}' is not from an earlier run and is kept, so this run writes '{}'", name, free));
  }
  record_->files.insert(free);
  return directory() / free;
}

COAPT_FUNC void Run::show_valve(ValveView valve) {
  show({valve.open, valve.shut.value_or(valve.open)});
  record_->valve = std::move(valve);
}

COAPT_FUNC void Run::require_columns(const Comparison& comparison, const post::Table& table, const std::string& what) {
  for (const auto& name : comparison.columns) {
    require(table.has(name), "'{}' cannot be compared: the {} has no such column", name, what);
  }
}

}  // namespace coapt::driver
