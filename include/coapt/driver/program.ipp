// The bodies of what program.hpp declares.
#pragma once

#include <algorithm>
#include <csignal>
#include <exception>
#include <nlohmann/json.hpp>
#include <utility>

#include "coapt/core/lists.hpp"
#include "coapt/driver/program.hpp"
#include "coapt/driver/report/page.hpp"
#include "coapt/driver/run/folder.hpp"
#include "coapt/driver/run/identity.hpp"
#include "coapt/driver/run/launch.hpp"
#include "coapt/driver/run/signals.hpp"
#include "coapt/driver/run/summary.hpp"
#include "coapt/io/checkpoint.hpp"

namespace coapt::driver {

namespace detail {

/// Leaves the program's body once --help or --print-config is answered. It is no std::exception, so that the body's
/// own handlers let it pass.
struct Answered {};

inline std::string help(const About& about, const std::string& flags, const std::vector<Parameter>& parameters) {
  std::string text = fmt::format("{}\n\n{}\n\n{}\n\n", about.title, about.description, io::detail::trim(flags));
  text += "Keys and their values. Other keys may apply with other choices.\n\n";
  for (const auto& parameter : parameters) {
    text += fmt::format("  {:<22} {:<12} {}\n", parameter.key, to_text(parameter.value), parameter.allowed);
  }
  return text;
}

inline std::string closing_lines(const Record& record) {
  const post::Table& history = record.history;
  std::string text = fmt::format("  {} step{} in {}\n", history.rows(), history.rows() == 1 ? "" : "s",
                                 duration_text(record.wall_seconds));
  for (std::size_t k = 1; history.rows() == 1 && k < history.names().size(); ++k) {  // as of a steady state
    if (const std::string& name = history.names()[k]; !record.results.contains(name)) {
      text += fmt::format("  {}: {:.6g}\n", name, history.column(name)[0]);
    }
  }
  for (const auto& comparison : record.comparisons) {
    const Verdict verdict = judge(record.history, comparison);
    text += verdict.error ? fmt::format("  error against the {}: {:.3g} % ({}; {:g} <= t <= {:g})\n", comparison.label,
                                        100 * *verdict.error, coapt::detail::join(comparison.columns, ", "),
                                        verdict.from, verdict.to)
                          : fmt::format("  not compared with the {}: {}\n", comparison.label, verdict.obstacle);
  }
  for (const auto& [name, value] : record.results) {
    text += fmt::format("  {}: {:.6g}\n", name, value);
  }
  return text + fmt::format("  report: {}\n", (record.directory / "report.html").string());
}

}  // namespace detail

COAPT_FUNC void Program::describe(const std::string& name, const std::string& title, const std::string& description) {
  if (started_) {
    throw Error("a program is described before it starts");
  }
  record_.directory = line_.out.value_or("results/" + name);
  record_.about.title = title;
  record_.about.description = description;
}

COAPT_FUNC Program::Program(const About& about, const Team* team) {
  record_.about = about;
  record_.team = team;
}

COAPT_FUNC void Program::say(std::ostream& stream, const std::string& text) const {
  if (record_.leads()) {
    stream << text << std::flush;
  }
}

COAPT_FUNC void Program::read(const std::vector<std::string>& words) {
  line_ =
      detail::parse_command_line(words, {.program = record_.about.name, .results = "results/" + record_.about.name});
  parameters_ = Parameters(line_.settings);
  if (line_.file) {
    parameters_.reads(*line_.file);
  }
  if (line_.threads) {
    set_thread_count(*line_.threads);
  }
  record_.threads = thread_count();
  require(record_.greatest(record_.threads) == record_.threads,
          "the ranks have different numbers of threads, and would come to different results; give --threads");
  record_.directory = line_.out.value_or("results/" + record_.about.name);
  record_.quiet = line_.quiet || !record_.leads();
  record_.checkpoint_seconds = line_.checkpoint_seconds;
}

COAPT_FUNC void Program::prepare_directory() {
  const auto& directory = record_.directory;
  try {
    require(!line_.restart || std::filesystem::exists(directory),
            "--restart needs the checkpoint of an earlier run, but there is no folder '{}'", directory.string());
    folder_ = std::make_unique<detail::Folder>(directory);
    const detail::Folder& folder = *folder_;
    if (line_.restart && std::filesystem::exists(directory / detail::checkpoint_name)) {
      read_checkpoint();
    }
    const auto earlier = folder.recorded(record_.checkpoint.has_value());
    folder.require_safe(earlier, parameters_.inputs());
    if (!earlier.empty()) {
      record_.files = folder.listed();
      record_.series = folder.series();
    }
    if (record_.checkpoint) {
      record_.inherited = {earlier.begin(), earlier.end()};
    } else {
      replace(folder, earlier);
    }
    folder.remove_drafts();
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw InputError(
        fmt::format("the results cannot go to '{}' ({}); choose another --out", directory.string(), error.what()));
  }
}

COAPT_FUNC void Program::read_checkpoint() {
  std::string state = io::detail::read_checkpoint(record_.directory / detail::checkpoint_name);
  detail::Identity saved;
  Archive{state}("identity", saved);
  detail::require_same_run(saved, record_);
  record_.checkpoint = std::move(state);
}

COAPT_FUNC void Program::replace(const detail::Folder& folder, const std::vector<std::filesystem::path>& earlier) {
  const std::string name = record_.directory.string();
  if (line_.restart) {
    require(folder.begun_by(record_.about.name, nlohmann::json::parse(detail::dump(detail::nest(record_.parameters)))),
            "--restart needs a checkpoint, but '{}' has none; --overwrite starts afresh", name);
    detail::warn(record_, "restart", "the earlier run wrote no checkpoint, so this one starts from the beginning");
  } else {
    require(line_.overwrite || !folder.valuable(),
            "'{}' holds another run; give --restart to go on with it, --overwrite to replace it, or another --out",
            name);
  }
  // The summary answers for the earlier files until they are gone.
  const std::filesystem::path summary = record_.directory / "summary.json";
  io::detail::write_file(summary, detail::summary(record_));
  for (const auto& file : earlier) {
    if (file != summary) {
      std::filesystem::remove(file);
    }
  }
  record_.files.clear();
  record_.series.clear();
  io::detail::write_file(summary, detail::summary(record_));
}

COAPT_FUNC void Program::finish() {
  if (!started_ || record_.checkpoint || !record_.leads()) {  // a run that could not be resumed stays as it was
    return;
  }
  if (record_.checkpoint_seconds && !record_.saved_step && record_.status == "running") {
    detail::warn(record_, "checkpoint", "--checkpoint has no effect: this program has no state to save");
  }
  record_.status = record_.status == "running" ? "ok" : record_.status;
  record_.wall_seconds = record_.seconds();
  record_.peak_memory = detail::peak_memory_bytes();
  io::detail::write_file(record_.directory / "summary.json", detail::summary(record_));
  io::detail::write_file(record_.directory / "report.html", detail::report(record_));
  if (!record_.quiet) {
    std::cout << detail::closing_lines(record_);
  }
}

/// The exit status that `work` earns.
COAPT_FUNC int Program::attempt(const std::function<void()>& work) {
  try {
    record_.together(work);
    return 0;
  } catch (const detail::Answered&) {
    return 0;
  } catch (const coapt::detail::Interrupted& stop) {
    record_.status = "interrupted";
    record_.message = fmt::format("stopped by {} after step {}{}", stop.signal == SIGINT ? "SIGINT" : "SIGTERM",
                                  record_.history.rows(), record_.saved_step ? "; --restart goes on from there" : "");
    say(std::cerr, fmt::format("{}: {}\n", record_.about.name, record_.message));
    return 128 + stop.signal;
  } catch (const std::exception& error) {
    const auto [status, message] = detail::verdict_on(error);
    record_.status = "failed";
    record_.message = message;
    say(std::cerr, fmt::format("{}: error: {}\n", record_.about.name, message));
    return status;
  }
}

COAPT_FUNC Run Program::start() {
  if (started_) {
    throw Error("a program starts only once");
  }
  if (line_.help) {
    say(std::cout, detail::help(record_.about, *line_.help, parameters_.declared()));
    throw detail::Answered{};
  }
  parameters_.close();
  if (line_.print_config) {
    say(std::cout, detail::dump(detail::nest(parameters_.declared())));
    throw detail::Answered{};
  }
  record_.parameters = parameters_.declared();
  record_.lead([&] { prepare_directory(); });
  if (record_.greatest(record_.checkpoint ? 1 : 0) > 0 && !record_.leads()) {
    read_checkpoint();
  }
  started_ = true;
  if (!record_.quiet) {
    std::cout << fmt::format("{}: {}\n", record_.about.name, record_.about.title) << std::flush;
  }
  return Run(record_);
}

COAPT_FUNC int main(const About& about, int argc, const char* const* argv, const std::function<void(Program&)>& body,
                    const Team* team) {
  if (const auto launch = detail::launch(); team == nullptr && launch && launch->ranks > 1) {
    return launch->refuse(about.name, "runs on one; of Coapt's programs, only 'coapt run' takes more");
  }
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // a limit on file sizes is then an error like a full disk
  Program program(about, team);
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
