// The linear springs on the nodes of a shell.
#pragma once

#include <array>
#include <utility>
#include <vector>

#include "coapt/solid/shell/assembly.hpp"

namespace coapt::solid::detail {

/// Those of slanted planes of symmetry, and those of the tissue around.
template <int Dim>
struct Springs {
  static constexpr int block = 2 * Dim - 1;

  std::vector<std::pair<int, Mat<Dim>>> guides{};
  Vector bed{};      ///< a stiffness in every direction at each node, or empty
  Vector stretch{};  ///< of all of them when the shell is at rest, as a displacement; or empty

  [[nodiscard]] double energy(const Vector& d) const {
    double sum = 0;
    for_each(d, [&](int /*node*/, const Mat<Dim>& spring, const Vec<Dim>& way) { sum += way.dot(spring * way) / 2; });
    return sum;
  }

  void add(const Vector& d, Assembly<block>& sum) const {
    for_each(d, [&](int node, const Mat<Dim>& spring, const Vec<Dim>& way) {
      sum.add(std::array{node}, Vec<Dim>(spring * way), spring);
    });
  }

 private:
  template <std::invocable<int, const Mat<Dim>&, const Vec<Dim>&> Visit>
  void for_each(const Vector& d, const Visit& visit) const {
    const auto way = [&](int node) -> Vec<Dim> {
      const Vec<Dim> own = d.segment<Dim>(block * node);
      return stretch.size() > 0 ? own + stretch.segment<Dim>(block * node) : own;
    };
    for (const auto& [node, spring] : guides) {
      visit(node, spring, way(node));
    }
    for (int node = 0; node < bed.size(); ++node) {
      visit(node, bed[node] * Mat<Dim>::Identity(), way(node));
    }
  }
};

}  // namespace coapt::solid::detail
