// VTU frames, PVD series and NumPy arrays, and the text that goes into them.
#include <doctest/doctest.h>

#include <cmath>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <set>
#include <string>
#include <vector>

#include "coapt/io.hpp"
#include "io/scratch.hpp"

using namespace coapt;
using namespace std::string_view_literals;
using namespace coapt::testing;

namespace {

post::Snapshot one_triangle() {
  return {.points = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, .connectivity = {0, 1, 2}, .fields = {{"p<q", 1, {1, 2, 3}}}};
}

}  // namespace

TEST_CASE("base64 pads as RFC 4648 says") {
  CHECK(io::detail::base64("").empty());
  CHECK(io::detail::base64("f") == "Zg==");
  CHECK(io::detail::base64("fo") == "Zm8=");
  CHECK(io::detail::base64("foobar") == "Zm9vYmFy");
  CHECK(io::detail::base64("\xFF\xFE\xFD") == "//79");
}

TEST_CASE("a VTU file holds the cells and the fields, compressed") {
  const Scratch scratch;
  io::write_vtu(scratch / "a.vtu", one_triangle());
  const std::string xml = io::detail::read_text(scratch / "a.vtu");
  CHECK(xml.starts_with(io::detail::vtk_prologue));
  CHECK(has_text(xml, R"(compressor="vtkZLibDataCompressor")"));
  CHECK(has_text(xml, R"(NumberOfPoints="3" NumberOfCells="1")"));
  const std::string block = io::detail::deflated(io::detail::bytes_of<double>({1, 2, 3}));
  const std::vector<std::uint64_t> table{1, 65536, 24, block.size()};
  CHECK(has_text(xml, R"(Name="p&lt;q" format="binary">)" + io::detail::base64(io::detail::bytes_of(table)) +
                          io::detail::base64(block) + "<"));
}

TEST_CASE("a smooth field takes less room than its numbers, and the same each time") {
  const Scratch scratch;
  auto snapshot = one_triangle();
  snapshot.points.resize(10000);
  snapshot.fields[0].values.resize(10000, 0.1);
  io::write_vtu(scratch / "a.vtu", snapshot);
  io::write_vtu(scratch / "b.vtu", snapshot);
  CHECK(io::detail::read_text(scratch / "a.vtu").size() < 10000);
  CHECK(io::detail::read_text(scratch / "a.vtu") == io::detail::read_text(scratch / "b.vtu"));
}

TEST_CASE("a name stays text in XML") {
  CHECK(io::detail::escape("a<b>&\"c\"\n") == "a&lt;b&gt;&amp;&quot;c&quot;&#10;");
  CHECK(io::detail::escape("\x01\x1B\xE9") == "\uFFFD\uFFFD\uFFFD");
  CHECK(io::detail::escape("\xE9 \u00E9 \xF0\x9D") == "\uFFFD \u00E9 \uFFFD");
}

TEST_CASE("UTF-8 is read with or without its mark, and other bytes are refused with the file and the remedy") {
  const std::string wanted = "caf\u00E9 \u20AC \U0001D70B\r\n";
  CHECK(io::detail::decode_text(wanted, "a") == wanted);
  CHECK(io::detail::decode_text("\xEF\xBB\xBF" + wanted, "a") == wanted);
  CHECK(io::detail::decode_text("", "a").empty());
  for (const std::string_view bytes : {"caf\xE9 au lait"sv, "caf\xC3"sv, "\xC0\x80"sv, "\xFF\xFEx\0"sv, "\0x\0y"sv}) {
    const std::string message = refusal([&] { io::detail::decode_text(bytes, "a.csv"); });
    CHECK((has_text(message, "a.csv is not text in UTF-8") && has_text(message, "save it")));
  }
  CHECK(has_text(refusal([] { io::detail::decode_text("caf\xE9 au lait", "a"); }), "near 'caf\uFFFD au lait'"));
}

TEST_CASE("a number is read whole, and only if it is finite") {
  CHECK(io::detail::to_number("+0.30000000000000004") == 0.1 + 0.2);
  CHECK(io::detail::to_number("1e-999") == 0);
  for (const char* text : {"", "+", "+-1", "++1", " 1", "1 ", "1e", "0x10", "1e999", "inf", "nan"}) {
    CHECK_MESSAGE(!io::detail::to_number(text), text);
  }
}

TEST_CASE("an array is written as NumPy's format prescribes") {
  const Scratch scratch;
  const std::vector<double> values{1, 2, 3, 4, 5, 6};
  io::write_npy(scratch / "a.npy", values, {2, 3});
  std::ifstream stream(scratch / "a.npy", std::ios::binary);
  const std::string bytes{std::istreambuf_iterator<char>(stream), {}};
  CHECK(bytes.starts_with(std::string_view("\x93NUMPY\1\0\x76\0{", 11)));
  CHECK(has_text(bytes, "f8', 'fortran_order': False, 'shape': (2, 3), }"));
  CHECK(bytes.substr(127) == '\n' + std::string(io::detail::bytes_of(values)));
  CHECK(
      has_text(refusal([&] { io::write_npy(scratch / "b.npy", values, {4}); }), "6 values do not have the shape (4,)"));
}

TEST_CASE("a broken snapshot is not written") {
  const Scratch scratch;
  auto snapshot = one_triangle();
  SUBCASE("not finite") {
    snapshot.points[1][0] = NAN;
    CHECK_THROWS_AS(io::write_vtu(scratch / "a.vtu", snapshot), SolveError);
  }
  SUBCASE("a field of the wrong size") {
    snapshot.fields[0].components = 3;
    CHECK_THROWS_AS(io::write_vtu(scratch / "a.vtu", snapshot), InputError);
  }
  SUBCASE("a missing node") {
    snapshot.connectivity[2] = 3;
    CHECK_THROWS_AS(io::write_vtu(scratch / "a.vtu", snapshot), InputError);
  }
  SUBCASE("the wrong shape") {
    snapshot.shape = mesh::Shape::line;
    CHECK_THROWS_AS(io::write_vtu(scratch / "a.vtu", snapshot), InputError);
  }
  CHECK(scratch.files().empty());
}

TEST_CASE("a series is complete after each frame and after a refused one") {
  const Scratch scratch;
  io::PvdWriter series(scratch / "flow.pvd");
  auto snapshot = one_triangle();
  series.write(0, snapshot);
  series.write(0.1 + 0.2, snapshot);
  snapshot.fields[0].values[0] = NAN;
  CHECK_THROWS_AS(series.write(1, snapshot), SolveError);
  CHECK(io::detail::read_text(scratch / "flow.pvd").ends_with(R"(<Collection>
<DataSet timestep="0" file="flow_000000.vtu"/>
<DataSet timestep="0.3" file="flow_000001.vtu"/>
</Collection>
</VTKFile>
)"));
}

TEST_CASE("a new series removes the frames that the old one lists and nothing else") {
  const Scratch scratch;
  for (const char* name : {"flow_000007.vtu", "flow_000007_kept.vtu", "other_000007.vtu"}) {
    io::write_vtu(scratch / name, one_triangle());
  }
  scratch.put("flow_000008.vtu", "from another program");
  io::PvdWriter(scratch / "flow.pvd").write(0, one_triangle());
  REQUIRE(scratch.files().contains("flow_000000.vtu"));
  const io::PvdWriter series(scratch / "flow.pvd");
  CHECK(scratch.files() == std::set<std::string>{"flow.pvd", "flow_000007.vtu", "flow_000007_kept.vtu",
                                                 "flow_000008.vtu", "other_000007.vtu"});
}
