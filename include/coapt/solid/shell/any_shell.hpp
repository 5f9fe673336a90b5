// A thin elastic structure of any material: its supports, its loads, its state and its energy.
#pragma once

#include <map>
#include <memory>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/core/indirect.hpp"
#include "coapt/core/state.hpp"
#include "coapt/mesh/editing/orient.hpp"
#include "coapt/solid/chordae.hpp"
#include "coapt/solid/potential.hpp"
#include "coapt/solid/section.hpp"
#include "coapt/solid/shell/assembly.hpp"
#include "coapt/solid/shell/layout.hpp"
#include "coapt/solid/shell/materials.hpp"
#include "coapt/solid/shell/membrane_state.hpp"
#include "coapt/solid/shell/springs.hpp"
#include "coapt/solid/shell/supports.hpp"

namespace coapt::solid {

namespace detail {

class Beam;
struct Layout;
template <int Dim>
class Sheet;
template <int Dim>
class Trusses;

}  // namespace detail

/// Every Shell on these cells is one. It starts as its mesh is, at rest. Its mass is lumped, and has no rotary inertia.
template <CellType Cell>
class AnyShell {
 public:
  static constexpr int dim = Cell::dim + 1;
  static constexpr int block = 2 * dim - 1;

  AnyShell(const AnyShell& other);
  AnyShell(AnyShell&& other) noexcept;
  AnyShell& operator=(const AnyShell& other);
  AnyShell& operator=(AnyShell&& other) noexcept;
  ~AnyShell();

  /// A second support, force or moment on a tag replaces the first. A node has the supports of all its tags.
  template <Support<dim> Kind>
  void set(std::string_view tag, const Kind& support) {
    hold(place(tag), support);
  }

  /// Its nodes are free along any but the `axes`.
  template <FieldOf<Vec<dim>, dim> Given>
  void set(std::string_view tag, Displacement<Given> given, Joint joint = Joint::clamped,
           Fixed axes = {true, true, dim == 3}) {
    axes.check(dim, tag);
    hold(place(tag), detail::Carrier<dim>{as_field<Vec<dim>, dim>(std::move(given.value)), nullptr, joint, axes});
  }

  void set(std::string_view tag, const AttachedTo& attached, Joint joint = Joint::clamped);

  template <FieldOf<Vec<dim>, dim> Given>
  void set(std::string_view tag, Force<Given> force) {
    loads_.set_force(place(tag), as_field<Vec<dim>, dim>(std::move(force.value)));
  }

  template <FieldOf<double, dim> Given>
  void set(std::string_view tag, Moment<Given> moment) {
    loads_.set_moment(place(tag), as_field<double, dim>(std::move(moment.value)));
  }

  /// The same for the one node at x.
  template <Support<dim> Kind>
  void set_at(const Vec<dim>& x, const Kind& support) {
    hold(place_at(x), support);
  }

  template <FieldOf<Vec<dim>, dim> Given>
  void set_at(const Vec<dim>& x, Force<Given> force) {
    loads_.set_force(place_at(x), as_field<Vec<dim>, dim>(std::move(force.value)));
  }

  template <FieldOf<Vec<dim>, dim> Given>
  void set(SurfaceForce<Given> force) {
    loads_.set_force(everywhere(), as_field<Vec<dim>, dim>(std::move(force.value)));
  }

  template <FieldOf<double, dim> Given>
  void set(Pressure<Given> pressure) {
    pressure_ = as_field<double, dim>(std::move(pressure.value));
  }

  void set(const TissueSupport& support);
  void set(const Damping& damping);

  /// Their junctions become inner nodes, so add them before the shell moves or joins others.
  void add(const Chordae<dim>& chordae);
  void add(const Suture<dim>& suture);

  /// Takes the mesh for the shape that the shell has under load, as that of a vessel in an image is. The shell gets the
  /// strains that hold it there against its own loads at time zero, and against these further forces on its nodes.
  /// Give it its materials and its supports first. If this throws, the shell is as it was.
  void prestress(const Nodal<dim>& loads = {});

  [[nodiscard]] const Mesh<Cell, dim>& mesh() const { return mesh_; }
  [[nodiscard]] const Section& section() const { return section_; }
  [[nodiscard]] const Vector& mass() const { return mass_; }
  [[nodiscard]] Vector damping() const;
  [[nodiscard]] linalg::Triplets viscosity(const Vector& d) const;
  [[nodiscard]] const std::vector<bool>& held() const { return held_; }
  [[nodiscard]] bool carried(int node) const { return joints_.contains(node); }
  /// They refer to the shell.
  [[nodiscard]] std::vector<Attachment<dim>> attachments() const;
  [[nodiscard]] const std::vector<Stop<dim>>& stops() const { return potentials_.stops(); }
  [[nodiscard]] double clearance() const { return potentials_.clearance(); }
  [[nodiscard]] double reach(const Vector& d, const Vector& change) const { return potentials_.reach(d, change); }
  void add_contact_forces(const Vector& d, ContactForces& sum) const { potentials_.add_contact_forces(d, sum); }
  [[nodiscard]] const Motion& motion() const { return motion_; }
  [[nodiscard]] Motion& motion() { return motion_; }
  [[nodiscard]] double time() const { return motion_.clock().now(); }
  /// Views of the state with one column a node, valid until it changes.
  [[nodiscard]] auto displacement() const { return translations(*this, motion_.displacement().last()); }
  [[nodiscard]] auto velocity() const { return translations(*this, motion_.velocity().last()); }

