// A mitral valve of two leaflets on branching chordae, for the annulus of an idealised left heart.
#pragma once

#include <array>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/heart/anatomy.hpp"
#include "coapt/mesh/generators/patches.hpp"
#include "coapt/solid/chordae.hpp"

namespace coapt::heart {

/// Lengths are in the centimetres of the anatomy, and so grow with the annulus.
struct MitralShape {
  double meeting = 0.58;                    ///< how far back across the annulus the leaflets meet
  double tenting = 0.5;                     ///< how far beneath it they do
  double coaptation = 0.6;                  ///< the height over which they lie against each other
  std::array<double, 2> opening{0.5, 0.2};  ///< by which the anterior and the posterior are swung open, in radians
  double papillary_depth = 3.2;

  void check() const;
};

/// The anterior and the posterior leaflet meet in a curve from commissure to commissure, along which `u` runs from -1
/// to 1. They are given half open. Their chordae are as long as they need to be when the leaflets meet.
class MitralValve {
 public:
  /// In triangles with edges of about `size`.
  MitralValve(const LeftHeart& heart, double size, const MitralShape& shape = {});

  /// Its tag is `annulus`, and its normals point into the ventricle.
  [[nodiscard]] const mesh::Surface<Triangle>& leaflets() const { return leaflets_; }

  /// From each of two papillary muscles, trunks branch out to the free edge and the belly of both leaflets. A branch is
  /// a third as thick as a `trunk`. The tips of the muscles have that `displacement`. The posterior leaflet has no
  /// chordae where |u| is less than `ruptured`.
  [[nodiscard]] solid::Chordae<3> chordae(const solid::Chord& trunk, const Field<Vec<3>, 3>& displacement,
                                          double ruptured = 0) const;

  /// Pairs of nodes on the two leaflets, at and just above their free edges, where |u| is less than `width`. A clip
  /// holds those together.
  [[nodiscard]] std::vector<std::array<Vec<3>, 2>> grasp(double width) const;

 private:
  /// The nodes of a leaflet from its annulus to its free edge.
  struct Column {
    double u = 0;
    std::vector<Vec<3>> open{};
    std::vector<Vec<3>> shut{};
  };

  [[nodiscard]] Vec<3> at(int leaflet, double u, double down, bool open) const;
  [[nodiscard]] std::array<std::vector<Column>, 2> columns(double size) const;
  [[nodiscard]] mesh::Surface<Triangle> surface(double size) const;

  double scale_;
  detail::Annulus ring_;
  MitralShape shape_;
  std::array<std::vector<Column>, 2> columns_;  // of the anterior and of the posterior leaflet
  mesh::Surface<Triangle> leaflets_;
};

/// A Filling in which the mitral annulus widens too, away from the aorta. `share` is its strain over the ventricle's.
struct AnnularFilling {
  LeftHeart heart;
  double share = 0.4;

  [[nodiscard]] Vec<3> operator()(const Vec<3>& x) const;
};

}  // namespace coapt::heart

#ifndef COAPT_COMPILED
#include "coapt/heart/mitral_valve.ipp"
#endif
