// All that is known about a run: what the summary, the report and the terminal are written from.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "coapt/core/statistics.hpp"
#include "coapt/core/team.hpp"
#include "coapt/driver/about.hpp"
#include "coapt/driver/parameters/parameters.hpp"
#include "coapt/driver/report/album.hpp"
#include "coapt/driver/report/slice.hpp"
#include "coapt/driver/run/progress.hpp"
#include "coapt/post/histories/history.hpp"

namespace coapt::driver::detail {

/// How a comparison came out.
struct Verdict {
  std::optional<double> error;
  double from = 0;
  double to = 0;
  std::string obstacle;  ///< why there is no error
};

Verdict judge(const post::Table& history, const Comparison& comparison);
std::int64_t peak_memory_bytes();

struct Record {
  About about;
  std::filesystem::path directory;
  bool quiet = false;
  int threads = 1;
  const Team* team = nullptr;  ///< null for one process without MPI
  std::vector<Parameter> parameters;

  std::optional<double> checkpoint_seconds;
  std::optional<std::string> checkpoint;  ///< the state to restart from, until it has been loaded
  std::optional<int> saved_step;          ///< of the last checkpoint that was written

  std::string status = "running";             ///< then "ok", "failed" or "interrupted"
  std::string message;                        ///< of the failure
  std::set<std::string> files;                ///< that the program adds to its folder
  std::set<std::string> series;               ///< its lists of frames
  std::set<std::filesystem::path> inherited;  ///< the files of the run that it goes on from
  bool finished = false;                      ///< whether it has come to the end of its schedule
  post::Table history;
  std::vector<Comparison> comparisons;
  std::vector<OtherRun> others;
  std::map<std::string, double> results;  ///< figures that the program derived
  Statistics statistics;
  Timer timer;
  double earlier_seconds = 0;  ///< of the runs that this one goes on from
  double wall_seconds = 0;
  std::int64_t peak_memory = 0;

  Album flow{32, 7};    ///< fluid and solid together
  Album poses{48, 48};  ///< the solid alone, which is cheap enough to follow more closely
  std::optional<Overview> overview;
  std::optional<ValveView> valve;
  std::vector<double> moments;  ///< that the pictures are to show
  std::optional<std::array<double, 4>> focus;
  Album surfaces{64, 4};       ///< a solid in 3D, with its fields
  std::optional<Plane> plane;  ///< that a flow in 3D is sliced by
  post::Snapshot wall;         ///< the latest

  [[nodiscard]] double seconds() const { return earlier_seconds + timer.seconds(); }

  [[nodiscard]] int ranks() const { return team != nullptr ? team->size() : 1; }
  /// Whether this is the rank that speaks, and that writes all but the pieces of the frames.
  [[nodiscard]] bool leads() const { return team == nullptr || team->rank() == 0; }
  void together(const std::function<void()>& work) const { team != nullptr ? team->together(work) : work(); }

  /// Has only that rank do the work, and all learn if it fails.
  void lead(const std::function<void()>& work) const;

  /// Over all ranks.
  [[nodiscard]] double greatest(double value) const {
    return team != nullptr ? std::ranges::max(team->gather({&value, 1})) : value;
  }
};

/// Records a warning, and prints it unless its topic has been printed before.
void warn(Record& record, const std::string& topic, const std::string& message);

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/run/record.ipp"
#endif
