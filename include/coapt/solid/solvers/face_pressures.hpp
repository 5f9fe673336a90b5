// Uniform pressures on sets of triangles, which turn and stretch with a structure.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "coapt/solid/any_structure.hpp"
#include "coapt/solid/solvers/face.hpp"

namespace coapt::solid::detail {

/// The force is `normals(d) pressures`. Each column is given at one displacement, and from there follows its faces.
template <int Dim>
  requires(Dim == 3)
class FacePressures {
 public:
  Vector pressures;

  FacePressures(const StructureView<Dim>& structure, const std::vector<std::vector<Face>>& faces,
                const Eigen::MatrixXd& given, const Vector& at)
      : pressures(Vector::Zero(given.cols())), structure_(structure), faces_(&faces), rest_(0 * given) {
    rest_ = given - normals(at);
  }

  [[nodiscard]] Eigen::MatrixXd normals(const Vector& d) const {
    const Nodal<3> x = structure_.positions(d);
    Eigen::MatrixXd result = rest_;
    for (int r = 0; r < std::ssize(*faces_); ++r) {
      for (const auto& [nodes, share] : (*faces_)[r]) {
        const Vec<3> third = share / 6 * (x.col(nodes[1]) - x.col(nodes[0])).cross(x.col(nodes[2]) - x.col(nodes[0]));
        for (const int node : nodes) {
          result.col(r).template segment<3>(structure_.block() * node) += third;
        }
      }
    }
    return result;
  }

  /// The symmetric part of the force's derivative, negated. It is all of it if the faces have no free edge.
  void add_stiffness(const Vector& d, linalg::Triplets& entries) const {
    const Nodal<3> x = structure_.positions(d);
    for (int r = 0; r < std::ssize(*faces_); ++r) {
      for (const auto& [nodes, share] : (*faces_)[r]) {
        for (int k = 0; k < 9; ++k) {
          const int a = nodes[k / 3];
          const int b = nodes[(k / 3 + 1) % 3];
          const int c = nodes[(k / 3 + 2) % 3];
          const int i = k % 3;
          const int j = (i + 1) % 3;
          const int axis = (i + 2) % 3;
          const double value = pressures[r] * share / 12 * (x(axis, a) + x(axis, b) - 2 * x(axis, c));
          entries.emplace_back(structure_.block() * a + i, structure_.block() * b + j, value);
          entries.emplace_back(structure_.block() * b + j, structure_.block() * a + i, value);
          entries.emplace_back(structure_.block() * a + j, structure_.block() * b + i, -value);
          entries.emplace_back(structure_.block() * b + i, structure_.block() * a + j, -value);
        }
      }
    }
  }

 private:
  StructureView<Dim> structure_;
  const std::vector<std::vector<Face>>* faces_;
  Eigen::MatrixXd rest_;  // what does not follow them
};

}  // namespace coapt::solid::detail
