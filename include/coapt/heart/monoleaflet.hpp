// The valve with one leaflet, as a surface for a shell.
#pragma once

#include "coapt/heart/anatomy.hpp"
#include "coapt/mesh/generators/trileaflet.hpp"

namespace coapt::heart {

/// A tube that hangs from the annulus, in triangles with edges of at most about `size`. Its front is cut out in a U
/// and replaced by the leaflet, which at rest is all but shut against its back. Tags: `stent`, all the edges of the
/// rest, and `rim`, around the opening.
mesh::Surface<Triangle> monoleaflet(const LeftHeart& heart, double size);

}  // namespace coapt::heart

#ifndef COAPT_COMPILED
#include "coapt/heart/monoleaflet.ipp"
#endif
