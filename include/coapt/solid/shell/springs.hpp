// The linear springs on the nodes of a shell.
#pragma once

#include <array>
#include <functional>
#include <utility>
#include <vector>

#include "coapt/solid/shell/assembly.hpp"

namespace coapt::solid::detail {

/// Those of slanted planes of symmetry, of given displacements, and of the tissue around.
template <int Dim>
struct Springs {
  static constexpr int block = 2 * Dim - 1;

  /// One that is far stiffer than the shell, and stands for a support.
  struct Guide {
    int node = 0;
    Mat<Dim> stiffness;
    std::function<Vec<Dim>(double)> end{};  ///< where its other end is at a time, if that moves
  };

  std::vector<Guide> guides{};
  Vector bed{};      ///< a stiffness in every direction at each node, or empty
  Vector stretch{};  ///< of all of them when the shell is at rest, as a displacement; or empty

  [[nodiscard]] double energy(const Vector& d, double time) const {
    double sum = 0;
    for_each(d, time,
             [&](int /*node*/, const Mat<Dim>& spring, const Vec<Dim>& way) { sum += way.dot(spring * way) / 2; });
    return sum;
  }

  void add(const Vector& d, double time, Assembly<block>& sum) const {
    for_each(d, time, [&](int node, const Mat<Dim>& spring, const Vec<Dim>& way) {
      sum.add(std::array{node}, Vec<Dim>(spring * way), spring);
    });
  }

  /// The entries of the guides.
  void list(linalg::Triplets& ties) const {
    for (const Guide& guide : guides) {
      for (int k = 0; k < Dim * Dim; ++k) {
        ties.emplace_back(block * guide.node + k % Dim, block * guide.node + k / Dim, guide.stiffness(k));
      }
    }
  }

 private:
  template <std::invocable<int, const Mat<Dim>&, const Vec<Dim>&> Visit>
  void for_each(const Vector& d, double time, const Visit& visit) const {
    const auto way = [&](int node) -> Vec<Dim> {
      const Vec<Dim> own = d.segment<Dim>(block * node);
      return stretch.size() > 0 ? own + stretch.segment<Dim>(block * node) : own;
    };
    for (const auto& [node, spring, end] : guides) {
      visit(node, spring, end ? Vec<Dim>(way(node) - end(time)) : way(node));
    }
    for (int node = 0; node < bed.size(); ++node) {
      visit(node, bed[node] * Mat<Dim>::Identity(), way(node));
    }
  }
};

}  // namespace coapt::solid::detail
