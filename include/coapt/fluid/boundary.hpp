// The conditions on a flow's boundary and internal surfaces, turned into constraints and boundary integrals.
#pragma once

#include <algorithm>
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
#include "coapt/fluid/conditions.hpp"
#include "coapt/fluid/developed.hpp"
#include "coapt/fluid/domain.hpp"
#include "coapt/fluid/inlet.hpp"
#include "coapt/fluid/outlets.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
class Boundary {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  explicit Boundary(const Domain<Cell>& domain)
      : domain_(&domain), mesh_(&domain.mesh()), unset_(domain.reference().boundary()) {}

  template <FieldOf<Vec<dim>, dim> Given>
  void set(std::string_view tag, Velocity<Given> condition) {
    claim(tag, {.kind = Kind::velocity, .vector = as_field<Vec<dim>, dim>(std::move(condition.value))});
  }

  template <FieldOf<double, dim> Given>
    requires(std::convertible_to<Given, double> || std::invocable<const Given&, double>)
  void set(std::string_view tag, FlowRate<Given> condition) {
    set_flow_rate(tag, as_field<double, dim>(std::move(condition.value)), condition.profile);
  }

  void set(std::string_view tag, const Windkessel& condition, std::optional<Backflow> backflow = {}) {
    condition.check();
    require_outer(tag, "an outlet's condition");
    claim(tag, {.backflow = factor(tag, backflow), .developed = true});
    outlets_.add(std::string(tag), condition);
  }

  void set(std::string_view tag, Resistance condition, std::optional<Backflow> backflow = {}) {
    set(tag, Windkessel{.proximal_resistance = condition.value, .distal_pressure = condition.distal_pressure},
        backflow);
  }

  void set(std::string_view tag, NoSlip /*condition*/) { claim(tag, {.kind = Kind::wall}); }

  void set(std::string_view tag, Symmetry /*condition*/) {
    claim(tag, {.kind = Kind::symmetry, .normal = mesh::detail::plane_normal(*mesh_, tag, "symmetry")});
  }

  template <FieldOf<double, dim> Given>
  void set(std::string_view tag, Pressure<Given> condition, std::optional<Backflow> backflow = {}) {
    if (condition.developed()) {
      require_outer(tag, "the pressure of a developed flow");
    }
    claim(tag, {.pressure = as_field<double, dim>(std::move(condition.value)),
                .backflow = factor(tag, backflow),
                .developed = condition.developed()});
  }

  template <FieldOf<Vec<dim>, dim> Given>
  void set(std::string_view tag, Traction<Given> condition, std::optional<Backflow> backflow = {}) {
    claim(tag, {.vector = as_field<Vec<dim>, dim>(std::move(condition.value)), .backflow = factor(tag, backflow)});
  }

  [[nodiscard]] const Outlets<Cell>& outlets() const { return outlets_; }
  [[nodiscard]] Outlets<Cell>& outlets() { return outlets_; }

  /// The planes along which the nodes slide, while the wall that they stand for does not.
  void slide_along(const std::vector<std::string>& tags) {
    std::set<mesh::Facet> facets;
    for (const auto& tag : tags) {
      facets.insert(mesh_->facets(tag).begin(), mesh_->facets(tag).end());
    }
    sliding_ = std::move(facets);
  }

  /// Whether the normal velocity is prescribed all round, which leaves the level of the pressure open.
  [[nodiscard]] bool closed() const { return open_facets().empty(); }

  /// Whether the normal velocity is prescribed on this side of a facet.
  [[nodiscard]] bool holds(mesh::Facet facet) const {
    const auto owner = owners_.find(facet);
    return owner != owners_.end() && std::ranges::find(parts_, owner->second, &Part::tag)->kind != Kind::open;
  }

  /// By node: whether its whole velocity is prescribed.
  [[nodiscard]] std::vector<bool> held_nodes() const {
    std::vector<bool> held(mesh_->node_count());
    for (const Part& part : parts_) {
      std::ranges::for_each(part.nodes, [&](int node) { held[node] = held[node] || part.kind != Kind::symmetry; });
    }
    return held;
  }

  /// Whether some velocity is given as a function, and so is not tied to the motion of the mesh.
  [[nodiscard]] bool has_velocities() const {
    return std::ranges::any_of(parts_, [](const Part& part) { return part.kind == Kind::velocity || part.inlet; });
  }

