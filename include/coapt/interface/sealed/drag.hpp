// How the multipliers of cut cells resist the motion of a structure.
#pragma once

#include <utility>
#include <vector>

#include "coapt/linalg/matrix/block_matrix.hpp"
#include "coapt/solid/any_structure.hpp"

namespace coapt::interfaces::detail {

/// The force against the velocities w is `grip w - bias`.
template <int Dim>
class Drag {
 public:
  /// The weight of the velocity at each node that a multiplier sees.
  using Motion = std::vector<std::pair<int, Vec<Dim>>>;

  explicit Drag(const solid::StructureView<Dim>& structure)
      : block_(structure.block()),
        velocity_(structure.motion().velocity().last()),
        bias_(Vector::Zero(velocity_.size())),
        lumped_(structure.node_count(), Mat<Dim>::Zero()) {}

  /// A multiplier resists only the mean velocity of its nodes.
  void add(const Motion& motion, double stiffness) {
    for (const auto& [node, weight] : motion) {
      for (const auto& [other, its] : motion) {
        append(node, other, stiffness * weight * its.transpose(), entries_);
      }
    }
  }

  /// This also resists a change in the differences among them, as the mass of the fluid does that a cell cannot show.
  /// It joins no two nodes, so the structure's factors stay as sparse as they are without it.
  void add_lumped(const Motion& motion, double stiffness) {
    double whole = 0;
    double flux = 0;
    for (const auto& [node, weight] : motion) {
      whole += weight.norm();
      flux += weight.dot(velocity_.segment<Dim>(block_ * node));
    }
    for (const auto& [node, weight] : motion) {
      const Mat<Dim> drag = stiffness * whole * weight * weight.normalized().transpose();
      lumped_[node] += drag;
      bias_.segment<Dim>(block_ * node) += drag * velocity_.segment<Dim>(block_ * node) - stiffness * flux * weight;
    }
  }

  [[nodiscard]] linalg::SparseMatrix grip() const {
    linalg::Triplets entries = entries_;
    for (int node = 0; node < std::ssize(lumped_); ++node) {
      append(node, node, lumped_[node], entries);
    }
    const int size = static_cast<int>(bias_.size());
    return linalg::sparse_matrix(size, size, entries);
  }

  [[nodiscard]] const Vector& bias() const { return bias_; }

 private:
  void append(int node, int other, const Mat<Dim>& drag, linalg::Triplets& entries) const {
    for (int k = 0; k < Dim * Dim; ++k) {
      entries.emplace_back(block_ * node + k % Dim, block_ * other + k / Dim, drag(k));
    }
  }

  int block_;
  Vector velocity_;  // of the last step
  Vector bias_;
  std::vector<Mat<Dim>> lumped_;
  linalg::Triplets entries_;  // of the rest
};

}  // namespace coapt::interfaces::detail
