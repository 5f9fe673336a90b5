// The bodies of what command_line.hpp declares.
#pragma once

#include <CLI/CLI.hpp>
#include <nlohmann/json.hpp>
#include <string_view>
#include <vector>

#include "coapt/driver/parameters/command_line.hpp"
#include "coapt/driver/parameters/spelling.hpp"
#include "coapt/io/text.hpp"

namespace coapt::driver::detail {

/// A value that starts with a bracket is JSON. Its key is added to `keys`.
inline void add_setting(Settings& settings, std::vector<std::string>& keys, std::string_view assignment) {
  const auto equals = assignment.find('=');
  require(equals != std::string_view::npos && equals > 0, "--set takes KEY=VALUE, not '{}'", assignment);
  const std::string key(io::detail::trim(assignment.substr(0, equals)));
  Setting setting{.text = std::string(io::detail::trim(assignment.substr(equals + 1)))};
  if (setting.text.size() >= 2 && setting.text.starts_with('"') && setting.text.ends_with('"')) {
    setting = {.text = setting.text.substr(1, setting.text.size() - 2), .kind = Setting::Kind::string};
  }
  const bool nested = setting.kind == Setting::Kind::untyped && setting.text.find_first_of("[{") == 0;
  for (const auto& entry :
       nested ? parse_settings(
                    fmt::format("{{{}: {}}}",
                                nlohmann::json(key).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace),
                                setting.text),
                    "--set")
              : Settings{{key, setting}}) {
    require(settings.insert(entry).second, "--set gives '{}' twice; keep one", entry.first);
  }
  keys.push_back(key);
}

COAPT_FUNC std::string fault_of_value(const std::string& word) {
  return word.empty() || word.starts_with("--") ? "needs a value" : "";
}

COAPT_FUNC std::pair<int, std::string> verdict_on(const std::exception& error) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
    return {1, "out of memory; try a coarser mesh"};
  }
  return {dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1, error.what()};
}

COAPT_FUNC CommandLine parse_command_line(std::span<const std::string> words, const Usage& usage) {
  CommandLine line;
  std::optional<std::string> file;
  std::vector<std::string> assignments;
  bool help = false;
  CLI::App app("", usage.program);
  app.get_formatter()->column_width(28);
  app.set_help_flag();  // CLI11's own would end the parse, but the keys that a program lists depend on --set.
  app.add_flag("-h,--help", help, "Print this and stop");
  app.add_option(usage.file, file, "Values for any of the keys")->option_text(" ");
  app.add_option("--set", assignments, "One value, which overrides the file; may be repeated")
      ->option_text("KEY=VALUE")
      ->allow_extra_args(false);
  app.add_flag("--quiet", line.quiet, "Print only warnings and errors");
  if (usage.runs) {
    app.add_option("--out", line.out, fmt::format("Where the results go (default: {})", usage.results))
        ->option_text("DIR")
        ->check(fault_of_value);
    app.add_option("--threads", line.threads, "How many threads to use (default: OMP_NUM_THREADS, or one a core)")
        ->option_text("N")
        ->check(CLI::Range(1, 1024));
    CLI::Option* restart = app.add_flag("--restart", line.restart, "Go on from the checkpoint in DIR");
    app.add_flag("--overwrite", line.overwrite, "Replace the run that DIR holds")->excludes(restart)->option_text(" ");
    restart->option_text(" ");
    app.add_option("--checkpoint", line.checkpoint_seconds, "The wall time between checkpoints (default: 30)")
        ->option_text("SECONDS")
        ->check([](const std::string& word) {  // CLI11's ranges let NaN pass.
          return io::detail::to_number(word) >= 0 ? "" : fmt::format("must be a number of seconds, not '{}'", word);
        });
    app.add_flag("--print-config", line.print_config, "Print all parameters as JSON, fit to be read again, and stop");
  }
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ExtrasError&) {
    const std::string word = app.remaining().front();
    require(word.find('=') == std::string::npos || word.starts_with('-'), "'{0}' is not a file; write --set {0}", word);
    require(word.starts_with('-'), "both '{}' and '{}' are given as the parameter file; keep one", file.value_or(""),
            word);
    std::vector<std::string> flags;
    for (const CLI::Option* option : app.get_options()) {
      if (option->nonpositional()) {
        flags.push_back(option->get_name());
      }
    }
    throw InputError(fmt::format("{} has no flag '{}'; the nearest is {}, and a parameter is given as --set KEY=VALUE",
                                 usage.program, word, nearest(word.substr(0, word.find('=')), flags)));
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; --help describes the flags", error.what()));
  }
  if (help) {
    line.help = app.help();
  }
  std::vector<std::string> keys;
  for (const std::string& assignment : assignments) {
    add_setting(line.settings, keys, assignment);
  }
  if (file) {
    std::error_code ignored;
    require(file->find('=') == std::string::npos || std::filesystem::exists(*file, ignored),
            "'{0}' is not a file; write --set {0}", *file);
    line.file = *file;
    Settings given = read_settings(*line.file);
    for (const auto& key : keys) {
      std::erase_if(given, [&](const auto& entry) { return under(entry.first, key); });
    }
    line.settings.merge(given);
  }
  return line;
}

}  // namespace coapt::driver::detail
