// VTU frames and PVD series.
#include <doctest/doctest.h>

#include <cmath>
#include <set>
#include <string>

#include "coapt/io.hpp"
#include "io/scratch.hpp"

using namespace coapt;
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

TEST_CASE("a VTU file holds the cells and the fields in binary") {
  const Scratch scratch;
  io::write_vtu(scratch / "a.vtu", one_triangle());
  const std::string xml = io::read_text(scratch / "a.vtu");
  CHECK(has_text(xml, R"(NumberOfPoints="3" NumberOfCells="1")"));
  CHECK(has_text(xml, R"(Name="connectivity" format="binary">DAAAAAAAAAAAAAAAAQAAAAIAAAA=<)"));
  CHECK(has_text(xml, R"(Name="types" format="binary">AQAAAAAAAAAF<)"));
  CHECK(has_text(xml, R"(Name="p&lt;q" format="binary">GAAAAAAAAAAAAAAAAADwPwAAAAAAAABAAAAAAAAACEA=<)"));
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
  CHECK(io::read_text(scratch / "flow.pvd").ends_with(R"(<Collection>
<DataSet timestep="0" file="flow_000000.vtu"/>
<DataSet timestep="0.3" file="flow_000001.vtu"/>
</Collection>
</VTKFile>
)"));
}

TEST_CASE("a new series removes the frames of the old one and nothing else") {
  const Scratch scratch;
  for (const char* name : {"flow_000007.vtu", "flow_000007_kept.vtu", "other_000007.vtu"}) {
    io::write_vtu(scratch / name, one_triangle());
  }
  scratch.put("flow_000008.vtu", "from another program");
  const io::PvdWriter series(scratch / "flow.pvd");
  CHECK(scratch.files() ==
        std::set<std::string>{"flow.pvd", "flow_000007_kept.vtu", "flow_000008.vtu", "other_000007.vtu"});
}
