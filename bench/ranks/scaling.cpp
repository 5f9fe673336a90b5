// Steps the duct on however many ranks it is started on, and prints a line of JSON on what that took.
// Its arguments are the divisions of the duct's three sides.
#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <nlohmann/json.hpp>
#include <span>
#include <string>

#include "channel.hpp"
#include "coapt/cluster.hpp"
#include "coapt/driver/run/record.hpp"
#include "ranks/idle.hpp"

namespace scaling {

constexpr int steps = 5;

/// The least time of a step on a rank that has next to nothing of its own.
double repeated_seconds(const bench::Channel<coapt::Tetrahedron>& channel) {
  const bench::Idle idle(channel.mesh.node_count());
  auto flow = channel.flow({.cluster = &idle});
  std::array<double, steps> times{};
  for (double& time : times) {
    const coapt::Stopwatch watch(time);
    flow.advance(channel.integrator);
  }
  return std::ranges::min(times);
}

nlohmann::json measure(const coapt::cluster::Session& session, const std::array<int, 3>& divisions) {
  const auto channel = bench::duct(divisions);
  auto flow = channel.flow({.cluster = &session});
  flow.advance(channel.integrator);
  const auto statistics = [&] { return flow.statistics() += session.costs(); };
  coapt::Statistics before = statistics();
  double seconds = 0;
  for (int step = 0; step < steps; ++step) {
    const coapt::Stopwatch watch(seconds);
    flow.advance(channel.integrator);
  }
  coapt::Statistics after = statistics();
  const auto most = [&](double value) { return std::ranges::max(session.gather({&value, 1})); };
  nlohmann::json line{{"ranks", session.size()},
                      {"cells", channel.mesh.cell_count()},
                      {"nodes", channel.mesh.node_count()},
                      {"step_seconds", most(seconds / steps)},
                      {"peak_bytes", most(static_cast<double>(coapt::driver::detail::peak_memory_bytes()))}};
  for (const char* name : {"matrix_bytes", "own_nodes", "ghosts", "neighbours"}) {
    line[name] = most(static_cast<double>(after.sizes[name]));
  }
  for (const char* name : {"linear_iterations", "gathered_values", "exchanges", "reductions"}) {
    line[name] = static_cast<double>(after.counts[name] - before.counts[name]) / steps;
  }
  for (const char* name : {"assembly", "preconditioner", "linear_solve"}) {
    line[fmt::format("{}_seconds", name)] = most((after.seconds[name] - before.seconds[name]) / steps);
  }
  line["repeated_seconds"] = session.size() == 1 ? repeated_seconds(channel) : 0;
  return line;
}

}  // namespace scaling

int main(int argc, char** argv) {
  const std::span words(argv, argc);
  const coapt::cluster::Session session;
  try {
    session.together([&] {
      coapt::require(words.size() == 4, "give the divisions of the three sides, such as 39 38 38");
      const auto line = scaling::measure(session, {std::stoi(words[1]), std::stoi(words[2]), std::stoi(words[3])});
      std::cout << (session.rank() == 0 ? line.dump() + "\n" : "");
    });
  } catch (const std::exception& error) {
    std::cerr << (session.rank() == 0 ? fmt::format("error: {}\n", error.what()) : "");
    return 1;
  }
}
