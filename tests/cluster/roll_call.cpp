// Started on three ranks by tests/cases/ranks.cpp. It plays out the failure that its argument names, and each rank
// prints what it caught.
#include "coapt/cluster/roll_call.hpp"

#include <map>

namespace roll_call {

using coapt::cluster::detail::RollCall;

void play(const std::string& scene, RollCall& roll, int rank) {
  const auto fail_on = [&](int culprit) {
    if (rank == culprit) {
      throw coapt::SolveError("it broke");
    }
  };
  const auto gather = [&] { roll.meet(RollCall::Next::gather); };
  const std::map<std::string, std::function<void()>> scenes{
      {"before_a_gather", [&] { fail_on(1), gather(), gather(); }},
      {"nested", [&] { fail_on(2), roll.together([&] { roll.together(gather); }); }},
      {"everywhere", [&] { fail_on(rank); }},
      {"parted", [&] { rank == 1 ? gather() : void(); }},
      {"unreachable", [&] { roll.together([&] { fail_on(1), MPI_Barrier(MPI_COMM_WORLD); }, 0.3); }}};
  try {
    roll.together(scenes.at(scene));
  } catch (const coapt::SolveError& error) {
    std::cout << fmt::format("SolveError: {}\n", error.what()) << std::flush;
  } catch (const coapt::Error& error) {
    std::cout << fmt::format("Error: {}\n", error.what()) << std::flush;
  }
  gather();  // they are in step again
  roll.leave();
}

}  // namespace roll_call

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  {
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    roll_call::RollCall roll(MPI_COMM_WORLD);
    roll_call::play(argc > 1 ? argv[1] : "", roll, rank);
  }
  MPI_Finalize();
}
