// Any Structure behind virtual calls, so that solvers, methods and schemes are compiled once for each dimension.
#pragma once

#include <memory>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "coapt/core/virtual.hpp"
#include "coapt/solid/stop.hpp"

namespace coapt::solid {
namespace detail {

/// The meshes that can lie in a fluid or touch each other.
template <int Dim>
using SurfacePointer = std::conditional_t<Dim == 2, std::variant<const Mesh<Line, 2>*>,
                                          std::variant<const Mesh<Triangle, 3>*, const Mesh<Quadrilateral, 3>*>>;

/// An energy that a view adds to that of its structure. Its calls are those of a bound Potential.
struct Addition : coapt::detail::Virtual {
  [[nodiscard]] virtual double energy(const Vector& d) const = 0;
  virtual void add_gradient(const Vector& d, Vector& sum) const = 0;
  virtual void add(const Vector& d, Tangent& sum) const = 0;
  [[nodiscard]] virtual double reach(const Vector& d, const Vector& change) const = 0;
  virtual void add_contact_forces(const Vector& d, ContactForces& sum) const = 0;
};

template <int Dim>
struct StructureCalls : coapt::detail::Virtual {
  [[nodiscard]] virtual const std::vector<Vec<Dim>>& points() const = 0;
  [[nodiscard]] virtual int cell_count() const = 0;
  /// Null if the cells are of another dimension.
  [[nodiscard]] virtual SurfacePointer<Dim> surface() const = 0;
  [[nodiscard]] virtual const Vector& mass() const = 0;
  [[nodiscard]] virtual Vector damping() const = 0;
  [[nodiscard]] virtual linalg::Triplets viscosity(const Vector& d) const = 0;
  [[nodiscard]] virtual const std::vector<bool>& held() const = 0;
  [[nodiscard]] virtual bool carried(int node) const = 0;
  [[nodiscard]] virtual std::vector<Attachment<Dim>> attachments() const = 0;
  [[nodiscard]] virtual const Motion& motion() const = 0;
  [[nodiscard]] virtual double energy(const Vector& d, double time) const = 0;
  [[nodiscard]] virtual Vector gradient(const Vector& d, double time) const = 0;
  [[nodiscard]] virtual Tangent tangent(const Vector& d, double time) const = 0;
  [[nodiscard]] virtual Tangent convex_tangent(const Vector& d, double time) const = 0;
  [[nodiscard]] virtual double work(const Vector& from, const Vector& to, double time) const = 0;
  [[nodiscard]] virtual double reach(const Vector& d, const Vector& change) const = 0;
  [[nodiscard]] virtual double clearance() const = 0;
  [[nodiscard]] virtual double thickness(int node) const = 0;
  [[nodiscard]] virtual std::vector<Stop<Dim>> stops() const = 0;
  virtual void add_contact_forces(const Vector& d, ContactForces& sum) const = 0;
  virtual void curve(const Vector& d, Vector& change) const = 0;
  virtual bool turn_upright(Vector& d) const = 0;
};

template <Structure S>
class CallsTo final : public StructureCalls<S::dim> {
 public:
  static constexpr int dim = S::dim;

  explicit CallsTo(const S& structure) : to_(&structure), mesh_(structure.mesh()) {}

  [[nodiscard]] const std::vector<Vec<dim>>& points() const override { return mesh_.points(); }
  [[nodiscard]] int cell_count() const override { return mesh_.cell_count(); }

  [[nodiscard]] SurfacePointer<dim> surface() const override {
    if constexpr (std::remove_cvref_t<decltype(mesh_)>::Cell::dim + 1 == dim) {
      return &mesh_;
    } else {
      return {};
    }
  }

