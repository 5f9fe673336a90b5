// What is written reads back the same, and what a format cannot keep is told.
#include <algorithm>
#include <map>
#include <random>
#include <string>
#include <vector>

#include "coapt/formats/data/measures.hpp"
#include "coapt/formats/data/tags.hpp"
#include "coapt/formats/survey.hpp"
#include "coapt/formats/write.hpp"
#include "formats/samples.hpp"
#include "support/approx.hpp"

using namespace coapt;
using namespace coapt::testing;
using io::CellShape;

namespace {

/// With coordinates of every size, and with cells grouped by shape, as some formats need them.
io::MeshData random_mesh(const std::vector<CellShape>& shapes, unsigned seed) {
  std::mt19937 random(seed);
  const auto real = [&] { return std::ldexp(random() / 3.0 - 7e8, static_cast<int>(random() % 80) - 70); };
  io::MeshData data{.source = "random", .points = std::vector<io::Point>(3000)};
  std::ranges::generate(data.points, [&] { return io::Point{real(), real(), real()}; });
  std::map<int, io::Tag> tags;
  for (const CellShape shape : shapes) {
    const int dim = io::detail::facts(shape).dim;
    std::vector<int> corners(shape == CellShape::polygon ? 7 : io::detail::facts(shape).corners);
    for (int cell = 0; cell < 40; ++cell) {
      std::ranges::generate(corners, [&] { return static_cast<int>(random() % data.points.size()); });
      const int number = 1 + cell % 2;
      const io::Tag empty{number == 1 ? "a <b> & 100% \u00E9" : "", number, dim, {}};
      tags.emplace(3 * dim + number, empty).first->second.cells.push_back(data.cells.size());
      data.cells.add(shape, corners);
    }
  }
  for (const auto& [key, tag] : tags) {
    data.tags.push_back(tag);
  }
  data.point_arrays = {{"fibre angle", 3, std::vector<double>(3 * data.points.size())}};
  data.cell_arrays = {{"depth", 1, std::vector<double>(data.cells.size())}};
  std::ranges::generate(data.point_arrays[0].values, real);
  std::ranges::generate(data.cell_arrays[0].values, real);
  return data;
}

io::MeshData through(const io::MeshData& data, const std::string& name) {
  return io::parse_mesh(io::detail::encode_mesh(data, name).bytes, name);
}

}  // namespace

TEST_CASE("random meshes come back from VTK's and Gmsh's formats to the last bit") {
  using enum CellShape;
  const std::vector<CellShape> volume{vertex, hexahedron, line, triangle, wedge, quadrilateral, tetrahedron, pyramid};
  const std::vector<CellShape> surface{vertex, line, polygon, triangle, quadrilateral};
  const Scratch scratch;
  for (unsigned seed = 0; const std::string name : {"a.vtu", "a.vtk", "a.MSH", "a.vtp"}) {
    INFO(name);
    const auto data = random_mesh(name == "a.vtp" ? surface : volume, ++seed);
    CHECK(io::write_mesh(scratch / name, data).empty());
    const auto back = io::read_mesh(scratch / name);
    CHECK(back.points == data.points);
    CHECK(back.cells == data.cells);
    CHECK(back.tags == data.tags);
    CHECK(back.point_array("fibre angle").values == data.point_arrays[0].values);
    CHECK(back.cell_array("depth").values == data.cell_arrays[0].values);
    CHECK(io::detail::encode_mesh(back, name).bytes == io::detail::encode_mesh(data, name).bytes);
  }
}

TEST_CASE("Medit's formats keep the cells and the tags' numbers, and say what else there was") {
  using enum CellShape;
  const auto data = random_mesh({line, triangle, quadrilateral, tetrahedron, hexahedron, wedge, pyramid}, 7);
  for (const std::string name : {"a.mesh", "a.meshb"}) {
    const auto back = through(data, name);
    CHECK(back.points == data.points);
    CHECK(back.cells == data.cells);
    CHECK(io::detail::tagged_cells(back, 3).at("1") == io::detail::tagged_cells(data, 3).at("1"));
    const auto losses = io::detail::encode_mesh(data, name).losses;
    CHECK(mentions(losses, "loses its name, and is the reference 1"));
    CHECK(mentions(losses, name + ": point arrays left out: fibre angle"));
  }
  CHECK(mentions(io::detail::encode_mesh(random_mesh({vertex, line}, 1), "a.mesh").losses, "vertex left out: 40"));
}

