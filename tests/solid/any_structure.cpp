// Structures that are no shells, behind the view that the compiled solvers take.
#include "coapt/solid/any_structure.hpp"

#include <doctest/doctest.h>

#include <vector>

#include "coapt/contact/gap.hpp"
#include "coapt/mesh.hpp"
#include "coapt/solid.hpp"

using namespace coapt;

namespace {

/// A cube whose unknowns each hang on a spring of stiffness 4, under a load that is their number times the time.
template <int Block>
struct Springs {
  static constexpr int dim = 3;
  static constexpr int block = Block;
  static constexpr int size = 8 * Block;
  solid::Motion state{size};

  static Vector load(double time) { return time * Vector::LinSpaced(size, 0, size - 1) / size; }
  [[nodiscard]] static Mesh<Hexahedron> mesh() { return mesh::box<Hexahedron>({0, 0, 0}, {1, 1, 1}, {1, 1, 1}); }
  [[nodiscard]] static Vector mass() { return Vector::Ones(size); }
  [[nodiscard]] static std::vector<bool> held() { return std::vector<bool>(size); }
  [[nodiscard]] const solid::Motion& motion() const { return state; }
  [[nodiscard]] solid::Motion& motion() { return state; }
  [[nodiscard]] static double energy(const Vector& d, double time) { return d.dot(2 * d - load(time)); }

  [[nodiscard]] static solid::Tangent tangent(const Vector& d, double time) {
    solid::Tangent result{.gradient = 4 * d - load(time)};
    for (int k = 0; k < size; ++k) {
      result.hessian.emplace_back(k, k, 4);
    }
    return result;
  }
};

}  // namespace

TEST_CASE_TEMPLATE("a structure in 3D with any number of unknowns a node finds its rest", S, Springs<3>, Springs<5>,
                   Springs<6>) {
  S cube;
  solid::solve_static(cube, 2);
  CHECK((cube.state.displacement().last() - S::load(2) / 4).norm() < 1e-12);
  const solid::StructureView view(cube);
  CHECK((view.positions().col(7) - Vec<3>::Ones() - S::load(2).template segment<3>(7 * S::block) / 4).norm() < 1e-12);
}

TEST_CASE("a structure that fills a volume cannot come into contact") {
  const Springs<3> cube;
  CHECK_THROWS_WITH_AS(contact::has_gap(cube), doctest::Contains("is a surface"), InputError);
}

TEST_CASE("a copy of a shell has its own elements") {
  const solid::SaintVenantKirchhoff soft{.young = 1e3, .poisson = 0};
  const solid::Shell beam{mesh::segment({0, 0}, {1, 0}, 2), soft, {.thickness = 0.1, .density = 1}};
  solid::Shell copy = beam;
  copy.set_material([](const Vec<2>& x) { return x.x() > 0.5; }, {.young = 3e3, .poisson = 0});
  Vector stretched = Vector::Zero(9);
  stretched[3] = 0.05;
  stretched[6] = 0.1;
  const double exact = 1e3 * 0.1 / 2 * 0.105 * 0.105;  // E t/2 times the square of Green's strain
  CHECK(std::abs(beam.energy(stretched, 0) / exact - 1) < 1e-12);
  CHECK(std::abs(copy.energy(stretched, 0) / exact - 2) < 1e-12);
}
