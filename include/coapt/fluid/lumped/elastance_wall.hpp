// A wall that moves in one shape, by as much as the pressure on it and its elastance agree.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "coapt/fluid/flow.hpp"
#include "coapt/fluid/motion/wall_motion.hpp"

namespace coapt::fluid {

/// The law of a chamber of the heart: p = value(t) (V - rest_volume).
struct Elastance {
  std::function<double(double)> value;
  double rest_volume = 0;
  double initial_volume = 0;  ///< V, when the mesh is as it was given
};

/// A Participant. The tags' nodes are displaced by a multiple of `shape(x)`, and V changes by the volume that they
/// sweep. p is the mean pressure on them, weighted by that motion. The mesh goes where V is forecast to be, and one
/// more unknown, a flux, steers the wall's velocity to what the law asks. It refers to the flow.
template <CellType Cell>
class ElastanceWall {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr bool on_boundary = true;

  /// The driven tags become walls without slip.
  template <FieldOf<Vec<dim>, dim> Shape>
  ElastanceWall(AnyFlow<Cell>& flow, const OnTags& tags, Shape shape, Elastance law)
      : flow_(&flow), law_(std::move(law)), volume_(law_.initial_volume) {
    take(flow, tags, as_field<Vec<dim>, dim>(std::move(shape)));
  }

  /// At the end of the last step.
  [[nodiscard]] double volume() const { return volume_.last(); }
  [[nodiscard]] double pressure() const { return elastance(flow_->time()) * (volume() - law_.rest_volume); }

  [[nodiscard]] const Guides& guides() const { return guides_; }
  [[nodiscard]] Nodal<dim> displacement(const stepping::Step& step) const;
  void contribute(const stepping::Step& step, Contribution<dim>& sum);
  void accept(const stepping::Step& step, const Vector& x);
  void archive(Archive& archive) { archive("volume", volume_); }

 private:
  void take(AnyFlow<Cell>& flow, const OnTags& tags, const Field<Vec<dim>, dim>& shape);
  [[nodiscard]] double elastance(double time) const;

  const AnyFlow<Cell>* flow_;
  Elastance law_;
  stepping::History<double> volume_;
  Guides guides_;
  std::vector<mesh::Facet> facets_;  // of the boundary, that have any of its nodes
  Nodal<dim> shape_;                 // at all nodes
  detail::VolumeCubic cubic_;
  // Of the step that is being solved.
  double swept_ = 0;  // by the mesh, in unit time
  int unknown_ = 0;
};

}  // namespace coapt::fluid

#ifndef COAPT_COMPILED
#include "coapt/fluid/lumped/elastance_wall.ipp"
#endif
