// Runs the body of a program in this process, and keeps what it prints.
#pragma once

#include <functional>
#include <iostream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>
#include <vector>

#include "coapt/driver.hpp"
#include "io/scratch.hpp"

namespace coapt::testing {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// Its results go to the folder "out".
inline Outcome launch_body(const Scratch& scratch, std::vector<const char*> words,
                           const std::function<void(driver::Program&)>& body) {
  const std::string folder = scratch / "out";
  words.insert(words.begin(), {"spin", "--out", folder.c_str()});
  const std::ostringstream out;
  const std::ostringstream err;
  auto* const real_out = std::cout.rdbuf(out.rdbuf());
  auto* const real_err = std::cerr.rdbuf(err.rdbuf());
  const int status =
      driver::main({"spin", "Spin & turn", "A test."}, static_cast<int>(words.size()), words.data(), body);
  std::cout.rdbuf(real_out);
  std::cerr.rdbuf(real_err);
  return {status, out.str(), err.str()};
}

inline nlohmann::json summary_in(const Scratch& scratch) {
  return nlohmann::json::parse(io::detail::read_text(scratch / "out/summary.json"));
}

}  // namespace coapt::testing
