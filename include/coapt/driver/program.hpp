// The frame of a program: from the command line to the results on disk and the exit status.
#pragma once

#include <algorithm>
#include <exception>
#include <filesystem>
#include <functional>
#include <iostream>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/parallel.hpp"
#include "coapt/driver/command_line.hpp"
#include "coapt/driver/parameters.hpp"
#include "coapt/driver/record.hpp"
#include "coapt/driver/report/page.hpp"
#include "coapt/driver/run.hpp"
#include "coapt/driver/summary.hpp"

namespace coapt::driver {

namespace detail {

/// Leaves the program's body once --help or --print-config is answered. It is no std::exception, so that the body's
/// own handlers let it pass.
struct Answered {};

inline std::string help(const About& about, const std::vector<Parameter>& parameters) {
  std::string text =
      fmt::format("{}\n\n{}\n\nUsage: {} [PARAMETERS.json] [FLAG]...\n\n", about.title, about.description, about.name);
  text += fmt::format(flags_help, about.name);
  text += "\nKeys and their values. Other keys may apply with other choices.\n\n";
  for (const auto& parameter : parameters) {
    text += fmt::format("  {:<22} {:<12} {}\n", parameter.key, to_text(parameter.value), parameter.allowed);
  }
  return text;
}

inline std::string closing_lines(const Record& record) {
  std::string text = fmt::format("  {} steps in {}\n", record.history.rows(), duration_text(record.wall_seconds));
  for (const auto& comparison : record.comparisons) {
    const Verdict verdict = judge(record.history, comparison);
    text += verdict.error ? fmt::format("  error against the {}: {:.3g} % ({}; {:g} <= t <= {:g})\n", comparison.label,
                                        100 * *verdict.error, post::detail::join(comparison.columns, ", "),
                                        verdict.from, verdict.to)
                          : fmt::format("  not compared with the {}: {}\n", comparison.label, verdict.obstacle);
  }
  for (const auto& [name, value] : record.results) {
    text += fmt::format("  {}: {:.6g}\n", name, value);
  }
  return text + fmt::format("  report: {}\n", (record.directory / "report.html").string());
}

}  // namespace detail

/// What driver::main hands to the body of a program.
class Program {
 public:
  [[nodiscard]] Parameters& parameters() { return parameters_; }

  /// Ends the declaration of parameters: refuses unknown keys, and answers --help and --print-config by leaving the
  /// body. Only then does it touch the folder of results, clearing it of an earlier run's.
  [[nodiscard]] Run start() {
    if (started_) {
      throw Error("a program starts only once");
    }
    if (line_.help) {
      std::cout << detail::help(record_.about, parameters_.declared());
      throw detail::Answered{};
    }
    parameters_.close();
    if (line_.print_config) {
      std::cout << detail::dump(detail::nest(parameters_.declared()));
      throw detail::Answered{};
    }
    record_.parameters = parameters_.declared();
    prepare_directory();
    started_ = true;
    if (!record_.quiet) {
      std::cout << fmt::format("{}: {}\n", record_.about.name, record_.about.title) << std::flush;
    }
    return Run(record_);
  }

 private:
  friend int main(const About& about, int argc, const char* const* argv, const std::function<void(Program&)>& body);

  explicit Program(const About& about) { record_.about = about; }

  void read(const std::vector<std::string>& words) {
    line_ = detail::parse_command_line(words);
    parameters_ = Parameters(line_.settings);
    if (line_.threads) {
      set_thread_count(*line_.threads);
    }
    record_.threads = thread_count();
    record_.directory = line_.out.value_or("results/" + record_.about.name);
    record_.quiet = line_.quiet;
  }

  void prepare_directory() {
    const auto& directory = record_.directory;
    try {
      std::filesystem::create_directories(directory);
      io::write_file(directory / "summary.json", detail::summary(record_));
      std::filesystem::remove(directory / "history.csv");
      std::filesystem::remove(directory / "report.html");
      io::remove_series(directory / "fluid.pvd");
      io::remove_series(directory / "solid.pvd");
    } catch (const std::runtime_error& error) {
      throw InputError(
          fmt::format("the results cannot go to '{}' ({}); choose another --out", directory.string(), error.what()));
    }
  }

  void finish() {
    if (!started_) {
      return;
    }
    record_.status = record_.status == "running" ? "ok" : record_.status;
    record_.wall_seconds = timer_.seconds();
    record_.peak_memory = detail::peak_memory_bytes();
    io::write_file(record_.directory / "summary.json", detail::summary(record_));
    io::write_file(record_.directory / "report.html", detail::report(record_));
    if (!record_.quiet) {
      std::cout << detail::closing_lines(record_);
    }
  }

  /// The exit status that `work` earns.
  int attempt(const std::function<void()>& work) {
    const auto fail = [&](int status, const std::string& message) {
      record_.status = "failed";
      record_.message = message;
      std::cerr << fmt::format("{}: error: {}\n", record_.about.name, message);
      return status;
    };
    try {
      work();
      return 0;
    } catch (const detail::Answered&) {
      return 0;
    } catch (const InputError& error) {
      return fail(2, error.what());
    } catch (const std::bad_alloc&) {
      return fail(1, "out of memory; try a coarser mesh");
    } catch (const std::exception& error) {
      return fail(1, error.what());
    }
  }

  detail::Timer timer_;
  detail::CommandLine line_;
  Parameters parameters_;
  detail::Record record_;
  bool started_ = false;
};

/// Runs `body`, which asks for its parameters, calls `start` and marches. Returns the exit status: 0 for success, 2 for
/// an InputError, 1 for any other failure. Once started, a run leaves a summary and a report however it ends.
inline int main(const About& about, int argc, const char* const* argv, const std::function<void(Program&)>& body) {
  Program program(about);
  const int status = program.attempt([&] {
    program.read(std::vector<std::string>(argv + std::min(argc, 1), argv + argc));
    body(program);
    if (!program.started_) {
      throw Error("the program never called start(), so its flags and keys went unchecked");
    }
  });
  return std::max(status, program.attempt([&] { program.finish(); }));
}

}  // namespace coapt::driver
