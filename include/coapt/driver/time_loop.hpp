// Steps a model through time and writes what it does.
#pragma once

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <iostream>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/statistics.hpp"
#include "coapt/driver/progress.hpp"
#include "coapt/driver/record.hpp"
#include "coapt/io/csv_writer.hpp"
#include "coapt/io/pvd.hpp"

namespace coapt::driver {

struct Schedule {
  double step = 0;       ///< what one `advance` adds to the time
  double end = 0;        ///< if no step lands on it, the run goes just past it, with a warning
  int output_every = 1;  ///< steps between frames; the first and the last state are frames even if this is 0
};

/// All that the time loop knows of a model. Only `advance` and `time` are required.
struct Model {
  std::function<void()> advance;
  std::function<double()> time;
  std::vector<std::string> columns;  ///< of the history, after "time"
  std::function<std::vector<double>()> row;
  std::function<post::Snapshot()> fluid;  ///< the report draws its fields "velocity" and "pressure"
  std::function<post::Snapshot()> solid;
  std::function<Statistics()> statistics;
};

namespace detail {

/// Records a warning, and prints it unless its topic has been printed before.
inline void warn(Record& record, const std::string& topic, const std::string& message) {
  if (record.statistics.warnings.insert_or_assign(topic, message).second) {
    std::cerr << fmt::format("{}: warning: {}\n", record.about.name, message);
  }
}

inline int step_count(Record& record, const Schedule& schedule, double start) {
  require_positive("time.step", schedule.step);
  require(schedule.end > start, "time.end must lie after the start at {}, not at {}", start, schedule.end);
  require(schedule.output_every >= 0, "output.every must not be negative, but is {}", schedule.output_every);
  const double exact = (schedule.end - start) / schedule.step;
  require(exact <= 1e9, "time.end = {} is more than 1e9 steps of time.step = {} away", schedule.end, schedule.step);
  if (std::abs(exact - std::round(exact)) <= 1e-10 * exact && exact > 0.5) {
    return static_cast<int>(std::round(exact));
  }
  const double steps = std::max(1.0, std::ceil(exact));
  warn(record, "time.end",
       fmt::format("no step of time.step = {} lands on time.end = {}, so the run ends at {:.12g}", schedule.step,
                   schedule.end, start + steps * schedule.step));
  return static_cast<int>(steps);
}

class TimeLoop {
 public:
  TimeLoop(Record& record, const Schedule& schedule, const Model& model)
      : record_(&record),
        model_(&model),
        schedule_(schedule),
        steps_(step_count(record, schedule, model.time())),
        progress_(std::cout, isatty(STDOUT_FILENO) != 0 && !record.quiet, steps_),
        history_(record.directory / "history.csv", record.history.names()) {
    if (model.fluid) {
      fluid_.emplace(record.directory / "fluid.pvd");
    }
    if (model.solid) {
      solid_.emplace(record.directory / "solid.pvd");
    }
  }

  void run() {
    const Timer timer;
    try {
      write_frame(0);
      for (int step = 1; step <= steps_; ++step) {
        take_step(step);
        if (!record_->quiet) {
          progress_.show(step, model_->time(), timer.seconds());
        }
      }
    } catch (...) {
      // The model dies with the exception, so this is the last chance to ask what it cost.
      wind_up();
      throw;
    }
    wind_up();
  }

 private:
  void take_step(int step) {
    const double before = model_->time();
    try {
      model_->advance();
      const double taken = model_->time() - before;
      if (!(std::abs(taken - schedule_.step) <= 1e-6 * schedule_.step)) {
        throw Error(fmt::format("the model advanced by {}, but the schedule's step is {}", taken, schedule_.step));
      }
      write_row();
      if (step == steps_ || (schedule_.output_every > 0 && step % schedule_.output_every == 0)) {
        write_frame(step);
      }
    } catch (const SolveError& error) {
      if (model_->time() == before && last_frame_ != step - 1) {
        write_last_good_frame(step - 1);
      }
      throw SolveError(fmt::format("in step {}, from t = {:g}: {}", step, before, error.what()));
    }
  }

  void write_last_good_frame(int step) {
    try {
      write_frame(step);
    } catch (const Error& error) {  // which must not hide the first
      warn(*record_, "output", fmt::format("the state before the failure could not be written: {}", error.what()));
    }
  }

  void write_row() {
    const Stopwatch stopwatch(output_seconds_);
    std::vector<double> row = model_->row ? model_->row() : std::vector<double>{};
    row.insert(row.begin(), model_->time());
    history_.write(row);
    record_->history.append(row);
  }

  void write_frame(int step) {
    const Stopwatch stopwatch(output_seconds_);
    last_frame_ = step;
    Frame frame{.time = model_->time(), .step = step};
    if (solid_) {
      frame.solid = model_->solid();
      solid_->write(frame.time, frame.solid);
    }
    if (fluid_) {
      frame.fluid = model_->fluid();
      fluid_->write(frame.time, frame.fluid);
    }
    if (solid_ && frame.solid.dim == 3) {
      record_->surfaces.add(Frame{.time = frame.time, .step = step, .solid = frame.solid});
    }
    frame.solid.fields.clear();
    if (solid_ && frame.solid.dim == 2) {
      record_->poses.add(Frame{.time = frame.time, .step = step, .solid = frame.solid});
    }
    if (fluid_ && frame.fluid.dim == 2) {
      record_->flow.add(std::move(frame));
    }
    gather_statistics();
  }

  void gather_statistics() {
    Statistics latest = model_->statistics ? model_->statistics() : Statistics{};
    for (const auto& [topic, message] : std::exchange(model_warnings_, latest.warnings)) {
      if (!latest.warnings.contains(topic)) {  // withdrawn
        record_->statistics.warnings.erase(topic);
      }
    }
    for (const auto& [topic, message] : latest.warnings) {
      if (!record_->statistics.warnings.contains(topic)) {
        progress_.clear();
      }
      warn(*record_, topic, message);
    }
    latest.warnings = record_->statistics.warnings;
    latest.seconds["output"] += output_seconds_;
    record_->statistics = std::move(latest);
  }

  void wind_up() {
    progress_.clear();
    gather_statistics();
  }

  Record* record_;
  std::map<std::string, std::string> model_warnings_;
  const Model* model_;
  Schedule schedule_;
  int steps_;
  int last_frame_ = 0;
  Progress progress_;
  io::CsvWriter history_;
  std::optional<io::PvdWriter> fluid_;
  std::optional<io::PvdWriter> solid_;
  double output_seconds_ = 0;
};

}  // namespace detail

}  // namespace coapt::driver