  /// Strain and stress at each node.
  [[nodiscard]] std::vector<MembraneState> membrane() const
    requires(Cell::dim == 2);

  /// Its chordae and sutures, with their anchors where they are at that time. A chain of like chords is one.
  [[nodiscard]] std::vector<ChordState<dim>> chords(double time) const;

  /// The pressure is not in it: see `work`.
  [[nodiscard]] double energy(const Vector& d, double time) const;

  /// Of the pressure, along the straight way between two displacements.
  [[nodiscard]] double work(const Vector& from, const Vector& to, double time) const;

  /// The elastic forces less the loads.
  [[nodiscard]] Vector gradient(const Vector& d, double time) const;

  [[nodiscard]] Tangent tangent(const Vector& d, double time) const { return derivatives(d, time, false); }
  [[nodiscard]] Tangent convex_tangent(const Vector& d, double time) const { return derivatives(d, time, true); }

  /// Reverses each director that is upside down and free to turn. It would be free of shear there, and stay so.
  bool turn_upright(Vector& d) const
    requires(Cell::dim == 2);

  /// Measures large angles afresh from where the directors are, so that they can turn without limit, and lets its
  /// contact take note of the step.
  void settle();

  void archive(Archive& archive);

 protected:
  using Pairs = std::vector<std::array<int, 2>>;

  /// Each of the pairs of triangles is taken as one quadrilateral.
  AnyShell(Mesh<Cell, dim> mesh, const Pairs& pairs, detail::AnyMaterial material, Section section);

  void lay_material(std::function<bool(const Vec<dim>&)> where, detail::AnyMaterial material);

  [[nodiscard]] detail::Potentials<dim>& potentials() { return potentials_; }

 private:
  using Layout = std::conditional_t<dim == 2, std::monostate, detail::Layout>;
  using Body = std::conditional_t<dim == 2, detail::Beam, detail::Sheet<dim>>;

  static Mesh<Cell, dim> mended(Mesh<Cell, dim> given);
  [[nodiscard]] Layout lay_out(const Pairs& pairs) const;

  /// Calls `visit(kind, cells)` for each kind of element, so that a pair of triangles counts as its quadrilateral.
  template <class Visit>
  void for_each_kind(const Visit& visit) const;

  [[nodiscard]] Pairs diagonals() const;
  [[nodiscard]] Body build(const detail::Supports<dim>& supports) const;

  [[nodiscard]] detail::Place place(std::string_view tag) const { return detail::tagged(mesh_, tag); }

  [[nodiscard]] detail::Place everywhere() const;
  [[nodiscard]] detail::Place place_at(const Vec<dim>& x) const;
  void require_unstressed(std::string_view what) const;
  void hold(const detail::Place& place, const typename detail::Supports<dim>::Any& support);
  void guide(const detail::Supports<dim>& supports);
  [[nodiscard]] detail::Assembly<block> assemble(const Vector& d, double time, bool matrix, bool convex = false) const;
  [[nodiscard]] Tangent derivatives(const Vector& d, double time, bool convex) const;

  Mesh<Cell, dim> mesh_;
  Layout layout_;
  detail::Materials<dim> materials_;
  Section section_;
  detail::Supports<dim> supports_;
  coapt::detail::Indirect<Body> body_;
  std::shared_ptr<const linalg::Pattern> pattern_;
  Vector areas_ = Vector::Zero(mesh_.node_count());
  Vector mass_ = Vector::Zero(block * mesh_.node_count());
  std::vector<bool> held_ = std::vector<bool>(mass_.size());
  double dashpots_ = 0;  // of the tissue around, per area
  Damping damping_;
  detail::Springs<dim> springs_;
  coapt::detail::Indirect<detail::Trusses<dim>> trusses_;
  std::map<int, Joint> joints_;               // of the nodes that are carried
  std::vector<Attachment<dim>> attachments_;  // without their directors
  detail::DeadLoads<dim> loads_;
  Field<double, dim> pressure_;
  detail::Potentials<dim> potentials_;
  Motion motion_{block * mesh_.node_count()};
};

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/shell/any_shell.ipp"
#endif
