#include "coapt/core/parallel.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <limits>
#include <string>
#include <vector>

using namespace coapt;

TEST_CASE("parts are contiguous and nearly equal, up to the largest size") {
  for (const int size : {0, 1, 10, 4097, std::numeric_limits<int>::max()}) {
    int reached = 0;
    for (int part = 0; part < 7; ++part) {
      const Range range = part_of(size, part, 7);
      CHECK(range.begin == reached);
      CHECK((range.size() == size / 7 || range.size() == size / 7 + 1));
      reached = range.end;
    }
    CHECK(reached == size);
  }
}

TEST_CASE("a parallel loop visits each item once") {
  for (const int size : {0, 1, 7, 1001}) {
    std::vector<int> visits(size);
    const auto visit = [&](Range range) {
      for (int i = range.begin; i < range.end; ++i) {
        ++visits[i];
      }
    };
    parallel_for(size, visit, 2);
    CHECK(std::ranges::count(visits, 1) == size);
  }
}

TEST_CASE("every part runs, and the exception of the first that fails comes out") {
  std::vector<int> ran(5);
  const auto work = [&](int part) {
    ran[part] = 1;
    if (part >= 2) {
      throw SolveError(std::to_string(part));
    }
  };
  CHECK_THROWS_WITH_AS(for_each_part(5, work), "2", SolveError);
  CHECK(std::ranges::count(ran, 1) == 5);
}

TEST_CASE("a thread count below one is refused") { CHECK_THROWS_AS(set_thread_count(0), InputError); }
