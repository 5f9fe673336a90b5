// The mesh of an idealised left heart, and the way that its ventricle contracts.
#pragma once

#include "coapt/heart/anatomy.hpp"
#include "coapt/mesh/mesh.hpp"

namespace coapt::heart {

/// The blood in the atrium, the ventricle and the aortic root, in cells with edges of about `size`. The volumes and the
/// areas are met exactly. Tags: `inlet`, `outlet`, `ventricle` and the rest of the `wall`; and inside it
/// `aortic_closed`, `mitral_closed`, `mitral_open` and, for a prosthesis, `stent`.
Mesh<Tetrahedron> left_heart(const LeftHeart& heart, double size);

/// The node of `mitral_closed` that is nearest to the middle of the annulus, as seen along z: a place for a leak.
Vec<3> mitral_centre(const LeftHeart& heart, const Mesh<Tetrahedron>& mesh);

/// The shape of the displacement of the wall `ventricle` as it fills: it widens and lengthens, and its base stays.
struct Filling {
  LeftHeart heart;

  [[nodiscard]] Vec<3> operator()(const Vec<3>& x) const;
};

}  // namespace coapt::heart

#ifndef COAPT_COMPILED
#include "coapt/heart/left_heart.ipp"
#endif