TEST_CASE("tags that overlap, lack a number or have one that a format forbids stay reachable") {
  auto data = io::parse_mesh(vtu_file(), "a.vtu");
  data.tags = {{"all", std::nullopt, 3, {1, 2}}, {"", 0, 3, {1}}, {"", -2, 2, {0}}, {"say \"a\"\n", 1, 3, {2}}};
  const auto vtk = through(data, "a.vtu");
  CHECK(io::detail::tagged_cells(vtk, 3).at("all") == std::vector{1, 2});
  CHECK(io::detail::tagged_cells(vtk, 3).at("0") == std::vector{1});
  CHECK(io::detail::tagged_cells(vtk, 2).at("-2") == std::vector{0});
  const auto gmsh = through(data, "a.msh");
  CHECK(gmsh.cells.count(CellShape::tetrahedron) == 2);
  CHECK(io::detail::tagged_cells(gmsh, 3).at("all") == std::vector{1, 2});
  CHECK(io::detail::tagged_cells(gmsh, 3).at("0") == std::vector{1});
  CHECK(io::detail::tagged_cells(gmsh, 3).at("say 'a'\uFFFD") == std::vector{2});
  CHECK(mentions(io::detail::encode_mesh(data, "a.msh").losses, "once for each"));
  CHECK(mentions(io::detail::encode_mesh(data, "a.mesh").losses, "keeps only the first"));
}

TEST_CASE("an array may be named like a keyword of its file, or like another") {
  auto data = io::parse_mesh(vtu_file(), "a.vtu");
  for (const std::string name : {"METADATA", "NULL_ARRAY", "$EndElementData", "</DataArray>"}) {
    data.cell_arrays[1].name = name;
    for (const std::string file : {"a.vtk", "a.msh", "a.vtu"}) {
      CHECK(through(data, file).cell_array(name).values == data.cell_arrays[1].values);
    }
  }
  data.cell_arrays[1].name = "depth";
  CHECK(through(data, "a.msh").cell_array("depth").values == data.cell_arrays[0].values);
  CHECK(mentions(io::detail::encode_mesh(data, "a.msh").losses, "a second array named"));
}

TEST_CASE("a format for surfaces gets the boundary of a volume, facing outwards") {
  auto data = io::parse_mesh(gmsh2_file(Form::text), "a.msh");
  const double volume = io::survey(data).measure;
  std::swap(data.cells[0][0], data.cells[0][1]);
  std::swap(data.cells[2][0], data.cells[2][1]);
  for (const std::string name : {"a.stl", "a.vtp"}) {
    const auto skin = through(data, name);
    CHECK(skin.cells.count(CellShape::triangle) == 6);
    CHECK(io::detail::tagged_cells(skin, 2).at("the inlet").size() == 1);
    double enclosed = 0;
    for (int cell = 0; cell < skin.cells.size(); ++cell) {
      const io::Point arm = io::detail::between({5, 6, 7}, skin.points[skin.cells[cell][0]]);
      enclosed += io::detail::dot(arm, io::detail::area_vector(skin.points, skin.cells[cell])) / 3;
    }
    CHECK(enclosed == approx(volume));
    CHECK(mentions(io::detail::encode_mesh(data, name).losses, "replaced by its boundary"));
  }
}

TEST_CASE("a mesh that is inconsistent, or that a format cannot hold at all, is not written") {
  const Scratch scratch;
  auto data = make_data(pair_points, CellShape::line, {{0, 1}});
  check_error([&] { io::write_mesh(scratch / "a.stl", data); }, "no cells that this format holds");
  check_error([&] { io::write_mesh(scratch / "a.obj", data); }, "'.obj' is not the extension");
  data.cells[0][1] = 5;
  check_error([&] { io::write_mesh(scratch / "a.vtu", data); }, "names point 5");
  CHECK(scratch.files().empty());
}

TEST_CASE("a survey gives regular cells the quality 1, and their sizes") {
  const double h = std::sqrt(0.75);
  const std::vector<io::Point> cube{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                    {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  const std::vector<io::Point> prism{{0, 0, 0}, {1, 0, 0}, {0.5, h, 0}, {0, 0, 1}, {1, 0, 1}, {0.5, h, 1}};
  auto roofed = cube;
  roofed[4] = {0.5, 0.5, std::sqrt(0.5)};
  for (const auto& [data, measure] : std::vector<std::pair<io::MeshData, double>>{
           {make_data(cube, CellShape::hexahedron, {{0, 1, 2, 3, 4, 5, 6, 7}}), 1},
           {make_data(cube, CellShape::tetrahedron, {{0, 5, 2, 7}}), 1.0 / 3},
           {make_data(prism, CellShape::wedge, {{0, 1, 2, 3, 4, 5}}), h / 2},
           {make_data(roofed, CellShape::pyramid, {{0, 1, 2, 3, 4}}), std::sqrt(0.5) / 3},
           {make_data(prism, CellShape::triangle, {{0, 1, 2}, {3, 4, 5}}), h},
           {make_data(cube, CellShape::quadrilateral, {{0, 1, 5, 4}}), 1}}) {
    const io::Survey survey = io::survey(data);
    CHECK(survey.least_quality == approx(1));
    CHECK(survey.measure == approx(measure));
    CHECK(survey.inside_out == 0);
    CHECK(survey.parts == data.cells.size());
  }
  const auto flat = io::survey(make_data(cube, CellShape::tetrahedron, {{0, 3, 1, 4}, {0, 1, 2, 3}}));
  CHECK(flat.poor_cells == 1);
  CHECK(flat.inside_out == 1);
  CHECK(flat.worst_place == io::Point{0.5, 0.5, 0});
  CHECK(flat.boundary_sides == 6);
  CHECK(flat.unused_points == 3);
}
