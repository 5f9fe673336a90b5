// The conditions on a flow's boundary and internal surfaces, turned into constraints and boundary integrals.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/fem/constraints.hpp"
#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/boundary/duct.hpp"
#include "coapt/fluid/boundary/moment.hpp"
#include "coapt/fluid/conditions.hpp"
#include "coapt/fluid/lumped/outlets.hpp"
#include "coapt/fluid/motion/domain.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
class Boundary {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  explicit Boundary(const Domain<Cell>& domain);

  template <FieldOf<Vec<dim>, dim> Given>
  void set(std::string_view tag, Velocity<Given> condition) {
    claim(tag, {.kind = Kind::velocity, .vector = as_field<Vec<dim>, dim>(std::move(condition.value))});
  }

  template <FieldOf<double, dim> Given>
    requires(std::convertible_to<Given, double> || std::invocable<const Given&, double>)
  void set(std::string_view tag, FlowRate<Given> condition) {
    set_flow_rate(tag, as_field<double, dim>(std::move(condition.value)), condition.profile);
  }

  void set(std::string_view tag, const Windkessel& condition, std::optional<Backflow> backflow = {});
  void set(std::string_view tag, Resistance condition, std::optional<Backflow> backflow = {});

  /// Its tags become outlets, as those of Windkessels are.
  void set(Circuit circuit, std::optional<Backflow> backflow);

  void set(std::string_view tag, NoSlip /*condition*/) { claim(tag, {.kind = Kind::wall}); }

  void set(std::string_view tag, Symmetry condition);

  template <FieldOf<double, dim> Given>
  void set(std::string_view tag, Pressure<Given> condition, std::optional<Backflow> backflow = {}) {
    if (condition.developed()) {
      require_outer(tag, "the pressure of a developed flow");
    }
    claim(tag,
          open(tag, {.pressure = as_field<double, dim>(std::move(condition.value)), .developed = condition.developed()},
               backflow, 0));
  }

  template <FieldOf<double, dim> Given>
  void set(std::string_view tag, TotalPressure<Given> condition) {
    require_outer(tag, "a total pressure");
    set(tag, Pressure<Given>{std::move(condition.value), condition.opening}, Backflow{1});
  }

  /// With a Backflow, it has that term and no other.
  template <FieldOf<Vec<dim>, dim> Given>
  void set(std::string_view tag, Traction<Given> condition, std::optional<Backflow> backflow = {}) {
    Part part = open(tag, {.vector = as_field<Vec<dim>, dim>(std::move(condition.value))}, backflow, 0);
    if (backflow) {
      part.backflow = backflow->factor;
      part.ducts.clear();
    }
    claim(tag, std::move(part));
  }

  /// The tags of its planes of symmetry.
  [[nodiscard]] std::vector<std::string> planes() const;

  /// The facets that no fluid passes: those of walls, and of those planes.
  [[nodiscard]] std::vector<mesh::Facet> walls() const;

  /// That of the flow rate on a tag, if it has one.
  [[nodiscard]] std::optional<Profile> profile(std::string_view tag) const;

  /// Throws if a tag is meant to pass fluid, but a part of it has no node that could.
  void require_passable() const;

  [[nodiscard]] const Outlets& outlets() const { return outlets_; }

  /// The planes along which the nodes slide, while the wall that they stand for does not.
  void slide_along(const std::vector<std::string>& tags);

  /// The nodes of walls that give way to the fluid, and those of them that a scheme ties to a structure. Both are in
  /// increasing order.
  void yield_at(const std::vector<int>& nodes, std::vector<int> tied);

  /// The open facets, and those of such walls. Fluid that has any has a level for its pressure.
  [[nodiscard]] std::vector<mesh::Facet> vents() const;

  /// Whether the normal velocity is prescribed on this side of a facet.
  [[nodiscard]] bool holds(mesh::Facet facet) const;

  /// By node: whether its whole velocity is prescribed.
  [[nodiscard]] std::vector<bool> held_nodes() const;

  /// Whether some velocity is given as a function, and so is not tied to the motion of the mesh.
  [[nodiscard]] bool has_velocities() const;

  /// `w` is the velocity of the mesh, and empty if that is fixed.
  void constrain(const Moment& at, const Nodal<dim>& w, fem::Constraints<block>& constraints) const;

