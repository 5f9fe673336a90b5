#include <doctest/doctest.h>

#include "io/scratch.hpp"
#include "solid/sheets.hpp"
#include "support/approx.hpp"
#include "support/derivatives.hpp"

namespace chordae_tests {

using namespace sheets;
using Sheet = solid::Shell<Triangle>;

/// A stiff plate that can only move along z, on four branches from a junction at the depth 1, and a trunk from there
/// to an anchor at the depth 3.
Sheet kite(const solid::Chord& chord, const Field<Vec<3>, 3>& pull = as_field<Vec<3>, 3>(Vec<3>{0, 0, 0})) {
  Sheet sheet{mesh::patch<Triangle>({1, 1}, [](double u, double v) { return Vec<3>{2 * u - 1, 2 * v - 1, 0}; }),
              {1e7, 0.3},
              {0.5, 1}};
  sheet.set("left", solid::Fixed{.x = true, .y = true});
  solid::Chordae<3> chordae;
  const int fork = chordae.point(-ez);
  chordae.connect(chordae.anchor(-3 * ez, pull), fork, chord);
  for (const Vec<3>& corner : sheet.mesh().points()) {
    chordae.connect(fork, chordae.point(corner), chord);
  }
  sheet.add(chordae);
  return sheet;
}

TEST_CASE("branching chordae bear a load as statics says, by each law") {
  const std::vector<std::pair<solid::AnyChordLaw, std::function<double(double)>>> laws{
      {solid::LinearChord{50}, [](double s) { return 50 * (s - 1); }},
      {solid::ExponentialChord{2, 20}, [](double s) { return 2 * std::expm1(20 * (s - 1)); }},
      {solid::OgdenChord{{{10, 8}}}, [](double s) { return 2.5 * (std::pow(s, 7) - std::pow(s, -5)); }}};
  for (const auto& [law, stress] : laws) {
    Sheet sheet = kite({.law = law, .area = 0.2});
    for (const Vec<3>& corner : sheet.mesh().points()) {
      sheet.set_at(corner, solid::Force{[](double t) { return Vec<3>{0, 0, t / 4}; }});
    }
    solid::relax(sheet, 0, 1, {.tolerance = 1e-9});
    const auto chords = sheet.chords(1);
    REQUIRE(chords.size() == 5);
    for (const auto& [ends, stretch, tension] : chords) {
      const Vec<3> along = ends[1] - ends[0];
      const bool trunk = along.head<2>().norm() < 0.1;
      CHECK(stretch == approx(along.norm() / (trunk ? 2 : std::sqrt(3))).epsilon(1e-12));
      CHECK(tension == approx(0.2 * stress(stretch)).epsilon(1e-10));
      CHECK(tension * std::abs(along.normalized().z()) == approx(trunk ? 1 : 0.25).epsilon(1e-4));
    }
  }
}

TEST_CASE("chordae follow their anchor while it pulls, and go slack when it pushes") {
  const solid::Chord chord{.law = solid::LinearChord{50}, .area = 0.2};
  for (const double way : {-0.5, 0.5}) {
    Sheet sheet = kite(chord, as_field<Vec<3>, 3>([=](double t) { return Vec<3>{0, 0, way * t}; }));
    sheet.set(solid::TissueSupport{.stiffness = 1e-4});
    solid::relax(sheet, 0, 1, {.tolerance = 1e-6});
    CHECK(sheet.displacement().row(2).mean() == approx(std::min(0.0, way)).epsilon(1e-3).scale(1));
  }
}

TEST_CASE("the tangents of chordae, of sutures and of a tissue with a bulk modulus agree with finite differences") {
  Sheet sheet = kite({.law = solid::ExponentialChord{2e5, 5}, .area = 0.2, .stretch = 1.2});
  sheet.add(solid::Suture<3>{.ends = {Vec<3>{-1, -1, 0}, Vec<3>{1, 1, 0}},
                             .thread = {.law = solid::OgdenChord{{{1e6, 4}}}, .area = 0.1},
                             .length = 2});
  CHECK(support::tangent_error(sheet, support::random_vector(sheet.mass().size(), 0.02)) < 1e-6);

  const solid::Shell soft{saddle<Triangle>(), solid::Lamina{{solid::LeeSacks{10, 2, 3}}, 40}, {0.05, 1}};
  CHECK(support::tangent_error(soft, support::random_vector(soft.mass().size(), 0.02)) < 1e-6);
}

TEST_CASE("a bulk modulus gives a sheet the Young's modulus and the Poisson's ratio of elasticity") {
  constexpr double shear = 3;
  constexpr double bulk = 10;
  solid::Shell strip{plate<Triangle>(1, 1, {2, 2}), solid::Lamina{{solid::NeoHookean{shear}}, bulk}, {0.1, 1}};
  strip.set("left", solid::Symmetry<3>{ex});
  strip.set("bottom", solid::Symmetry<3>{ey});
  strip.set_at({0, 0, 0}, solid::Clamped{});
  strip.set("right", solid::Force{Vec<3>{1e-6, 0, 0}});
  solid::solve_static(strip);
  const Vec<3> corner = moved(strip, {1, 1, 0});
  CHECK(1e-5 / corner.x() == approx(9 * bulk * shear / (3 * bulk + shear)).epsilon(1e-4));
  CHECK(-corner.y() / corner.x() == approx((3 * bulk - 2 * shear) / (6 * bulk + 2 * shear)).epsilon(1e-4));
}

TEST_CASE("a tissue with a bulk modulus bears the strains of a fold, with less energy than if it kept its shape") {
  const solid::Lamina tissue{{solid::LeeSacks{1e-3, 2e-4, 18}}, 0.1};
  for (const double stretch : {0.6, 0.8, 1.5, 2.0}) {
    const double strain = (stretch * stretch - 1) / 2;
    const double volume = std::pow(stretch, 3);
    const double swollen = 0.05 * (std::pow(volume - 1, 2) + std::pow(std::max(0.0, 0.5 / volume - 1), 3));
    CHECK(tissue.energy(solid::Strain<double>{{{strain, 0}, {0, strain}}}) < swollen);
  }
}

TEST_CASE("a pull on the anchor of slack chordae of a steep law flings nothing") {
  Sheet sheet = kite({.law = solid::OgdenChord{{{60, 98}}}, .area = 0.3, .stretch = 0.97},
                     as_field<Vec<3>, 3>([](double t) { return Vec<3>{0, 0, -3 * t}; }));
  sheet.set(solid::TissueSupport{.stiffness = 1e-4});
  CHECK(solid::relax(sheet, 0, 1) < 300);
  const double depth = 2 / 0.97 + std::sqrt(3 / (0.97 * 0.97) - 2);
  CHECK(sheet.displacement().row(2).mean() == approx(depth - 6).epsilon(2e-3));
}

TEST_CASE("a suture draws two cantilevers together, each by half") {
  solid::Shell beams{mesh::join(mesh::segment({0, 0}, {1, 0}, 16), mesh::segment({0, 0.02}, {1, 0.02}, 16)),
                     solid::SaintVenantKirchhoff{12e3, 0},
                     {0.01, 1}};
  beams.set("start", solid::Clamped{});
  beams.add(solid::Suture<2>{.ends = {Vec<2>{1, 0}, Vec<2>{1, 0.02}},
                             .thread = {.law = solid::LinearChord{1e3}, .area = 1},
                             .length = 0.01,
                             .tightening = 1});
  solid::change_load(beams, 0, 1);
  CHECK(beams.displacement()(1, 16) == approx(0.005).epsilon(1e-4));
  CHECK(beams.chords(1).at(0).tension == approx(3e-3 * 0.005).epsilon(5e-3));
}

TEST_CASE("bad chordae are refused") {
  using testing::has_text, testing::refusal;
  solid::Chordae<3> chordae;
  const int one = chordae.point(ex);
  const solid::Chord chord{.law = solid::LinearChord{1}, .area = 1};
  CHECK(has_text(refusal([&] { chordae.connect(one, 1, chord); }), "cannot join"));
  CHECK(has_text(refusal([&] { chordae.connect(one, chordae.point(ex), chord); }), "no length"));
  CHECK(has_text(refusal([&] { chordae.connect(one, chordae.point(ey), {.law = chord.law}); }), "cross-section"));
  CHECK(has_text(refusal([&] { solid::AnyChordLaw{solid::OgdenChord{{{1, 0}}}}; }), "alpha"));
}

}  // namespace chordae_tests
