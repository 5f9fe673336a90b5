// What moves a flow's mesh: a function at every node, or at some nodes and a lifting.
#pragma once

#include <functional>
#include <memory>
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

/// Makes the Lift that is driven by the given nodes.
template <int Dim>
using LiftFor = std::function<Lift<Dim>(const std::vector<int>&)>;

namespace detail {

/// The displacement of the mesh at a time.
template <int Dim>
using Motion = coapt::detail::Resumable<Nodal<Dim>(double)>;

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
    const Nodal<Dim> from = domain.committed().leftCols(nodes);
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

template <int Dim>
Nodal<Dim> sampled(const Field<Vec<Dim>, Dim>& field, const std::vector<Vec<Dim>>& points, double time) {
  Nodal<Dim> values(Dim, points.size());
  for (int k = 0; k < std::ssize(points); ++k) {
    values.col(k) = field(points[k], time);
  }
  require(values.allFinite(), "the motion of the mesh is not finite at t = {:g}", time);
  return values;
}

template <CellType Cell, int Dim = Cell::dim>
Motion<Dim> prescribed(const Domain<Cell>& domain, Field<Vec<Cell::dim>, Cell::dim> field) {
  return [&domain, field = std::move(field)](double time) {
    return sampled<Dim>(field, domain.reference().points(), time);
  };
}

template <CellType Cell, Lifting<Cell> L, int Dim = Cell::dim>
Motion<Dim> lifted(const Domain<Cell>& domain, Field<Vec<Cell::dim>, Cell::dim> field, const OnTags& tags,
                   const L& lifting) {
  require(!tags.driven.empty(), "a motion on tags needs at least one driven tag");
  Guides guides{.driven = {}, .sliding = tags.sliding};
  std::vector<Vec<Dim>> points;
  for (const auto& tag : tags.driven) {
    require(std::ranges::count(tags.sliding, tag) == 0, "the tag '{}' cannot be both driven and sliding", tag);
    for (const int node : domain.reference().nodes(tag)) {
      guides.driven.push_back(node);
      points.push_back(domain.reference().points()[node]);
    }
  }
  const Lift<Dim> lift = detail::bind(domain, lifting, std::move(guides));
  Motion<Dim> motion = [lift, points = std::move(points), field = std::move(field)](double time) {
    return lift(sampled<Dim>(field, points, time));
  };
  motion.list = lift.list;
  return motion;
}

}  // namespace detail

}  // namespace coapt::fluid
