// The flags that every program takes, and the status that it fails with.
#pragma once

#include <filesystem>
#include <new>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "coapt/core/error.hpp"
#include "coapt/driver/parameters/settings.hpp"

namespace coapt::driver::detail {

/// What differs between the programs that take these flags.
struct Usage {
  std::string program = "program";
  std::string file = "PARAMETERS.json";
  std::string results = "results/NAME";  ///< the default folder
  bool runs = true;                      ///< if not, the flags that steer a run are refused
};

struct CommandLine {
  Settings settings;  ///< of the parameter file and of --set together
  std::optional<std::filesystem::path> file;
  std::optional<std::string> out;
  std::optional<int> threads;
  std::optional<double> checkpoint_seconds;
  bool restart = false;
  bool overwrite = false;
  bool print_config = false;
  bool quiet = false;
  std::optional<std::string> help;  ///< the description of the flags, if --help asks for it
};

/// Why a word cannot be a flag's value, or nothing. CLI11 alone would take "--out --quiet" for a folder of that name.
std::string fault_of_value(const std::string& word);

/// The exit status that a failure earns, and what to say of it.
std::pair<int, std::string> verdict_on(const std::exception& error);

/// `words` leaves out the program's name.
CommandLine parse_command_line(std::span<const std::string> words, const Usage& usage = {});

}  // namespace coapt::driver::detail

#ifndef COAPT_COMPILED
#include "coapt/driver/parameters/command_line.ipp"
#endif
