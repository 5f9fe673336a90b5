// Imaged vessels, meshed unattended.
#include "support/vessel_meshes.hpp"

#include "support/data.hpp"
#include "validation/figures.hpp"

namespace {

/// Of a surface of triangles, each of whose rims is closed by a fan round the mean of its nodes.
double scanned_volume(const coapt::io::MeshData& data) {
  const auto x = [&](int node) { return coapt::Vec<3>(data.points[node].data()); };
  std::set<std::array<int, 2>> free;
  double volume = 0;
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    const auto nodes = data.cells[cell];
    volume += x(nodes[0]).cross(x(nodes[1])).dot(x(nodes[2])) / 6;
    for (int k = 0; k < 3; ++k) {
      if (free.erase({nodes[(k + 1) % 3], nodes[k]}) == 0) {
        free.insert({nodes[k], nodes[(k + 1) % 3]});
      }
    }
  }
  while (!free.empty()) {
    coapt::Vec<3> sum = coapt::Vec<3>::Zero();
    coapt::Vec<3> area = coapt::Vec<3>::Zero();
    double count = 0;
    for (auto edge = free.begin(); edge != free.end(); ++count) {
      const auto [a, b] = free.extract(edge).value();
      sum += x(a);
      area += x(b).cross(x(a)) / 2;
      edge = std::ranges::find(free, b, [](const auto& ends) { return ends[0]; });
    }
    volume += area.dot(sum) / (3 * count);
  }
  return std::abs(volume);
}

TEST_CASE("anatomy: vessel meshes" * doctest::skip(!coapt::testing::test_data())) {
  for (const auto& [name, file] : {std::pair{"open carotid", "carotid_bifurcation_gmsh_open_binary.stl"},
                                   {"closed carotid", "carotid_bifurcation_sphinxsys_closed_ascii.stl"},
                                   {"aneurysm", "cerebral_aneurysm_gmsh_open_binary.stl"}}) {
    const std::filesystem::path surface = coapt::testing::test_data().value_or("") / "anatomy" / file;
    const support::VesselMeshing meshing;
    REQUIRE(meshing.run(surface) == 0);
    const support::VesselFigures figures = meshing.figures();
    const auto title = [own = name](const char* what) { return fmt::format("{}: {}", own, what); };
    CHECK(figures.matches);
    CHECK(figures.tags == std::set<std::string>{"wall", "inlet", "outlet_1", "outlet_2"});
    validation::at_most(title("quadrilaterals"), figures.quadrilaterals, 1e4);
    validation::at_most(title("tetrahedra"), figures.tetrahedra, 1e5);
    validation::at_least(title("mean quality of the wall"), figures.mean_quality, 0.75);
    validation::at_least(title("least quality of the wall"), figures.least_quality, 0.5);
    validation::at_least(title("least scaled Jacobian of the lumen"), figures.least_jacobian, 0.1);
    validation::at_most(title("tetrahedra with all corners on the wall"), figures.cells_on_wall, 0);
    validation::near(title("change of volume, %"),
                     100 * (figures.volume / scanned_volume(coapt::io::read_mesh(surface)) - 1), 0, 1);
  }
}

}  // namespace
