// Files of each format and encoding, as programs write them and as people save them.
#include <cmath>
#include <string>
#include <vector>

#include "coapt/formats/data/tags.hpp"
#include "formats/samples.hpp"

using namespace coapt;
using namespace coapt::testing;
using io::CellShape;

namespace {

using Lists = std::vector<std::vector<int>>;

void check_pair(const io::MeshData& data) {
  CHECK(data.points == pair_points);
  CHECK(corner_lists(data) == pair_cells);
  CHECK(data.cells.count(CellShape::triangle) == 1);
  CHECK(data.main_type() == io::MainType::tetrahedron);
  CHECK(io::detail::tagged_cells(data, 2).at("7") == std::vector{0});
  CHECK(io::detail::tagged_cells(data, 3).at("7") == std::vector{1});
  CHECK(io::detail::tagged_cells(data, 3).at("8") == std::vector{2});
  CHECK(data.tags.size() == 3);
  CHECK(data.notices.empty());
}

std::string legacy_cells(std::string_view rest) {
  return "# vtk DataFile Version 2.0\ntitle\nascii\ndataset " + std::string(rest);
}

constexpr std::string_view cube_points = "POINTS 8 int 0 0 0 1 0 0 0 1 0 1 1 0 0 0 1 1 0 1 0 1 1 1 1 1\n";

}  // namespace

TEST_CASE("every format and encoding gives the same mesh") {
  for (const auto& file : sample_files()) {
    INFO(file.name);
    check_pair(io::parse_mesh(file.bytes, file.name));
  }
}

TEST_CASE("a byte-order mark, other line ends and an upper-case extension change nothing, and UTF-16 is refused") {
  const Scratch scratch;
  for (const auto& [name, bytes, text] : sample_files()) {
    if (!text) {
      continue;
    }
    INFO(name);
    std::string windows;
    std::string wide;
    for (const char c : bytes) {
      windows += c == '\n' ? "\r\n" : std::string(1, c);
      wide += {c, '\0'};
    }
    std::string mac = bytes;
    std::ranges::replace(mac, '\n', '\r');
    for (const std::string& saved : {windows, mac, "\xEF\xBB\xBF" + bytes, "\n" + bytes + "\n\n"}) {
      check_pair(io::parse_mesh(saved, name));
    }
    check_refused(name, wide, "UTF-8");
    check_refused(name, "\xFF\xFE" + wide, "UTF-8");
  }
  check_pair(io::read_mesh(scratch.put("PAIR.MSH", gmsh2_file(Form::text))));
}

TEST_CASE("Gmsh's names belong to a dimension, and its views become arrays") {
  check_refused("a.msh", altered(gmsh41_file(Form::big, 8), "blood", "cavit\xE9"), "a.msh is not text in UTF-8");
  const auto data = io::parse_mesh(altered(gmsh41_file(Form::big, 8), "blood", "cavit\u00E9"), "a.msh");
  CHECK(data.format == "Gmsh 4.1, binary");
  CHECK(io::detail::tagged_cells(data, 2).at("the inlet") == std::vector{0});
  CHECK(io::detail::tagged_cells(data, 3).at("cavit\u00E9") == std::vector{1});
  CHECK_FALSE(io::detail::tagged_cells(data, 3).contains("the inlet"));
  CHECK(data.point_array("thickness").values[3] == 0.5);
  CHECK(std::isnan(data.point_array("thickness").values[0]));
  check_error([&] { return data.point_array("fibres"); }, "a.msh has no point array 'fibres'; it has: thickness");
  const auto entities = io::parse_mesh(gmsh2_file(Form::text), "a.msh", {.tag_array = "gmsh:geometrical"});
  CHECK(io::detail::tagged_cells(entities, 3).at("3") == std::vector{2});
  check_pair(io::parse_mesh(gmsh2_file(Form::text), "a.msh", {.tag_array = "gmsh:physical"}));
}

