// A force on a flow's boundary that grows with the flux through it, and so borders the matrix with one unknown.
#pragma once

#include <map>

#include "coapt/fem/constraints.hpp"

namespace coapt::fluid::detail {

/// The load loses `resistance (weights . u) force`.
template <int Dim>
struct FluxTerm {
  static constexpr int block = Dim + 1;

  std::map<int, Vec<Dim>> weights;  ///< by node
  std::map<int, Vec<Dim>> force;
  double resistance = 1;

  [[nodiscard]] static double dot(const std::map<int, Vec<Dim>>& vectors, const Vector& x) {
    double sum = 0;
    for (const auto& [node, vector] : vectors) {
      sum += vector.dot(x.segment<Dim>(block * node));
    }
    return sum;
  }

  [[nodiscard]] double flux(const Vector& x) const { return dot(weights, x); }

  /// The row and the column of its unknown, which is the resistance times the flux.
  void append(const fem::Constraints<block>& constraints, int unknown, linalg::Triplets& entries) const {
    for (const auto& [node, weight] : weights) {
      const Vec<Dim> free = constraints.free(node).template topLeftCorner<Dim, Dim>() * force.at(node);
      for (int i = 0; i < Dim; ++i) {
        entries.emplace_back(block * node + i, unknown, free[i]);
        entries.emplace_back(unknown, block * node + i, weight[i]);
      }
    }
    entries.emplace_back(unknown, unknown, -1 / resistance);
  }

  /// Does to a load what the border does to it at the solution x.
  void add_to(const Vector& x, Vector& load) const {
    const double size = resistance * flux(x);
    for (const auto& [node, share] : force) {
      load.segment<Dim>(block * node) -= size * share;
    }
  }
};

}  // namespace coapt::fluid::detail
