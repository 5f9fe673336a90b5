// Files that are damaged, of another kind, or beyond the limits.
#include <random>
#include <string>

#include "formats/samples.hpp"

using namespace coapt;
using namespace coapt::testing;

TEST_CASE("a truncated file is refused, unless all of the mesh is there or a notice says that it may not be") {
  for (const auto& [name, bytes, text] : sample_files()) {
    int accepted = 0;
    for (std::size_t size = 0; size < bytes.size(); size += name.ends_with("vtu") ? 7 : 1) {
      io::MeshData data;
      const std::string message = refusal([&] { data = io::parse_mesh(bytes.substr(0, size), name); });
      const bool whole = data.points == pair_points && corner_lists(data) == pair_cells;
      if (message.empty() ? !whole && !mentions(data.notices, "no 'End'") : !message.starts_with(name)) {
        FAIL_CHECK(name, " cut at ", size, ": ", message);
      }
      accepted += message.empty() ? 1 : 0;
    }
    CHECK_MESSAGE(accepted < 25, name);
  }
}

TEST_CASE("a file with random damage is refused by name, or else is consistent") {
  std::mt19937 random(5);
  int refused = 0;
  for (const auto& file : sample_files()) {
    for (int trial = 0; trial < 60; ++trial) {
      std::string bytes = file.bytes;
      char& victim = bytes[random() % bytes.size()];
      victim = static_cast<char>(trial % 2 == 0 ? random() : '0' + random() % 10);
      io::MeshData data;
      const std::string message = refusal([&] { data = io::parse_mesh(bytes, file.name); });
      CHECK((message.empty() || message.starts_with(file.name)));
      CHECK_NOTHROW(data.check());
      refused += message.empty() ? 0 : 1;
    }
  }
  CHECK(refused > 2000);
}

TEST_CASE("counts that a file cannot hold are refused before anything is allocated") {
  check_refused("a.msh", altered(gmsh2_file(Form::text), "$Nodes\n5", "$Nodes\n18446744073709551615"),
                "a.msh, line 13: 18446744073709551615 nodes are declared");
  check_refused("a.msh", altered(gmsh2_file(Form::big), "$Elements\n3", "$Elements\n90000000"), "cannot hold them");
  check_refused("a.msh", altered(gmsh41_file(Form::text, 8), "\n2 5 2", "\n2 6 2"), "the blocks hold 5");
  check_refused("a.mesh", altered(medit_file(Form::text, 2), "Vertices\n5", "Vertices\n-5"), "cannot be negative");
  check_refused("a.mesh", altered(medit_file(Form::text, 2), "Tetrahedra\n2", "Tetrahedra\n1"), "expected a keyword");
  check_refused("a.vtk", altered(legacy_file(Form::big, false), "POINTS 5", "POINTS 90000000"), "cannot hold them");
  check_refused("a.vtk", altered(legacy_file(Form::text, false), "CELLS 3 14", "CELLS 2 14"), "but those take 9");
  check_refused("a.vtu", altered(vtu_file(), "Points=\"5", "Points=\"90000000"),
                "line 6: the array 'Points' has 15 values");
  check_refused("a.vtu", altered(vtu_file({.format = "raw"}), "Points=\"5", "Points=\"6"), "declares 120 bytes");
  check_refused("a.vtu", altered(vtu_file(), "Cells=\"3", "Cells=\"-3"), "NumberOfCells must be a whole number");
}

TEST_CASE("indices out of range and coordinates that are not finite are refused") {
  check_refused("a.msh", altered(gmsh2_file(Form::text), "5 11 \n", "5 12 \n"), "element 21 names node 12");
  check_refused("a.msh", altered(gmsh2_file(Form::text), "\n11 \n", "\n5 \n"), "node 5 is given twice");
  check_refused("a.msh", altered(gmsh2_file(Form::text), "1.5", "nan"), "line 23: a coordinate is nan");
  check_refused("a.msh", altered(gmsh2_file(Form::text), "1.5", "1,5"), "with a decimal point");
  check_refused("a.mesh", altered(medit_file(Form::text, 2), "4 5 8", "4 0 8"), "names vertex 0");
  check_refused("a.mesh", altered(medit_file(Form::text, 2), "1.5", "1e999"), "a coordinate is inf");
  check_refused("a.vtu", altered(vtu_file(), "2 3 4 \n", "2 3 5 \n"), "cell 2 names point 5");
  check_refused("a.vtu", altered(vtu_file(), "3 7 11", "7 3 11"), "does not fit its type 5");
  check_refused("a.vtu", altered(vtu_file(), "3 7 11", "3 2 11"), "the offset of cell 1");
  check_refused("a.vtu", altered(vtu_file(), "1.5", "-inf"), "point 4 has a coordinate that is not finite");
  check_refused("a.vtu", vtu_file(), "makes a coordinate infinite", {.scale = 1.5e308});
  check_refused("a.vtu", vtu_file(), "must be positive", {.scale = -1});
}

