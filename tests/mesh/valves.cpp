// The three-leaflet valve, and the exact search for crossings.
#include <doctest/doctest.h>

#include "coapt/mesh/crossing.hpp"
#include "coapt/mesh/orient.hpp"
#include "coapt/mesh/trileaflet.hpp"

namespace valves {

using namespace coapt;

TEST_CASE("cells that share nodes cross only if they have more in common") {
  const auto count = [](const Vec<3>& fourth, const Vec<3>& fifth, std::array<int, 3> second) {
    Nodal<3> x(3, 5);
    x << Vec<3>::Zero(), Vec<3>::UnitX(), Vec<3>::UnitY(), fourth, fifth;
    return mesh::crossings<3>(x, {{0, 1, 2}, second}).size();
  };
  CHECK(count({0.2, 0.2, -1}, {0.2, 0.2, 1}, {0, 3, 4}) == 1);
  CHECK(count({-0.2, 0.2, -1}, {-0.2, 0.2, 1}, {0, 3, 4}) == 0);
  CHECK(count({2, 1, 0}, {1, 2, 0}, {0, 3, 4}) == 1);
  CHECK(count({0.3, 0.3, 0}, {9, 9, 9}, {1, 0, 3}) == 1);
  CHECK(count({0.3, 0.3, 1e-200}, {9, 9, 9}, {1, 0, 3}) == 0);
  CHECK(count({0.3, -0.3, 0}, {9, 9, 9}, {1, 0, 3}) == 0);

  const Nodal<2> hook{{0, 2, 2, 1, 1}, {0, 0, 1, 1, -1}};
  CHECK(mesh::crossings<2>(hook, {{0, 1}, {1, 2}, {2, 3}, {3, 4}}) == std::vector<std::array<int, 2>>{{0, 3}});
  CHECK(mesh::crossings<2>(Nodal<2>{{0, 2, 1}, {0, 0, 0}}, {{0, 1}, {1, 2}}).size() == 1);
}

TEST_CASE("a valve's leaflets hang on their cylinder, face downstream, and meet only at three commissures") {
  for (const int rows : {2, 3, 10, 25}) {
    for (const double opening : {0.06, 0.25, 0.5}) {
      const auto valve = mesh::trileaflet({.radius = 2, .opening = opening}, rows);
      Nodal<3> x(3, valve.node_count());
      std::copy(valve.points().begin(), valve.points().end(), x.colwise().begin());
      CHECK(mesh::crossings<3>(x, valve.cells()).empty());
      CHECK(valve.nodes("attachment").size() == valve.facets("attachment").size());
      CHECK((x(Eigen::seqN(0, 2), valve.nodes("attachment")).colwise().norm().array() - 2).abs().maxCoeff() < 1e-14);
      CHECK(mesh::oriented(valve).cells() == valve.cells());
      CHECK(valve.map(0).normal().z() > 0);
    }
  }
  CHECK_THROWS_AS(mesh::trileaflet({.opening = 0.02}, 10), InputError);
}

}  // namespace valves
