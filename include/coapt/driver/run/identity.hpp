// Which run a checkpoint is of, and whether another may go on from it.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "coapt/core/archive.hpp"
#include "coapt/core/version.hpp"
#include "coapt/driver/run/record.hpp"

namespace coapt::driver::detail {

struct Identity {
  std::string program;
  std::string release;
  int threads = 0;
  int ranks = 0;  ///< zero without MPI
  std::map<std::string, std::string> parameters;

  Identity() = default;
  explicit Identity(const Record& record)
      : program(record.about.name),
        release(version),
        threads(record.threads),
        ranks(record.team != nullptr ? record.ranks() : 0) {
    for (const auto& parameter : record.parameters) {
      parameters[parameter.key] = to_text(parameter.value);
    }
  }

  void archive(Archive& archive) {
    archive("program", program);
    archive("release", release);
    archive("threads", threads);
    archive("ranks", ranks);
    archive("parameters", parameters);
  }
};

/// Throws unless the run differs from the saved one only in what a restart may change. A key that the saved run did not
/// know is allowed at its default, since a later release may have added it.
inline void require_same_run(const Identity& saved, Record& record) {
  const Identity own(record);
  const std::string folder = record.directory.string();
  require(saved.program == own.program, "the checkpoint in '{}' is of the program {}", folder, saved.program);
  constexpr std::array free{"time.end",
                            "time.step",
                            "output.every",
                            "output.compare",
                            "title",
                            "description",
                            "solver.tolerance",
                            "solver.linear_tolerance",
                            "solver.halvings",
                            "coupling.tolerance",
                            "coupling.iteration_limit"};
  const auto differ = [&](const std::string& key, const std::string& was, const std::string& is) {
    require(
        was == is || std::ranges::count(free, key) > 0,
        "the run in '{}' had '{}' = {}, but now it is {}; restart with the same parameters, of which only time.end, "
        "time.step, output.every, and the tolerances and limits of solver and coupling may change",
        folder, key, was, is);
  };
  for (const auto& [key, was] : saved.parameters) {
    differ(key, was, own.parameters.contains(key) ? own.parameters.at(key) : "unset");
  }
  for (const auto& parameter : record.parameters) {
    if (!saved.parameters.contains(parameter.key) && parameter.value != parameter.fallback) {
      differ(parameter.key, "unset", to_text(parameter.value));
    }
  }
  if (saved.ranks > 0 && own.ranks == 0) {
    warn(record, "restart",
         fmt::format("the checkpoint is from {} ranks, so this run agrees with an unbroken one to the solver's "
                     "tolerance, not bit for bit",
                     saved.ranks));
  } else if (own.ranks == 0 && (saved.threads != own.threads || saved.release != own.release)) {
    warn(record, "restart",
         fmt::format(
             "the checkpoint is from Coapt {} with --threads {}, so this run does not repeat an unbroken one bit "
             "for bit",
             saved.release, saved.threads));
  }
}

}  // namespace coapt::driver::detail
