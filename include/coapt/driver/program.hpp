// The frame of a program: from the command line to the results on disk and the exit status.
#pragma once

#include <filesystem>
#include <functional>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "coapt/core/parallel.hpp"
#include "coapt/driver/parameters/command_line.hpp"
#include "coapt/driver/parameters/parameters.hpp"
#include "coapt/driver/run/others.hpp"
#include "coapt/driver/run/record.hpp"
#include "coapt/driver/run/run.hpp"

namespace coapt::driver {

namespace detail {

class Folder;

}  // namespace detail

class Program;

int main(const About& about, int argc, const char* const* argv, const std::function<void(Program&)>& body,
         const Team* team = nullptr);

/// What driver::main hands to the body of a program.
class Program {
 public:
  [[nodiscard]] Parameters& parameters() { return parameters_; }
  /// The parameter file, if one was given.
  [[nodiscard]] const std::optional<std::filesystem::path>& file() const { return line_.file; }

  /// For a program that learns what it runs from its parameters. `name` is that of the default folder of results.
  void describe(const std::string& name, const std::string& title, const std::string& description);

  /// Ends the declaration of parameters: refuses unknown keys, and answers --help and --print-config by leaving the
  /// body. Only then does it touch the folder of results.
  [[nodiscard]] Run start();

 private:
  friend int main(const About& about, int argc, const char* const* argv, const std::function<void(Program&)>& body,
                  const Team* team);
  Program(const About& about, const Team* team);
  void say(std::ostream& stream, const std::string& text) const;
  void read(const std::vector<std::string>& words);
  void prepare_directory();
  void read_checkpoint();
  void replace(const detail::Folder& folder, const std::vector<std::filesystem::path>& earlier);
  void finish();
  int attempt(const std::function<void()>& work);

  detail::CommandLine line_;
  Parameters parameters_;
  detail::Record record_;
  std::unique_ptr<detail::Folder> folder_;
  bool started_ = false;
};

}  // namespace coapt::driver

#ifndef COAPT_COMPILED
#include "coapt/driver/program.ipp"
#endif
