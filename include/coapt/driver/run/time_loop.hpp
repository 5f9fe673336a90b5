// Steps a model through time, writes what it does, and saves it so that another run can go on.
#pragma once

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/state.hpp"
#include "coapt/driver/run/folder.hpp"
#include "coapt/driver/run/frames.hpp"
#include "coapt/driver/run/identity.hpp"
#include "coapt/driver/run/retry.hpp"
#include "coapt/driver/run/signals.hpp"
#include "coapt/driver/run/summary.hpp"
#include "coapt/io/checkpoint.hpp"
#include "coapt/io/csv_writer.hpp"

namespace coapt::driver::detail {

/// From `start`, where a run that has been `resumed` may be at its end already.
inline int step_count(Record& record, const Schedule& schedule, double start, bool resumed) {
  require_positive("time.step", schedule.step);
  require(schedule.end > start - (resumed ? schedule.step * (1 - 1e-6) : 0),
          "time.end must lie after the {} at {:.12g}, not at {}", resumed ? "checkpoint" : "start", start,
          schedule.end);
  require(schedule.output_every >= 0, "output.every must not be negative, but is {}", schedule.output_every);
  const double exact = (schedule.end - start) / schedule.step;
  require(exact <= 1e9, "time.end = {} is more than 1e9 steps of time.step = {} away", schedule.end, schedule.step);
  const double round_off = 1e-10 * std::max(exact, std::abs(schedule.end) / schedule.step);
  if (std::abs(exact - std::round(exact)) <= round_off && (exact > 0.5 || resumed)) {
    return static_cast<int>(std::round(exact));
  }
  const double steps = std::max(resumed ? 0.0 : 1.0, std::ceil(exact));
  warn(record, "time.end",
       fmt::format("no step of time.step = {} lands on time.end = {}, so the run ends at {:.12g}", schedule.step,
                   schedule.end, start + steps * schedule.step));
  return static_cast<int>(steps);
}

class TimeLoop {
 public:
  /// Loads the record's checkpoint if it has one. Nothing is written until that has been found to fit.
  /// Under mpirun it draws no bar, since a log looks like a terminal there.
  TimeLoop(Record& record, const Schedule& schedule, const AnyModel& model)
      : record_(&record),
        model_(&model),
        schedule_(schedule),
        frames_(record, model),
        first_(resume()),
        last_(first_ + step_count(record, schedule, model.time(), record.checkpoint.has_value())),
        progress_(std::cout, isatty(STDOUT_FILENO) != 0 && !record.quiet && record.team == nullptr, first_, last_) {}

  void run() {
    record_->together([] {});  // every rank has loaded its state
    record_->lead(
        [&] { frames_.claim((schedule_.output_every > 0 ? (last_ - first_) / schedule_.output_every : 0) + 3); });
    record_->checkpoint.reset();
    record_->lead([&] {
      io::detail::write_file(record_->directory / "summary.json", summary(*record_));
      history_.emplace(record_->directory / "history.csv", record_->history);
      frames_.open();
    });
    try {
      record_->together([&] { march(); });  // so that no rank takes its solver apart while the others wait
    } catch (...) {
      // The model dies with the exception, so this is the last chance to ask what it cost.
      wind_up();
      throw;
    }
    wind_up();
  }

  void archive(Archive& archive) {
    Identity identity(*record_);
    Archiver model{model_->archive};
    double seconds = record_->seconds();
    archive("identity", identity);
    std::vector<std::string> columns = record_->history.names();
    archive("list of columns in its history", columns);
    if (archive.loading()) {
      keep_only(columns);
    }
    archive("history", record_->history);
    archive("frames", frames_);
    archive("model", model);
    archive("retried", retried_);
    archive("output_seconds", output_seconds_);
    archive("wall_seconds", seconds);
    record_->earlier_seconds += archive.loading() ? seconds : 0;
  }

 private:
  [[nodiscard]] int taken() const { return record_->history.rows(); }

  /// A run goes on with the columns that it began with, though a later release may have more.
  void keep_only(const std::vector<std::string>& columns) {
    const std::vector<std::string>& all = record_->history.names();
    for (const std::string& column : columns) {
      require(record_->history.has(column),
              "the state was saved from a model with another list of columns in its history");
      kept_.push_back(std::ranges::find(all, column) - all.begin());
    }
    offered_ = all.size();
  }

  int resume() {
    if (record_->checkpoint) {
      try {
        require(static_cast<bool>(model_->archive), "this program's model gives no state to load it into");
        load_state(*this, *record_->checkpoint);
      } catch (const InputError& error) {
        throw InputError(
            fmt::format("the checkpoint in '{}' does not fit: {}", record_->directory.string(), error.what()));
      }
    }
    return taken();
  }

