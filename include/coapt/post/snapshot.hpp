// A mesh and its nodal fields as plain arrays: all that writers and pictures know of a model.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "coapt/core/archive.hpp"
#include "coapt/mesh/shape.hpp"

namespace coapt::post {

struct NodalField {
  std::string name;
  int components = 1;          ///< 1, or 3 for a vector in any dimension
  std::vector<double> values;  ///< node after node

  void archive(Archive& archive) {
    archive("name", name);
    archive("components", components);
    archive("values", values);
  }
};

struct Snapshot {
  int dim = 2;  ///< of the space; in 2D every third coordinate is zero
  mesh::Shape shape = mesh::Shape::triangle;
  int nodes_per_cell = 3;
  std::vector<std::array<double, 3>> points;  ///< where the nodes are now
  std::vector<int> connectivity;              ///< cell after cell
  std::vector<NodalField> fields;
  std::vector<int> owners{};  ///< the rank of each node, if the model is spread over ranks

  /// Puts the nodes of another after its own. The two have the same kind of cell, and the same fields.
  void append(const Snapshot& other) {
    require(other.shape == shape && std::ranges::equal(other.fields, fields, {}, &NodalField::name, &NodalField::name),
            "only snapshots with the same kind of cell and the same fields can be joined");
    for (const int node : other.connectivity) {
      connectivity.push_back(static_cast<int>(points.size()) + node);
    }
    points.insert(points.end(), other.points.begin(), other.points.end());
    for (auto field = fields.begin(); const NodalField& more : other.fields) {
      field->values.insert(field->values.end(), more.values.begin(), more.values.end());
      ++field;
    }
  }

  void archive(Archive& archive) {
    archive("dim", dim);
    archive("shape", shape);
    archive("nodes_per_cell", nodes_per_cell);
    archive("points", points);
    archive("connectivity", connectivity);
    archive("fields", fields);
  }
};

}  // namespace coapt::post
