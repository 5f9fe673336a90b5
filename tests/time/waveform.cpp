// Functions of time from tables.
#include "coapt/time/waveform.hpp"

#include <doctest/doctest.h>

#include <numbers>

#include "io/scratch.hpp"

namespace {

using coapt::stepping::Waveform;

TEST_CASE("a periodic waveform follows a sine through any number of cycles, with or without its closing sample") {
  std::vector<double> times;
  std::vector<double> values;
  for (int k = 0; k <= 40; ++k) {
    times.push_back(0.3 + k / 20.0);
    values.push_back(std::sin(std::numbers::pi * times.back()));
  }
  const Waveform closed = Waveform::periodic(times, values);
  const Waveform open = Waveform::periodic({times.begin(), times.end() - 1}, {values.begin(), values.end() - 1}, 2);
  for (int k = -100; k < 500; ++k) {
    const double time = 0.0137 * k;
    CHECK(std::abs(closed(time) - std::sin(std::numbers::pi * time)) < 1e-3);
    CHECK(std::abs(open(time) - closed(time)) < 1e-12);
  }
}

TEST_CASE("a waveform does not ring at a step, and one that is held keeps its ends") {
  const Waveform step = Waveform::held({0, 1, 1.1, 3}, {0, 0, 5, 5});
  for (int k = -10; k < 50; ++k) {
    CHECK((step(0.1 * k) >= 0 && step(0.1 * k) <= step(0.1 * k + 0.05) && step(0.1 * k) <= 5));
  }
  CHECK(step(9) == 5);
}

TEST_CASE("samples that are no waveform are refused") {
  using coapt::testing::has_text, coapt::testing::refusal;
  CHECK(has_text(refusal([] { Waveform::periodic({0, 1, 2}, {0, 1, 1}); }), "do not close a cycle"));
  CHECK(has_text(refusal([] { Waveform::periodic({0, 1, 2}, {0, 1, 0}, 1.5); }), "shorter than"));
  CHECK(has_text(refusal([] { Waveform::held({0, 1, 1}, {0, 1, 0}); }), "sample 3 has 1 after 1"));
  CHECK(has_text(refusal([] { Waveform::held({0}, {0}); }), "two samples"));
}

}  // namespace