  /// `w` is the velocity of the mesh, and empty if that is fixed.
  void constrain(const Moment& at, const Nodal<dim>& w, fem::Constraints<block>& constraints) const {
    constraints.clear();
    const auto fix = [&](int node, const Vec<dim>& direction, double value) {
      constraints.fix(domain_->original(node), Eigen::Matrix<double, block, dim>::Identity() * direction, value);
    };
    const auto prescribe = [&](int node, const Vec<dim>& velocity) {
      for (int i = 0; i < dim; ++i) {
        fix(node, Vec<dim>::Unit(i), velocity[i]);
      }
    };
    const auto moving = [&](int node) { return w.size() > 0 ? Vec<dim>(w.col(node)) : Vec<dim>::Zero(); };
    // Where a piston meets the wall that it slides along, the node is the piston's, or volume would be lost.
    for (const bool sliding : {false, true}) {
      for_each_wall_node(sliding, [&](int node) { prescribe(node, sliding ? Vec<dim>::Zero() : moving(node)); });
    }
    for (const Part& part : parts_) {
      if (part.kind == Kind::velocity) {
        for (const int node : part.nodes) {
          prescribe(node, part.vector_at(mesh_->points()[node], at.step.time));
        }
      } else if (part.kind == Kind::inlet) {
        const Nodal<dim> velocities = part.inlet(at, constraints);
        for (int k = 0; k < velocities.cols(); ++k) {
          prescribe(part.nodes[k], velocities.col(k));
        }
      } else if (part.kind == Kind::symmetry) {
        const Vec<dim> normal = w.size() > 0 ? mesh::detail::plane_normal(*mesh_, part.tag, "symmetry") : part.normal;
        for (const int node : part.nodes) {
          fix(node, normal, normal.dot(moving(node)));
        }
      }
    }
    for (const auto [original, twin] : domain_->twins()) {
      constraints.copy(original, twin);
    }
  }

  /// Adds the tractions, and the backflow term -factor rho/2 (min(z.n, 0) u, v), with z relative to the mesh.
  template <class Convecting>
  void integrate(const Moment& at, const Convecting& z, linalg::System<block>& system) {
    outlets_.integrate(*domain_, at.step, system.load);
    const auto add = [&](const Part& part, const std::vector<mesh::Facet>& facets) {
      for (const auto facet : facets) {
        const double backflow = domain_->outer(facet) ? part.backflow : 0;
        fem::for_each_point(*mesh_, facet, [&](const fem::FacetPoint<Cell>& point) {
          add_point(point, part.force(point, at.step.time), -backflow * at.density / 2 * point.of(z).dot(point.area),
                    system);
        });
        if (part.developed) {
          add_developed_shear(*mesh_, facet, z, at.viscosity, system.matrix);
        }
      }
    };
    add(Part{}, unset_);
    for (const Part& part : parts_) {
      if (part.kind == Kind::open) {
        add(part, mesh_->facets(part.tag));
      }
    }
  }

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
  [[nodiscard]] std::vector<mesh::Facet> open_facets() const {
    auto facets = unset_;
    for (const Part& part : parts_) {
      if (part.kind == Kind::open) {
        std::ranges::copy_if(mesh_->facets(part.tag), std::back_inserter(facets),
                             [&](mesh::Facet facet) { return domain_->outer(facet); });
      }
    }
    return facets;
  }

  /// By node: the further outflow there for each unit of further pressure. It is infinite where the stress is given.
  [[nodiscard]] Vector admittances() const {
    Vector result = Vector::Zero(mesh_->node_count());
    for (const auto facet : open_facets()) {
      const auto owner = owners_.find(facet);
      const double resistance = owner == owners_.end() ? 0 : outlets_.resistance(owner->second);
      const auto nodes = mesh_->nodes(facet);
      const auto shares = resistance > 0 ? nodes.size() * mesh_->facets(owner->second).size() : 0;
      result(nodes).array() += shares > 0 ? 1 / (resistance * static_cast<double>(shares)) : HUGE_VAL;
    }
    return result;
  }

 private:
  /// In order of precedence at a shared node.
  enum class Kind : std::uint8_t { wall, velocity, inlet, symmetry, open };

  struct Part {
    Kind kind = Kind::open;
    Field<Vec<dim>, dim> vector{};
    Field<double, dim> pressure{};
    std::function<Nodal<dim>(const Moment&, const fem::Constraints<block>&)> inlet{};
    double backflow = 1;
    bool developed = false;
    Vec<dim> normal = Vec<dim>::Zero();
    std::string tag{};
    std::vector<int> nodes{};  // of the reference mesh

    [[nodiscard]] Vec<dim> vector_at(const Vec<dim>& x, double time) const {
      return checked(vector ? vector(x, time) : Vec<dim>::Zero(), x, time);
    }

