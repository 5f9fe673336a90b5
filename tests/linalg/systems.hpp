// Linear systems for the tests of the solvers.
#pragma once

#include <random>

#include "coapt/fem/constraints.hpp"
#include "coapt/fem/weak_form.hpp"
#include "coapt/linalg/operator/operator.hpp"
#include "support/meshes.hpp"

namespace coapt::testing {

inline Vector random_vector(int size, unsigned seed = 1) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> any(-1, 1);
  return Vector::NullaryExpr(size, [&] { return any(random); });
}

/// -laplace u + reaction u = 1, with u = 0 on the left if `held`.
template <CellType Cell>
linalg::System<1> poisson(int divisions, double reaction = 0, bool held = true) {
  const auto mesh = support::irregular(support::cube<Cell>(divisions));
  const fem::Space space{mesh};
  const fem::WeakForm form{[=](const auto& u, const auto& v, const auto& /*x*/) {
                             return u.gradient.dot(v.gradient) + reaction * u.value * v.value;
                           },
                           [](const auto& v, const auto& /*x*/) { return v.value; }};
  auto system = fem::assemble(space, form);
  fem::Constraints wall{space};
  if (held) {
    wall.fix(mesh, "left", [](const auto& /*x*/) { return 0.0; });
  }
  wall.apply(system);
  return system;
}

/// Three diffusing fields that drive one another, so that no block is symmetric. The load is random.
inline linalg::System<3> coupled_fields(int divisions) {
  const auto scalar = poisson<Triangle>(divisions);
  linalg::BlockMatrix<3> matrix(scalar.matrix.shared_pattern());
  const Mat<3> coupling{{2, 1, 0}, {-0.5, 3, 1}, {0.25, -1, 1}};
  for (int k = 0; k < matrix.pattern().entries(); ++k) {
    matrix[k] = scalar.matrix[k](0) * coupling;
  }
  return {matrix, random_vector(matrix.size())};
}

template <int B>
linalg::SparseMatrix as_sparse(const linalg::System<B>& system) {
  return linalg::Operator<B>(system.matrix).to_sparse();
}

/// Replaces the load by that of a random solution, and returns the solution.
template <int B>
Vector plant_solution(linalg::System<B>& system) {
  Vector x = random_vector(system.matrix.size(), 7);
  system.load = as_sparse(system) * x;
  return x;
}

}  // namespace coapt::testing
