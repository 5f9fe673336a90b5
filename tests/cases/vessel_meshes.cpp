// `coapt mesh vessel` on generated surfaces, sound and faulty.
#include "support/vessel_meshes.hpp"

#include <doctest/doctest.h>

#include <functional>
#include <random>

#include "support/approx.hpp"

namespace vessel_meshes {

using namespace coapt;
using std::numbers::pi;
using support::VesselFigures;
using support::VesselMeshing;
using testing::has_text;

/// Triangles that share no points, as in an STL file.
using Soup = std::vector<std::array<Vec<3>, 3>>;

std::string save(const VesselMeshing& meshing, const Soup& soup) {
  std::string text = "solid scan\n";
  for (const auto& corners : soup) {
    text += "facet normal 0 0 0\nouter loop\n";
    std::ranges::for_each(corners,
                          [&](const Vec<3>& x) { text += fmt::format("vertex {} {} {}\n", x[0], x[1], x[2]); });
    text += "endloop\nendfacet\n";
  }
  return meshing.scratch.put("scan.stl", text + "endsolid scan\n");
}

constexpr int sides = 48;
constexpr int rows = 20;

/// Of radius 1 at z = 0 and `taper` at z = 3. Square i of row j has the triangles 2 (sides j + i) and the next.
Soup tube(double taper = 1, bool capped = false) {
  const auto at = [&](int i, int j) {
    const double radius = 1 + (taper - 1) * j / rows;
    const double angle = 2 * pi * (i % sides) / sides;
    return Vec<3>{radius * std::cos(angle), radius * std::sin(angle), 3.0 * j / rows};
  };
  Soup soup;
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i < sides; ++i) {
      soup.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
      soup.push_back({at(i, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  for (int i = 1; capped && i + 1 < sides; ++i) {
    soup.push_back({at(0, 0), at(i + 1, 0), at(i, 0)});
    soup.push_back({at(0, rows), at(i, rows), at(i + 1, rows)});
  }
  return soup;
}

const double tube_volume = 3 * sides * std::sin(2 * pi / sides) / 2;

Soup mapped(Soup soup, const std::function<Vec<3>(const Vec<3>&)>& map) {
  for (auto& corners : soup) {
    std::ranges::transform(corners, corners.begin(), map);
  }
  return soup;
}

Soup with_point_moved(const Soup& soup, const Vec<3>& from, const Vec<3>& to) {
  return mapped(soup, [&](const Vec<3>& x) { return (x - from).norm() < 1e-9 ? to : x; });
}

Soup without(Soup soup, const std::function<bool(const Vec<3>&)>& where) {
  std::erase_if(soup, [&](const auto& x) { return where((x[0] + x[1] + x[2]) / 3); });
  return soup;
}

/// Where a function is zero in the box from -`half` to `half`, by marching tetrahedra. Its triangles are of all shapes
/// and face either way.
Soup level_set(const std::function<double(const Vec<3>&)>& level, const Eigen::Array3i& half, double step) {
  Soup soup;
  const Eigen::Array3i counts = 2 * half;
  const auto zero = [&](const Vec<3>& a, const Vec<3>& b) -> Vec<3> {
    return a + std::clamp(level(a) / (level(a) - level(b)), 0.01, 0.99) * (b - a);
  };
  for (int cube = 0; cube < counts.prod(); ++cube) {
    std::array axes{0, 1, 2};
    do {
      Eigen::Array3i corner{cube % counts[0], cube / counts[0] % counts[1], cube / counts[0] / counts[1]};
      std::vector<Vec<3>> in;
      std::vector<Vec<3>> out;
      for (int k = 0; k < 4; ++corner[axes[k++ % 3]]) {
        const Vec<3> x = step * (corner - half).cast<double>();
        (level(x) < 0 ? in : out).push_back(x);
      }
      if (in.size() == 2) {
        soup.push_back({zero(in[0], out[0]), zero(in[0], out[1]), zero(in[1], out[1])});
        soup.push_back({zero(in[0], out[0]), zero(in[1], out[1]), zero(in[1], out[0])});
      } else if (in.size() % 2 == 1) {
        const auto edge = [&](std::size_t k) { return zero(in[k % in.size()], out[k % out.size()]); };
        soup.push_back({edge(0), edge(1), edge(2)});
      }
    } while (std::ranges::next_permutation(axes).found);
  }
  return soup;
}

double blend(double a, double b) { return -std::log(std::exp(-5 * a) + std::exp(-5 * b)) / 5; }

/// Meshes a surface, and checks what holds of every result.
VesselFigures sound_mesh(const VesselMeshing& meshing, const Soup& soup, const std::vector<std::string>& flags = {}) {
  const int status = meshing.run(save(meshing, soup), flags);
  REQUIRE_MESSAGE(status == 0, meshing.errors());
  VesselFigures figures = meshing.figures();
  CHECK(figures.matches);
  CHECK(figures.mean_quality >= 0.75);
  CHECK(figures.least_quality > 0.4);
  CHECK(figures.least_jacobian > 0.1);
  CHECK(figures.cells_on_wall == 0);
  CHECK(figures.unevenness < 1e-10);
  CHECK(figures.wall_volume / figures.volume == approx(1).epsilon(0.005));
  CHECK(meshing.report()["wall"]["quality"]["mean"].get<double>() == approx(figures.mean_quality));
  CHECK(meshing.report()["volume"].get<double>() / figures.volume == approx(1));
  return figures;
}

/// What the command says of a surface that it must refuse.
std::string refused(const Soup& soup, const std::vector<std::string>& flags = {}, int status = 2) {
  const VesselMeshing meshing;
  CHECK(meshing.run(save(meshing, soup), flags) == status);
  CHECK(!meshing.scratch.files().contains("out"));
  return meshing.errors();
}

TEST_CASE("a tube's wall is a grid of rectangles, whatever its place and its units") {
  for (const double unit : {1.0, 1e-4}) {
    const VesselMeshing meshing;
    const Eigen::AngleAxisd turn(unit < 1 ? 1 : 0, Vec<3>{0.6, 0, 0.8});
    const auto place = [&](const Vec<3>& x) -> Vec<3> { return unit * (turn * x + Vec<3>{70, 0, 0}); };
    const VesselFigures figures = sound_mesh(meshing, mapped(tube(), place));
    CHECK(figures.quadrilaterals == 28 * 14);
    CHECK(figures.least_quality > 0.97);
    CHECK(figures.tags == std::set<std::string>{"wall", "inlet", "outlet_1"});
    CHECK(std::abs(figures.volume / (tube_volume * std::pow(unit, 3)) - 1) < 0.01);
    CHECK(meshing.report()["input_volume"].get<double>() / std::pow(unit, 3) == approx(tube_volume));
    CHECK(meshing.report()["notices"].empty());
  }
}

TEST_CASE("a closed vessel is opened, and its inlet is the largest end or the one that is asked for") {
  const VesselMeshing meshing;
  sound_mesh(meshing, tube(0.7, true), {"--around", "16"});
  CHECK(has_text(meshing.output(), "flat caps opened: 2"));
  CHECK(has_text(meshing.output(), "the volume differs"));
  CHECK(meshing.report()["ends"][0]["normal"][2].get<double>() == approx(-1));

  const std::string first = meshing.report().dump();
  CHECK(meshing.run(meshing.scratch / "scan.stl") == 2);
  CHECK(has_text(meshing.errors(), "--overwrite"));
  CHECK(meshing.report().dump() == first);

  sound_mesh(meshing, tube(0.7, true), {"--overwrite", "--scale=10", "--inlet", "0,-1,28", "--size", "2.5"});
  CHECK(meshing.report()["ends"][0]["centre"][2].get<double>() == approx(30));
  CHECK(meshing.report()["wall"]["edge"]["mean"].get<double>() == approx(2.5).epsilon(0.1));
}

TEST_CASE("a rounded tip is wall, and not an end") {
  const VesselMeshing meshing;
  const auto finger = [](const Vec<3>& x) { return std::hypot(std::max(x.x(), 0.0), x.y(), x.z()) - 1.03; };
  CHECK(sound_mesh(meshing, level_set(finger, {10, 6, 6}, 0.2), {"--around=16"}).euler == 1);
  CHECK(has_text(meshing.output(), "only one end"));
}

TEST_CASE("a flat shoulder is no cap, and the flat top of a short stub is reported") {
  const auto rod = [](double along, double across, double from, double to, double radius) {
    return std::max({across - radius, from - along, along - to});
  };
  const auto nozzle = [&](const Vec<3>& x) {
    return std::min(rod(x.x(), x.tail<2>().norm(), -9, 0.05, 1.03), x.tail<2>().norm() - 0.53);
  };
  const VesselMeshing stepped;
  REQUIRE(stepped.run(save(stepped, level_set(nozzle, {24, 12, 12}, 0.1)), {"--around=16"}) == 0);
  CHECK(!has_text(stepped.output(), "caps opened"));
  CHECK(stepped.report()["ends"][1]["centre"][0].get<double>() == approx(2.4));

  const auto stub = [&](const Vec<3>& x) {
    return std::min(x.tail<2>().norm() - 1.03, rod(x.z(), x.head<2>().norm(), 0, 1.42, 0.43));
  };
  const VesselMeshing branched;
  REQUIRE(branched.run(save(branched, level_set(stub, {20, 14, 18}, 0.08)), {"--around=16"}) == 0);
  CHECK(has_text(branched.output(), "short stubs left closed"));
}

TEST_CASE("a bifurcation and a vessel with a loop keep their topology and their volume") {
  const auto fork = [](const Vec<3>& x) {
    const double spread = 0.6 * std::max(x.x(), 0.0);
    return blend(std::hypot(x.y() - spread, x.z()) - 0.8, std::hypot(x.y() + spread, x.z()) - 0.6);
  };
  const auto loop = [](const Vec<3>& x) {
    const double stems = std::hypot(std::min(std::abs(x.x()) - 1.6, 0.0), x.y(), x.z()) - 0.7;
    return blend(stems, std::hypot(x.head<2>().norm() - 1.6, x.z()) - 0.65);
  };
  for (const bool forks : {true, false}) {
    const VesselMeshing meshing;
    const VesselFigures figures =
        sound_mesh(meshing, forks ? level_set(fork, {15, 16, 6}, 0.2) : level_set(loop, {17, 13, 6}, 0.2));
    CHECK(figures.euler == (forks ? -1 : -2));
    CHECK(figures.tags.size() == (forks ? 4 : 3));
    CHECK(std::abs(figures.volume / meshing.report()["input_volume"].get<double>() - 1) <= 0.01);
  }
}

TEST_CASE("the small faults of a scan are mended, and each is reported") {
  Soup soup = without(tube(), [](const Vec<3>& x) {
    return (x - Vec<3>{0, 1, 1.5}).norm() < 0.25 || x.z() > 2.8 + 0.1 * std::sin(9 * x.x());
  });
  soup = with_point_moved(soup, {1, 0, 1.5}, {1, 0.2, 1.85});
  soup.erase(soup.begin() + 301);
  std::swap(soup[400][0], soup[400][1]);
  soup.push_back(soup[500]);
  soup.push_back({soup[600][0], soup[600][1], 2 * soup[600][0]});
  soup.push_back({Vec<3>{5, 0, 0}, {5.1, 0, 0}, {5, 0.1, 0}});
  std::mt19937 random(1);
  soup = mapped(soup, [&](const Vec<3>& x) { return Vec<3>{-x.x(), x.y(), x.z() + 1e-8 * (random() % 100)}; });
  const VesselMeshing meshing;
  const VesselFigures figures = sound_mesh(meshing, soup);
  CHECK(figures.euler == 0);
  CHECK(figures.volume / tube_volume == approx(2.8 / 3).epsilon(0.02));
  for (const std::string part : {"points welded", "repeat others: 1", "neighbours: 1", "stray triangles: 1", "specks",
                                 "turned over", "holes filled: 2", "to undo crossings", "is made flat"}) {
    CHECK_MESSAGE(has_text(meshing.output(), part), part);
  }
}

TEST_CASE("a fault with no safe remedy is refused with its place") {
  const auto joined = [](Soup soup, const Soup& more) {
    soup.insert(soup.end(), more.begin(), more.end());
    return soup;
  };
  const Soup beside = mapped(tube(), [](const Vec<3>& x) { return Vec<3>{x.x() + 5, x.y(), x.z()}; });
  CHECK(has_text(refused(joined(tube(), beside)), "a second piece at ("));
  CHECK(has_text(refused(with_point_moved(tube(), {1, 0, 1.5}, {-2, 0.1, 1.55})), "passes through itself at ("));
  CHECK(has_text(refused(with_point_moved(tube(), {1, 0, 1.5}, tube()[sides * (rows + 1)][0])), "itself at (-1, "));
  const Soup holed = without(tube(), [](const Vec<3>& x) { return (x - Vec<3>{1, 0, 1.5}).norm() < 0.7; });
  CHECK(has_text(refused(holed), "too large to fill"));
  const Soup half = mapped(tube(1, true), [](const Vec<3>& x) { return Vec<3>{x.x(), x.y(), -x.z()}; });
  CHECK(has_text(refused(joined(tube(), half)), "3 triangles share the edge at ("));
  CHECK(has_text(refused(level_set([](const Vec<3>& x) { return x.norm() - 1.03; }, {6, 6, 6}, 0.2)), "no flat cap"));
  CHECK(has_text(refused({tube()[0], tube()[1]}), "encloses no volume"));
}

TEST_CASE("a vessel comes with a case that runs, and that is never replaced") {
  const VesselMeshing meshing;
  const std::string surface = save(meshing, tube());
  const std::string path = meshing.scratch / "out/case.json";
  REQUIRE(meshing.run(surface, {"--around=12"}) == 0);
  CHECK(has_text(meshing.output(), " cm (a guess"));
  const support::Execution run("coapt", {"time.end=3e-4"}, {"run", path});
  REQUIRE(run.status() == 0);
  CHECK(run.history().column("max_displacement").back() > 1e-4);
  CHECK(run.result("flux_imbalance") < 1e-4);

  meshing.scratch.put("out/case.json", "edited");
  CHECK(meshing.run(surface, {"--around=12", "--overwrite"}) == 0);
  CHECK(meshing.run(surface, {"--around=12", "--overwrite", "--unit=mm"}) == 2);
  CHECK(io::detail::read_text(path) == "edited");
  std::filesystem::remove(path);
  CHECK(meshing.run(surface, {"--around=12", "--overwrite", "--unit=mm"}) == 0);
  CHECK(has_text(io::detail::read_text(path), R"("thickness": "0.2 mm")"));
  CHECK(has_text(refused(tube(), {"--unit=inch"}), "must be m, cm, mm or um"));
}

TEST_CASE("the vessel's flags are checked, and a missing or failing Gmsh is explained") {
  CHECK(has_text(refused(tube(), {"--around", "8"}), "at least 12"));
  CHECK(has_text(refused(tube(), {"--around", "20.5"}), "Could not convert: --around = 20.5"));
  CHECK(has_text(refused(tube(), {"--around", "20", "--size", "0.2"}), "not both"));
  CHECK(has_text(refused(tube(), {"--size", "1"}), "ask for a size below 0.523"));
  CHECK(has_text(refused(tube(), {"--size", "1e-5"}), "ask for larger ones"));
  CHECK(has_text(refused(tube(), {"--inlet", "1,2"}), "3 required"));
  CHECK(has_text(refused(tube(), {"--tag-array=tag"}), "not expected: --tag-array"));
  const testing::Scratch scratch;
  CHECK(has_text(refused(tube(), {"--around=12", "--gmsh", scratch / "none"}), "apt-get install gmsh"));
  const std::string broken =
      scratch.put("gmsh", "#!/bin/sh\necho 'Error : out of order'\necho 'Info : done'\nexit 3\n");
  std::filesystem::permissions(broken, std::filesystem::perms::owner_all);
  CHECK(has_text(refused(tube(), {"--around=12", "--gmsh", broken}, 1), "is 3, and it says: Error : out of order"));
}

}  // namespace vessel_meshes
