// From what files hold to meshes that can be solved on: mending, tags, face files and merging.
#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "coapt/formats.hpp"
#include "coapt/formats/data/orientation.hpp"
#include "formats/samples.hpp"

using namespace coapt;
using namespace coapt::testing;
using io::CellShape;

namespace {

const std::vector<io::Point> strip_points{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 1, 0}, {1, 1, 0}, {2, 1, 0}};

/// Turns cells over at random, and checks that a file of them gives the same places and tagged facets.
template <CellType Cell>
void check_mended(const Mesh<Cell>& mesh, const std::string& name) {
  auto data = io::mesh_data(mesh);
  std::mt19937 random(3);
  for (int cell = 0; cell < data.cells.size(); ++cell) {
    if (random() % 2 == 0) {
      io::detail::turn_over(data.cells, cell);
    }
  }
  std::vector<std::string> notices;
  const auto back = io::to_mesh<Cell>(io::parse_mesh(io::detail::encode_mesh(data, name).bytes, name), &notices);
  CHECK(back.points() == mesh.points());
  CHECK(back.cells() == mesh.cells());
  CHECK(mentions(notices, "inside out"));
  for (const auto& [tag, facets] : mesh.tags()) {
    CHECK(back.facets(tag) == facets);
  }
  CHECK(io::mesh_data(back).tags.size() == mesh.tags().size());
}

}  // namespace

TEST_CASE("meshes of every cell come back from files in which cells are inside out") {
  check_mended(mesh::rectangle<Triangle>({0, 0}, {2, 1}, {4, 3}), "a.msh");
  check_mended(mesh::rectangle<Quadrilateral>({0, 0}, {2, 1}, {4, 3}), "a.vtp");
  check_mended(mesh::box<Tetrahedron>({0, 0, 0}, {2, 1, 1}, {3, 2, 2}), "a.vtu");
  check_mended(mesh::box<Hexahedron>({0, 0, 0}, {2, 1, 1}, {3, 2, 2}), "a.vtk");
}

TEST_CASE("a tag of facets is known by its name and its number, whatever that number means in the volume") {
  auto data = io::parse_mesh(gmsh2_file(Form::text), "a.msh");
  const auto mesh = io::to_mesh<Tetrahedron>(data);
  CHECK(mesh.tags().size() == 2);
  CHECK(mesh.nodes("the inlet") == std::vector{0, 1, 2});
  CHECK(mesh.facets("7") == mesh.facets("the inlet"));
  for (const int cell : {0, 1}) {  // an interior face keeps its normal
    std::ranges::copy(cell == 0 ? std::vector{1, 2, 3} : std::vector{1, 3, 2}, data.cells[0].begin());
    CHECK(io::to_mesh<Tetrahedron>(data).facets("7")[0].cell == cell);
  }
  data.cells.add(CellShape::triangle, std::vector{0, 1, 4});
  data.cell_arrays.clear();
  data.tags.push_back({"loose", std::nullopt, 2, {3}});
  std::vector<std::string> notices;
  CHECK(io::to_mesh<Tetrahedron>(data, &notices).tags().size() == 2);
  CHECK(mentions(notices, "'loose' is not used"));
  data.tags.back().cells.push_back(0);
  check_error([&] { io::to_mesh<Tetrahedron>(data); }, "the tag 'loose' holds the triangle at");
}

TEST_CASE("unused points and repeated or collapsed cells are dropped, and the rest keeps its order") {
  const auto data = make_data(strip_points, CellShape::triangle, {{1, 5, 4}, {1, 2, 5}, {5, 1, 4}, {0, 0, 1}});
  std::vector<std::string> notices;
  std::vector<int> sources;
  const auto mesh = io::to_mesh<Triangle>(data, &notices, &sources);
  CHECK(sources == std::vector{1, 2, 4, 5});
  CHECK(mesh.cells() == mesh::Connectivity<Triangle>{{0, 3, 2}, {0, 1, 3}});
  CHECK(notices.size() == 3);
  CHECK(mentions(notices, "made: unused points dropped: 2"));
}

