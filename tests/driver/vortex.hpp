// A flow that is known in closed form, to stand in for a solver.
#pragma once

#include <cmath>

#include "coapt/post/snapshot.hpp"

namespace coapt::testing {

/// A rigid rotation about the centre of the unit square, on one quadrilateral, with the pressure x + 2 y.
inline post::Snapshot vortex() {
  post::Snapshot flow{.shape = mesh::Shape::quadrilateral,
                      .nodes_per_cell = 4,
                      .points = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
                      .connectivity = {0, 1, 2, 3},
                      .fields = {{.name = "velocity", .components = 3}, {.name = "pressure"}}};
  for (const auto& [x, y, z] : flow.points) {
    flow.fields[0].values.insert(flow.fields[0].values.end(), {0.5 - y, x - 0.5, 0});
    flow.fields[1].values.push_back(x + 2 * y);
  }
  return flow;
}

/// A spoke that turns with it.
inline post::Snapshot spoke(double time) {
  return {.shape = mesh::Shape::line,
          .nodes_per_cell = 2,
          .points = {{0.5, 0.5, 0}, {0.5 + std::cos(time) / 4, 0.5 + std::sin(time) / 4, 0}},
          .connectivity = {0, 1}};
}

}  // namespace coapt::testing