TEST_CASE("a cut between Gmsh's partitions does not take the groups of the volume") {
  const std::string file =
      altered(gmsh41_file(Form::text, 8), "0 0 0 2 \n", "0 0 1 2\n1 3 1 2 1 2 0 0 0 1 1 1 1 8 0\n");
  CHECK(io::detail::tagged_cells(io::parse_mesh(file, "a.msh"), 2).empty());
}

TEST_CASE("an old Gmsh file has names without dimensions, and higher-order cells lose all but their corners") {
  const auto data = io::parse_mesh(
      "$MeshFormat\n2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n4 edge\n$EndPhysicalNames\n$Nodes\n3\n"
      "1 0 0 0\n2 +1.0D+00 1e-400 0\n3 .5 0 0\n$EndNodes\n$Elements\n2\n1 8 1 4 1 2 3\n2 15 0 1\n$EndElements",
      "a.msh", {.scale = 2});
  CHECK(data.points == std::vector<io::Point>{{0, 0, 0}, {2, 0, 0}, {1, 0, 0}});
  CHECK(corner_lists(data) == Lists{{0, 1}, {0}});
  CHECK(data.tags == std::vector<io::Tag>{{"edge", 4, 1, {0}}});
  CHECK(mentions(data.notices, "higher-order cells reduced to their corners: 1"));
}

TEST_CASE("a Medit file may be plane, unordered and without an end") {
  const auto data = io::parse_mesh(
      "MeshVersionFormatted 1 Dimension 2\nGeometry\n\"two words.geo\"\nTriangles 1 1 2 3 -4 # one\n"
      "vertices 3 0 0 1 1 0 2 0 1 0\n",
      "a.mesh");
  CHECK(data.planar());
  CHECK(data.points[2] == io::Point{0, 1, 0});
  CHECK(data.tags == std::vector<io::Tag>{{"", -4, 2, {0}}});
  CHECK(data.point_array("medit:ref").values == std::vector<double>{1, 2, 0});
  CHECK(mentions(data.notices, "no 'End'"));
}

TEST_CASE("tags come from the cell array that is asked for") {
  const auto data = io::parse_mesh(vtu_file(), "a.vtu", {.tag_array = "zone"});
  CHECK(data.tags == std::vector<io::Tag>{{"", -1, 2, {0}}, {"", 3, 3, {1, 2}}});
  check_refused("a.vtu", vtu_file(), "not one whole number a cell", {.tag_array = "depth"});
  check_refused("a.vtu", vtu_file(), "it has: depth, zone, CellEntityIds", {.tag_array = "zones"});
  CHECK(io::parse_mesh(legacy_file(Form::big, true), "a.vtk").point_array("wall depth").values[2] == -3);
}

TEST_CASE("the pieces of a VTU file are joined where they repeat points") {
  XmlComposer out({.format = "raw"});
  std::string xml;
  for (const int piece : {0, 1}) {
    xml += "<Piece NumberOfPoints=\"3\" NumberOfPolys=\"1\"><Points>";
    xml += out.array<int>(R"(type="Int32" NumberOfComponents="3")", {piece, piece, 0, 1, 0, 0, 0, 1, 0});
    xml += "</Points><Polys>" + out.array<int>(R"(type="Int32" Name="connectivity")", {0, 1, 2});
    xml += out.array<int>(R"(type="Int32" Name="offsets")", {3}) + "</Polys><CellData>";
    xml += out.array<int>(R"(type="Int32" Name="ModelFaceID")", {piece + 1}) + "</CellData></Piece>";
  }
  const auto data = io::parse_mesh(out.file("PolyData", xml + "<Piece NumberOfPoints=\"0\"/>"), "a.vtp");
  CHECK(data.points.size() == 6);
  CHECK(corner_lists(data) == Lists{{0, 1, 2}, {3, 1, 2}});
  CHECK(io::detail::tagged_cells(data, 2).at("2") == std::vector{1});
}