TEST_CASE("meshes that no mending saves are refused") {
  const auto refused = [](const io::MeshData& data, std::string_view part) {
    check_error([&] { io::to_mesh<Triangle>(data); }, part);
  };
  refused(make_data(strip_points, CellShape::triangle, {{0, 1, 2}}), "made: triangle 0 at (1, 0) is degenerate");
  refused(make_data(strip_points, CellShape::triangle, {{0, 1, 3}, {1, 0, 4}}), "tangled");
  refused(make_data(strip_points, CellShape::triangle, {{0, 1, 1}}), "every cell names a corner twice");
  refused(make_data(pair_points, CellShape::triangle, {{0, 1, 3}}), "not in a plane");
  refused(make_data(pair_points, CellShape::vertex, {{0}}), "no cells to solve on");
  auto volume = make_data(pair_points, CellShape::tetrahedron, {{0, 1, 2, 3}});
  refused(volume, "has cells of the type tetrahedron, but a mesh of the type triangle is needed");
  check_error([&] { io::to_surface(volume); }, "triangle or quadrilateral is needed");
  volume.cells.add(CellShape::hexahedron, std::vector<int>(8));
  refused(volume, "mixes 1 cells of the type tetrahedron with 1 of the type hexahedron");
  check_error([] { io::to_mesh<Quadrilateral>(make_data(strip_points, CellShape::quadrilateral, {{0, 1, 4, 4}})); },
              "a triangle in disguise");
  check_error(
      [] {
        io::to_surface(
            make_data(pair_points, CellShape::triangle, {{0, 1, 2}, {1, 2, 3}, {2, 3, 4}, {3, 4, 0}, {4, 0, 1}}));
      },
      "Moebius");
}

TEST_CASE("a mixed surface keeps its quadrilaterals and its tagged edges, and faces one way") {
  auto data = make_data(strip_points, CellShape::quadrilateral, {{0, 3, 4, 1}});
  data.cells.add(CellShape::triangle, std::vector{1, 2, 5});
  data.cells.add(CellShape::quadrilateral, std::vector{1, 5, 4, 4});
  const std::vector<std::vector<int>> edges{{0, 1}, {1, 4}, {3, 4}, {0, 3}, {2, 5}};
  for (const auto& edge : edges) {
    data.tags.push_back({"", data.cells.size() - 3, 1, {data.cells.size()}});
    data.cells.add(CellShape::line, edge);
  }
  CHECK(data.main_type() == io::MainType::mixed);
  const mesh::Mixed surface = io::to_surface(data);
  CHECK(surface.pairs == std::vector<std::array<int, 2>>{{2, 3}});
  for (int cell = 0; cell < 4; ++cell) {
    CHECK(surface.triangles.map(cell).normal().z() > 0);
  }
  const auto plane = io::to_mesh<Triangle>(data);
  CHECK(plane.cell_count() == 4);
  for (int edge = 0; edge < 5; ++edge) {
    CHECK(surface.triangles.nodes(std::to_string(edge)) == edges[edge]);
    CHECK(plane.nodes(std::to_string(edge)) == edges[edge]);
  }
}

TEST_CASE("a quadrilateral that is not convex is halved along its inner diagonal") {
  const auto dart = make_data({{0, 0, 0}, {2, 1, 0}, {4, 0, 0}, {2, 3, 0}}, CellShape::quadrilateral, {{0, 1, 2, 3}});
  CHECK(io::to_mesh<Triangle>(dart).cells() == mesh::Connectivity<Triangle>{{1, 2, 3}, {3, 0, 1}});
}

TEST_CASE("a beam runs one way, and has its tagged ends") {
  auto data = make_data(strip_points, CellShape::line, {{1, 0}, {1, 2}, {2, 5}});
  io::add_faces(data, "root", make_data({{0, 1e-4, 0}}, CellShape::vertex, {{0}}));
  const auto beam = io::to_mesh<Line, 2>(data);
  CHECK(beam.cells() == mesh::Connectivity<Line>{{0, 1}, {1, 2}, {2, 3}});
  CHECK(beam.nodes("root") == std::vector{0});
}

