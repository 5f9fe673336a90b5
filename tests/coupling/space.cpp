// Shells in flows in 3D: the regions that they seal, and each method and scheme.
#include "support/space.hpp"

#include <doctest/doctest.h>

#include <numbers>

#include "coapt/contact.hpp"
#include "coapt/post/valve/orifice.hpp"
#include "support/approx.hpp"

namespace space {

TEST_CASE("the closed valve in 3D rests as in 2D, and holds the whole pressure") {
  const Rest rest = closed_valve("sealed", 3, 14, 50);
  CHECK(rest.deflection == approx(0.21467).epsilon(0.01));
  CHECK(std::abs(rest.leak) < 1e-3);
  CHECK(rest.upstream == approx(3e5).epsilon(1e-3));
}

TEST_CASE("in 3D the stabilised and the piecewise constant method leak less than the plain one") {
  const double plain = closed_valve("fd", 2, 8, 16).leak;
  CHECK(plain > 1);
  CHECK(std::abs(closed_valve("fd_stab", 2, 8, 16).leak) < 0.1 * plain);
  CHECK(std::abs(closed_valve("fd_p0", 2, 8, 16).leak) < 0.1 * plain);
}

TEST_CASE("every scheme feels the damping of a shell") {
  const auto tip = [](const std::string& scheme, double damping) {
    Flow blood = channel(2, {6, 3, 3});
    blood.set("left", fluid::Pressure{1000.0});
    Sheet flap = extruded({0.9, 0}, {0.9, 0.7}, {5, 6}, 5.6e5);
    flap.set("left", solid::Clamped{});
    flap.set(solid::TissueSupport{.damping = damping});
    march(couple(blood, flap, 2e-3, {{"scheme", scheme}, {"time.integrator", "bdf1"}}), 10);
    return flap.displacement().row(0).mean();
  };
  const double implicit = tip("implicit", 3e4);
  CHECK(implicit < tip("implicit", 0) / 2);
  for (const char* scheme : {"semi_implicit", "explicit", "partitioned"}) {
    CHECK(tip(scheme, 3e4) == approx(implicit).epsilon(0.05));
  }
}

TEST_CASE("every scheme moves a shell in 3D as the implicit one does") {
  const auto tip = [](const std::string& method, const std::string& scheme) {
    Flow blood = channel(2, {6, 3, 3});
    blood.set("left", fluid::Pressure{1000.0});
    Sheet flap = extruded({0.9, 0}, {0.9, 0.7}, {5, 6}, 5.6e5);
    flap.set("left", solid::Clamped{});
    march(couple(blood, flap, 2e-3, {{"method", method}, {"scheme", scheme}, {"time.integrator", "bdf1"}}), 10);
    return flap.displacement().row(0).mean();
  };
  for (const std::string method : {"sealed", "fd", "fd_stab", "fd_p0"}) {
    CAPTURE(method);
    const double implicit = tip(method, "implicit");
    CHECK(implicit > (method == "fd_stab" ? 0 : 3e-4));  // that one locks on so coarse a mesh
    CHECK(tip(method, "semi_implicit") == approx(implicit).epsilon(0.05));
    CHECK(tip(method, "explicit") == approx(implicit).epsilon(0.05));
    if (method == "sealed") {
      CHECK(tip(method, "partitioned") == approx(implicit).epsilon(0.01));
    }
  }
}

TEST_CASE("a closed shell keeps its volume in a driven cavity") {
  const auto cube = support::cube<Tetrahedron>(4, -1, 1);
  std::vector<Vec<3>> points;
  mesh::Connectivity<Triangle> cells;
  for (const auto facet : cube.boundary()) {
    const int first = static_cast<int>(points.size());
    cells.push_back({first, first + 1, first + 2});
    for (const Vec<3>& corner : cube.map(facet).corners) {
      points.emplace_back(Vec<3>{0.5, 0.55, 0.5} + 0.25 * corner.normalized());
    }
  }
  Sheet ball{mesh::welded(mesh::Surface<Triangle>{points, cells}, 1e-9),
             {solid::NeoHookean{2e3}},
             {.thickness = 0.02, .density = 100}};
  const auto volume = [&] {
    const Nodal<3> x = solid::positions(ball);
    double sum = 0;
    for (const auto& nodes : ball.mesh().cells()) {
      sum += Mat<3>(x(Eigen::indexing::all, nodes)).determinant() / 6;
    }
    return sum;
  };
  const double before = volume();
  Flow cavity = flow(support::cube<Tetrahedron>(6), 100, 10);
  for (const char* side : {"left", "right", "bottom", "back", "front"}) {
    cavity.set(side, fluid::NoSlip{});
  }
  cavity.set("top", fluid::Velocity{
                        [](const Vec<3>& x) { return Vec<3>{16 * x.x() * (1 - x.x()) * x.z() * (1 - x.z()), 0, 0}; }});
  const auto coupled = couple(cavity, ball, 0.05);
  march(coupled, 20);
  CHECK(coupled.model.statistics().sizes.at("sealed_regions") == 1);
  CHECK(ball.displacement().cwiseAbs().maxCoeff() > 0.05);
  CHECK(volume() == approx(before).epsilon(1e-5));

  Flow again = flow(support::cube<Tetrahedron>(6), 100, 10);
  ball.motion().set_time(0);
  CHECK_THROWS_WITH_AS(couple(again, ball, 0.05, {{"scheme", "partitioned"}}).model.advance(),
                       doctest::Contains("nothing can flow out of"), InputError);
}

TEST_CASE("a leaflet in 3D seals against a wall") {
  Flow blood = channel(2, {8, 4, 2}, 100);
  blood.set("left", fluid::Pressure{-1000.0});
  Sheet leaflet = extruded({0.53, 0}, {1.4, 0.92}, {10, 6}, 5.6e9);
  leaflet.set("left", solid::Pinned{});
  leaflet.add(contact::Wall<3>{.point = {0, 1, 0}, .normal = {0, -1, 0}, .gap = 0.04});
  const auto coupled = couple(blood, leaflet, 0.05, {{"time.integrator", "bdf1"}});
  march(coupled, 2);
  const double backflow = post::outflow(blood, "left");
  CHECK(backflow > 0.05);
  march(coupled, 60);
  CHECK(std::abs(post::outflow(blood, "left")) < 1e-3 * backflow);
}

/// The first step of a valve that a pressure pushes open, after its mesh was changed.
struct FirstStep {
  static constexpr mesh::AorticRoot root{};
  Statistics statistics;
  double outflow = 0;
  double area = 0;

