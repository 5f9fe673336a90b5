// Tables, and the figures by which they are compared.
#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "coapt/post/histories/history.hpp"
#include "support/approx.hpp"

using namespace coapt;

TEST_CASE("a table keeps its rows as it grows") {
  post::Table table({"time", "square"});
  CHECK(table.column("time").empty());
  for (double i = 0; table.rows() < 100; i = table.rows()) {
    table.append({i, i * i});
  }
  CHECK(table.column("square")[7] == 49);
  CHECK(table.column("time").back() == 99);
  CHECK(table.array().shape(0) == 100);
  CHECK(table.array()(99, 1) == 99 * 99);
}

TEST_CASE("a table refuses bad names and bad rows") {
  post::Table table({"time", "dx"}, {{1, 2}});
  CHECK_THROWS_AS(post::Table({"dx", "dx"}), InputError);
  CHECK_THROWS_AS(table.append({1}), InputError);
  CHECK_THROWS_AS(table.append({2, NAN}), InputError);
  CHECK_THROWS_WITH(static_cast<void>(table.column("dy")), "there is no column 'dy'; the columns are: time, dx");
  CHECK(table.rows() == 1);
}

TEST_CASE("the relative error interpolates a cubic exactly and looks only inside the reference") {
  const auto cubic = [](double t) { return t * t * t - 2 * t + 5; };
  post::Table reference({"time", "d"});
  for (const double t : {1.0, 1.3, 2.0, 2.2, 2.9, 3.0}) {
    reference.append({t, cubic(t)});
  }
  post::Table run({"time", "d"});
  for (int step = 1; step <= 40; ++step) {
    run.append({0.1 * step, step >= 10 && step <= 30 ? 1.02 * cubic(0.1 * step) : 1e6});
  }
  CHECK(post::relative_error(run, reference, {"d"}) == approx(0.02).epsilon(1e-12));
  CHECK(post::relative_error(run, reference, {"d"}, 0) == approx(0.02).epsilon(1e-12));
}

TEST_CASE("the relative error treats its columns as one vector and starts where it is told") {
  const post::Table reference({"time", "dx", "dy"}, {{0.1, 3, 4}, {0.3, 3, 4}});
  const post::Table run({"time", "dx", "dy"}, {{0.1, 9, 9}, {0.1 + 0.2, 3, 5}});
  CHECK(post::relative_error(run, reference, {"dx", "dy"}, 0.2) == approx(0.2));
  CHECK_THROWS_AS(post::relative_error(run, reference, {"dx"}, 0.4), InputError);
  CHECK_THROWS_AS(post::relative_error(run, post::Table({"time", "dx"}, {{0, 0}, {1, 0}}), {"dx"}), InputError);
  CHECK_THROWS_AS(post::relative_error(run, post::Table({"time", "dx"}, {{1, 1}, {0, 1}}), {"dx"}), InputError);
}

TEST_CASE("a mean includes both ends despite round-off in the times") {
  const post::Table table({"time", "flow"}, {{0.1, 100}, {0.2, 1}, {0.1 + 0.2, 3}, {0.4, 100}});
  CHECK(post::mean(table, "flow", 0.2, 0.3) == 2);
  CHECK_THROWS_AS(post::mean(table, "flow", 1, 2), InputError);
}

TEST_CASE("a window and an integral follow the times when the step changes") {
  const post::Table history({"time", "flow"}, {{1, 2}, {2, 4}, {2.5, 6}, {3, 8}});
  CHECK(post::between(history, "flow", 2, 2.5) == std::vector<double>{4, 6});
  CHECK(post::integral(history, "flow") == 13);
  CHECK(post::integral(history, "flow", 1.5) == 9);
  CHECK_THROWS_AS(post::between(history, "flow", 4, 5), InputError);
}
