// Contact of an immersed structure with the walls of its fluid, which may be curved and may move.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "coapt/contact/barrier/friction.hpp"

namespace coapt::contact {

/// The barrier, between the structure's nodes and the faces of the walls. A coupling::System has one by default.
/// A node that starts within two gaps has half that distance for its gap. One that starts in the plane of a face does
/// not feel that face, and one that starts outside the fluid feels none.
struct Confinement {
  /// From the mid-surface. By default it is half the thickness, and a tenth of that at an edge, which may meet a wall
  /// end on. A surface with no thickness has a twentieth of its cells' size.
  std::optional<double> gap{};
  double friction = 0;  ///< Coulomb's coefficient
  bool enabled = true;

  void check() const {
    require_positive("the gap to the fluid's walls", gap.value_or(1));
    require_non_negative("the coefficient of friction", friction);
    require(enabled || (!gap && friction == 0), "a contact with the walls that is off takes no gap and no friction");
  }
};

namespace detail {

template <int Dim>
struct WallFaces {
  std::vector<std::array<int, Dim>> faces;  ///< whose normals leave the fluid
  std::vector<bool> wet_behind;             ///< whether each has fluid on its other side too
  Nodal<Dim> points;
};

/// It acts on the first unknowns of any structure whose first nodes are those that it was made for. The walls' nodes
/// are numbered after those.
template <int Dim>
class Confined {
 public:
  /// With the walls as they are while the structure's nodes are at `start`.
  Confined(const solid::StructureView<Dim>& structure, const Nodal<Dim>& start, WallFaces<Dim> walls,
           const Confinement& options);

  /// Puts the walls where they are for a step that starts at the displacement `last`. A wall that yields is at
  /// `points + follow (d - at)`, and bears the reaction.
  void place(Nodal<Dim> points, const Vector& last, const linalg::RowMatrix& follow = {}, const Vector& at = {});

  [[nodiscard]] double energy(const Vector& d) const;
  void add_gradient(const Vector& d, Vector& sum) const;
  void add(const Vector& d, solid::Tangent& sum) const;
  [[nodiscard]] double reach(const Vector& d, const Vector& change) const;
  void add_contact_forces(const Vector& d, solid::ContactForces& sum) const;
  void settle(const Vector& d);
  void archive(Archive& archive) { friction_.archive(archive); }

 private:
  /// A node that can meet a wall.
  struct Probe {
    int node = 0;
    double range = 0;
    double stiffness = 0;
    Vec<Dim> start;
    Vec<Dim> anchor = start;
    double room = 0;  // that it surely has around the anchor; negative if that is outside
  };

  static std::vector<double> gaps(const solid::StructureView<Dim>& structure, const Confinement& options);
  [[nodiscard]] std::vector<Eigen::AlignedBox<double, Dim>> boxes() const;
  [[nodiscard]] Nodal<Dim> positions(const Vector& d) const;
  [[nodiscard]] double drift(const Nodal<Dim>& x) const;
  [[nodiscard]] std::vector<Touch<Dim>> near(const Probe& probe, const Nodal<Dim>& x, double radius) const;
  [[nodiscard]] Pressing<Dim> pressing(const Vector& d) const;
  template <std::invocable<int, double> Visit>
  void for_each_unknown(int coordinate, const Visit& visit) const;

  int block_;
  Nodal<Dim> rest_;
  double spacing_;
  WallFaces<Dim> walls_;
  std::vector<Eigen::Hyperplane<double, Dim>> planes_;  // of the faces at the start
  geometry::BoxTree<Dim> tree_;
  std::vector<Probe> probes_;
  linalg::RowMatrix follow_;
  Vector at_;
  Friction<Dim> friction_;
};

}  // namespace detail
}  // namespace coapt::contact

#ifndef COAPT_COMPILED
#include "coapt/contact/confinement.ipp"
#endif