TEST_CASE("strips and polylines are split, and keep their values") {
  const auto data =
      io::parse_mesh(legacy_cells("POLYDATA\n" + std::string(cube_points) +
                                  "TRIANGLE_STRIPS 1 5 4 0 1 2 3\nPOLYGONS 2 9 2 6 7 5 0 1 5 7 6\nLINES 1 4 3 4 5 6\n"
                                  "CELL_DATA 4 SCALARS a int 1 LOOKUP_TABLE t 1 2 3 4 LOOKUP_TABLE t 1 0 0 0 1\n"),
                     "a.vtk");
  CHECK(corner_lists(data) == Lists{{4, 5}, {5, 6}, {6, 7}, {0, 1, 5, 7, 6}, {0, 1, 2}, {2, 1, 3}});
  CHECK(data.cells.count(CellShape::line) == 3);
  CHECK(data.cell_array("a").values == std::vector<double>{1, 1, 2, 3, 4, 4});
  check_error([&] { return data.main_type(); }, "1 of the type polygon");
}

TEST_CASE("pixels, voxels, wedges and polyhedra get their corners in order") {
  const auto data = io::parse_mesh(
      legacy_cells("UNSTRUCTURED_GRID\n" + std::string(cube_points) +
                   "CELLS 4 39\n4 0 1 2 3\n8 0 1 2 3 4 5 6 7\n6 0 2 1 4 6 5\n17 4 3 0 1 2 3 0 1 4 3 0 2 4 3 1 2 4\n"
                   "CELL_TYPES 4 8 11 13 42\n"),
      "a.vtk");
  CHECK(corner_lists(data) == Lists{{0, 1, 3, 2}, {0, 1, 3, 2, 4, 5, 7, 6}, {0, 1, 2, 4, 5, 6}, {0, 1, 2, 4}});
  check_error([&] { return data.main_type(); }, "1 of the type wedge, 1 of the type polyhedron");
}

TEST_CASE("the solids of an STL file are tags, and equal corners are one point") {
  const auto solid = [](std::string_view name, std::string_view apex) {
    return fmt::format(
        "solid {0}\nfacet normal nan 0 0\nouter loop\nvertex {1}\nvertex 1 -0 0\nVERTEX 0 1 "
        "0\nendloop\nendfacet\nendsolid {0}\n",
        name, apex);
  };
  const auto data =
      io::parse_mesh(solid("the wall", "0 0 0") + solid("cap", "1 1 0") + solid("the wall", "1 0 1"), "a.stl");
  CHECK(corner_lists(data) == Lists{{0, 1, 2}, {3, 1, 2}, {4, 1, 2}});
  CHECK(data.tags == std::vector<io::Tag>{{"the wall", 1, 2, {0, 2}}, {"cap", 2, 2, {1}}});
  check_refused("a.stl", altered(solid("a", "0 0 0"), "endsolid a", ""), "truncated");
  check_refused("a.stl", solid("a", "0 inf 0"), "a.stl, line 4: a coordinate is inf");
}

TEST_CASE("a binary STL file may start with the word solid") {
  Composer out{Form::little, fmt::format("{:80}", "solid part")};
  out.ints({2});
  for (const int apex : {0, 4}) {
    out.place({}, 4)
        .place(pair_points[apex], 4)
        .place({1, apex == 0 ? 0.0 : -0.0, 0}, 4)
        .place(pair_points[2], 4)
        .words("ab");
  }
  CHECK(corner_lists(io::parse_mesh(out.bytes, "a.stl")) == Lists{{0, 1, 2}, {3, 1, 2}});
  check_refused("a.stl", out.bytes.substr(0, 150), "2 triangles are declared, but the 66 bytes");
  check_refused("a.stl", out.bytes + out.bytes.substr(84), "100 more bytes follow");
}
