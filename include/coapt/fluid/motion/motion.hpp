// What moves some nodes of a flow's mesh, and the lifting that the others follow them by.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/core/state.hpp"
#include "coapt/fluid/conditions.hpp"
#include "coapt/fluid/motion/domain.hpp"
#include "coapt/fluid/motion/lifting.hpp"

namespace coapt::fluid {

/// From the displacements of the driven nodes, one a column, to that of a flow's whole mesh. It refers to the flow.
template <int Dim>
using Lift = coapt::detail::Resumable<Nodal<Dim>(const Nodal<Dim>&)>;

namespace detail {

/// A displacement with one column a node, from that or from a Vector.
template <int Dim, class Given>
Nodal<Dim> by_node(const Eigen::MatrixBase<Given>& given) {
  require(given.rows() == Dim || (given.cols() == 1 && given.rows() % Dim == 0),
          "a displacement of {} by {} values does not have {} for each node", given.rows(), given.cols(), Dim);
  return given.reshaped(Dim, given.size() / Dim);
}

/// The lifting works on the reference mesh, which has no slits, so twins cannot part.
template <CellType Cell, Lifting<Cell> L, int Dim = Cell::dim>
Lift<Dim> bind(const Domain<Cell>& domain, const L& lifting, Guides guides) {
  for (int& node : guides.driven) {
    node = node < domain.mesh().node_count() ? domain.original(node) : node;
  }
  // Shared, because a std::function must be copyable and a lifting need not be.
  using Bound = decltype(lifting.bind(domain.reference(), guides));
  const auto bound = std::make_shared<Bound>(lifting.bind(domain.reference(), guides));
  Lift<Dim> lift = [&domain, bound](const Nodal<Dim>& driven) {
    const int nodes = domain.reference().node_count();
    const Nodal<Dim> from = domain.lifted().leftCols(nodes);
    Nodal<Dim> result;
    try {
      result = (*bound)(from, driven);
    } catch (const TangledMesh& error) {
      throw TangledMesh(fmt::format("in the step from t = {:g} {}", domain.time(), error.what()));
    }
    require(result.cols() == nodes, "the lifting gave the displacement of {} nodes, not of {}", result.cols(), nodes);
    return domain.completed(result);
  };
  lift.list = [bound](Archive& archive) { coapt::detail::archive_if_any(archive, *bound); };
  return lift;
}

/// Of the liftings that the drivers of one mesh ask for, the last kind is taken.
enum class Preference : std::uint8_t { for_small_motions, for_large_motions, chosen };

template <CellType Cell>
struct AnyLifting {
  std::function<Lift<Cell::dim>(const Domain<Cell>&, const Guides&)> bind;
  Preference preference = Preference::chosen;
};

template <CellType Cell, Lifting<Cell> L>
AnyLifting<Cell> any_lifting(L lifting, Preference preference = Preference::chosen) {
  return {[lifting = std::move(lifting)](const Domain<Cell>& domain, const Guides& guides) {
            return detail::bind(domain, lifting, guides);
          },
          preference};
}

/// For a compliant wall, which comes back to where it was.
template <CellType Cell>
AnyLifting<Cell> wall_lifting() {
  return any_lifting<Cell>(Harmonic{}, Preference::for_small_motions);
}

/// What gives the fluid its velocity at a driver's nodes.
enum class Hold : std::uint8_t {
  wall,    ///< their own motion, if they lie on a wall
  tied,    ///< a compliant wall that is solved with the flow
  fitted,  ///< a method that replaces their equations
};

/// One party that moves nodes. It does so for as long as its owner keeps it.
template <CellType Cell>
struct Driver {
  std::string name;  ///< for messages
  Guides guides;
  AnyLifting<Cell> lifting{};  ///< none if it drives every node, in their order
  /// Where its nodes end a step. Without this, its owner sets the `displacement` and moves the mesh.
  std::function<Nodal<Cell::dim>(const stepping::Step&)> given{};
  Nodal<Cell::dim> displacement{};
  Hold hold = Hold::wall;
};

/// The nodes of each driven tag in turn.
template <CellType Cell>
Guides guides_of(const Mesh<Cell>& mesh, const OnTags& tags) {
  require(!tags.driven.empty(), "a motion on tags needs at least one driven tag");
  Guides guides{.driven = {}, .sliding = tags.sliding};
  for (const auto& tag : tags.driven) {
    require(std::ranges::count(tags.sliding, tag) == 0, "the tag '{}' cannot be both driven and sliding", tag);
    std::ranges::copy(mesh.nodes(tag), std::back_inserter(guides.driven));
  }
  return guides;
}

/// A field of displacements at some nodes. It refers to the mesh.
template <CellType Cell, int Dim = Cell::dim>
auto sampler(const Mesh<Cell>& mesh, std::vector<int> nodes, Field<Vec<Cell::dim>, Cell::dim> field) {
  return [&mesh, nodes = std::move(nodes), field = std::move(field)](const stepping::Step& step) {
    Nodal<Dim> values(Dim, nodes.size());
    for (int k = 0; const int node : nodes) {
      values.col(k++) = field(mesh.points()[node], step.time);
    }
    require(values.allFinite(), "the motion of the mesh is not finite at t = {:g}", step.time);
    return values;
  };
}

}  // namespace detail

}  // namespace coapt::fluid
