// What an interface operator tells a coupling scheme about one step.
#pragma once

#include <concepts>
#include <string>

#include "coapt/fluid/oseen.hpp"
#include "coapt/solid/structure.hpp"

namespace coapt::interfaces {

/// With fluid unknowns x and structure velocities w, the fluid pushes the structure with
///   grip (trace x - w) + normals j,
/// and each pressure jump j keeps `transpose(normals) w + transpose(openings) x = growth` for its region.
struct Link {
  Vector placement;               ///< the displacement at which the structure is taken for this step
  linalg::SparseMatrix trace;     ///< the fluid's velocity at the nodes of the structure; no entries for angles
  linalg::SparseMatrix grip;      ///< symmetric, and couples the displacements of one node only
  Eigen::MatrixXd normals;        ///< a column for each region: the derivative of its volume
  linalg::SparseMatrix openings;  ///< a column for each region: the flux out through the fluid's boundary
  Vector growth;
  fluid::Reinforcement reinforcement;
  std::string warning;  ///< for the user, or empty
};

/// `bind` gives an object that follows one flow and one structure. Before each step it is asked for the `link`;
/// after it, it is told to `accept` the step, with both models in their new state. One that has jumps may also give
/// `pressure(jumps)`: what they add to the pressure at the fluid's nodes.
template <class I, class Flow, class S>
concept InterfaceOperator =
    solid::Structure<S> && requires(const I& method, const Flow& flow, const S& structure, const stepping::Step& step) {
      { method.bind(flow, structure).link(step) } -> std::same_as<Link>;
      method.bind(flow, structure).accept(step);
    };

}  // namespace coapt::interfaces
