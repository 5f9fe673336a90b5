// All that solvers and coupling schemes know of a structure.
#pragma once

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

#include "coapt/core/state.hpp"
#include "coapt/linalg/matrix/block_matrix.hpp"
#include "coapt/mesh/mesh.hpp"
#include "coapt/solid/attachment.hpp"
#include "coapt/solid/motion.hpp"

namespace coapt::solid {

/// The first and second derivatives of an energy.
struct Tangent {
  Vector gradient;
  linalg::Triplets hessian;    ///< symmetric; fastest with the same entries, zeros too, at every state
  linalg::Triplets skew{};     ///< the rest of the gradient's derivative, from loads that have no potential
  linalg::Triplets concave{};  ///< a part of the Hessian that a solver may leave out, to keep it definite
  linalg::Triplets ties{};     ///< of the Hessian's blocks on its diagonal: what stands for supports, and sets no scale

  void drop_concave() {
    for (const auto& entry : std::exchange(concave, {})) {
      hessian.emplace_back(entry.row(), entry.col(), -entry.value());
    }
  }

  /// Adds to the Hessian a block on its diagonal, from the unknown `first` on.
  template <int N>
  void add(int first, const Mat<N>& block) {
    for (int k = 0; k < N * N; ++k) {
      hessian.emplace_back(first + k % N, first + k / N, block(k));
    }
  }
};

/// What presses on each node of a mesh.
struct ContactForces {
  Nodal<1> normal;             ///< the sum of the sizes of the forces, without friction
  std::vector<bool> coapting;  ///< whether the node touches a face of the structure itself
};

/// Each node of `mesh()` has `block` unknowns: `dim` displacements, then any angles. Any further blocks are those of
/// inner nodes, such as the junctions of chordae, which no fluid and no contact meets.
/// `mass()` is lumped, with one entry an unknown, and `held()` flags the unknowns that stay where they are.
/// `energy(d, t)` is the elastic energy less the work of the loads, and `tangent(d, t)` its derivatives.
/// It may also give `stops()`, and the `work`, `reach`, `clearance`, `thickness`, `damping`, `viscosity`, `carried`,
/// `attachments`, `gradient`, `convex_tangent`, `curve`, `add_contact_forces`, `turn_upright`, `settle` and `submerge`
/// below. If it has more state than its motion, it is Archivable.
template <class S>
concept Structure = (S::block >= S::dim) && requires(S& structure, const S& model, const Vector& d, double time) {
  { model.mesh() } -> MeshIn<S::dim>;
  { model.mass() } -> std::convertible_to<Vector>;
  { model.held() } -> std::convertible_to<std::vector<bool>>;
  { model.energy(d, time) } -> std::convertible_to<double>;
  { model.tangent(d, time) } -> std::same_as<Tangent>;
  { model.motion() } -> std::same_as<const Motion&>;
  { structure.motion() } -> std::same_as<Motion&>;
};

/// Of the loads that are in the tangent but not in the energy, along the straight way between two displacements.
template <Structure S>
double work(const S& structure, const Vector& from, const Vector& to, double time) {
  if constexpr (requires { structure.work(from, to, time); }) {
    return structure.work(from, to, time);
  } else {
    static_assert(!requires(S& changeable) { changeable.work(from, to, time); }, "work() must be const");
    return 0;
  }
}

/// How much of a change, up to all of it, is sure to take no part of the structure through another.
template <class S>
double reach(const S& structure, const Vector& d, const Vector& change) {
  if constexpr (requires { structure.reach(d, change); }) {
    return structure.reach(d, change);
  } else {
    static_assert(!requires(S& changeable) { changeable.reach(d, change); }, "reach() must be const");
    return 1;
  }
}

/// Adds to a change the terms of second order that turn a stiff part along its arc. Along the tangent it would stretch,
/// and a solver could take only short steps.
template <Structure S>
void curve(const S& structure, const Vector& d, Vector& change) {
  if constexpr (requires { structure.curve(d, change); }) {
    structure.curve(d, change);
  }
}

/// The distance at which two parts of the structure touch, or zero if they pass through each other.
template <Structure S>
double clearance(const S& structure) {
  if constexpr (requires { structure.clearance(); }) {
    return structure.clearance();
  } else {
    static_assert(!requires(S& changeable) { changeable.clearance(); }, "clearance() must be const");
    return 0;
  }
}

/// At a node, if the structure has a `section()`.
template <Structure S>
double thickness(const S& structure, int node) {
  if constexpr (requires { structure.section().thickness_at(node); }) {
    return structure.section().thickness_at(node);
  } else {
    return 0;
  }
}

/// The force against a unit velocity of each unknown. It is lumped, as the mass is.
template <Structure S>
Vector damping(const S& structure) {
  if constexpr (requires { structure.damping(); }) {
    return structure.damping();
  } else {
    static_assert(!requires(S& changeable) { changeable.damping(); }, "damping() must be const");
    return Vector::Zero(structure.mass().size());
  }
}

/// The entries of the rest of its damping, which resists straining, at the displacement d.
template <Structure S>
linalg::Triplets viscosity(const S& structure, const Vector& d) {
  if constexpr (requires { structure.viscosity(d); }) {
    return structure.viscosity(d);
  } else {
    return {};
  }
}

/// Those of a structure, or of a potential that is bound to one.
template <class S>
void add_contact_forces(const S& structure, const Vector& d, ContactForces& sum) {
  if constexpr (requires { structure.add_contact_forces(d, sum); }) {
    structure.add_contact_forces(d, sum);
  }
}

/// Whether a support that moves holds a node. Stiff springs do that, so its unknowns are not `held()`.
template <Structure S>
bool carried(const S& structure, int node) {
  if constexpr (requires { structure.carried(node); }) {
    return structure.carried(node);
  } else {
    return false;
  }
}

/// Those of such nodes that something else carries.
template <Structure S>
std::vector<Attachment<S::dim>> attachments(const S& structure) {
  if constexpr (requires { structure.attachments(); }) {
    return structure.attachments();
  } else {
    return {};
  }
}

/// That of the tangent, which a structure may be able to give for less.
template <Structure S>
Vector gradient(const S& structure, const Vector& d, double time) {
  if constexpr (requires { structure.gradient(d, time); }) {
    return structure.gradient(d, time);
  } else {
    static_assert(!requires(S& changeable) { changeable.gradient(d, time); }, "gradient() must be const");
    return structure.tangent(d, time).gradient;
  }
}

/// One whose Hessian is changed where that is far from convex, so that steps by it lead downhill and not too far.
template <Structure S>
Tangent convex_tangent(const S& structure, const Vector& d, double time) {
  if constexpr (requires { structure.convex_tangent(d, time); }) {
    return structure.convex_tangent(d, time);
  } else {
    return structure.tangent(d, time);
  }
}

/// Leaves a false balance, in which some of the angles in d are half a turn out. Returns whether there were any.
template <Structure S>
bool turn_upright(const S& structure, Vector& d) {
  if constexpr (requires { structure.turn_upright(d); }) {
    return structure.turn_upright(d);
  } else {
    static_assert(!requires(S& changeable) { changeable.turn_upright(d); }, "turn_upright() must be const");
    return false;
  }
}

/// Called between steps. The structure may then change what its angles are measured from, and renew its friction.
template <Structure S>
void settle(S& structure) {
  if constexpr (requires { structure.settle(); }) {
    structure.settle();
  }
}

/// The fluid that a structure has been put into.
struct Ambient {
  double density = 0;
  bool within = false;  ///< whether it also fills any closed surface, as it does if that is immersed
};

/// Called as the structure joins a flow, so that a body with a volume can allow for the fluid that it displaces.
template <Structure S>
void submerge(S& structure, const Ambient& fluid) {
  if constexpr (requires { structure.submerge(fluid); }) {
    structure.submerge(fluid);
  }
}

namespace detail {

/// The whole state of a structure.
template <Structure S>
void archive_structure(Archive& archive, S& structure) {
  if constexpr (Archivable<S>) {
    structure.archive(archive);
  } else {
    archive("motion", structure.motion());
  }
}

}  // namespace detail

/// A view of the displacements, or velocities, among a structure's unknowns: one column a node.
template <Structure S>
auto translations(const Vector& unknowns) {
  return Eigen::Map<const Nodal<S::block>>(unknowns.data(), S::block, unknowns.size() / S::block)
      .template topRows<S::dim>();
}

template <Structure S>
void translations(const Vector&&) = delete;

/// The same without any inner nodes.
template <Structure S>
auto translations(const S& structure, const Vector& unknowns) {
  return Eigen::Map<const Nodal<S::block>>(unknowns.data(), S::block, structure.mesh().node_count())
      .template topRows<S::dim>();
}

template <Structure S>
void translations(const S&, const Vector&&) = delete;

/// Whether a node has no motion but that of its support, though it may turn.
template <Structure S>
bool is_fixed(const S& structure, int node) {
  const std::vector<bool>& held = structure.held();
  return carried(structure, node) ||
         std::count(held.begin() + S::block * node, held.begin() + S::block * node + S::dim, true) == S::dim;
}

/// Where the nodes are under the displacement d.
template <Structure S>
Nodal<S::dim> positions(const S& structure, const Vector& d) {
  Nodal<S::dim> result = translations(structure, d);
  for (int node = 0; node < result.cols(); ++node) {
    result.col(node) += structure.mesh().points()[node];
  }
  return result;
}

template <Structure S>
Nodal<S::dim> positions(const S& structure) {
  return positions(structure, structure.motion().displacement().last());
}

}  // namespace coapt::solid
