// The generated left heart and its circulation.
#include <doctest/doctest.h>

#include "coapt/fem/volume.hpp"
#include "coapt/fluid/valves/chambers.hpp"
#include "coapt/heart.hpp"
#include "coapt/heart/base.hpp"
#include "coapt/mesh/search/crossing.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"

namespace heart_tests {

using namespace coapt;
using testing::has_text, testing::refusal;

/// The area of a tag as seen along a direction.
double shadow(const Mesh<Tetrahedron>& mesh, const std::string& tag, const Vec<3>& way) {
  double sum = 0;
  for (const auto facet : mesh.facets(tag)) {
    sum += std::abs(mesh.map(facet).normal().dot(way)) / 2;
  }
  return sum;
}

void check_measures(const heart::LeftHeart& anatomy, double size) {
  const auto mesh = heart::left_heart(anatomy, size);
  fluid::ResistiveValves<3> valves{
      .valves = {{.name = "mitral", .closed = {"mitral_closed"}}, {.name = "aortic", .closed = {"aortic_closed"}}}};
  if (anatomy.valve != heart::Mitral::native) {
    valves.valves[0].closed.emplace_back("stent");
  }
  const fluid::detail::Chambers chambers(mesh, valves, [](mesh::Facet /*any*/) { return false; });
  const auto volume = [&](int valve, int side) {
    return fem::enclosed_volume(mesh, chambers.walls(chambers.valves()[valve].chambers[side]));
  };
  CHECK(chambers.count() == 3);
  CHECK(volume(0, 0) == approx(anatomy.atrium_volume));
  CHECK(volume(0, 1) == approx(anatomy.ventricle_volume));
  CHECK(volume(1, 1) == approx(anatomy.root_volume));
  CHECK(-mesh.bounds().min().z() == approx(anatomy.long_axis));
  CHECK(shadow(mesh, "inlet", Vec<3>::UnitZ()) == approx(anatomy.annulus_area));
  CHECK(shadow(mesh, "outlet", {std::sin(anatomy.angle), 0, -std::cos(anatomy.angle)}) == approx(anatomy.aortic_area));
  for (const int node : mesh.nodes("wall")) {
    const Vec<3>& x = mesh.points()[node];
    REQUIRE(heart::Filling{anatomy}(x).norm() < 1e-12 * anatomy.long_axis);
  }
}

TEST_CASE("each heart has the volumes and the areas that it is given, in any unit") {
  for (const auto valve : {heart::Mitral::native, heart::Mitral::trileaflet, heart::Mitral::monoleaflet}) {
    check_measures({.valve = valve}, 0.45);
    check_measures({valve, 120e-6, 70e-6, 14e-6, 0.085, 8e-4, 5.8e-4, 4.5e-4, 2.4}, 0.005);
  }
}

TEST_CASE("the native valve has the leaflets of its table") {
  const heart::LeftHeart anatomy;
  const auto ring = heart::detail::Base(anatomy, 0.1).annulus();
  const auto edge = heart::detail::free_edge(anatomy, ring);
  const auto hanging = [&](std::size_t k) { return Vec<3>(edge[k] - Vec<3>{ring[k].x(), ring[k].y(), 0}); };
  CHECK(hanging(0).norm() == approx(0.9 * 2.22).epsilon(1e-3));
  CHECK(std::asin(-hanging(0).normalized().z()) == approx(1.01));
  CHECK(hanging(ring.size() / 2).norm() == approx(0.9 * 1.28).epsilon(1e-3));
  std::vector<Vec<2>> seen;
  std::ranges::for_each(edge, [&](const Vec<3>& x) { seen.emplace_back(x.head<2>()); });
  CHECK(geometry::signed_area(seen) == approx(4.7));
}

TEST_CASE("the monoleaflet valve is a tube that does not touch itself") {
  const auto tube = heart::monoleaflet({.valve = heart::Mitral::monoleaflet}, 0.3);
  const Eigen::Map<const Nodal<3>> points(tube.points()[0].data(), 3, tube.node_count());
  CHECK(mesh::crossings<3>(points, tube.cells()).empty());
  const auto edges = (3 * tube.cell_count() + std::ssize(tube.boundary())) / 2;
  CHECK(tube.node_count() - edges + tube.cell_count() == 0);
  CHECK(tube.facets("rim").size() == tube.nodes("rim").size());
}

TEST_CASE("a heart that cannot be built is refused") {
  CHECK(has_text(refusal([] { heart::left_heart({.ventricle_volume = 20}, 0.5); }),
                 "the ventricle's volume must lie between"));
  CHECK(has_text(refusal([] { heart::left_heart({.mitral_orifice = 0.1}, 0.5); }),
                 "the mitral orifice must lie between"));
  CHECK(has_text(refusal([] { heart::left_heart({}, 2); }), "size of this heart's cells"));
  CHECK(has_text(refusal([] { heart::monoleaflet({}, 0.3); }), "needs the annulus of one"));
  CHECK(has_text(refusal([] { return heart::Beat({.greatest_elastance = 1}); }), "must exceed its least"));
}

TEST_CASE("the circulation's beat obeys its valves, and its arteries drain what it ejects") {
  const heart::Circulation circulation{.period = 0.7, .distal_resistance = 1500};
  const heart::Beat beat(circulation);
  constexpr int steps = 2000;
  const double tau = circulation.period / steps;
  double ejected = 0;
  double drained = 0;
  double worst = 0;
  int resting = 0;
  for (int k = 0; k < steps; ++k) {
    const double t = 3 * circulation.period + (k + 0.5) * tau;
    const double growth = (beat.volume(t + tau / 2) - beat.volume(t - tau / 2)) / tau;
    const double in =
        std::max(0.0, beat.atrial_pressure(t) - beat.ventricular_pressure(t)) / circulation.mitral_resistance;
    const double out =
        std::max(0.0, beat.ventricular_pressure(t) - beat.aortic_pressure(t)) / circulation.aortic_resistance;
    worst = std::max(worst, std::abs(growth - in + out));
    resting += growth == 0 ? 1 : 0;
    ejected += tau * out;
    drained += tau * (beat.aortic_pressure(t) - circulation.proximal_resistance * out) / circulation.distal_resistance;
  }
  CHECK(worst < 3);  // of flows of 300 and more
  CHECK(ejected == approx(drained).epsilon(1e-3));
  CHECK((ejected > 40 && ejected < 70));
  CHECK(resting > steps / 10);
}

}  // namespace heart_tests
