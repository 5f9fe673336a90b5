// A run that has started: what a program does once its parameters are settled.
#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/error.hpp"
#include "coapt/driver/models/model.hpp"
#include "coapt/driver/run/record.hpp"
#include "coapt/post/histories/history.hpp"

namespace coapt::driver {

/// A handle, given out by Program::start. The summary and the report are written when the program's body ends.
class Run {
 public:
  /// Draws the reference under the history, and reports the relative error. A run may have several.
  void compare(Comparison comparison);

  /// Draws their histories under this run's, and sets their figures beside its own.
  void show_beside(std::vector<OtherRun> others) { record_->others = std::move(others); }

  /// Advances the model to the end of the schedule, writing a row of the history after each step. Under --restart the
  /// model is first given its saved state.
  void march(const Schedule& schedule, const AnyModel& model);

  /// False before the first step, and if a restart was refused.
  [[nodiscard]] bool has_results() const { return history().rows() > 0 && !record_->checkpoint; }
  /// Whether the model has come to the end of the schedule.
  [[nodiscard]] bool finished() const { return record_->finished; }

  [[nodiscard]] const post::Table& history() const { return record_->history; }
  [[nodiscard]] const std::filesystem::path& directory() const { return record_->directory; }

  /// The path for a further file of results, which a run that replaces this one will remove. If another's file has
  /// that name, this one gets a number.
  [[nodiscard]] std::filesystem::path file(const std::string& name);

  /// Adds a headline figure to the terminal, the summary and the report.
  void result(const std::string& name, double value) { record_->results[name] = value; }

  [[nodiscard]] std::map<std::string, double> results() const { return record_->results; }

  /// For a program whose units depend on its parameters.
  void measure_in(Units units) { record_->about.units = std::move(units); }

  /// Has the report's pictures show the frames nearest to these times, among others.
  void show(std::vector<double> times) { record_->moments = std::move(times); }

  /// Has the report lead with a plot of two pressures and a flow.
  void lead_with(Overview overview) { record_->overview = std::move(overview); }

  /// Has the report show a valve open and shut, and its pressure drop.
  void show_valve(ValveView valve);

  /// Has the report's pictures in 2D show only the box between two corners.
  void focus(const std::array<double, 2>& low, const std::array<double, 2>& high) {
    record_->focus = {low[0], low[1], high[0], high[1]};
  }

  /// Prints a warning and keeps it for the summary and the report, one to a topic.
  void warn(const std::string& topic, const std::string& message) { detail::warn(*record_, topic, message); }

 private:
  friend class Program;

  explicit Run(detail::Record& record) : record_(&record) {}

  [[nodiscard]] bool marched() const { return !history().names().empty(); }

  static void require_columns(const Comparison& comparison, const post::Table& table, const std::string& what);

  detail::Record* record_;
};

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/run/run.ipp"
#endif
