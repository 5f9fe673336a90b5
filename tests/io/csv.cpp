// Reading and writing CSV files and their text.
#include <doctest/doctest.h>

#include <array>
#include <cmath>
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

TEST_CASE("a CSV writer refuses a name that would not read back and a path it cannot write") {
  const Scratch scratch;
  CHECK_THROWS_AS(io::CsvWriter(scratch / "a.csv", {"a,b"}), InputError);
  CHECK_THROWS_AS(io::CsvWriter(scratch / "missing/a.csv", {"a"}), Error);
  CHECK_THROWS_AS(io::write_file(scratch / "missing/a.txt", "a"), Error);
  CHECK(scratch.files().empty());
}

TEST_CASE("CSV files read alike however they were saved") {
  const Scratch scratch;
  for (const std::string text : {"t,x\n1,2.5", "\xEF\xBB\xBFt,x\r\n1,2.5\r\n", "t,x\r1,2.5\r", "t\tx\n+1\t25e-1\n",
                                 "sep=;\nt;x\n1;2,5\n;\n", "# note\n\n\"t\", \"x\",\n 1 , \"2.5\",\n\n"}) {
    CAPTURE(text);
    const auto table = io::read_csv(scratch.put("a.csv", text));
    CHECK(table.column("t") == std::vector{1.0});
    CHECK(table.column("x") == std::vector{2.5});
  }
}

TEST_CASE("a bad CSV file is refused with the line and the cause") {
  const Scratch scratch;
  const auto error = [&](const std::string& text) {
    return refusal([&] { io::read_csv(scratch.put("a.csv", text)); });
  };
  CHECK(has_text(error("t,x\n1,2\n\n3,2 cm\n"), "a.csv, line 4: '2 cm' in column x"));
  CHECK(has_text(error("t,x\n#DIV/0!,2\n"), "'#DIV/0!' in column t"));
  CHECK(has_text(error("t,x\n1,nan\n"), "not a finite number"));
  CHECK(has_text(error("t,x\n1,2,5\n"), "found 3 values"));
  CHECK(has_text(error("t;x\n1.000;2,5\n"), "mixes points and commas"));
  CHECK(has_text(error("t,x\n1,\"2\n"), "quote is not closed"));
  CHECK(has_text(error("1,2\n3,4\n"), "names of the columns"));
  CHECK(has_text(error("t,t\n"), "two columns are named 't'"));
  CHECK(has_text(error("\n"), "is empty"));
  CHECK(has_text(refusal([&] { io::read_csv(scratch / "none.csv"); }), "cannot read"));
  CHECK(has_text(refusal([&] { io::read_csv(scratch / ""); }), "directory"));
}

TEST_CASE("UTF-16 is decoded if it is marked and refused if not") {
  const Scratch scratch;
  CHECK(io::read_text(scratch.put("a", "\xFF\xFEt\0\xB5\0\x12\x22\x35\xD8\x0C\xDF"s)) == "t\u00b5\u2212\U0001d70c");
  CHECK(io::read_text(scratch.put("a", "\xFE\xFF\0t\0\r\0\n"s)) == "t\n");
  CHECK(has_text(refusal([&] { io::read_text(scratch.put("a", "t\0x\0"s)); }), "UTF-8"));
}