TEST_CASE("runaway nesting and compression bombs are refused") {
  std::string nested;
  for (int i = 0; i < 200000; ++i) {
    nested += "<a>";
  }
  for (int i = 0; i < 200000; ++i) {
    nested += "</a>";
  }
  check_refused("a.vtu", altered(vtu_file(), "<Cells>", nested + "<Cells>"), "deeper than the limit of 32");
  for (const std::string_view compressor : {"ZLib", "LZMA"}) {
    const std::string stream = squeezed(std::string(1 << 20, '\0'), compressor);
    const auto bomb = [&](int points, int blocks, int block) {
      Composer out{Form::little, fmt::format(R"(<VTKFile type="PolyData" compressor="vtk{}DataCompressor"><PolyData>
          <Piece NumberOfPoints="{}"><Points><DataArray type="Float64" format="appended" offset="0"/></Points></Piece>
          </PolyData><AppendedData encoding="raw">_)",
                                             compressor, points)};
      out.ints({blocks, block, 0}).ints(std::vector(blocks, static_cast<int>(stream.size())));
      for (int i = 0; i < blocks; ++i) {
        out.words(stream);
      }
      return out.words("</AppendedData></VTKFile>").bytes;
    };
    CHECK(io::parse_mesh(bomb(1 << 17, 3, 1 << 20), "a.vtp").points.size() == 1 << 17);
    check_refused("a.vtp", bomb(1 << 25, 768, 1 << 20), "Limits::expansion");
    check_refused("a.vtp", bomb(1, 1, 1 << 20), "declares 1048576 bytes");
    check_refused("a.vtp", bomb(1, 1, 24), "does not expand to its 24 bytes");
  }
}

TEST_CASE("every reader keeps to the limits") {
  for (const auto& [name, bytes, text] : sample_files()) {
    check_refused(name, bytes, "Limits::points", {.limits = {.points = 4}});
    check_refused(name, bytes, "Limits::cells", {.limits = {.cells = 2}});
    CHECK(io::parse_mesh(bytes, name, {.limits = {.points = 5, .cells = 3}}).cells.size() == 3);
  }
  const Scratch scratch;
  check_error([&] { io::read_mesh(scratch.put("a.vtu", vtu_file()), {.limits = {.file_bytes = 99}}); },
              "Limits::file_bytes");
}

TEST_CASE("what is not read is refused by its name") {
  check_refused("a.vtu", vtu_file({.format = "raw", .compressor = "LZ4"}), "vtkLZ4DataCompressor");
  check_refused("a.vtu", "<VTKFile type=\"ImageData\"/>", "'ImageData' are not read");
  check_refused("a.vtk", altered(legacy_file(Form::text, true), "UNSTRUCTURED_GRID", "STRUCTURED_POINTS"),
                "STRUCTURED_POINTS");
  check_refused("a.vtu", altered(vtu_file(), "5 10 10", "5 10 99"), "VTK's type 99");
  check_refused("a.msh", altered(gmsh2_file(Form::text), "2.2", "3"), "version 3 of Gmsh's format");
  check_refused("a.msh", "(0 \"Fluent\")", "expected $MeshFormat");
  check_refused("a.mesh", "MFEM mesh v1.0", "expected MeshVersionFormatted, but found 'MFEM'");
  check_refused("a.neu", "text", "'.neu' is not the extension");
  check_refused("a.stl", "", "a.stl is empty");
  check_refused("a.vtu", "version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer");
  const Scratch scratch;
  check_error([&] { io::read_mesh(scratch / "none.vtu"); }, "none.vtu: No such file");
}
