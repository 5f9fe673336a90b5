// Turns a surface of triangles into one of quadrilaterals alone, after Gerbeau, Vidrascu and Frey.
#pragma once

#include <numbers>

#include "coapt/mesh/mesh.hpp"
#include "coapt/mesh/quads/quality.hpp"
#include "coapt/mesh/quads/true_surface.hpp"

namespace coapt::mesh {

struct QuadOptions {
  Metric metric{};                              ///< in which angles and lengths count; the usual one if empty
  double least_quality = 0.4;                   ///< two triangles that would make a worse cell are not paired
  double greatest_fold = std::numbers::pi / 4;  ///< nor two whose normals are further apart than this angle
  int sweeps = 40;                              ///< of smoothing
};

namespace detail {

Mesh<Quadrilateral, 3> quadrangulate(const Mesh<Triangle, 3>& triangles, const TrueSurface& truth,
                                     const QuadOptions& options);

}  // namespace detail

/// Pairs the triangles, cuts each pair into four and each lone triangle into three, and smooths. So edges become half
/// as long. New and moved nodes lie on `truth`, and those of the rim on its rim; it may be `triangles` itself. Both
/// must face one way, as `oriented` makes them. Tags of the rim are kept.
Mesh<Quadrilateral, 3> quadrangulate(const Mesh<Triangle, 3>& triangles, const Mesh<Triangle, 3>& truth,
                                     const QuadOptions& options = {});

}  // namespace coapt::mesh

#ifndef COAPT_COMPILED
#include "coapt/mesh/quads/quadrangulate.ipp"
#endif
