// The two elements of a shell in 3D.
#include <doctest/doctest.h>

#include "io/scratch.hpp"
#include "solid/sheets.hpp"
#include "support/approx.hpp"
#include "support/derivatives.hpp"

namespace sheets {

using testing::has_text;
using testing::refusal;

TEST_CASE_TEMPLATE("the tangent of a loaded shell agrees with finite differences", Cell, Triangle, Quadrilateral) {
  const Vector spread = support::random_vector(saddle<Cell>().node_count(), 0.03);
  solid::Section section{.density = 1};
  std::ranges::transform(spread, std::back_inserter(section.thicknesses), [](double x) { return 0.1 + x; });
  solid::Shell shell{saddle<Cell>(), solid::SaintVenantKirchhoff{100, 0.3}, section};
  shell.set(solid::Pressure{[](const Vec<3>& x, double t) { return t * (3 + x.x()); }});
  shell.set(solid::SurfaceForce{Vec<3>{1, 2, -1}});
  shell.set("top", solid::Moment{0.5});
  shell.set("right", solid::Force{Vec<3>{1, 0, 2}});
  Vector d = support::random_vector(shell.mass().size(), 0.05);
  CHECK(support::tangent_error(shell, d, 2) < 1e-7);
  d.reshaped(5, d.size() / 5).bottomRows(2) *= 15;
  CHECK(support::tangent_error(shell, d, 2) < 1e-7);
}

TEST_CASE_TEMPLATE("a shell that is turned rigidly, by any angle, stores no energy", Cell, Triangle, Quadrilateral) {
  solid::Shell shell{saddle<Cell>(), solid::SaintVenantKirchhoff{100, 0.3}, {.thickness = 0.1, .density = 1}};
  for (const char* side : {"left", "right", "bottom", "top"}) {
    shell.set(side, solid::Pinned{});
  }
  const double scale = shell.energy(support::random_vector(shell.mass().size(), 0.1), 0);
  const Vec<3> axis = Vec<3>{1, 2, 0.5}.normalized();
  for (int k = 1; k <= 16; ++k) {
    Vector d = shell.motion().displacement().last();
    for (int node = 0; const Vec<3>& x : shell.mesh().points()) {
      d.segment<3>(5 * node++) = Eigen::AngleAxisd(0.5 * k, axis) * x + Vec<3>{3, -1, 2} - x;
    }
    shell.motion().restart(d, 0 * d);
    solid::solve_static(shell);  // for the directors
    CHECK(shell.energy(shell.motion().displacement().last(), 0) < 1e-20 * scale);
    CHECK((shell.displacement() - solid::translations<decltype(shell)>(d)).norm() < 1e-10);
  }
}

template <class Shell>
void check_patch(Shell shell) {
  constexpr double young = 1e3;
  constexpr double thickness = 0.01;
  Shell bent = shell;
  shell.set("left", solid::Symmetry<3>{ex});
  shell.set("bottom", solid::Symmetry<3>{ey});
  shell.set_at({0, 0, 0}, solid::Pinned{});
  shell.set("right", solid::Force{Vec<3>(0.231 * young * thickness / 2 * ex)});
  solid::solve_static(shell);
  for (int node = 0; const auto& [strain, stress, tension] : shell.membrane()) {
    CHECK((shell.displacement().col(node) - 0.1 * shell.mesh().points()[node].x() * ex).norm() < 1e-10);
    CHECK((strain - Vec<2>{0.105, 0}).norm() < 1e-9);
    CHECK((stress - Vec<2>{105, 0}).norm() < 1e-6);
    CHECK(tension[0] == approx(0.231 * young * thickness / 2));
    ++node;
  }
  bent.set("left", solid::Clamped{});
  bent.set("right", solid::Moment{[=](double t) { return -t * young * std::pow(thickness, 3) / 12; }});
  solid::solve_linear(bent, 1);
  for (int node = 0; const Vec<3>& x : bent.mesh().points()) {
    CHECK((bent.displacement().col(node++) - x.x() * x.x() / 2 * ez).norm() < 1e-7);
  }
}

TEST_CASE_TEMPLATE("patches of uneven cells stretch and bend exactly", Cell, Triangle, Quadrilateral) {
  check_patch(solid::Shell<Cell>{plate<Cell>(2, 1, {4, 3}), {1e3, 0}, {0.01, 1}});
}

TEST_CASE("triangles and quadrilaterals mix in one patch") {
  const auto quadrilaterals = plate<Quadrilateral>(2, 1, {4, 3});
  mesh::Connectivity<Triangle> halves;
  mesh::Connectivity<Quadrilateral> wholes;
  for (int cell = 0; const auto [a, b, c, d] : quadrilaterals.cells()) {
    if (cell++ % 2 == 0) {
      wholes.push_back({a, b, c, d});
    } else {
      halves.insert(halves.end(), {{a, b, d}, {b, c, d}});
    }
  }
  mesh::Mixed both = mesh::mixed(quadrilaterals.points(), halves, wholes);
  both.triangles.tag("left", [](const Vec<3>& x) { return x.x() == 0; });
  both.triangles.tag("right", [](const Vec<3>& x) { return x.x() == 2; });
  both.triangles.tag("bottom", [](const Vec<3>& x) { return x.y() == 0; });
  check_patch(solid::Shell<Triangle>{both, {1e3, 0}, {0.01, 1}});
}

TEST_CASE_TEMPLATE("a clamped plate does not lock as it thins", Cell, Triangle, Quadrilateral) {
  for (const double thickness : {1e-2, 1e-3, 1e-4}) {
    solid::Shell<Cell> shell{
        plate<Cell>(0.5, 0.5, {12, 12}), {12 * (1 - 0.09) / std::pow(thickness, 3), 0.3}, {thickness, 1}};
    shell.set("left", solid::Symmetry<3>{ex});
    shell.set("bottom", solid::Symmetry<3>{ey});
    shell.set("right", solid::Clamped{});
    shell.set("top", solid::Clamped{});
    shell.set(solid::Pressure{[](double t) { return t; }});
    solid::solve_linear(shell, 1);
    CHECK(moved(shell, {0, 0, 0}).z() / 1.26532e-3 == approx(1).epsilon(0.008));  // Taylor and Govindjee (2004)
  }
}

TEST_CASE_TEMPLATE("a curved strip does not lock as it thins", Cell, Triangle, Quadrilateral) {
  const auto at = [](double u, double v) { return Vec<3>{std::sin(pi / 2 * u), 0.3 * v, std::cos(pi / 2 * u)}; };
  for (const double thickness : {1e-2, 1e-3, 1e-4}) {
    solid::Shell<Cell> shell{mesh::patch<Cell>({16, 3}, at), {12 / std::pow(thickness, 3), 0}, {thickness, 1}};
    shell.set("left", solid::Clamped{});
    shell.set("right", solid::Force{[](double t) -> Vec<3> { return t * ex; }});
    solid::solve_linear(shell, 1);
    CHECK(moved(shell, at(1, 0)).x() / (pi / 4) == approx(1).epsilon(0.005));  // Castigliano
  }
}

TEST_CASE("loads on different places add up, and a second on the same place replaces the first") {
  solid::Shell<Triangle> shell{plate<Triangle>(2, 1, {2, 2}), {1, 0}, {0.1, 1}};
  shell.set("left", solid::Force{Vec<3>{7, 7, 7}});
  shell.set("left", solid::Force{ex});
  shell.set("top", solid::Force{ey});
  shell.set_at({2, 0, 0}, solid::Force{ez});
  shell.set(solid::SurfaceForce{ez});
  const Vector gradient = shell.gradient(Vector::Zero(shell.mass().size()), 0);
  CHECK((solid::translations<decltype(shell)>(gradient).rowwise().sum() + Vec<3>{1, 2, 3}).norm() < 1e-14);
}

TEST_CASE("a bar of two materials and a varying thickness stretches as springs in series") {
  const auto strip = mesh::patch<Quadrilateral>({40, 1}, [](double u, double v) { return Vec<3>{2 * u, v, 0}; });
  solid::Section section{.density = 1};
  std::ranges::transform(strip.points(), std::back_inserter(section.thicknesses),
                         [](const Vec<3>& x) { return 0.01 * (1 + x.x()); });
  solid::Shell<Quadrilateral> shell{strip, {100, 0}, section};
  shell.set_material([](const Vec<3>& x) { return x.x() > 1; }, {400, 0});
  shell.set("left", solid::Clamped{});
  shell.set("right", solid::Force{[](double t) -> Vec<3> { return t * ex; }});
  CHECK(has_text(refusal([&] { shell.set_material([](const Vec<3>& x) { return x.x() > 2; }, {1, 0}); }), "no cell"));
  solid::solve_linear(shell, 1);
  CHECK(moved(shell, {2, 0, 0}).x() == approx(std::log(2) + std::log(1.5) / 4).epsilon(2e-4));
}

TEST_CASE_TEMPLATE("cells that face the wrong way are turned over", Cell, Triangle, Quadrilateral) {
  const auto good = saddle<Cell>();
  auto cells = good.cells();
  for (std::size_t cell = 0; cell < cells.size(); cell += 4) {
    std::reverse(cells[cell].begin() + 1, cells[cell].end());
  }
  mesh::Surface<Cell> bad{good.points(), cells};
  bad.tag("left", [](const Vec<3>& x) { return x.x() == 0; });
  const solid::Shell<Cell> shell{bad, {1, 0}, {1, 1}};
  CHECK(shell.mesh().cells() == good.cells());
  CHECK(shell.mesh().nodes("left") == good.nodes("left"));
}

TEST_CASE("a surface with three cells on an edge, or with one side, is refused") {
  const auto refused = [](const mesh::Surface<Triangle>& surface) {
    return refusal([&] { solid::Shell<Triangle>(surface, {1, 0}, {0.1, 1}); });
  };
  CHECK(has_text(refused({{{0, 0, 0}, ex, ey, ez, -ey}, {{0, 1, 2}, {0, 1, 3}, {1, 0, 4}}}),
                 "not a manifold: the cells 0, 1 and 2"));
  const auto twisted = [](double u, double v) -> Vec<3> {
    return Eigen::AngleAxisd(2 * pi * u, ez) * (3 * ex + (v - 0.5) * (std::cos(pi * u) * ex + std::sin(pi * u) * ez));
  };
  CHECK(has_text(refused(mesh::welded(mesh::patch<Triangle>({16, 2}, twisted), 1e-9)), "only one side"));
}

}  // namespace sheets
