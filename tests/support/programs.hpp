// Runs the example programs as a user would, and reads what they wrote.
#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "coapt/io/csv_reader.hpp"
#include "io/scratch.hpp"

namespace support {

class Execution {
 public:
  /// Each setting is KEY=VALUE.
  Execution(const std::string& program, const std::vector<std::string>& settings) {
    std::string command = fmt::format("'{}/{}' --quiet --out '{}'", COAPT_EXAMPLES_DIR, program, scratch_ / "out");
    for (const auto& setting : settings) {
      command += " --set " + setting;
    }
    // NOLINTNEXTLINE(bugprone-command-processor): a user runs it from a shell too.
    const int code = std::system(fmt::format("{} 2> '{}'", command, scratch_ / "errors").c_str());
    status_ = WIFEXITED(code) ? WEXITSTATUS(code) : -1;
  }

  [[nodiscard]] int status() const { return status_; }
  [[nodiscard]] bool wrote(const std::string& name) const {
    return std::filesystem::exists(scratch_ / ("out/" + name));
  }
  [[nodiscard]] std::string errors() const { return coapt::io::read_text(scratch_ / "errors"); }
  [[nodiscard]] coapt::post::Table history() const { return coapt::io::read_csv(scratch_ / "out/history.csv"); }
  [[nodiscard]] nlohmann::json summary() const {
    return nlohmann::json::parse(coapt::io::read_text(scratch_ / "out/summary.json"));
  }
  [[nodiscard]] double result(const std::string& name) const { return summary().at("results").at(name); }
  /// Against the program's reference curve, in per cent.
  [[nodiscard]] double error() const {
    return 100 * summary().at("comparisons").at(0).at("relative_error").get<double>();
  }

 private:
  coapt::testing::Scratch scratch_;
  int status_ = 0;
};

}  // namespace support
