// A rigid body, thin or with a volume: free, or on a hinge with stops.
#pragma once

#include <array>
#include <optional>
#include <type_traits>
#include <vector>

#include "coapt/core/archive.hpp"
#include "coapt/solid/rigid/frame.hpp"
#include "coapt/solid/section.hpp"
#include "coapt/solid/structure.hpp"

namespace coapt::solid {

/// Its angle is right-handed about the axis, or anticlockwise in 2D, and zero as the body is given.
template <int Dim>
struct Hinge {
  Vec<Dim> point = coapt::detail::unset<Dim>();
  Vec<3> axis = Vec<3>::UnitZ();
  std::optional<std::array<double, 2>> stops{};  ///< the least and the greatest angle, in radians
};

template <int Dim>
struct RigidOptions {
  double density = 0;
  double thickness = 0;  ///< of a plate. Without one, the body is all that its surface encloses
  std::optional<Hinge<Dim>> hinge{};
  Vec<Dim> gravity = Vec<Dim>::Zero();  ///< In a flow the body is buoyed up too, so give the fluid no weight
  /// Of the springs that keep its shape, in radians per time. A load that would accelerate it at a deforms it by about
  /// a / frequency^2.
  double frequency = 1e5;
};

/// A Structure, which is immersed, lines a flow or meets others as a shell does. Its mass is on the inner nodes of a
/// frame, and stiff springs hold the nodes of its surface to that. In 2D it has unit depth.
template <int Dim>
class RigidBody {
 public:
  static constexpr int dim = Dim;
  static constexpr int block = 2 * Dim - 1;
  using Cell = std::conditional_t<Dim == 2, Line, Triangle>;

  RigidBody(const Mesh<Cell, Dim>& surface, const RigidOptions<Dim>& options);

  /// Of its centre of mass.
  [[nodiscard]] Vec<Dim> centre() const;
  [[nodiscard]] Vec<Dim> velocity() const;
  /// From how it was given.
  [[nodiscard]] Mat<Dim> rotation() const;
  /// On its hinge, with any whole turns.
  [[nodiscard]] double angle() const;
  [[nodiscard]] double volume() const { return frame_.volume(); }
  [[nodiscard]] double time() const { return motion_.clock().now(); }

  /// Sets it moving from where it is. The `spin` is about its centre; in 2D only its z counts.
  void launch(const Vec<Dim>& velocity, const Vec<3>& spin = Vec<3>::Zero());

  [[nodiscard]] const Mesh<Cell, Dim>& mesh() const { return mesh_; }
  [[nodiscard]] const Section& section() const { return section_; }
  [[nodiscard]] const Vector& mass() const { return mass_; }
  [[nodiscard]] const std::vector<bool>& held() const { return held_; }
  [[nodiscard]] const Motion& motion() const { return motion_; }
  [[nodiscard]] Motion& motion() { return motion_; }
  [[nodiscard]] double energy(const Vector& d, double time) const;
  [[nodiscard]] Vector gradient(const Vector& d, double time) const;
  [[nodiscard]] Tangent tangent(const Vector& d, double time) const;
  [[nodiscard]] double reach(const Vector& d, const Vector& change) const;
  void curve(const Vector& d, Vector& change) const;

  /// The fluid within an immersed surface moves with it, and so stands for that much of its mass.
  void submerge(const Ambient& fluid);
  void settle();
  void archive(Archive& archive);

 private:
  using Corners = typename detail::Frame<Dim>::Corners;
  static constexpr int size = Dim * (Dim + 1);

  void tie();
  /// Of a node of the surface or of the frame, as it is given.
  [[nodiscard]] Vec<Dim> place(int node) const;
  [[nodiscard]] Corners corners(const Vector& d) const;
  [[nodiscard]] int unknown(int k) const { return block * (mesh_.node_count() + k / Dim) + k % Dim; }

  template <class T>
  [[nodiscard]] T frame_energy(const Vector& d) const;
  template <class T>
  [[nodiscard]] T turn(const SmallMatrix<T, Dim>& h, double from) const;

  Mesh<Cell, Dim> mesh_;
  RigidOptions<Dim> options_;
  Section section_;
  detail::Frame<Dim> frame_;
  double stiffness_;
  linalg::RowMatrix ties_;  // their energy is half the square of this times the displacement
  linalg::Triplets tie_hessian_;
  Vector mass_;
  std::vector<bool> held_;
  Vec<Dim> weight_;
  double surplus_ = 0;                // the mass by which the fluid within exceeds its own
  Corners relief_ = Corners::Zero();  // the force that makes up for that
  double settled_ = 0;                // when it last did
  double angle_ = 0;                  // then
  Motion motion_;
};

template <CellType Cell, int Dim>
RigidBody(const Mesh<Cell, Dim>&, const std::type_identity_t<RigidOptions<Dim>>&) -> RigidBody<Dim>;

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/rigid_body.ipp"
#endif
