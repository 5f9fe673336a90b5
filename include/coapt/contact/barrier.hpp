// Contact of a structure with itself, by an energy that grows without bound as surfaces meet
// (Li, Kaufman and Jiang 2021).
#pragma once

#include <optional>
#include <vector>

#include "coapt/contact/barrier/friction.hpp"

namespace coapt::contact {

/// At a distance d within the gap g, a vertex is pushed off with k g (g/d - 1)^2, where k is a tenth of its own
/// stiffness. Each step of Newton's method is cut short of any meeting, so surfaces cannot cross whatever the load.
/// What lies within two gaps at rest has half that distance for its gap.
struct Barrier {
  std::optional<double> gap{};  ///< between mid-surfaces; by default the shell's least thickness
  double friction = 0;          ///< Coulomb's coefficient
  /// If given, k is at least enough to bear this at half the gap. That suits a tissue that is far softer at rest than
  /// under its load, whose surfaces would come very near and then slide only in short steps.
  double pressure = 0;

  /// It keeps a list of near pairs between calls, so one object must not be used by two threads at once.
  template <int Dim>
  class Bound {
   public:
    static constexpr int dim = Dim;

    Bound(const solid::StructureView<Dim>& structure, double gap, const Barrier& options);
    [[nodiscard]] double energy(const Vector& d) const;
    void add_gradient(const Vector& d, Vector& sum) const;
    void add(const Vector& d, solid::Tangent& sum) const;
    [[nodiscard]] double reach(const Vector& d, const Vector& change) const;
    void add_contact_forces(const Vector& d, solid::ContactForces& sum) const;
    void settle(const Vector& d);

    [[nodiscard]] double clearance() const { return proximity_.gap(); }
    void archive(Archive& archive);

   private:
    static detail::Skin<dim> apart(const solid::StructureView<Dim>& structure);
    [[nodiscard]] Nodal<dim> translations(const Vector& d) const;

    [[nodiscard]] Nodal<dim> positions(const Vector& d) const { return proximity_.skin().rest() + translations(d); }

    const detail::Pressing<dim>& pressing(const Vector& d) const;

    mutable detail::Proximity<dim> proximity_;
    std::vector<double> stiffnesses_;
    int block_;
    detail::Friction<dim> friction_;
    mutable detail::Pressing<dim> pressing_;  // where it was last asked for
  };

  template <solid::Structure S>
  [[nodiscard]] Bound<S::dim> bind(const S& structure) const {
    double chosen = gap.value_or(0);
    if constexpr (requires { structure.section().least_thickness(); }) {
      chosen = gap.value_or(structure.section().least_thickness());
    }
    require_positive("the contact's gap", chosen);
    return {structure, chosen, *this};
  }
};

}  // namespace coapt::contact

#ifndef COAPT_COMPILED
#include "coapt/contact/barrier.ipp"
#endif
