// A thin elastic structure under large displacements. In 2D it is a beam of unit depth.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "coapt/core/field.hpp"
#include "coapt/mesh/curves.hpp"
#include "coapt/solid/beam_element.hpp"
#include "coapt/solid/conditions.hpp"
#include "coapt/solid/structure.hpp"

namespace coapt::solid {

struct Section {
  double thickness = 0;
  double density = 0;  ///< per volume
};

/// Starts undeformed and at rest. Its mass is lumped, and has no rotary inertia.
template <CellType Cell, Material M = SaintVenantKirchhoff>
  requires std::same_as<Cell, Line>
class Shell {
 public:
  static constexpr int dim = Cell::dim + 1;
  static constexpr int block = 2 * dim - 1;

  Shell(Mesh<Cell, Cell::dim + 1> mesh, M material, Section section)
      : mesh_(std::move(mesh)), material_(std::move(material)), section_(section) {
    require_positive("the shell's thickness", section.thickness);
    require_positive("the shell's density", section.density);
    coapt::detail::check(material_);
    const Nodal<dim> directors = nodal_directors();
    for (const auto [a, b] : mesh_.cells()) {
      const auto& element =
          elements_.emplace_back(mesh_.points()[b] - mesh_.points()[a], directors.col(a), directors.col(b));
      areas_[a] += element.length() / 2;
      areas_[b] += element.length() / 2;
    }
    for (int node = 0; node < mesh_.node_count(); ++node) {
      mass_.segment<dim>(block * node).setConstant(section.density * section.thickness * areas_[node]);
    }
  }

  void set(std::string_view tag, Clamped /*support*/) { hold(tag, block); }
  void set(std::string_view tag, Pinned /*support*/) { hold(tag, dim); }

  /// A second force on a tag replaces the first, and so does a second moment.
  template <FieldOf<Vec<dim>, dim> Given>
  void set(std::string_view tag, Force<Given> force) {
    end(tag).force = as_field<Vec<dim>, dim>(std::move(force.value));
  }

  template <FieldOf<double, dim> Given>
  void set(std::string_view tag, Moment<Given> moment) {
    end(tag).moment = as_field<double, dim>(std::move(moment.value));
  }

  template <FieldOf<Vec<dim>, dim> Given>
  void set(SurfaceForce<Given> force) {
    surface_force_ = as_field<Vec<dim>, dim>(std::move(force.value));
  }

  [[nodiscard]] const Mesh<Cell, dim>& mesh() const { return mesh_; }
  [[nodiscard]] const Vector& mass() const { return mass_; }
  [[nodiscard]] const std::vector<bool>& held() const { return held_; }
  [[nodiscard]] const Motion& motion() const { return motion_; }
  [[nodiscard]] Motion& motion() { return motion_; }
  [[nodiscard]] double time() const { return motion_.clock().now(); }
  /// Views of the state with one column a node, valid until it changes.
  [[nodiscard]] auto displacement() const { return translations<Shell>(motion_.displacement().last()); }
  [[nodiscard]] auto velocity() const { return translations<Shell>(motion_.velocity().last()); }

  [[nodiscard]] double energy(const Vector& d, double time) const {
    double sum = -loads(time).dot(d);
    for (int cell = 0; cell < mesh_.cell_count(); ++cell) {
      std::array<double, Element::size> local{};
      for (int i = 0; i < Element::size; ++i) {
        local[i] = d[unknown(cell, i)];
      }
      sum += elements_[cell].energy(local, material_, section_.thickness);
    }
    return sum;
  }

  [[nodiscard]] Tangent tangent(const Vector& d, double time) const {
    Tangent result{.gradient = -loads(time), .hessian = {}};
    result.hessian.reserve(elements_.size() * Element::size * Element::size);
    for (int cell = 0; cell < mesh_.cell_count(); ++cell) {
      std::array<Dual<Element::size>, Element::size> local;
      for (int i = 0; i < Element::size; ++i) {
        local[i] = Dual<Element::size>::variable(i, d[unknown(cell, i)]);
      }
      const auto stored = elements_[cell].energy(local, material_, section_.thickness);
      for (int i = 0; i < Element::size; ++i) {
        result.gradient[unknown(cell, i)] += stored.gradient[i];
        for (int j = 0; j < Element::size; ++j) {
          result.hessian.emplace_back(unknown(cell, i), unknown(cell, j), stored.hessian(i, j));
        }
      }
    }
    return result;
  }

 private:
  using Element = detail::BeamElement;

  struct End {
    std::vector<int> nodes;
    Field<Vec<dim>, dim> force;
    Field<double, dim> moment;
  };

  [[nodiscard]] int unknown(int cell, int i) const { return block * mesh_.cells()[cell][i / block] + i % block; }

  [[nodiscard]] Nodal<dim> nodal_directors() const {
    Nodal<dim> directors = Nodal<dim>::Zero(dim, mesh_.node_count());
    Eigen::Matrix2Xi uses = Eigen::Matrix2Xi::Zero(2, mesh_.node_count());
    for (int cell = 0; cell < mesh_.cell_count(); ++cell) {
      for (int side = 0; side < 2; ++side) {
        const int node = mesh_.cells()[cell][side];
        directors.col(node) += mesh_.map(cell).normal().normalized();
        require(++uses(side, node) == 1 && directors.col(node).norm() > 1e-6,
                "the shell branches, folds back or changes direction at {}; its segments must run head to tail",
                to_text(mesh_.points()[node]));
      }
    }
    return directors.colwise().normalized();
  }

  void hold(std::string_view tag, int count) {
    for (const int node : mesh_.nodes(tag)) {
      for (int i = 0; i < block; ++i) {
        held_[block * node + i] = i < count;
      }
    }
  }

  End& end(std::string_view tag) {
    auto nodes = mesh_.nodes(tag);
    End& result = ends_[std::string(tag)];
    result.nodes = std::move(nodes);
    return result;
  }

  [[nodiscard]] Vector loads(double time) const {
    Nodal<block> sum = Nodal<block>::Zero(block, mesh_.node_count());
    for (int node = 0; surface_force_ && node < mesh_.node_count(); ++node) {
      sum.col(node).template head<dim>() = areas_[node] * surface_force_(mesh_.points()[node], time);
    }
    for (const auto& [tag, loaded] : ends_) {
      for (const int node : loaded.nodes) {
        const Vec<dim>& x = mesh_.points()[node];
        sum.col(node).template head<dim>() += loaded.force ? loaded.force(x, time) : Vec<dim>::Zero();
        sum(dim, node) += loaded.moment ? loaded.moment(x, time) : 0;
      }
    }
    require(sum.allFinite(), "a load on the shell is not finite at t = {:g}", time);
    return sum.reshaped();
  }

  Mesh<Cell, dim> mesh_;
  M material_;
  Section section_;
  std::vector<Element> elements_;
  Vector areas_ = Vector::Zero(mesh_.node_count());
  Vector mass_ = Vector::Zero(block * mesh_.node_count());
  std::vector<bool> held_ = std::vector<bool>(mass_.size());
  std::map<std::string, End> ends_;
  Field<Vec<dim>, dim> surface_force_;
  Motion motion_{block * mesh_.node_count()};
};

template <CellType Cell, int Dim, Material M>
Shell(Mesh<Cell, Dim>, M, Section) -> Shell<Cell, M>;

}  // namespace coapt::solid
