// Reading and writing CSV files and their text.
#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "coapt/io.hpp"
#include "io/scratch.hpp"

using namespace coapt;
using namespace coapt::testing;
using namespace std::string_literals;

TEST_CASE("a CSV file reads back exactly while it is still being written") {
  const Scratch scratch;
  io::CsvWriter writer(scratch / "a.csv", {"time", "dx"});
  writer.write(std::array{0.1 + 0.2, -1e-300 / 3});
  CHECK_THROWS_AS(writer.write(std::array{1.0, HUGE_VAL}), SolveError);
  CHECK_THROWS_AS(writer.write(std::array{1.0}), InputError);
  const auto table = io::read_csv(scratch / "a.csv");
  CHECK(table.column("time") == std::vector{0.1 + 0.2});
  CHECK(table.column("dx") == std::vector{-1e-300 / 3});
}

TEST_CASE("a name stays text in a CSV file, and a path that cannot be written is an error") {
  const Scratch scratch;
  CHECK_THROWS_AS(io::CsvWriter(scratch / "a.csv", {"a\nb"}), InputError);
  CHECK_THROWS_AS(io::CsvWriter(scratch / "missing/a.csv", {"a"}), Error);
  CHECK_THROWS_AS(io::detail::write_file(scratch / "missing/a.txt", "a"), Error);
  CHECK(scratch.files().empty());
  io::write_csv(scratch / "a.csv", post::Table({"time", "in, \"left\"; <b>", "=1+1"}, {{1, 2, 3}}));
  CHECK(io::read_csv(scratch / "a.csv").names() == std::vector<std::string>{"time", "in, \"left\"; <b>", "'=1+1"});
}

TEST_CASE("tables read alike however they were saved") {
  const Scratch scratch;
  for (const std::string text :
       {"t,x\n1,2.5", "\xEF\xBB\xBFt,x\r\n1,2.5\r\n", "t,x\r1,2.5\r", "t\tx\n+1\t25e-1\n", "sep=;\nt;x\n1;2,5\n;\n",
        "# note\n\n\"t\", \"x\",\n 1 , \"2.5\",\n\n", "Flow of patient 12, 2021\n\nt,x\n1,2.5\n",
        "Flow;;\n;t;x\n;1;2,5\n", "t\tx\n1\t2,5\n", "A long title\n  t   x\n  1.0D0   2.5\n", "# t x\n1 2.5\n",
        "t,x\n\"1\",\"2,5\"\n", "t | x\n1 | 2.5\n"}) {
    CAPTURE(text);
    const auto table = io::read_csv(scratch.put("a.csv", text));
    REQUIRE(table.names() == std::vector<std::string>{"t", "x"});
    CHECK(table.column("t") == std::vector{1.0});
    CHECK(table.column("x") == std::vector{2.5});
  }
}

TEST_CASE("a table needs no header, and a line of units joins its header") {
  const Scratch scratch;
  for (const std::string text :
       {"0 -1.5\n1 2\n", "0,-1.5\n1,2\n", "0 -1,5\n1 2\n", "0;\u22121,5\n\n1;2\n", "12 May\n0 -1.5\n1 2\n"}) {
    CAPTURE(text);
    CHECK(io::read_csv(scratch.put("a.csv", text)).array() == post::Table({"a", "b"}, {{0, -1.5}, {1, 2}}).array());
  }
  for (const std::string text :
       {"time,flow\nms,mL/s\n0,1\n", "time [ms] flow [mL/s]\n0 1\n", "time [ms];flow [mL/s];remark\n0;1;\n1;2;a peak\n",
        "time [ms],flow [mL/s]\n# first, a rest\n0,1\n", "time\tflow\n[ms]\t[mL/s]\n0\t1\n"}) {
    CAPTURE(text);
    CHECK(io::read_csv(scratch.put("a.csv", text)).names() == std::vector<std::string>{"time [ms]", "flow [mL/s]"});
  }
}

