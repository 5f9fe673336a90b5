// The elements of a shell in 2D.
#pragma once

#include <vector>

#include "coapt/mesh/generators/curves.hpp"
#include "coapt/solid/section.hpp"
#include "coapt/solid/shell/assembly.hpp"
#include "coapt/solid/shell/beam_element.hpp"
#include "coapt/solid/shell/convex.hpp"
#include "coapt/solid/shell/materials.hpp"

namespace coapt::solid::detail {

class Beam {
 public:
  Beam(const mesh::Curve& mesh, const Section& section, const Materials<2>& materials) : cells_(mesh.cells()) {
    require(!section.fibres, "the fibres of a beam run along it; give it no direction for them");
    const Nodal<2> directors = nodal_directors(mesh);
    for (const auto [a, b] : cells_) {
      elements_.emplace_back(mesh.points()[b] - mesh.points()[a], directors.col(a), directors.col(b));
      kinds_.push_back(materials.kind(mesh.points(), std::array{a, b}));
      thicknesses_.push_back((section.thickness_at(a) + section.thickness_at(b)) / 2);
    }
  }

  /// Gives the cells at rest the strains of a small displacement.
  void prestrain(const Vector& u) {
    for (int cell = 0; cell < std::ssize(cells_); ++cell) {
      elements_[cell].prestrain(gather(cell, u));
    }
  }

  [[nodiscard]] double energy(const Vector& d, const Materials<2>& materials) const {
    double sum = 0;
    for (int cell = 0; cell < std::ssize(cells_); ++cell) {
      sum += elements_[cell].energy(gather(cell, d), materials[kinds_[cell]], thicknesses_[cell]);
    }
    return sum;
  }

  void add(const Vector& d, const Materials<2>& materials, Assembly<3>& sum) const {
    for (int cell = 0; cell < std::ssize(cells_); ++cell) {
      auto stored =
          elements_[cell].derivatives(gather(cell, d), materials[kinds_[cell]], thicknesses_[cell], sum.geometric);
      if (sum.convex) {
        make_convex<2>(stored.hessian);
      }
      sum.add(cells_[cell], stored.gradient, stored.hessian);
    }
  }

  /// Any direction turns with a node as its director does.
  [[nodiscard]] static Vec<2> director(int /*node*/) { return Vec<2>::UnitX(); }
  [[nodiscard]] static Small<Dual<1>, 2> turn(int /*node*/, const Vec<1>& angles) {
    const auto angle = Dual<1>::variable(0, angles[0]);
    return {cos(angle) - 1.0, sin(angle)};
  }

  /// The work of an anticlockwise moment on a node.
  [[nodiscard]] static Dual<1> work(const Vector& d, int node, const Vec<1>& moment) {
    return moment[0] * Dual<1>::variable(0, d[3 * node + 2]);
  }

 private:
  static constexpr int size = BeamElement::size;

  [[nodiscard]] Vec<size> gather(int cell, const Vector& d) const {
    return (Vec<size>() << d.segment<3>(3 * cells_[cell][0]), d.segment<3>(3 * cells_[cell][1])).finished();
  }

  static Nodal<2> nodal_directors(const mesh::Curve& mesh) {
    Nodal<2> directors = Nodal<2>::Zero(2, mesh.node_count());
    Eigen::Matrix2Xi uses = Eigen::Matrix2Xi::Zero(2, mesh.node_count());
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      for (int side = 0; side < 2; ++side) {
        const int node = mesh.cells()[cell][side];
        directors.col(node) += mesh.map(cell).normal().normalized();
        require(++uses(side, node) == 1 && directors.col(node).norm() > 1e-6,
                "the shell branches, folds back or changes direction at {}; its segments must run head to tail",
                to_text(mesh.points()[node]));
      }
    }
    return directors.colwise().normalized();
  }

  mesh::Connectivity<Line> cells_;
  std::vector<BeamElement> elements_;
  std::vector<double> thicknesses_;
  std::vector<int> kinds_;  // of material
};

}  // namespace coapt::solid::detail
