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

  /// Adds to the Hessian a block on its diagonal, from the unknown `first` on.
  template <int N>
  void add(int first, const Mat<N>& block) {
    for (int k = 0; k < N * N; ++k) {
      hessian.emplace_back(first + k % N, first + k / N, block(k));
    }
  }
};

/// Each node of `mesh()` has `block` unknowns: `dim` displacements, then any angles.
/// `mass()` is lumped, with one entry an unknown, and `held()` flags the unknowns that stay where they are.
/// `energy(d, t)` is the elastic energy less the work of the loads, and `tangent(d, t)` its derivatives.
/// It may also give `stops()`, and the `work`, `reach`, `clearance`, `thickness`, `damping`, `carried`, `attachments`,
/// `gradient`, `turn_upright` and `settle` below. If it has more state than its motion, it is Archivable.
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

/// Called between steps. The structure may then change what its angles are measured from.
template <Structure S>
void settle(S& structure) {
  if constexpr (requires { structure.settle(); }) {
    structure.settle();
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
  Nodal<S::dim> result = translations<S>(d);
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