TEST_CASE("faces from another file are found by their places, in any units") {
  const auto box = mesh::box<Tetrahedron>({0, 0, 0}, {2, 1, 1}, {4, 3, 3});
  for (const double scale : {1e-6, 1e6}) {
    auto faces =
        io::parse_mesh(io::detail::encode_mesh(io::mesh_data(box), "a.stl").bytes, "a.stl", {.scale = scale * 1.00001});
    auto data = io::mesh_data(Mesh<Tetrahedron>{box.points(), box.cells()});
    data.scale(scale);
    io::add_faces(data, "", faces);
    io::add_faces(data, "all", faces);
    CHECK(data.cells.count(CellShape::triangle) == std::ssize(box.boundary()));
    const auto mesh = io::to_mesh<Tetrahedron>(data);
    CHECK(mesh.facets("all").size() == box.boundary().size());
    CHECK(mesh.nodes("left") == box.nodes("left"));
    faces.scale(1.1);
    check_error([&] { io::add_faces(data, "off", faces); }, "is not a node of the mesh");
  }
}

TEST_CASE("identifiers tell the lips of a slit apart, and count only if the places agree") {
  auto points = strip_points;
  points[2] = points[1];
  points[5] = points[3];
  auto data = make_data(points, CellShape::triangle, {{0, 1, 3}, {2, 4, 5}});
  data.point_arrays = {{"GlobalNodeID", 1, {1, 2, 3, 4, 5, 6}}};
  auto edge = make_data({points[1], points[3]}, CellShape::line, {{0, 1}});
  for (const auto& [name, first, second] : {std::tuple{"near", 2.0, 4.0}, {"far", 3, 6}, {"wrong", 1, 5}}) {
    edge.point_arrays = {{"GlobalNodeID", 1, {first, second}}};
    io::add_faces(data, name, edge);
  }
  std::vector<std::string> notices;
  const auto mesh = io::to_mesh<Triangle>(data, &notices);
  CHECK(mesh.nodes("near") == std::vector{1, 3});
  CHECK(mesh.nodes("far") == std::vector{2, 5});
  CHECK(mesh.map(mesh.facets("wrong")[0]).centre() == Vec<2>{0.5, 0.5});
  CHECK(mentions(notices, "unless the mesh is welded: 2"));
  const auto before = data;
  check_error([&] { io::add_faces(data, "across", make_data(points, CellShape::line, {{0, 1}, {0, 4}})); },
              "is not a side");
  check_error([&] { io::add_faces(data, "", edge); }, "give its faces a name");
  CHECK(data.cells == before.cells);
  CHECK(data.tags == before.tags);
}

TEST_CASE("merged meshes unite their tags, and are joined only if welded") {
  std::vector parts{io::mesh_data(mesh::rectangle<Triangle>({0, 0}, {1, 1}, {2, 2})),
                    io::mesh_data(mesh::rectangle<Triangle>({1 + 1e-6, 0}, {2, 1}, {2, 2}))};
  parts[0].point_arrays = {{"own", 1, std::vector<double>(9)}, {"depth", 1, std::vector<double>(9, 1)}};
  parts[1].point_arrays = {{"depth", 1, std::vector<double>(9, 2)}};
  const auto apart = io::merge(parts);
  CHECK(io::to_mesh<Triangle>(apart).node_count() == 18);
  CHECK(apart.point_array("depth").values[9] == 2);
  CHECK(mentions(apart.notices, "'own' is left out"));
  const auto welded = io::to_mesh<Triangle>(io::merge(parts, {.weld = true}));
  CHECK(welded.node_count() == 15);
  CHECK(welded.boundary().size() == 12);
  CHECK(welded.facets("top").size() == 4);
  parts[1] = make_data(pair_points, CellShape::line, {{0, 1}});
  check_error([&] { io::merge(parts); }, "cannot merge");
}
