// The conditions on each facet of a flow's boundary, turned into constraints and boundary integrals.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/fem/constraints.hpp"
#include "coapt/fem/integrate.hpp"
#include "coapt/fluid/conditions.hpp"

namespace coapt::fluid::detail {

template <CellType Cell>
class Boundary {
 public:
  static constexpr int dim = Cell::dim;
  static constexpr int block = dim + 1;

  explicit Boundary(const Mesh<Cell>& mesh) : mesh_(&mesh), unset_(mesh.boundary()) {}

  template <FieldOf<Vec<dim>, dim> Given>
  void set(std::string_view tag, Velocity<Given> condition) {
    claim(tag, {.kind = Kind::velocity, .vector = as_field<Vec<dim>, dim>(std::move(condition.value))});
  }

  void set(std::string_view tag, NoSlip /*condition*/) { claim(tag, {.kind = Kind::wall}); }

  void set(std::string_view tag, Symmetry /*condition*/) {
    Part part{.kind = Kind::symmetry};
    for (const auto facet : mesh_->facets(tag)) {
      const Vec<dim> normal = mesh_->map(facet).normal().normalized();
      part.normal = part.normal.isZero() ? normal : part.normal;
      require((normal - normal.dot(part.normal) * part.normal).norm() < 1e-3,
              "symmetry needs a plane, but '{}' has the normals {} and {}; give each plane a tag of its own", tag,
              to_text(part.normal), to_text(normal));
    }
    claim(tag, std::move(part));
  }

  template <FieldOf<double, dim> Given>
  void set(std::string_view tag, Pressure<Given> condition, Backflow backflow = {}) {
    claim(tag, {.pressure = as_field<double, dim>(std::move(condition.value)), .backflow = backflow.factor});
  }

  template <FieldOf<Vec<dim>, dim> Given>
  void set(std::string_view tag, Traction<Given> condition, Backflow backflow = {}) {
    claim(tag, {.vector = as_field<Vec<dim>, dim>(std::move(condition.value)), .backflow = backflow.factor});
  }

  /// Whether the normal velocity is prescribed everywhere, which leaves the level of the pressure open.
  [[nodiscard]] bool closed() const {
    return unset_.empty() && std::ranges::none_of(parts_, [](const Part& part) { return part.kind == Kind::open; });
  }

  void constrain(double time, fem::Constraints<block>& constraints) const {
    constraints.clear();
    for (const Part& part : parts_) {
      for (const int node : part.nodes) {
        if (part.kind == Kind::symmetry) {
          constraints.fix(node, Eigen::Matrix<double, block, dim>::Identity() * part.normal, 0);
          continue;
        }
        const Vec<dim> velocity = part.vector_at(mesh_->points()[node], time);
        for (int i = 0; i < dim; ++i) {
          constraints.fix(node, Vec<block>::Unit(i), velocity[i]);
        }
      }
    }
  }

  /// Adds the tractions, and the backflow term -factor rho/2 (min(z.n, 0) u, v), on the open facets.
  template <class Convecting>
  void integrate(double time, double density, const Convecting& z, linalg::System<block>& system) const {
    const auto add = [&](const Part& part, const std::vector<mesh::Facet>& facets) {
      for (const auto facet : facets) {
        fem::for_each_point(*mesh_, facet, [&](const fem::FacetPoint<Cell>& point) {
          add_point(point, part.force(point, time), -part.backflow * density / 2 * point.of(z).dot(point.area), system);
        });
      }
    };
    add(Part{}, unset_);
    for (const Part& part : parts_) {
      if (part.kind == Kind::open) {
        add(part, mesh_->facets(part.tag));
      }
    }
  }

  /// How far the fluxes of the nodal velocities `u` stray from those of the functions they were taken from.
  template <class Nodal>
  [[nodiscard]] double interpolation_flux(double time, const Nodal& u) const {
    double total = 0;
    for (const Part& part : parts_) {
      for (const auto facet : mesh_->facets(part.tag)) {
        double difference = 0;
        fem::for_each_point<4>(*mesh_, facet, [&](const fem::FacetPoint<Cell>& point) {
          difference += (point.of(u) - part.vector_at(point.position, time)).dot(point.area);
        });
        total += std::abs(difference);
      }
    }
    return total;
  }

 private:
  /// In order of precedence at a shared node.
  enum class Kind : std::uint8_t { wall, velocity, symmetry, open };

  struct Part {
    Kind kind = Kind::open;
    Field<Vec<dim>, dim> vector{};
    Field<double, dim> pressure{};
    double backflow = 1;
    Vec<dim> normal = Vec<dim>::Zero();
    std::string tag{};
    std::vector<int> nodes{};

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
    part.nodes = part.kind == Kind::open ? std::vector<int>{} : mesh_->nodes(tag);
    std::erase_if(unset_, [&](mesh::Facet facet) { return owners_.contains(facet); });
    std::erase_if(parts_, [&](const Part& other) { return other.tag == tag; });
    const auto place = std::ranges::upper_bound(parts_, part.kind, {}, &Part::kind);
    parts_.insert(place, std::move(part));
  }

  const Mesh<Cell>* mesh_;
  std::vector<Part> parts_;
  std::map<mesh::Facet, std::string> owners_;
  std::vector<mesh::Facet> unset_;  // free of traction
};

}  // namespace coapt::fluid::detail
