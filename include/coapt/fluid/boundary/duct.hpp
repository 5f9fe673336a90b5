// What keeps an opening with a static pressure stable while fluid enters through it.
#pragma once

#include <map>
#include <vector>

#include "coapt/fluid/boundary/moment.hpp"
#include "coapt/fluid/motion/domain.hpp"
#include "coapt/fluid/step/contribution.hpp"
#include "coapt/time/history.hpp"

namespace coapt::fluid::detail {

/// A static pressure lets in any jet with its kinetic energy, so that a jet feeds itself. The backflow term
/// rho (z.n) u / 2 stops that, but makes the pressure a total one. This gives back the part of that term which belongs
/// to the flow w of an endless duct with the same flux and its own past, and leaves rho (z.n) (u - w) / 2. So a
/// developed flow feels nothing, and any departure from it brings in no energy. The flux is the unknown one.
template <CellType Cell>
class Duct {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  /// `share` is how much of the term is given back.
  Duct(std::vector<mesh::Facet> facets, double share) : facets_(std::move(facets)), share_(share) {}

  /// The nodes that are `held` are the rim. z is the convecting velocity, in the layout of the flow's unknowns, and `w`
  /// that of the mesh, or empty.
  void integrate(const Domain<Cell>& domain, const std::vector<bool>& held, const Moment& at, const Vector& z,
                 const Nodal<dim>& w, Contribution<dim>& sum);

  /// The rate of its work on the solution x.
  [[nodiscard]] double power(const Vector& x) const;

  /// Ends the step that was last integrated at the solution x.
  void accept(const Vector& x);

  /// Has the duct's flow start from the fluid's own.
  void forget() { departures_ = stepping::History<Vector>(Vector()); }

  void archive(Archive& archive) { archive("departures", departures_); }

 private:
  using Vectors = std::map<int, Vec<dim>>;  // by node

  [[nodiscard]] static double dot(const Vectors& vectors, const Vector& x);

  std::vector<mesh::Facet> facets_;
  double share_;
  stepping::History<Vector> departures_{Vector()};  // of the fluid's speeds from the duct's; empty if there are none
  // The rest is of the step that was last integrated. The duct's speeds are coasting + flux * driven.
  std::vector<int> nodes_;
  Nodal<dim> directions_;
  Vector coasting_;
  Vector driven_;
  Vectors areas_;  // which give the flux
  Vectors load_;   // the fluid feels this, less the flux times the force
  Vectors force_;
  bool enters_ = false;
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/boundary/duct.ipp"
#endif