  [[nodiscard]] const Vector& mass() const override { return lasting(to_->mass(), mass_); }
  [[nodiscard]] Vector damping() const override { return solid::damping(*to_); }
  [[nodiscard]] linalg::Triplets viscosity(const Vector& d) const override { return solid::viscosity(*to_, d); }
  [[nodiscard]] const std::vector<bool>& held() const override { return lasting(to_->held(), held_); }
  [[nodiscard]] bool carried(int node) const override { return solid::carried(*to_, node); }
  [[nodiscard]] std::vector<Attachment<dim>> attachments() const override { return solid::attachments(*to_); }
  [[nodiscard]] const Motion& motion() const override { return to_->motion(); }
  [[nodiscard]] double energy(const Vector& d, double time) const override { return to_->energy(d, time); }
  [[nodiscard]] Vector gradient(const Vector& d, double time) const override { return solid::gradient(*to_, d, time); }
  [[nodiscard]] Tangent tangent(const Vector& d, double time) const override { return to_->tangent(d, time); }
  [[nodiscard]] Tangent convex_tangent(const Vector& d, double time) const override {
    return solid::convex_tangent(*to_, d, time);
  }
  [[nodiscard]] double work(const Vector& from, const Vector& to, double time) const override {
    return solid::work(*to_, from, to, time);
  }
  [[nodiscard]] double reach(const Vector& d, const Vector& change) const override {
    return solid::reach(*to_, d, change);
  }
  [[nodiscard]] double clearance() const override { return solid::clearance(*to_); }
  [[nodiscard]] double thickness(int node) const override { return solid::thickness(*to_, node); }
  [[nodiscard]] std::vector<Stop<dim>> stops() const override { return solid::stops(*to_); }
  void add_contact_forces(const Vector& d, ContactForces& sum) const override {
    solid::add_contact_forces(*to_, d, sum);
  }
  void curve(const Vector& d, Vector& change) const override { solid::curve(*to_, d, change); }
  bool turn_upright(Vector& d) const override { return solid::turn_upright(*to_, d); }

 private:
  /// A structure may give a reference or a temporary, and only the second is copied.
  template <class Given, class Kept>
  static const Kept& lasting(Given&& given, Kept& kept) {
    if constexpr (std::is_lvalue_reference_v<Given> && std::same_as<std::remove_cvref_t<Given>, Kept>) {
      return given;  // NOLINT(bugprone-return-const-ref-from-parameter): it is no temporary
    } else {
      const Kept& value = given;
      return kept = value;
    }
  }

  const S* to_;
  decltype(std::declval<const S&>().mesh()) mesh_;
  mutable Vector mass_;
  mutable std::vector<bool> held_;
};

}  // namespace detail

/// Refers to a Structure in `Dim` dimensions, which it only reads. It is cheap to copy, and has all the optional parts
/// of that concept, with their defaults.
template <int Dim>
class StructureView {
 public:
  static constexpr int dim = Dim;
  using Translations = Eigen::Map<const Nodal<Dim>, 0, Eigen::OuterStride<>>;

  template <Structure S>
    requires(S::dim == Dim)
  StructureView(const S& structure)  // NOLINT(*-explicit-*): it stands for the structure
      : calls_(std::make_shared<detail::CallsTo<S>>(structure)), block_(S::block) {}

  template <Structure S>
  StructureView(const S&&) = delete;

  /// From now on this view, and its copies, have that energy too. The structure is as it was.
  void extend(std::shared_ptr<const detail::Addition> addition) { addition_ = std::move(addition); }

  /// The unknowns of each node.
  [[nodiscard]] int block() const { return block_; }
  /// Of the mesh, and so without any inner ones.
  [[nodiscard]] int node_count() const { return static_cast<int>(points().size()); }
  [[nodiscard]] int cell_count() const { return calls_->cell_count(); }
  /// The nodes at rest.
  [[nodiscard]] const std::vector<Vec<Dim>>& points() const { return calls_->points(); }

  /// The diagonal of the box around them.
  [[nodiscard]] double extent() const;

  /// Gives `visit(mesh)`, for a structure that is a curve in 2D or a surface in 3D.
  template <class Visit>
  decltype(auto) with_mesh(const Visit& visit) const {
    return std::visit([&](const auto* mesh) -> decltype(auto) { return visit(*mesh); }, surface());
  }

  [[nodiscard]] const Mesh<Line, 2>& curve() const
    requires(Dim == 2);

