// Nitsche-XFEM on a manufactured flow: its orders of convergence, and a cut that slides onto the mesh's edges.
#include <algorithm>
#include <cmath>
#include <concepts>
#include <string_view>
#include <vector>

#include "support/interface_flow.hpp"
#include "validation/figures.hpp"

namespace {

using namespace coapt;
using support::InterfaceErrors;

/// `run` gives the errors on a mesh of n by n squares.
template <std::invocable<int> Run>
void check_interface_orders(std::string_view membrane, const Run& run) {
  InterfaceErrors coarse;
  for (const int n : {16, 32, 64}) {
    const InterfaceErrors fine = run(n);
    validation::figure(fmt::format("nxfem, {}, {}: error of velocity", membrane, n), fine.velocity);
    if (n > 16) {
      const auto name = fmt::format("nxfem, {}, {} to {}", membrane, n / 2, n);
      validation::near(name + ": order of velocity", std::log2(coarse.velocity / fine.velocity), 2, 0.15);
      validation::at_least(name + ": order of pressure", std::log2(coarse.pressure / fine.pressure), 1);
    }
    coarse = fine;
  }
}

TEST_CASE("order across a membrane") {
  check_interface_orders("fixed", [](int n) { return support::fixed_membrane(support::cube<Triangle>(n), 0.51); });
  check_interface_orders("drifting",
                         [](int n) { return support::drifting_membrane(support::cube<Triangle>(n), n / 2); });
}

TEST_CASE("sliding cut") {
  constexpr int n = 32;
  const auto mesh = support::cube<Triangle>(n);
  std::vector<InterfaceErrors> runs;
  for (const double fraction : {0.5, 1e-1, 1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 0.0}) {
    const InterfaceErrors& run = runs.emplace_back(support::fixed_membrane(mesh, 0.5 + fraction / n));
    validation::figure(fmt::format("nxfem, {:g} of a cell from the edges: error of velocity", fraction), run.velocity,
                       fmt::format("in {:.1f} iterations", run.iterations));
  }
  const auto spread = [&](double InterfaceErrors::* figure) {
    const auto [least, most] = std::ranges::minmax(runs, {}, figure);
    return most.*figure / least.*figure;
  };
  validation::at_most("nxfem, sliding: largest error of velocity over least", spread(&InterfaceErrors::velocity), 2);
  validation::at_most("nxfem, sliding: largest error of pressure over least", spread(&InterfaceErrors::pressure), 2);
  validation::at_most("nxfem, sliding: most iterations over fewest", spread(&InterfaceErrors::iterations), 2);
}

}  // namespace
