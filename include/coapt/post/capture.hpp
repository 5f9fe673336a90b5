// Snapshots of meshes, flows and structures, ready to be written or drawn.
#pragma once

#include <string>
#include <vector>

#include "coapt/core/lists.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/mesh/mesh.hpp"
#include "coapt/post/snapshot.hpp"
#include "coapt/solid/chordae.hpp"
#include "coapt/solid/structure.hpp"

namespace coapt::post {

/// A scalar or a vector field, from one column a node.
template <class Values>
  requires(Values::RowsAtCompileTime >= 1 && Values::RowsAtCompileTime <= 3)
NodalField field(const std::string& name, const Eigen::MatrixBase<Values>& values) {
  NodalField result{.name = name, .components = values.rows() == 1 ? 1 : 3, .values = {}};
  result.values.resize(result.components * values.cols());
  Eigen::Map<Eigen::MatrixXd>(result.values.data(), result.components, values.cols()).topRows(values.rows()) = values;
  return result;
}

template <CellType Cell, int Dim>
Snapshot snapshot(const std::vector<Vec<Dim>>& points, const mesh::Connectivity<Cell>& cells,
                  const std::vector<NodalField>& fields) {
  Snapshot result{.dim = Dim,
                  .shape = Cell::shape,
                  .nodes_per_cell = Cell::nodes,
                  .points = {},
                  .connectivity = {},
                  .fields = fields};
  for (const auto& point : points) {
    Eigen::Map<Vec<Dim>>(result.points.emplace_back().data()) = point;
  }
  for (const auto& cell : cells) {
    result.connectivity.insert(result.connectivity.end(), cell.begin(), cell.end());
  }
  return result;
}

template <CellType Cell, int Dim>
Snapshot snapshot(const Mesh<Cell, Dim>& mesh, const std::vector<NodalField>& fields = {}) {
  return snapshot<Cell, Dim>(mesh.points(), mesh.cells(), fields);
}

/// A flow's velocity with the given pressure.
template <fluid::Flow Flow>
Snapshot snapshot(const Flow& flow, const Nodal<1>& pressure) {
  Snapshot result = snapshot(flow.mesh(), {field("velocity", flow.velocity()), field("pressure", pressure)});
  if (const auto& partition = flow.system().matrix.pattern().partition) {
    result.owners = partition->owners();
  }
  return result;
}

template <fluid::Flow Flow>
Snapshot snapshot(const Flow& flow) {
  return snapshot(flow, flow.pressure());
}

/// The flow of a coupled scheme.
template <class Scheme>
  requires requires(const Scheme& scheme) { snapshot(scheme.flow()); }
Snapshot snapshot(const Scheme& scheme) {
  return snapshot(scheme.flow());
}

/// The surfaces of a flow's valves that resist now, with their displacement.
template <fluid::Flow Flow>
Snapshot valve_surfaces(const Flow& flow) {
  using Face = typename Flow::Cell::Facet;
  coapt::detail::Subset used(flow.mesh().node_count());
  mesh::Connectivity<Face> faces;
  for (const auto& lips : flow.valves().acting()) {
    for (int& node : faces.emplace_back(flow.reference_mesh().nodes(lips[0]))) {
      node = used.number(node);
    }
  }
  const Nodal<Flow::dim> displacement = flow.mesh_displacement()(Eigen::indexing::all, used.nodes());
  return snapshot<Face, Flow::dim>(used.pick(flow.mesh().points()), faces, {field("displacement", displacement)});
}

/// The structure where it is now. A shell in 3D also gives its principal membrane strains, stresses and tensions.
template <solid::Structure S>
Snapshot snapshot(const S& structure, const std::vector<NodalField>& more = {}) {
  const solid::Motion& motion = structure.motion();
  Snapshot result =
      snapshot(structure.mesh(), {field("displacement", solid::translations(structure, motion.displacement().last())),
                                  field("velocity", solid::translations(structure, motion.velocity().last()))});
  const Nodal<S::dim> points = solid::positions(structure);
  for (int node = 0; node < points.cols(); ++node) {
    Eigen::Map<Vec<S::dim>>(result.points[node].data()) = points.col(node);
  }
  if constexpr (requires { structure.membrane(); }) {
    Nodal<6> values(6, points.cols());
    for (int node = 0; const auto& [strain, stress, tension] : structure.membrane()) {
      values.col(node++) << strain, stress, tension;
    }
    for (int k = 0; const char* name : {"major_strain", "minor_strain", "major_stress", "minor_stress", "major_tension",
                                        "minor_tension"}) {
      result.fields.push_back(field(name, values.row(k++)));
    }
  }
  result.fields.insert(result.fields.end(), more.begin(), more.end());
  return result;
}

/// Chordae and sutures as straight lines, with their stretch and their tension.
template <int Dim>
Snapshot snapshot(const std::vector<solid::ChordState<Dim>>& chords) {
  std::vector<Vec<Dim>> points;
  mesh::Connectivity<Line> lines;
  Nodal<2> values(2, 2 * chords.size());
  for (int first = 0; const auto& [ends, stretch, tension] : chords) {
    points.insert(points.end(), ends.begin(), ends.end());
    lines.push_back({first, first + 1});
    values.middleCols<2>(first).colwise() = Vec<2>{stretch, tension};
    first += 2;
  }
  return snapshot<Line, Dim>(points, lines, {field("stretch", values.row(0)), field("tension", values.row(1))});
}

}  // namespace coapt::post
