// A thin elastic structure of any material: its supports, its loads, its state and its energy.
#pragma once

#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/indirect.hpp"
#include "coapt/core/state.hpp"
#include "coapt/mesh/orient.hpp"
#include "coapt/solid/potential.hpp"
#include "coapt/solid/shell/beam.hpp"
#include "coapt/solid/shell/membrane_state.hpp"
#include "coapt/solid/shell/pressure.hpp"
#include "coapt/solid/shell/sheet.hpp"
#include "coapt/solid/shell/supports.hpp"

namespace coapt::solid {

namespace detail {

class Beam;
struct Layout;
template <CellType Cell>
class Sheet;

}  // namespace detail

/// Every Shell on these cells is one. It starts undeformed and at rest. Its mass is lumped, and has no rotary inertia.
template <CellType Cell>
class AnyShell {
 public:
  static constexpr int dim = Cell::dim + 1;
  static constexpr int block = 2 * dim - 1;

  AnyShell(const AnyShell& other) = default;
  AnyShell(AnyShell&& other) noexcept = default;
  AnyShell& operator=(const AnyShell& other) = default;
  AnyShell& operator=(AnyShell&& other) noexcept = default;
  ~AnyShell() = default;

  /// A second support, force or moment on a tag replaces the first. A node has the supports of all its tags.
  template <Support<dim> Kind>
  void set(std::string_view tag, const Kind& support) {
    hold(place(tag), support);
  }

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
    pressure_.value = as_field<double, dim>(std::move(pressure.value));
  }

  [[nodiscard]] const Mesh<Cell, dim>& mesh() const { return mesh_; }
  [[nodiscard]] const Section& section() const { return section_; }
  [[nodiscard]] const Vector& mass() const { return mass_; }
  [[nodiscard]] const std::vector<bool>& held() const { return held_; }
  [[nodiscard]] const std::vector<Stop<dim>>& stops() const { return potentials_.stops(); }
  [[nodiscard]] double clearance() const { return potentials_.clearance(); }
  [[nodiscard]] double reach(const Vector& d, const Vector& change) const { return potentials_.reach(d, change); }
  [[nodiscard]] const Motion& motion() const { return motion_; }
  [[nodiscard]] Motion& motion() { return motion_; }
  [[nodiscard]] double time() const { return motion_.clock().now(); }
  /// Views of the state with one column a node, valid until it changes.
  [[nodiscard]] auto displacement() const { return translations<AnyShell>(motion_.displacement().last()); }
  [[nodiscard]] auto velocity() const { return translations<AnyShell>(motion_.velocity().last()); }

  /// Strain and stress at each node.
  [[nodiscard]] std::vector<MembraneState> membrane() const
    requires(Cell::dim == 2)
  {
    return body_->membrane(motion_.displacement().last(), materials_);
  }

  /// The pressure is not in it: see `work`.
  [[nodiscard]] double energy(const Vector& d, double time) const {
    double sum = body_->energy(d, materials_) + potentials_.energy(d) - loads_.forces(mesh_.points(), time).dot(d);
    for (const auto& [node, moment] : loads_.moments(mesh_.points(), time)) {
      sum -= body_->work(d, node, moment).value;
    }
    for (const auto& [node, spring] : guides_) {
      sum += d.segment<dim>(block * node).dot(spring * d.segment<dim>(block * node)) / 2;
    }
    return sum;
  }

  /// Of the pressure, along the straight way between two displacements.
  [[nodiscard]] double work(const Vector& from, const Vector& to, double time) const {
    return pressure_.value ? pressure_.work(mesh_, from, to, time) : 0;
  }

  /// The elastic forces less the loads.
  [[nodiscard]] Vector gradient(const Vector& d, double time) const {
    Vector result = assemble(d, time, false).gradient;
    potentials_.add_gradient(d, result);
    return result;
  }

  [[nodiscard]] Tangent tangent(const Vector& d, double time) const {
    Tangent result = assemble(d, time, true).tangent(!pressure_.value);
    potentials_.add(d, result);
    return result;
  }

  /// Measures large angles afresh from where the directors are, so that they can turn without limit.
  void settle()
    requires(Cell::dim == 2)
  {
    motion_.shift(-body_->rebase(motion_.displacement().last()));
  }

  void archive(Archive& archive) {
    archive("motion", motion_);
    coapt::detail::archive_if_any(archive, *body_);
    archive("potentials", potentials_);
  }

 protected:
  using Pairs = std::vector<std::array<int, 2>>;

  /// Each of the pairs of triangles is taken as one quadrilateral.
  AnyShell(Mesh<Cell, dim> mesh, Pairs pairs, detail::AnyMaterial material, Section section)
      : mesh_(mended(std::move(mesh))),
        pairs_(std::move(pairs)),
        materials_(std::move(material)),
        section_(std::move(section)),
        body_(build(supports_)) {
    auto neighbours = mesh::detail::node_neighbours(mesh_.cells(), mesh_.node_count(), diagonals());
    pattern_ = std::make_shared<linalg::Pattern>(neighbours);
    const auto lump = [&]<class Kind>(Kind /*kind*/, const mesh::Connectivity<Kind>& cells) {
      for (const auto& nodes : cells) {
        mesh::CellMap<Kind, dim> map;
        std::ranges::transform(nodes, map.corners.begin(), [&](int node) { return mesh_.points()[node]; });
        for (const auto& [xi, weight] : fem::quadrature<Kind, 2>) {
          areas_(nodes) += weight * map.normal(xi).norm() * Vec<Kind::nodes>(Kind::values(xi).data());
        }
      }
    };
    if constexpr (dim == 2) {
      lump(Line{}, mesh_.cells());
    } else {
      lump(Triangle{}, layout().triangles);
      lump(Quadrilateral{}, layout().quadrilaterals);
    }
    for (int node = 0; node < mesh_.node_count(); ++node) {
      mass_.segment<dim>(block * node).setConstant(section_.density * section_.thickness_at(node) * areas_[node]);
    }
  }

