// `coapt run`, alone or under mpirun.
#pragma once

#include <cctype>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cli/ranks.hpp"
#include "coapt/cases/case.hpp"
#include "coapt/driver/run/launch.hpp"

namespace coapt::cli {

/// Moves PETSc's options out of the words: those with one dash and a letter, each with a value that may follow it.
inline std::vector<std::string> take_petsc_options(std::vector<const char*>& words) {
  std::vector<std::string> options;
  std::vector<const char*> rest;
  bool awaits_value = false;
  for (const std::string_view word : words) {
    const bool named = word.size() > 2 && word[0] == '-' && std::isalpha(static_cast<unsigned char>(word[1])) != 0;
    if (named || (awaits_value && !word.starts_with("--") && !word.ends_with(".json"))) {
      options.emplace_back(word);
    } else {
      rest.push_back(word.data());
    }
    awaits_value = named;
  }
  words = rest;
  return options;
}

inline int run_command(std::span<const char* const> given) {
  const driver::About about{.name = "coapt"};
  const auto launch = driver::detail::launch();
  std::vector<const char*> words(given.begin(), given.end());
  const std::vector<std::string> options = take_petsc_options(words);
  if (launch && open_cluster != nullptr) {
    const auto cluster = open_cluster(options);
    if (cluster->size() != launch->ranks) {
      return launch->refuse(about.name, "its MPI does not see them; use the mpirun of the MPI that it was built with");
    }
    const auto body = [&](driver::Program& program) { cases::run(program, cluster.get()); };
    return driver::main(about, static_cast<int>(words.size()), words.data(), body, cluster.get());
  }
  if (launch && (launch->ranks > 1 || !options.empty())) {
    return launch->refuse(about.name, "it was built without PETSc and MPI; './run cluster' builds it with them");
  }
  for (const std::string& option : options) {
    require(option.find('_') == std::string::npos || !option.starts_with('-'),
            "'{}' looks like an option of PETSc, which solves only under mpirun", option);
  }
  return driver::main(about, static_cast<int>(given.size()), given.data(), cases::run);
}

}  // namespace coapt::cli