  explicit FirstStep(const mesh::Surface<Triangle>& leaflets) {
    Flow blood = flow(mesh::aortic_root(root, 4, 10), 1, 0.03);
    blood.set("wall", fluid::NoSlip{});
    blood.set("inlet", fluid::Pressure{1e4});
    Sheet valve{leaflets, {solid::NeoHookean{1e8}}, {.thickness = 0.04, .density = 1}};
    valve.set("attachment", solid::Clamped{});
    const auto coupled = couple(blood, valve, 1e-3);
    coupled.model.advance();
    statistics = coupled.model.statistics();
    outflow = post::outflow(blood, "outlet");
    area = post::orifice_area(valve, post::valve_axis(valve));
  }

  [[nodiscard]] std::string warning() const {
    return statistics.warnings.contains("interface") ? statistics.warnings.at("interface") : "";
  }
};

mesh::Surface<Triangle> moved(mesh::Surface<Triangle> surface, const Vec<3>& factors) {
  auto points = surface.points();
  std::ranges::for_each(points, [&](Vec<3>& x) { x.array() *= factors.array(); });
  surface.move_to(points);
  return surface;
}

TEST_CASE("leaflets form a valve however they face, and without sharing nodes") {
  const auto joined = mesh::aortic_leaflets(FirstStep::root, 10);
  const int each = joined.cell_count() / 3;
  std::map<std::pair<int, int>, int> numbers;
  std::vector<Vec<3>> points;
  auto cells = joined.cells();
  for (int cell = 0; cell < joined.cell_count(); ++cell) {
    for (int& node : cells[cell]) {
      const auto [entry, added] = numbers.try_emplace({cell / each, node}, points.size());
      if (added) {
        points.push_back(joined.points()[node]);
      }
      node = entry->second;
    }
  }
  auto attachment = joined.facets("attachment");
  std::for_each(cells.begin(), cells.begin() + each, [](auto& nodes) { std::swap(nodes[1], nodes[2]); });
  std::ranges::for_each(attachment,
                        [&](mesh::Facet& facet) { facet.side = facet.cell < each ? 2 - facet.side : facet.side; });
  mesh::Surface<Triangle> apart{points, cells};
  apart.tag("attachment", attachment);

  const FirstStep usual(joined);
  const FirstStep other(apart);
  CHECK(usual.warning().empty());
  CHECK(other.warning().empty());
  CHECK(other.statistics.sizes.at("sealed_regions") == 1);
  CHECK(other.outflow == approx(usual.outflow).epsilon(1e-3));
  CHECK(other.area == approx(usual.area).epsilon(1e-3));
}

TEST_CASE("leaflets that miss the wall or stick out of it are reported") {
  const auto leaflets = mesh::aortic_leaflets(FirstStep::root, 10);
  const FirstStep near(moved(leaflets, {0.9, 0.9, 1}));
  CHECK(near.warning().empty());
  CHECK(near.statistics.sizes.at("sealed_regions") == 1);
  CHECK(FirstStep(moved(leaflets, {0.5, 0.5, 1})).warning().find("misses the fluid's boundary there by 0.6") !=
        std::string::npos);
  CHECK_THROWS_WITH_AS(FirstStep(moved(leaflets, {1.6, 1.6, 1})), doctest::Contains("cells, outside the fluid"),
                       InputError);
}

}  // namespace space
