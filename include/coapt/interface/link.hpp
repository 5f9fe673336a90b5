// What an interface operator tells a coupling scheme about one step.
#pragma once

#include <concepts>
#include <functional>
#include <string>
#include <vector>

#include "coapt/fem/constraints.hpp"
#include "coapt/fluid/flow.hpp"
#include "coapt/interface/multipliers.hpp"
#include "coapt/interface/wall/tie.hpp"
#include "coapt/linalg/matrix/product.hpp"
#include "coapt/linalg/operator/amendment.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::interfaces {

/// With fluid unknowns x and structure velocities w, the structure feels `push x + bias - grip w`, and the fluid's load
/// gains `pull w`.
struct Exchange {
  linalg::Product push;
  linalg::Product pull;       ///< nothing on prescribed velocities
  linalg::SparseMatrix grip;  ///< symmetric
  Vector bias;
};

/// The equations of a method that is not a collocation. Any unknowns that it adds follow the flow's own.
struct Extension {
  linalg::Amendment amendment;  ///< of the flow's matrix
  Vector load;
  Vector guess;
  Exchange exchange;
};

/// With fluid unknowns x and structure velocities w, the fluid pushes the structure with
///   grip (trace x - w) + normals j,
/// and each pressure jump j keeps `transpose(normals) w + transpose(openings) x + conductance j = growth` for its
/// region.
struct Link {
  Vector placement;               ///< the displacement at which the structure is taken for this step
  linalg::SparseMatrix trace;     ///< the fluid's velocity at the nodes of the structure; no entries for angles
  linalg::SparseMatrix grip;      ///< symmetric, and couples the displacements of one node only
  Eigen::MatrixXd normals;        ///< a column for each region: the derivative of its volume
  linalg::SparseMatrix openings;  ///< a column for each region: the flux out through the fluid's boundary
  Vector growth;
  fluid::Reinforcement reinforcement;
  std::string warning;   ///< for the user, or empty
  double cell_size = 0;  ///< of the fluid around the structure, by which a miss of the placement is judged; or zero
  /// Unknowns of the fluid around a tie that is too tight for multigrid, to be solved for directly.
  std::vector<int> patch{};
  /// If set, this is called once the flow is assembled and constrained, with the flow's guess. It then stands for all
  /// of the above but the placement, the warning and the cell size.
  std::function<Extension(const Vector& guess)> extend{};
  /// Whether the structure's force lies on facets of the fluid or is in its cells' residual, so that the fluid's
  /// subscales may keep their past.
  bool consistent = false;
  /// The forces of the cells that the structure cuts. If there are any, they stand for the trace and the grip.
  Multipliers multipliers{};
  /// If set, this gives the link for a better forecast of the displacement, should the structure end far from this one.
  std::function<Link(const Vector& forecast)> again{};
  /// For each region, the flux through its gaps over its jump. If empty, none has a gap.
  Vector conductances{};
  /// If set, this gives the flux through the structure along its normals, by its nodes, from x and w. The multipliers
  /// give their own.
  std::function<Vector(const Vector& x, const Vector& w)> flux{};
  /// If set, this gives the flow through the valve of each region, open or shut, relative to the valve and towards
  /// the side that a node of the fluid's boundary is on.
  std::function<Vector(const Vector& x, const Vector& w, int node)> passage{};
  /// Of the compliant walls, which a system adds. Its forces are the last of the multipliers.
  WallTie wall{};

  /// As a matrix.
  [[nodiscard]] Eigen::MatrixXd conductance() const {
    return (conductances.size() > 0 ? conductances : Vector::Zero(growth.size())).asDiagonal();
  }

  /// The force on the structure if it is at rest, but for the jumps of the regions.
  [[nodiscard]] Vector push(const Vector& x) const {
    if (multipliers.empty()) {
      return grip * Vector(trace * x);
    }
    return multipliers.motion.transpose() * multipliers.values(x, Vector::Zero(grip.rows())) + multipliers.bias;
  }

  /// Its `pull` still acts on prescribed velocities.
  [[nodiscard]] Exchange exchange() const {
    if (multipliers.empty()) {
      return {
          .push = {grip, trace}, .pull = {trace.transpose(), grip}, .grip = grip, .bias = Vector::Zero(grip.rows())};
    }
    const linalg::RowMatrix drive = multipliers.stiffness.asDiagonal() * multipliers.motion;
    return {.push = {drive.transpose(), multipliers.trace},
            .pull = {multipliers.spread, drive},
            .grip = multipliers.grip,
            .bias = drive.transpose() * multipliers.offset + multipliers.bias};
  }
};

using fem::unconstrained;

/// `bind` gives an object that follows one flow and one structure. Before each step it is asked for the `link`;
/// after it, it is told to `accept` the step, with both models in their new state. It may also give
///  - `pressure(jumps)`, what the jumps add to the pressure at the fluid's nodes;
///  - `nodal(x)`, the flow's state from a solution with added unknowns, which is asked for just before `accept`;
///  - `abandon()`, which undoes what `link` did to the flow if the step fails;
///  - `archive(archive)`, if it carries anything from step to step.
template <class I, class F, class S>
concept InterfaceOperator = fluid::Flow<F> && solid::Structure<S> &&
                            requires(const I& method, F& flow, S& structure, const stepping::Step& step) {
                              { method.bind(flow, structure).link(step) } -> std::same_as<Link>;
                              method.bind(flow, structure).accept(step);
                            };

}  // namespace coapt::interfaces
