#include <doctest/doctest.h>

#include <regex>

#include "coapt/formats.hpp"
#include "coapt/solid.hpp"
#include "formats/abaqus_models.hpp"
#include "io/scratch.hpp"
#include "support/approx.hpp"

namespace abaqus_models {

using namespace coapt;
using testing::has_text, testing::refusal, testing::Scratch;

/// Of the raft, at the times 0.5, 2, 2.5 and 3.
Vec<4> heights(const std::string& path) {
  auto shell = io::to_shell(io::read_abaqus(path));
  Vec<4> result;
  double last = 0;
  for (int k = 0; const double time : {0.5, 2.0, 2.5, 3.0}) {
    solid::relax(shell, std::exchange(last, time), time, {.tolerance = 1e-7});
    result[k++] = solid::positions(shell).row(2).mean();
  }
  return result;
}

TEST_CASE("an Abaqus model follows its steps and its amplitudes") {
  const Scratch scratch;
  const double smooth = std::pow(0.25, 3) * (10 - 15 * 0.25 + 6 * 0.25 * 0.25);
  const Vec<4> exact = Vec<4>{0.03 * smooth, 0.03, -0.02, -0.07}.array() + 5;
  CHECK((heights(scratch.put("raft.inp", raft)) - exact).norm() < 1e-5);
  const auto left_out = io::read_abaqus(scratch / "raft.inp").left_out;
  REQUIRE(left_out.size() == 2);
  CHECK(has_text(left_out[1], "line 57: *Output"));
}

TEST_CASE("an Abaqus input reads the same however it was saved") {
  const Scratch scratch;
  const Vec<4> clean = heights(scratch.put("raft.inp", raft));
  std::string shouted = raft;
  std::ranges::transform(shouted, shouted.begin(), [](unsigned char c) { return std::toupper(c); });
  const std::size_t nodes = raft.find("1, 0, 0, 0");
  const std::string points = raft.substr(nodes, raft.find("*Element") - nodes);
  std::filesystem::create_directories(scratch / "parts");
  scratch.put("parts/points.txt", points);
  scratch.put("parts/nodes.inp", "*node, input=points.txt");
  for (const std::string& text :
       {shouted, io::detail::lower_case(raft), "\xEF\xBB\xBF" + std::regex_replace(raft, std::regex("\n"), "\r\n"),
        std::regex_replace(raft, std::regex("\n"), " \n** a remark, with *Plastic\n\n"),
        std::regex_replace(raft, std::regex(", "), "\t,"), with(raft, "type=S4R, ", "type = S4R,\n "),
        with(raft, "1, 1, 2, 5, 4", "1, 1, 2,\n5, 4"), with(raft, "\n11, 12, 13, 14", ", generate\n11, 14, 1"),
        with(raft, "Raft-1\n1, 3", "Raft-1, generate\n1, 3, 2"), with(raft, "11, 12, 13, 14", "11, 12,\n13, 14,"),
        with(raft, "name=Wood", "name=\"wood\""), with(raft, "1e9", "1.D+9"),
        with(raft, "*Node\n" + points, "*INCLUDE, INPUT=parts\\nodes.inp\n")}) {
    CAPTURE(text);
    CHECK(heights(scratch.put("saved.INP", text)) == clean);
  }
}

TEST_CASE("an Abaqus input is a mesh, with its instances in place and its sets and surfaces as tags") {
  const Scratch scratch;
  const auto block = io::to_mesh<Hexahedron>(io::read_mesh(scratch.put("cube.inp", cube)));
  CHECK(block.map(block.facets("Lid").at(0)).centre() == Vec<3>{0.5, 0.5, 1});
  CHECK(block.map(block.facets("West").at(0)).centre() == Vec<3>{0, 0.5, 0.5});

  const std::string second = "*Instance, name=Other, part=Raft\n10, 0, 0\n10, 0, 0, 10, 0, 1, 90\n*End Instance\n*Nset";
  const io::MeshData both = io::parse_mesh(with(raft, "*Nset", second), "rafts.inp");
  REQUIRE(both.points.size() == 20);
  CHECK(both.points[12][0] == approx(10).epsilon(1e-14));
  CHECK(both.points[12][1] == approx(2).epsilon(1e-14));
}

TEST_CASE("what would change the physics of an Abaqus model is refused with its line") {
  const Scratch scratch;
  const auto complaint = [&](const std::string& part, const std::string& instead) {
    return refusal([&] { io::read_abaqus(scratch.put("raft.inp", with(raft, part, instead))); });
  };
  CHECK(has_text(complaint("*Material, name=Hemp", "*Plastic\n1, 0\n*Material, name=Hemp"),
                 "line 46: Coapt does not take *Plastic"));
  CHECK(has_text(complaint("material=Wood", "material=Wood, offset=SPOS"), "line 23"));
  CHECK(has_text(complaint("*Static\n", "*Static, riks\n"), "line 53"));
  CHECK(has_text(complaint("=Gently\n", "=Roughly\n"), "line 55: there is no amplitude"));
  CHECK(has_text(complaint("4, 3, 12", "4, 3, 99"), "line 20"));
  CHECK(has_text(complaint("0.2, 5", "0,2e"), "line 23"));
  CHECK(has_text(complaint("*Elastic\n1e9", "*Anisotropic Hyperelastic, user\n1e9"), "--user-material"));
  CHECK(has_text(complaint("-0.1\n*End Step", "-0.1"), "cut short"));
}

TEST_CASE("an include cycle, and a count past the limits, are refused at once") {
  const Scratch scratch;
  scratch.put("other.inp", "*Include, input=./one.inp\n");
  const auto complaint = [&](const std::string& text) {
    return refusal([&] { io::read_mesh(scratch.put("one.inp", text)); });
  };
  CHECK(has_text(complaint("*Heading\n*Include, input=other.inp\n"), "includes itself"));
  CHECK(has_text(complaint("*Include, input=none.inp\n"), "line 1"));
  scratch.put("empty.inp", "** nothing\n");
  std::string many;
  for (int k = 0; k <= io::Limits{}.includes; ++k) {
    many += "*Include, input=empty.inp\n";
  }
  CHECK(has_text(complaint(many), "Limits::includes"));
  CHECK(has_text(complaint(cube + "*Nset, nset=Vast, generate\n1, 2000000000\n"), "line 34"));
}

}  // namespace abaqus_models
