// Functions of time from tables.
#include "coapt/time/waveform.hpp"

#include <doctest/doctest.h>

#include <numbers>

#include "io/scratch.hpp"
#include "support/approx.hpp"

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

TEST_CASE("channels that share their times are each a waveform, and rest exactly between equal samples") {
  const std::vector<double> times{0, 0.3, 0.4, 0.9};
  const auto both = coapt::stepping::Cubics::periodic(times, {0, 1, 0.1, 3, 0.1, 4, 0.7, 2}, 2, 1.2);
  const Waveform first = Waveform::periodic(times, {0, 0.1, 0.1, 0.7}, 1.2);
  const Waveform second = Waveform::periodic(times, {1, 3, 4, 2}, 1.2);
  for (int k = -20; k < 50; ++k) {
    CHECK(both(both.at(0.07 * k), 0) == approx(first(0.07 * k)).epsilon(1e-14));
    CHECK(both(both.at(0.07 * k), 1) == approx(second(0.07 * k)).epsilon(1e-14));
    CHECK(both(both.at(0.35 + 0.001 * k), 0) == 0.1);
  }
}

TEST_CASE("a cycle closes by the measure of the channel that varies most") {
  using coapt::stepping::Cubics, coapt::testing::has_text, coapt::testing::refusal;
  const Cubics noisy = Cubics::periodic({0, 1, 2}, {0, 0, 0, 5, 1e-9, 0}, 2);
  CHECK(noisy(noisy.at(1.999), 0) == 0);
  CHECK(has_text(refusal([] { Cubics::periodic({0, 1, 2}, {0, 0, 5, 0, 0, 0.1}, 2); }), "end at 0.1 but start at 0"));
  CHECK(has_text(refusal([] { Cubics::held({0, 1}, {0, 0, NAN, 0}, 2); }), "sample 2 is not finite"));
  CHECK(has_text(refusal([] { Cubics::held({0, 1}, {0, 0, 0}, 2); }), "2 times but 3 values"));
}

TEST_CASE("samples that are no waveform are refused") {
  using coapt::testing::has_text, coapt::testing::refusal;
  CHECK(has_text(refusal([] { Waveform::periodic({0, 1, 2}, {0, 1, 1}); }), "do not close a cycle"));
  CHECK(has_text(refusal([] { Waveform::periodic({0, 1, 2}, {0, 1, 0}, 1.5); }), "shorter than"));
  CHECK(has_text(refusal([] { Waveform::held({0, 1, 1}, {0, 1, 0}); }), "sample 3 has 1 after 1"));
  CHECK(has_text(refusal([] { Waveform::held({0}, {0}); }), "two samples"));
}

}  // namespace