  void lay_material(std::function<bool(const Vec<dim>&)> where, detail::AnyMaterial material) {
    require(motion_.displacement().last().isZero(0), "set a shell's materials before it moves");
    AnyShell next = *this;
    next.materials_.push(std::move(where), std::move(material));
    require(std::ranges::any_of(
                mesh_.cells(),
                [&](const auto& nodes) { return next.materials_.kind(mesh_.points(), nodes) == materials_.size(); }),
            "no cell of the shell lies where the new material is meant to be");
    *next.body_ = next.build(supports_);
    next.guide(supports_);
    *this = std::move(next);
  }

  [[nodiscard]] detail::Potentials<dim>& potentials() { return potentials_; }

 private:
  using Body = std::conditional_t<dim == 2, detail::Beam, detail::Sheet<Cell>>;

  static Mesh<Cell, dim> mended(Mesh<Cell, dim> given) {
    if constexpr (dim == 3) {
      given = mesh::oriented(given);
    }
    return given;
  }

  [[nodiscard]] detail::Layout layout() const
    requires(Cell::dim == 2)
  {
    if constexpr (std::same_as<Cell, Triangle>) {
      return detail::Layout(mesh_, pairs_);
    } else {
      return detail::Layout(mesh_);
    }
  }

  /// The nodes that a pair of triangles couples beyond what each does.
  [[nodiscard]] Pairs diagonals() const {
    Pairs result;
    if constexpr (dim == 3) {
      for (const auto& nodes : layout().quadrilaterals) {
        result.push_back({nodes[1], nodes[3]});
      }
    }
    return result;
  }

  [[nodiscard]] Body build([[maybe_unused]] const detail::Supports<dim>& supports) const {
    section_.check(mesh_.node_count());
    if constexpr (dim == 2) {
      return {mesh_, section_, materials_};
    } else {
      return {mesh_, layout(), section_, materials_, supports.mirrors()};
    }
  }

  [[nodiscard]] detail::Place place(std::string_view tag) const { return detail::tagged(mesh_, tag); }

  [[nodiscard]] detail::Place everywhere() const {
    detail::Place result{.name = "the surface"};
    for (int node = 0; node < mesh_.node_count(); ++node) {
      result.shares.emplace_back(node, areas_[node]);
    }
    return result;
  }

  [[nodiscard]] detail::Place place_at(const Vec<dim>& x) const {
    const int node = mesh_.node_at(x);
    return {.name = fmt::format("node {}", node), .shares = {{node, 1}}};
  }

  void hold(const detail::Place& place, const typename detail::Supports<dim>::Any& support) {
    detail::Supports<dim> next = supports_;
    next.set(place, support, mesh_.points());
    if (next.mirrors() != supports_.mirrors()) {
      require(motion_.displacement().last().isZero(0), "set a shell's planes of symmetry before it moves");
      *body_ = build(next);
      guide(next);
    }
    supports_ = std::move(next);
    held_ = supports_.held(mesh_.node_count());
  }

  /// A slanted plane of symmetry holds its nodes by springs that are far stiffer than the shell.
  void guide(const detail::Supports<dim>& supports) {
    constexpr double ratio = 1e5;
    guides_.clear();
    detail::Assembly<block> own{Vector::Zero(mass_.size()), linalg::BlockMatrix<block>(pattern_)};
    body_->add(Vector::Zero(mass_.size()), materials_, own);
    for (const auto& [node, normals] : supports.mirrors()) {
      for (const Vec<dim>& normal : normals) {
        if (supports.axis(normal) < 0) {
          const double stiffness = (*own.matrix)(node, node).diagonal().template head<dim>().sum();
          guides_.emplace_back(node, ratio * stiffness * normal * normal.transpose());
        }
      }
    }
  }

  [[nodiscard]] detail::Assembly<block> assemble(const Vector& d, double time, bool matrix) const {
    detail::Assembly<block> sum{.gradient = -loads_.forces(mesh_.points(), time)};
    if (matrix) {
      sum.matrix.emplace(pattern_);
    }
    body_->add(d, materials_, sum);
    if (pressure_.value) {
      pressure_.add(mesh_, d, time, sum);
    }
    for (const auto& [node, moment] : loads_.moments(mesh_.points(), time)) {
      const auto done = body_->work(d, node, moment);
      Dual<block> stored;
      stored.gradient.template tail<dim - 1>() = -done.gradient;
      stored.hessian.template bottomRightCorner<dim - 1, dim - 1>() = -done.hessian;
      sum.add(std::array{node}, stored.gradient, stored.hessian);
    }
    for (const auto& [node, spring] : guides_) {
      sum.add(std::array{node}, Vec<dim>(spring * d.segment<dim>(block * node)), spring);
    }
    return sum;
  }

  Mesh<Cell, dim> mesh_;
  Pairs pairs_;
  detail::Materials<dim> materials_;
  Section section_;
  detail::Supports<dim> supports_;
  coapt::detail::Indirect<Body> body_;
  std::shared_ptr<const linalg::Pattern> pattern_;
  Vector areas_ = Vector::Zero(mesh_.node_count());
  Vector mass_ = Vector::Zero(block * mesh_.node_count());
  std::vector<bool> held_ = std::vector<bool>(mass_.size());
  std::vector<std::pair<int, Mat<dim>>> guides_;
  detail::DeadLoads<dim> loads_;
  detail::FollowerPressure<Cell> pressure_;
  detail::Potentials<dim> potentials_;
  Motion motion_{block * mesh_.node_count()};
};

}  // namespace coapt::solid
