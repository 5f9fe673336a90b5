// The bodies of what others.hpp declares.
#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>

#include "coapt/driver/run/others.hpp"
#include "coapt/driver/run/record.hpp"
#include "coapt/io/file.hpp"

namespace coapt::driver {

COAPT_FUNC std::vector<OtherRun> read_other_runs(Parameters& keys) {
  std::vector<OtherRun> runs;
  std::istringstream list(keys.text("output.compare", "", "folders of other runs, with commas between them"));
  for (std::string name; std::getline(list, name, ',');) {
    const std::filesystem::path folder = std::filesystem::path(name) / "";
    require(std::filesystem::is_regular_file(folder / "summary.json"),
            "'output.compare' names '{}', which holds no run", name);
    keys.reads(folder / "history.csv");
    const auto summary = nlohmann::json::parse(io::detail::read_text(folder / "summary.json"), nullptr, false);
    require(summary.is_object(), "'output.compare' names '{}', whose summary.json is damaged", name);
    OtherRun& run =
        runs.emplace_back(OtherRun{folder.parent_path().filename().string(), io::read_csv(folder / "history.csv")});
    require(run.history.has("time"), "'output.compare' names '{}', whose history has no column of times", name);
    const auto results = summary.value("results", nlohmann::json::object());
    for (const auto& figure : results.items()) {
      run.results[figure.key()] = figure.value().is_number() ? figure.value().template get<double>() : std::nan("");
    }
  }
  require(runs.size() <= 3, "'output.compare' names {} runs, and a report has room for three", runs.size());
  return runs;
}

}  // namespace coapt::driver
