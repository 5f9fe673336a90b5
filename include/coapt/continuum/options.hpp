// How a continuum is solved.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "coapt/continuum/lifting.hpp"
#include "coapt/linalg/multigrid/geometric_multigrid.hpp"

namespace coapt::continuum {

/// What preconditions GMRES.
enum class SolverType : std::uint8_t {
  direct,     ///< the factors of the whole matrix
  multigrid,  ///< a cycle over the meshes that the mesh was refined from
};

template <int Dim>
struct Options {
  bool supg = false;
  MeshLaw<Dim> lifting{};
  std::map<std::string, double> stiffer{};  ///< factors on the lifting in some regions of fluid
  SolverType solver = SolverType::direct;
  linalg::Smoothing smoothing{};
  int generations = 2;             ///< a subdomain of the smoother is a cell that was split so many times
  double tolerance = 1e-10;        ///< the error that Newton's method may leave, over the greatest speed
  double linear_tolerance = 1e-5;  ///< what GMRES may leave of a residual
  int iteration_limit = 20;        ///< of Newton's method, before the step is cut
  int halvings = 6;                ///< of a step that fails
};

}  // namespace coapt::continuum
