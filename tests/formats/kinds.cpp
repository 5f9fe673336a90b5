// Files that say one mesh in another way: in groups, in pieces, in other orders of nodes, with tags on points.
#include <doctest/doctest.h>

#include "coapt/formats.hpp"
#include "coapt/formats/editing/seams.hpp"
#include "coapt/mesh/generators/patches.hpp"
#include "coapt/mesh/generators/pipe.hpp"
#include "coapt/solve.hpp"
#include "support/approx.hpp"

namespace kinds {

using namespace coapt;

TEST_CASE("a cell in two of Gmsh's groups is one cell, and a negative group turns its curve in both versions") {
  const auto old = io::parse_mesh(
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n"
      "$Elements\n4\n1 1 2 5 1 1 2\n2 1 2 6 1 2 1\n3 2 2 1 1 1 2 3\n4 2 2 2 1 1 2 3\n$EndElements\n",
      "a.msh");
  const auto recent = io::parse_mesh(
      "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 1 1 0\n1 0 0 0 1 0 0 2 5 -6 0\n"
      "1 0 0 0 1 1 0 2 1 2 0\n$EndEntities\n$Nodes\n1 3 1 3\n2 1 0 3\n1\n2\n3\n0 0 0\n1 0 0\n0 1 0\n$EndNodes\n"
      "$Elements\n2 2 1 2\n1 1 1 1\n1 1 2\n2 1 2 1\n2 1 2 3\n$EndElements\n",
      "a.msh");
  CHECK(io::survey(old).measure == 0.5);
  CHECK((old.cells == recent.cells && old.tags == recent.tags));
}

TEST_CASE("Medit's ordering of the nodes counts, before its cells or after them") {
  const std::string start =
      "MeshVersionFormatted 2 Dimension 2 Vertices 6 0 0 0 0.5 0 0 1 0 0 0.5 0.5 0 0 1 0 0 0.5 0 ";
  const std::string ordering = "TrianglesP2Ordering 6 2 0 0 1 1 0 0 2 0 0 1 1 0 0 2 1 0 1 ";
  const std::string cells = "TrianglesP2 1 1 2 3 4 5 6 1 ";
  CHECK(io::survey(io::parse_mesh(start + ordering + cells + "End", "a.mesh")).measure == 0.5);
  CHECK(io::survey(io::parse_mesh(start + cells + ordering + "End", "a.mesh")).measure == 0.5);
}

TEST_CASE("VTK's wedges are read in either of its orders") {
  for (const std::string cell :
       {"0 1 2 3 4 5 CELL_TYPES 1 73", "0 1 2 3 4 5 CELL_TYPES 1 13", "0 2 1 3 5 4 CELL_TYPES 1 13"}) {
    const auto data = io::parse_mesh(
        "# vtk DataFile Version 4.2\nwedge\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 6 double\n"
        "0 0 0 1 0 0 0 1 0 0 0 1 1 0 1 0 1 1\nCELLS 1 7\n6 " +
            cell + "\n",
        "a.vtk");
    CHECK(io::survey(data).inside_out == 0);
  }
}

TEST_CASE("the faces of a mesh of second order are found from their pieces, or from polygons of all their nodes") {
  io::MeshData mesh{.points = {{0, 0, 0},
                               {1, 0, 0},
                               {0, 1, 0},
                               {0, 0, 1},
                               {0.5, 0, -0.1},
                               {0.5, 0.5, -0.1},
                               {0, 0.5, -0.1},
                               {0, 0, 0.5},
                               {0.5, 0, 0.5},
                               {0, 0.5, 0.5}}};
  mesh.cells.add(io::CellShape::tetrahedron, std::array{0, 1, 2, 3, 4, 5, 6, 7, 8, 9});
  io::MeshData pieces{.points = mesh.points};
  for (const auto& piece : {std::array{0, 4, 6}, {4, 1, 5}, {6, 5, 2}, {4, 5, 6}}) {
    pieces.cells.add(io::CellShape::triangle, piece);
  }
  io::MeshData polygon{.points = mesh.points};
  polygon.cells.add(io::CellShape::polygon, std::array{0, 1, 2, 4, 5, 6});
  for (const auto& faces : {pieces, polygon}) {
    io::MeshData tagged = mesh;
    io::add_faces(tagged, "base", faces);
    const auto solid = io::to_mesh<Tetrahedron>(tagged);
    CHECK((solid.facets("base").size() == 1 && solid.nodes("base") == std::vector{0, 1, 2}));
  }
}

TEST_CASE("a seam is found whether or not its nodes match, and a gap is none") {
  const auto seamed = [](double gap, int rows) {
    const std::array parts{io::mesh_data(mesh::rectangle<Triangle>({0, 0}, {1, 1}, {4, 4})),
                           io::mesh_data(mesh::rectangle<Triangle>({1 + gap, 0}, {2, 1}, {4, rows}))};
    return io::detail::find_seam(io::merge(parts, {.weld = rows != 4})).has_value();
  };
  CHECK((seamed(0, 4) && seamed(1e-6, 4) && seamed(1e-6, 7)));
  CHECK(!seamed(0.02, 4));
}

TEST_CASE("a tube swells alike whichever corner its cells start at") {
  io::MeshData data = io::mesh_data(mesh::tube(0.5, 4, 18, 12));
  for (int cell = 0; cell < data.cells.count(io::CellShape::quadrilateral); ++cell) {
    std::ranges::rotate(data.cells[cell], data.cells[cell].begin() + cell * cell % 7 % 4);
  }
  mesh::Mixed surface = io::to_surface(data);
  CHECK(surface.triangles.cells() == io::to_surface(io::mesh_data(mesh::tube(0.5, 4, 18, 12))).triangles.cells());
  surface.triangles.tag("rims", surface.triangles.boundary());
  solid::Shell<Triangle> tube{surface, {3e6, 0}, {.thickness = 0.05, .density = 1}};
  tube.set("rims", solid::Clamped{});
  tube.set(solid::Pressure{1000.0});
  solid::solve_static(tube);
  for (int node = 0; node < tube.mesh().node_count(); ++node) {
    if (std::abs(tube.mesh().points()[node].z() - 2) < 1e-9) {
      CHECK(tube.displacement().col(node).norm() == approx(1000 * 0.25 / (3e6 * 0.05)).epsilon(0.025));
    }
  }
}

TEST_CASE("a shell is held at the vertices that its file tags") {
  io::MeshData data = io::mesh_data(mesh::patch<Triangle>({2, 2}, [](double u, double v) { return Vec<3>{u, v, 0}; }));
  data.tags.push_back({"pivots", 10, 0, {data.cells.size(), data.cells.size() + 1}});
  data.points.push_back(data.points[8]);
  data.cells.add(io::CellShape::vertex, std::array{4});
  data.cells.add(io::CellShape::vertex, std::array{9});
  solid::Shell<Triangle> plate{io::to_surface(data), {1e6, 0.3}, {.thickness = 0.01, .density = 1}};
  plate.set("pivots", solid::Pinned{});
  for (int node = 0; node < 9; ++node) {
    CHECK(solid::is_fixed(plate, node) == (node == 4 || node == 8));
  }
}

}  // namespace kinds
