// Prescribed values at nodes, along any directions, eliminated so that a symmetric matrix stays symmetric.
#pragma once

#include <concepts>
#include <string_view>
#include <vector>

#include "coapt/fem/space.hpp"

namespace coapt::fem {

template <int B>
class Constraints {
 public:
  explicit Constraints(int nodes);

  template <Element E>
  explicit Constraints(const Space<E, B>& space) : Constraints(space.mesh().node_count()) {}

  /// Prescribes `direction . x = value` at a node. What earlier calls have settled there stands.
  void fix(int node, const Vec<B>& direction, double value);

  /// Prescribes every component as `value(x)` on a tag.
  template <CellType Cell, std::invocable<const Vec<Cell::dim>&> Value>
  void fix(const Mesh<Cell>& mesh, std::string_view tag, const Value& value) {
    for (const int node : mesh.nodes(tag)) {
      const Vec<B> given(value(mesh.points()[node]));
      for (int i = 0; i < B; ++i) {
        fix(node, Vec<B>::Unit(i), given[i]);
      }
    }
  }

  /// Gives a node that has no constraints yet those of another.
  void copy(int from, int to);

  void clear();

  /// The projector onto the directions that are free at a node.
  [[nodiscard]] Mat<B> free(int node) const;

  /// The prescribed part of the unknowns at a node.
  [[nodiscard]] Vec<B> value(int node) const;

  /// Makes x take the prescribed values.
  void impose(Vector& x) const;

  /// Turns the equations of the fixed directions into x = value, on the scale of those they replace.
  void apply(linalg::System<B>& system) const;

 private:
  struct Entry {
    int node = 0;
    Mat<B> free = Mat<B>::Identity();
    Vec<B> value = Vec<B>::Zero();
  };

  void apply(linalg::System<B>& system, int row) const;
  void check_size(const Vector& x) const;

  std::vector<int> slots_;
  std::vector<Entry> entries_;
};

}  // namespace coapt::fem

#include "coapt/fem/constraints.ipp"

#ifdef COAPT_COMPILED
extern template class coapt::fem::Constraints<2>;
extern template class coapt::fem::Constraints<3>;
extern template class coapt::fem::Constraints<1>;
extern template class coapt::fem::Constraints<4>;
#endif
