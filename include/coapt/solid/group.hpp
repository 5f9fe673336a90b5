// Several structures as one, with their attachments to each other and any contact among them all.
#pragma once

#include <type_traits>
#include <vector>

#include "coapt/solid/any_structure.hpp"
#include "coapt/solid/group/ties.hpp"
#include "coapt/solid/potential.hpp"
#include "coapt/solid/section.hpp"

namespace coapt::solid {

/// A Structure whose nodes are those of its members in turn, and then their inner ones. It refers to them. Give them
/// their supports and their first state beforehand, and from then on move them only through the group, which hands each
/// its part.
template <int Dim>
class Group {
 public:
  static constexpr int dim = Dim;
  static constexpr int block = 2 * Dim - 1;
  /// A quadrilateral of a member is two triangles here.
  using Cell = std::conditional_t<Dim == 2, Line, Triangle>;

  template <Structure... Members>
    requires(sizeof...(Members) > 1)
  explicit Group(Members&... members) : Group(std::vector<AnyStructure<Dim>>{members...}) {}

  /// Members may also be attached to the `ground`, whose motion is given.
  explicit Group(std::vector<AnyStructure<Dim>> members, const detail::Host<Dim>& ground = {});

  /// Adds an energy to those of the members: `add(contact::Barrier{})` keeps them all apart.
  template <class P>
    requires Potential<P, Group>
  void add(const P& term) {
    potentials_.push(term, *this);
  }

  [[nodiscard]] const Mesh<Cell, Dim>& mesh() const { return mesh_; }
  /// It has only the thicknesses.
  [[nodiscard]] const Section& section() const { return section_; }
  [[nodiscard]] const Vector& mass() const { return mass_; }
  [[nodiscard]] const Vector& damping() const { return damping_; }
  [[nodiscard]] const std::vector<bool>& held() const { return held_; }
  [[nodiscard]] bool carried(int node) const { return carried_[node]; }
  [[nodiscard]] const std::vector<Attachment<Dim>>& attachments() const { return attachments_; }
  [[nodiscard]] const Motion& motion() const { return motion_; }
  [[nodiscard]] Motion& motion() { return motion_; }
  [[nodiscard]] double time() const { return motion_.clock().now(); }

  [[nodiscard]] std::vector<Stop<Dim>> stops() const;
  [[nodiscard]] double clearance() const;
  [[nodiscard]] double reach(const Vector& d, const Vector& change) const;
  [[nodiscard]] double energy(const Vector& d, double time) const;
  [[nodiscard]] double work(const Vector& from, const Vector& to, double time) const;
  [[nodiscard]] Vector gradient(const Vector& d, double time) const;
  [[nodiscard]] Tangent tangent(const Vector& d, double time) const { return derivatives(d, time, false); }
  [[nodiscard]] Tangent convex_tangent(const Vector& d, double time) const { return derivatives(d, time, true); }
  [[nodiscard]] linalg::Triplets viscosity(const Vector& d) const;
  void add_contact_forces(const Vector& d, ContactForces& sum) const;
  void curve(const Vector& d, Vector& change) const;
  bool turn_upright(Vector& d) const;
  void submerge(const Ambient& fluid);

  /// Gives the members their motions. `settle` lets them settle too.
  void hand_out();
  void settle();

  /// Takes the motions that the members have, after something else has moved them.
  void gather();

  void archive(Archive& archive);

 private:
  struct Member {
    AnyStructure<Dim> structure;
    Range nodes;
    std::vector<int> unknowns{};  // of the group, for each of its own
    Vector seen{};                // its displacement at the last `gather`

    [[nodiscard]] Vector of(const Vector& all) const { return all(unknowns); }
    void append(const linalg::Triplets& own, linalg::Triplets& all) const;
  };

  static std::vector<Member> numbered(std::vector<AnyStructure<Dim>> structures);
  static mesh::Connectivity<Cell> faces_of(const Member& member);
  [[nodiscard]] Mesh<Cell, Dim> joined_mesh() const;
  [[nodiscard]] Tangent derivatives(const Vector& d, double time, bool convex) const;
  void require_untouched() const;

  std::vector<Member> members_;
  Mesh<Cell, Dim> mesh_;
  Section section_;
  Vector mass_;
  Vector damping_;
  std::vector<bool> held_;
  std::vector<bool> carried_;
  std::vector<Attachment<Dim>> attachments_;
  detail::Ties<Dim> ties_;
  detail::Potentials<Dim> potentials_;
  Motion motion_{0};
};

template <Structure First, Structure... Others>
Group(First&, Others&...) -> Group<First::dim>;

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/group.ipp"
#endif
