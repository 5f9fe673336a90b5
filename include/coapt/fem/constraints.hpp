// Prescribed values at nodes, along any directions, eliminated so that a symmetric matrix stays symmetric.
#pragma once

#include <concepts>
#include <string_view>
#include <vector>

#include "coapt/fem/space.hpp"
#include "coapt/linalg/matrix/product.hpp"

namespace coapt::fem {

template <int B>
class Constraints {
 public:
  explicit Constraints(int nodes);

  template <Element E>
  explicit Constraints(const Space<E, B>& space) : Constraints(space.node_count()) {}

  /// Prescribes `direction . x = value` at a node. What earlier calls have settled there stands.
  void fix(int node, const Vec<B>& direction, double value);

  /// Prescribes every component as `value(x)` on a tag of a mesh or of a space.
  template <class Nodes, class Value>
    requires requires(const Nodes& mesh, const Value& value) { value(mesh.points()[mesh.nodes("")[0]]); }
  void fix(const Nodes& mesh, std::string_view tag, const Value& value) {
    require(mesh.points().size() == slots_.size(), "the constraints are for {} nodes, not for {}; give the space",
            slots_.size(), mesh.points().size());
    for (const int node : mesh.nodes(tag)) {
      const Vec<B> given(value(mesh.points()[node]));
      for (int i = 0; i < B; ++i) {
        fix(node, Vec<B>::Unit(i), given[i]);
      }
    }
  }

  /// Gives a node that has no constraints yet those of another.
  void copy(int from, int to);

  /// Frees a node in all directions.
  void release(int node);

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

/// Forces, one a column, without their parts along what is prescribed.
template <int B>
linalg::SparseMatrix unconstrained(const Constraints<B>& constraints, const linalg::SparseMatrix& forces) {
  linalg::SparseMatrix result(forces.rows(), forces.cols());
  result.reserve(forces.nonZeros());
  for (int j = 0; j < forces.cols(); ++j) {
    result.startVec(j);
    linalg::detail::for_each_block<B>(forces, j, [&](int node, const Vec<B>& force) {
      const Vec<B> kept = constraints.free(node) * force;
      for (int i = 0; i < B; ++i) {
        if (kept[i] != 0) {
          result.insertBack(B * node + i, j) = kept[i];
        }
      }
    });
  }
  result.finalize();
  return result;
}

}  // namespace coapt::fem

#include "coapt/fem/constraints.ipp"

#ifdef COAPT_COMPILED
extern template class coapt::fem::Constraints<2>;
extern template class coapt::fem::Constraints<3>;
extern template class coapt::fem::Constraints<1>;
extern template class coapt::fem::Constraints<4>;
#endif
