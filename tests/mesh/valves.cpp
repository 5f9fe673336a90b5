// The three-leaflet valve, and the exact search for crossings.
#include <doctest/doctest.h>

#include "coapt/mesh/editing/orient.hpp"
#include "coapt/mesh/generators/aortic_root.hpp"
#include "coapt/mesh/generators/trileaflet.hpp"
#include "coapt/mesh/search/crossing.hpp"
#include "coapt/mesh/search/hull.hpp"
#include "support/approx.hpp"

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

TEST_CASE("the shut valve is that of Labrosse's worked example") {
  const auto [slope, coaptation] = mesh::AorticRoot{13, 12, 16.8, 30, 17}.closure();
  CHECK(slope * 180 / std::numbers::pi == approx(19.43).epsilon(1e-3));
  CHECK(coaptation == approx(3.22).epsilon(2e-3));
}

TEST_CASE("an aortic root's leaflets have the lengths that were asked for, and hang on its wall") {
  for (const mesh::AorticRoot& root :
       {mesh::AorticRoot{}, {13, 12, 16.8, 30, 17, 1.5, 5, 10, 20}, {.commissure_radius = 1.4, .free_edge = 3}}) {
    const auto blood = mesh::aortic_root(root, 10, 30);
    const auto valve = mesh::aortic_leaflets(root, 30);
    double edge = 0;
    for (const auto facet : valve.facets("free_edge")) {
      edge += (valve.map(facet).corners[1] - valve.map(facet).corners[0]).norm() / 3;
    }
    double middle = 0;
    for (Vec<3> last = valve.points()[0]; const Vec<3>& x : valve.points()) {
      middle += x.y() == 0 && x.x() > 0 ? (x - std::exchange(last, x)).norm() : 0;
    }
    CHECK(edge == approx(root.free_edge).epsilon(2e-3));
    CHECK(middle == approx(root.leaflet_height).epsilon(2e-3));
    const mesh::detail::Hull hull(blood);
    for (const int node : valve.nodes("attachment")) {
      const auto foot = hull.nearest(valve.points()[node]);
      CHECK(foot.distance < foot.size / 2);
    }
    CHECK(blood.bounds().max().x() > std::min(root.base_radius, root.commissure_radius) + 0.95 * root.sinus_depth);
    CHECK(blood.facets("inlet").size() + blood.facets("outlet").size() + blood.facets("wall").size() ==
          blood.boundary().size());
  }
  CHECK_THROWS_WITH_AS(mesh::aortic_leaflets({.leaflet_height = 1}, 10), doctest::Contains("must lie between"),
                       InputError);
}

}  // namespace valves
