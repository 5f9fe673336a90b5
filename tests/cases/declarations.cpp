// A key is read as its declaration says, and in no other way.
#include <doctest/doctest.h>

#include "coapt/cases/language/entry.hpp"
#include "io/scratch.hpp"

namespace declarations {

using namespace coapt;
using namespace cases::detail::forms;
using cases::detail::Entry;
using cases::dimensions::duration;
using testing::has_text;
using testing::refusal;

class File {
 public:
  explicit File(const std::string& json) : keys_(driver::detail::parse_settings(json, "a.json")) {}

  Entry root() { return Entry(context_); }
  Entry operator[](const std::string& key) { return root()[key]; }

 private:
  cases::detail::Form form_ = group({
      {"wait", number({.low = 0, .high = 2}, 0.5)},
      {"again", flag(false), "", with("wait", "nothing waits")},
      {"smooth", either({flag(false), group({{"passes", integer({.low = 1}, 3)}})})},
      {"parts", named(chosen_by("type", {},
                                {{"slow", group({{"value", number(driver::positive)}})},
                                 {"still", group({{"value", number()}})}}))},
  });
  driver::Parameters keys_;
  cases::detail::Context context_{.keys = &keys_, .form = &form_, .file = "a.json"};
};

TEST_CASE("a key takes its default, its range and its choices from its declaration") {
  CHECK(File("{}")["wait"].quantity(duration) == 0.5);
  CHECK(File(R"({"wait": "1500 ms"})")["wait"].quantity(duration) == 1.5);
  CHECK(File(R"({"smooth": true})")["smooth.passes"].integer() == 3);
  CHECK(has_text(refusal([] { return File(R"({"wait": "1 min"})")["wait"].quantity(duration); }),
                 "'wait' (from a.json) must be a finite number >= 0 and <= 2, not '1 min'"));
  CHECK(has_text(refusal([] { return File(R"({"parts.a.type": "slwo"})")["parts.a.type"].text(); }),
                 "one of slow, still, not 'slwo'; the nearest is 'slow'"));
}

TEST_CASE("the type of a group decides the rule of its members") {
  File file(R"({"parts": {"a": {"type": "still", "value": 0}, "b": {"type": "slow", "value": 0}}})");
  CHECK(file["parts.a.value"].quantity(duration) == 0);
  CHECK(has_text(refusal([&] { return file["parts.b.value"].quantity(duration); }), "must be a finite number > 0"));
}

TEST_CASE("a declaration says which keys are needed, and which need another") {
  CHECK(has_text(refusal([] { return File(R"({"part": {}})")["parts"].members(); }), "'parts', but has 'part'"));
  CHECK(has_text(refusal([] { File(R"({"again": true})").root().check_relations(); }), "no effect: nothing waits"));
  CHECK_NOTHROW(File(R"({"again": true, "wait": 1})").root().check_relations());
}

TEST_CASE("a reader cannot take a key that is not declared, or give one a second default") {
  File file(R"({"other": 1})");
  CHECK_THROWS_WITH_AS(static_cast<void>(file["other"].text()), doctest::Contains("does not declare"), Error);
  CHECK_THROWS_WITH_AS(static_cast<void>(file["other"].items()), doctest::Contains("does not declare"), Error);
  CHECK_THROWS_WITH_AS(static_cast<void>(file["wait"].flag()), doctest::Contains("does not declare"), Error);
  CHECK_THROWS_WITH_AS(static_cast<void>(file["wait"].quantity(duration, 1)), doctest::Contains("default"), Error);
}

}  // namespace declarations