    [[nodiscard]] Vec<dim> force(const fem::FacetPoint<Cell>& point, double time) const {
      return pressure ? checked(-pressure(point.position, time) * point.area, point.position, time)
                      : Vec<dim>(point.area.norm() * vector_at(point.position, time));
    }

    [[nodiscard]] Vec<dim> checked(const Vec<dim>& value, const Vec<dim>& x, double time) const {
      if (!value.allFinite()) {
        throw InputError(fmt::format("the condition on '{}' is not finite at {}, t = {:g}", tag, to_text(x), time));
      }
      return value;
    }
  };

  void set_flow_rate(std::string_view tag, Field<double, dim> rate, Profile profile) {
    const auto inlet = [domain = domain_, tag = std::string(tag), profile, rate = std::move(rate)](const Moment& at,
                                                                                                   const auto& held) {
      const double flux = rate(Vec<dim>::Zero(), at.step.time);
      require(std::isfinite(flux), "the flow rate on '{}' is not finite at t = {:g}", tag, at.step.time);
      return Inlet<Cell>(*domain, tag, held).velocities(flux, profile, at);
    };
    require_outer(tag, "a flow rate");
    claim(tag, {.kind = Kind::inlet, .inlet = inlet});
  }

  template <std::invocable<int> Visit>
  void for_each_wall_node(bool sliding, const Visit& visit) const {
    for (const Part& part : parts_) {
      if (part.kind != Kind::wall || (sliding && sliding_.empty())) {
        return;
      }
      if (sliding_.empty()) {
        std::ranges::for_each(part.nodes, visit);
        continue;
      }
      for (const auto facet : mesh_->facets(part.tag)) {
        if (sliding_.contains(facet) == sliding) {
          std::ranges::for_each(mesh_->nodes(facet), visit);
        }
      }
    }
  }

  void require_outer(std::string_view tag, std::string_view what) const {
    require(std::ranges::all_of(mesh_->facets(tag), [&](mesh::Facet facet) { return domain_->outer(facet); }),
            "'{}' lies inside the fluid, so it cannot take {}", tag, what);
  }

  [[nodiscard]] double factor(std::string_view tag, std::optional<Backflow> backflow) const {
    const auto outer = [&](mesh::Facet facet) { return domain_->outer(facet); };
    require(!backflow || backflow->factor == 0 || std::ranges::any_of(mesh_->facets(tag), outer),
            "'{}' lies inside the fluid, where nothing flows back in; leave out its Backflow", tag);
    return backflow.value_or(Backflow{}).factor;
  }

  static void add_point(const fem::FacetPoint<Cell>& point, const Vec<dim>& force, double drag,
                        linalg::System<block>& system) {
    for (int a = 0; a < point.size; ++a) {
      system.load.template segment<dim>(block * point.nodes[a]) += point.values[a] * force;
      for (int b = 0; drag > 0 && b < point.size; ++b) {
        system.matrix(point.nodes[a], point.nodes[b]).diagonal().template head<dim>().array() +=
            drag * point.values[a] * point.values[b];
      }
    }
  }

  /// A second condition on a tag replaces the first; one that overlaps another tag's is an error.
  void claim(std::string_view tag, Part part) {
    require_non_negative("the backflow factor", part.backflow);
    const auto& facets = mesh_->facets(tag);
    for (const auto facet : facets) {
      const auto owner = owners_.find(facet);
      if (owner != owners_.end() && owner->second != tag) {
        throw InputError(fmt::format("the tags '{}' and '{}' share the facet at {}, which can take one condition only",
                                     owner->second, tag, to_text(mesh_->map(facet).centre())));
      }
    }
    for (const auto facet : facets) {
      owners_[facet] = tag;
    }
    part.tag = tag;
    outlets_.remove(part.tag);
    part.nodes = part.kind == Kind::open ? std::vector<int>{} : domain_->reference().nodes(tag);
    std::erase_if(unset_, [&](mesh::Facet facet) { return owners_.contains(facet); });
    std::erase_if(parts_, [&](const Part& other) { return other.tag == tag; });
    const auto place = std::ranges::upper_bound(parts_, part.kind, {}, &Part::kind);
    parts_.insert(place, std::move(part));
  }

  const Domain<Cell>* domain_;
  const Mesh<Cell>* mesh_;
  std::vector<Part> parts_;
  Outlets<Cell> outlets_;
  std::map<mesh::Facet, std::string> owners_;
  std::set<mesh::Facet> sliding_;
  std::vector<mesh::Facet> unset_;  // free of traction
};

}  // namespace coapt::fluid::detail
