// Pressures that turn with the faces of a structure.
#include "coapt/solid/solvers/face_pressures.hpp"

#include <doctest/doctest.h>

#include "coapt/mesh.hpp"
#include "coapt/solid.hpp"
#include "support/derivatives.hpp"

namespace face_pressures {

using namespace coapt;

template <CellType Cell, int Dim>
void check(const Mesh<Cell, Dim>& surface) {
  const solid::Shell sheet{surface, solid::SaintVenantKirchhoff{1e6, 0.3}, {.thickness = 0.01, .density = 1}};
  const int size = static_cast<int>(sheet.mass().size());
  const Vector d = support::random_vector(size, 0.1);
  const solid::detail::FacePressures<Dim> load(sheet, surface.cells(), support::random_vector(size, 3), d);
  CHECK(load.gain(d).isZero(0));
  Eigen::MatrixXd slopes(size, size);
  for (int k = 0; k < size; ++k) {
    slopes.col(k) = load.gain(d + Vector::Unit(size, k));  // it is linear in each unknown
  }
  linalg::Triplets entries;
  load.add_stiffness(d, entries);
  const Eigen::MatrixXd stiffness = linalg::sparse_matrix(size, size, entries);
  CHECK((stiffness + (slopes + slopes.transpose()) / 2).norm() < 1e-12 * slopes.norm());
}

TEST_CASE("the stiffness of pressures on faces agrees with finite differences") {
  check(mesh::segment({0, 0}, {0.3, 1}, 5));
  check(mesh::patch<Triangle>({3, 3}, [](double u, double v) { return Vec<3>(0.3 * u * v, u, v); }));
}

}  // namespace face_pressures