  [[nodiscard]] const Vector& mass() const { return calls_->mass(); }
  [[nodiscard]] Vector damping() const { return calls_->damping(); }
  [[nodiscard]] linalg::Triplets viscosity(const Vector& d) const { return calls_->viscosity(d); }
  [[nodiscard]] const std::vector<bool>& held() const { return calls_->held(); }
  [[nodiscard]] bool carried(int node) const { return calls_->carried(node); }
  [[nodiscard]] std::vector<Attachment<Dim>> attachments() const { return calls_->attachments(); }
  [[nodiscard]] const Motion& motion() const { return calls_->motion(); }
  [[nodiscard]] double energy(const Vector& d, double time) const;
  [[nodiscard]] Vector gradient(const Vector& d, double time) const;
  [[nodiscard]] Tangent tangent(const Vector& d, double time) const;
  /// It has no skew and no concave part.
  [[nodiscard]] Tangent convex_tangent(const Vector& d, double time) const;
  [[nodiscard]] double work(const Vector& from, const Vector& to, double t) const { return calls_->work(from, to, t); }
  [[nodiscard]] double reach(const Vector& d, const Vector& change) const;
  [[nodiscard]] double clearance() const { return calls_->clearance(); }
  [[nodiscard]] double thickness(int node) const { return calls_->thickness(node); }
  [[nodiscard]] std::vector<Stop<Dim>> stops() const { return calls_->stops(); }
  void curve(const Vector& d, Vector& change) const { calls_->curve(d, change); }
  bool turn_upright(Vector& d) const { return calls_->turn_upright(d); }

  /// Under the displacement d.
  [[nodiscard]] ContactForces contact_forces(const Vector& d) const;

  /// A view of the displacements, or velocities, among the unknowns: one column a node of the mesh.
  [[nodiscard]] Translations translations(const Vector& unknowns) const;
  void translations(const Vector&&) const = delete;

  /// Where the nodes are under the displacement d, or now.
  [[nodiscard]] Nodal<Dim> positions(const Vector& d) const;
  [[nodiscard]] Nodal<Dim> positions() const { return positions(motion().displacement().last()); }

  /// Of each node, with the nodes at x: an equal share of each of its cells.
  [[nodiscard]] Nodal<1> areas(const Nodal<Dim>& x) const;

  /// Whether a node has no motion but that of its support, though it may turn.
  [[nodiscard]] bool is_fixed(int node) const;

  /// One for each unknown that may move, zero for the others.
  [[nodiscard]] Vector mobility() const;

  /// The largest of the angles in a change of the unknowns.
  [[nodiscard]] double largest_turn(const Vector& change) const;

  /// For a wall that is about to be coupled.
  void require_undeformed() const;

  /// Throws if the displacement d takes a node through a stop.
  void require_clear(const Vector& d, double time) const;

 private:
  [[nodiscard]] detail::SurfacePointer<Dim> surface() const;

  std::shared_ptr<const detail::StructureCalls<Dim>> calls_;
  std::shared_ptr<const detail::Addition> addition_;
  int block_;
};

/// The same for a structure that is to be moved.
template <int Dim>
class AnyStructure : public StructureView<Dim> {
 public:
  template <Structure S>
    requires(S::dim == Dim)
  AnyStructure(S& structure)  // NOLINT(*-explicit-*): it stands for the structure
      : StructureView<Dim>(structure),
        structure_(&structure),
        motion_([](void* held) -> Motion& { return static_cast<S*>(held)->motion(); }),
        settle_([](void* held) { solid::settle(*static_cast<S*>(held)); }),
        submerge_([](void* held, const Ambient& fluid) { solid::submerge(*static_cast<S*>(held), fluid); }),
        archive_([](void* held, Archive& archive) { detail::archive_structure(archive, *static_cast<S*>(held)); }) {}

  [[nodiscard]] Motion& motion() const { return motion_(structure_); }
  /// To be called between steps.
  void settle() const { settle_(structure_); }
  void submerge(const Ambient& fluid) const { submerge_(structure_, fluid); }
  /// The whole state of the structure.
  void archive(Archive& archive) const { archive_(structure_, archive); }

 private:
  void* structure_;
  Motion& (*motion_)(void*);
  void (*settle_)(void*);
  void (*submerge_)(void*, const Ambient&);
  void (*archive_)(void*, Archive&);
};

template <Structure S>
StructureView(const S&) -> StructureView<S::dim>;
template <Structure S>
AnyStructure(S&) -> AnyStructure<S::dim>;

}  // namespace coapt::solid

#ifndef COAPT_COMPILED
#include "coapt/solid/any_structure.ipp"
#endif
