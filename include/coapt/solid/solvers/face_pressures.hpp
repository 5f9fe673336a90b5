// The change in the force of a pressure as the faces of a structure turn and stretch.
#pragma once

#include <array>
#include <vector>

#include "coapt/geometry/face_tree.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::solid::detail {

/// A load is found with the structure at one displacement. This adds what it gains as the faces move on from there, if
/// each bears a given pressure.
template <int Dim>
class FacePressures {
 public:
  using Nodes = std::array<int, Dim>;

  /// The pressures are those that make up the `force` on the structure as it is now.
  FacePressures(const StructureView<Dim>& structure, const std::vector<Nodes>& faces, const Vector& force,
                const Vector& at)
      : structure_(structure), faces_(&faces), pressures_(Vector::Ones(std::ssize(faces))) {
    const Vector unit = load(structure.motion().displacement().last());
    const auto areas = structure.translations(unit);
    const Nodal<1> pushes = structure.translations(force).cwiseProduct(areas).colwise().sum();
    const Nodal<1> squares = areas.colwise().squaredNorm();
    for (int k = 0; const Nodes& nodes : faces) {
      pressures_[k++] = pushes(nodes).sum() / squares(nodes).sum();
    }
    given_ = load(at);
  }

  [[nodiscard]] Vector gain(const Vector& d) const { return load(d) - given_; }

  /// The symmetric part of its derivative, negated. That is all of it under one pressure on faces with no free edge.
  void add_stiffness(const Vector& d, linalg::Triplets& entries) const {
    const Nodal<Dim> x = structure_.positions(d);
    const auto add = [&](int a, int b, int i, int j, double value) {
      entries.emplace_back(structure_.block() * a + i, structure_.block() * b + j, value);
      entries.emplace_back(structure_.block() * b + j, structure_.block() * a + i, value);
      entries.emplace_back(structure_.block() * a + j, structure_.block() * b + i, -value);
      entries.emplace_back(structure_.block() * b + i, structure_.block() * a + j, -value);
    };
    for (int face = 0; const Nodes& nodes : *faces_) {
      const double pressure = pressures_[face++];
      if constexpr (Dim == 2) {
        add(nodes[0], nodes[1], 0, 1, -pressure / 2);
      } else {
        for (int k = 0; k < 9; ++k) {
          const int a = nodes[k / 3];
          const int b = nodes[(k / 3 + 1) % 3];
          const int c = nodes[(k / 3 + 2) % 3];
          const int axis = (k + 2) % 3;
          add(a, b, k % 3, (k + 1) % 3, pressure / 12 * (x(axis, a) + x(axis, b) - 2 * x(axis, c)));
        }
      }
    }
  }

 private:
  [[nodiscard]] Vector load(const Vector& d) const {
    const Nodal<Dim> x = structure_.positions(d);
    Vector result = Vector::Zero(d.size());
    for (int face = 0; const Nodes& nodes : *faces_) {
      const Vec<Dim> share =
          pressures_[face++] / Dim * geometry::detail::area_of<Dim>(geometry::detail::placed(nodes, x));
      for (const int node : nodes) {
        result.segment<Dim>(structure_.block() * node) += share;
      }
    }
    return result;
  }

  StructureView<Dim> structure_;
  const std::vector<Nodes>* faces_;
  Vector pressures_;
  Vector given_;
};

}  // namespace coapt::solid::detail