TEST_CASE("random tables read back exactly with any separator and either decimal mark") {
  const Scratch scratch;
  std::mt19937 random(5);
  for (int trial = 0; trial < 200; ++trial) {
    const char separator = ",;\t| "[random() % 5];
    const bool commas = separator != ',' && random() % 2 == 0;
    post::Table table({"a", "b", "c"});
    std::string text = fmt::format("{1}a{0}b{0}c\r\n", separator, random() % 2 == 0 ? "Recorded on 3 May\r\n" : "");
    for (auto rows = 1 + random() % 5; rows > 0; --rows) {
      std::array<double, 3> row{};
      std::ranges::generate(
          row, [&] { return std::ldexp(std::normal_distribution()(random), static_cast<int>(random() % 80) - 40); });
      table.append(row);
      std::string line = fmt::format("{1}{0}{2}{0}{3}\r\n", separator, row[0], row[1], row[2]);
      std::ranges::replace(line, '.', commas ? ',' : '.');
      text += line + (random() % 4 == 0 ? "\r\n" : "");
    }
    CAPTURE(text);
    CHECK(io::read_csv(scratch.put("a.csv", text)).array() == table.array());
  }
}

TEST_CASE("a bad table is refused with the line and the cause") {
  const Scratch scratch;
  const auto error = [&](const std::string& text) {
    return refusal([&] { io::read_csv(scratch.put("a.csv", text)); });
  };
  CHECK(has_text(error("t,x\n1,2\n\n3,2 cm\n"), "a.csv, line 4: '2 cm' in column x"));
  CHECK(has_text(error("t,x\n#DIV/0!,2\n"), "'#DIV/0!' in column t"));
  CHECK(has_text(error("t,x\n0 ms,1 cm\n5 ms,2 cm\n"), "line 3: no line holds only numbers"));
  CHECK(has_text(error("t,x\n1,nan\n"), "not a finite number"));
  CHECK(has_text(error("0,l.5\n1,2\n"), "line 1: 'l.5'"));
  CHECK(has_text(error("t,x\nO.1,5\n1,2\n"), "line 2: 'O.1'"));
  CHECK(has_text(error("t,x\n1,2,5\n"), "found 3 values"));
  CHECK(has_text(error("t,x\n1,\n2,5\n"), "line 2: found 1 values"));
  CHECK(has_text(error("t;x\n1.000;2,5\n"), "mixes points and commas"));
  CHECK(has_text(error("t\tx\n1\t2,500\n"), "line 2: the comma in '2,500' may be"));
  CHECK(has_text(error("t,x\n1,\"2\n"), "quote is not closed"));
  CHECK(has_text(error("time (ms) and flow\n0 1 2 3 4\n"), "the header in line 1"));
  CHECK(has_text(error("t,x,y\n1,2,3\n4,5,nan\n"), "line 3: 'nan'"));
  CHECK(has_text(error("t,t\n1,2"), "two columns are named 't'"));
  CHECK(has_text(error("\n"), "is empty"));
  CHECK(has_text(refusal([&] { io::read_csv(scratch / "none.csv"); }), "cannot read"));
  CHECK(has_text(refusal([&] { io::read_csv(scratch / ""); }), "directory"));
}

TEST_CASE("a table that is not UTF-8 is refused, and so are binary data") {
  const Scratch scratch;
  CHECK(io::read_csv(scratch.put("a.csv", "\xEF\xBB\xBFt [\u00b5s]\r\n1\r\n")).names()[0] == "t [\u00b5s]");
  for (const std::string& bytes : {"t [\xB5s]\n1\n"s, "\xFF\xFEt\0\n\0"s, "\xFE\xFF\0t\0\r\0\n"s}) {
    CHECK(has_text(refusal([&] { io::read_csv(scratch.put("a.csv", bytes)); }), "a.csv is not text in UTF-8"));
  }
  CHECK(has_text(refusal([&] { io::detail::read_text(scratch.put("a", "PK\3\4\0\0\1"s)); }), "UTF-8"));
}