  void march() {
    StopRequest request(record_->team == nullptr);
    prepare_end(request);
    const Timer timer;
    if (first_ == 0 || first_ == last_) {
      write_frame();
    }
    int signal = 0;
    while (taken() < last_ && (signal = static_cast<int>(record_->greatest(request.signal()))) == 0) {
      take_step(request);
      if (!record_->quiet) {
        progress_.show(taken(), model_->time(), timer.seconds());
      }
      if (taken() < last_ && record_->greatest(since_saved_.seconds()) >= record_->checkpoint_seconds.value_or(30)) {
        save();
        prepare_end(request);
      }
    }
    save();
    if (taken() < last_) {
      throw coapt::detail::Interrupted{signal};
    }
    record_->finished = true;
  }

  /// The summary of a run that ends now, as far as its checkpoint goes.
  void prepare_end(StopRequest& request) const {
    if (record_->leads()) {
      const std::string message =
          fmt::format("stopped by a signal within a step; --restart goes on from step {}", taken());
      request.leave((record_->directory / "summary.json").string(), summary(*record_, "interrupted", message),
                    fmt::format("{}: {}\n", record_->about.name, message));
    }
  }

  void take_step(StopRequest& request) {
    const int step = taken() + 1;
    const double before = model_->time();
    try {
      request.take([&] { advance(); });
      const double gone = model_->time() - before;
      if (!(std::abs(gone - schedule_.step) <= 1e-6 * schedule_.step)) {
        throw Error(fmt::format("the model advanced by {}, but the schedule's step is {}", gone, schedule_.step));
      }
      write_row();
      if (step == last_ || (schedule_.output_every > 0 && step % schedule_.output_every == 0)) {
        write_frame();
      }
    } catch (const SolveError& error) {
      if (model_->time() == before) {
        keep_last_good_state();
      }
      throw SolveError(fmt::format("in step {}, from t = {:g}: {}", step, before, error.what()));
    } catch (const coapt::detail::Interrupted&) {
      if (model_->time() != before) {  // it has no state to save
        throw;
      }
    } catch (const InputError&) {  // as from a formula that stops being finite
      if (model_->time() == before) {
        keep_last_good_state();
      }
      throw;
    }
  }

  void advance() {
    const double before = model_->time();
    if (const auto cause = step_or_parts(*model_, schedule_.step, record_->team)) {
      ++retried_;
      progress_.clear();
      warn(*record_, "retry", fmt::format("the step from t = {:g} was taken in parts, because {}", before, *cause));
    }
  }

  void keep_last_good_state() {
    try {
      write_frame();
      if (taken() > 0) {
        save();
      }
    } catch (const Error& error) {  // which must not hide the first
      warn(*record_, "output", fmt::format("the state before the failure could not be written: {}", error.what()));
    }
  }

  void save() {
    if (model_->archive) {
      const Stopwatch stopwatch(output_seconds_);
      record_->lead([&] {
        io::save(record_->directory / checkpoint_name, *this);
        record_->saved_step = taken();
        record_->wall_seconds = record_->seconds();
        io::detail::write_file(record_->directory / "summary.json", summary(*record_));
      });
    }
    since_saved_ = {};
  }

  void write_row() {
    const Stopwatch stopwatch(output_seconds_);
    std::vector<double> row;
    if (model_->row) {
      record_->together([&] { row = model_->row(); });
    }
    row.insert(row.begin(), model_->time());
    if (row.size() == offered_) {
      const std::vector<double> all = std::exchange(row, {});
      std::ranges::transform(kept_, std::back_inserter(row), [&](std::size_t place) { return all[place]; });
    }
    record_->lead([&] { history_->write(row); });
    record_->history.append(row);
  }

  void write_frame() {
    if (frames_.last() != taken()) {
      const Stopwatch stopwatch(output_seconds_);
      record_->together([&] { frames_.write(taken()); });
      gather_statistics();
    }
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
    if (retried_ > 0) {
      latest.counts["retried_steps"] = retried_;
    }
    record_->statistics = std::move(latest);
  }

  void wind_up() {
    progress_.clear();
    gather_statistics();
  }

  Record* record_;
  const AnyModel* model_;
  Schedule schedule_;
  Frames frames_;
  std::vector<std::size_t> kept_;  // after a restart: the places of its columns
  std::size_t offered_ = 0;        // among so many
  int retried_ = 0;
  double output_seconds_ = 0;
  int first_;  // the steps taken before this run, and by its end
  int last_;
  Progress progress_;
  std::optional<io::CsvWriter> history_;
  std::map<std::string, std::string> model_warnings_;
  Timer since_saved_;
};

}  // namespace coapt::driver::detail