  /// Adds the tractions, and the backflow term -factor rho/2 (min(z.n, 0) u, v). z is relative to the mesh, and in the
  /// layout of the flow's unknowns.
  void integrate(const Moment& at, const Vector& z, const Nodal<dim>& w, Contribution<dim>& sum);

  /// By tag: the kinetic energy that the solution x carries in through an open boundary in unit time, less what the
  /// backflow term takes back. No pressure pays for it.
  [[nodiscard]] std::map<std::string, double> unpaid_power(double density, const Vector& z, const Vector& x) const;

  // As a participant's, for the step that was last integrated.
  [[nodiscard]] bool review(const Vector& x) { return outlets_.review(x); }
  void accept(const Vector& x);
  void revert() { outlets_.revert(); }

  /// For a flow that is given another state.
  void forget();

  void archive(Archive& archive);

  /// How far the fluxes of the nodal velocities `u` stray from those of the functions they were taken from. Those of
  /// walls and planes are the flux of `w`, which is empty if the mesh is fixed.
  template <class Velocities>
  [[nodiscard]] double interpolation_flux(double time, const Velocities& u, const Nodal<dim>& w) const {
    double total = 0;
    for (const Part& part : parts_) {
      if (part.kind == Kind::open || part.kind == Kind::inlet) {
        continue;
      }
      const bool follows = part.kind != Kind::velocity && w.size() > 0;
      for (const auto facet : mesh_->facets(part.tag)) {
        double difference = 0;
        fem::for_each_point<4>(*mesh_, facet, [&](const fem::FacetPoint<Cell>& point) {
          difference += (point.of(u) - (follows ? point.of(w) : part.vector_at(point.position, time))).dot(point.area);
        });
        total += std::abs(difference);
      }
    }
    return total;
  }

  /// The facets through which fluid may leave as it likes.
  [[nodiscard]] std::vector<mesh::Facet> open_facets() const;

  /// By node: the further outflow there for each unit of further pressure. It is infinite where the stress is given.
  [[nodiscard]] Vector admittances() const;

 private:
  /// In order of precedence at a shared node.
  enum class Kind : std::uint8_t { wall, velocity, inlet, symmetry, open };

  struct Part {
    Kind kind = Kind::open;
    Field<Vec<dim>, dim> vector{};
    Field<double, dim> pressure{};
    std::function<Nodal<dim>(const Moment&, const Nodal<dim>& w, const fem::Constraints<block>&)> inlet{};
    std::optional<Profile> profile{};
    double backflow = 1;
    bool developed = false;
    std::vector<Duct<Cell>> ducts{};
    Vec<dim> normal = Vec<dim>::Zero();
    std::string tag{};
    std::vector<int> nodes{};  // of the reference mesh

    [[nodiscard]] Vec<dim> vector_at(const Vec<dim>& x, double time) const;
    [[nodiscard]] Vec<dim> force(const fem::FacetPoint<Cell>& point, double time) const;
    [[nodiscard]] Vec<dim> checked(const Vec<dim>& value, const Vec<dim>& x, double time) const;
  };

  void set_flow_rate(std::string_view tag, Field<double, dim> rate, Profile profile);

  template <std::invocable<int> Visit>
  void for_each_wall_node(bool sliding, const Visit& visit) const;

  [[nodiscard]] Port port(const std::string& tag, const Nodal<dim>& w) const;
  void require_outer(std::string_view tag, std::string_view what) const;
  /// Gives an open part its backflow term, for a value that includes the `usual` share of the dynamic pressure unless
  /// `backflow` says another.
  [[nodiscard]] Part open(std::string_view tag, Part part, std::optional<Backflow> backflow, double usual) const;

  template <class Visit>
  void for_each_open_facet(const Visit& visit) const;

  static void add_point(const fem::FacetPoint<Cell>& point, const Vec<dim>& force, double drag,
                        linalg::System<block>& system);
  void claim(std::string_view tag, Part part);

  const Domain<Cell>* domain_;
  const Mesh<Cell>* mesh_;
  std::vector<Part> parts_;
  Outlets outlets_;
  std::map<mesh::Facet, std::string> owners_;
  std::set<mesh::Facet> sliding_;
  std::vector<mesh::Facet> yielding_;
  std::vector<int> tied_;
  std::vector<mesh::Facet> unset_;  // free of traction
};

}  // namespace coapt::fluid::detail

#ifndef COAPT_COMPILED
#include "coapt/fluid/boundary/boundary.ipp"
#endif
